"""The interval methods that are offered for parameters: those of R, and the exact pivot of a threshold."""

import numpy as np

from sscore.common.errors import DataError, NotApplicableError
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.estimands import Estimand, FreeParameter
from sscore.intervals import METHODS
from sscore.intervals.base import NOT_REGULAR, UNBOUNDED, Confidence, Limits, Method, Options
from sscore.intervals.logit import Logit
from sscore.numerics import Array, quiet


class LogWald(Logit):
    """θ̂·exp(±z·se/θ̂) for a positive parameter, Wald for a location, and the exact pivot for a threshold."""

    name = "log-wald"
    title = "Wald on the log scale"

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        if isinstance(estimand, FreeParameter) and estimand.slot in batch.structure.thresholds:
            return _ThresholdPivot(batch, estimand.slot)
        return super().confidence(batch, estimand, options)


class _ThresholdPivot(Confidence):
    """P(n(x₁ − μ)/T > c) = (1 + c)^−(m − 1), where σ̂ = T/m. If σ is known, n(x₁ − μ)/σ is exponential."""

    @quiet
    def __init__(self, batch: Batch, slot: int) -> None:
        structure, theta = batch.structure, batch.fit.theta
        self.first, self.rate = theta[slot], batch.threshold_rates(theta)[slot]
        scales = {own for sample in structure.users(slot) for own in structure.slots(sample)} - {slot}
        samples = {sample for scale in scales for sample in structure.users(scale)}
        self.failures = batch.failures(*samples) if samples else None
        self.spent = len(set(map(structure.threshold, samples)) - {None})

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        gap, m = -np.log(probabilities[:, None]), self.failures
        if m is not None:
            # With no failure to spare for the scale, all that is known is that μ is below x₁.
            unknown = np.where(probabilities[:, None] < 0.5, np.inf, 0.0)
            gap = np.where(m > self.spent, m * np.expm1(gap / (m - self.spent)), unknown)
        return Limits(self.first - gap / self.rate)

    @quiet
    def probability(self, values: Array) -> Array:
        gap, m = np.maximum(self.first - values, 0.0) * self.rate, self.failures
        return np.exp(-gap) if m is None else (1 + gap / m) ** -np.maximum(m - self.spent, 0)


PARAMETER_METHODS: dict[str, Method] = {"log-wald": LogWald()} | {
    name: METHODS[name] for name in ("wald", "profile", "boot-normal", "boot-percentile", "boot-t")
}


def check_parameter_method(method: str, structure: Structure) -> Method:
    """Return the method of this name, or say why it does not apply."""
    if not isinstance(method, str) or method not in PARAMETER_METHODS:
        raise DataError(
            f"There is no method {method!r} for parameters. The methods are: {', '.join(PARAMETER_METHODS)}."
        )
    if structure.thresholds and method in ("wald", "profile"):
        applicable = [name for name in PARAMETER_METHODS if name not in ("wald", "profile")]
        raise NotApplicableError(f"The {method} limits do not apply: {NOT_REGULAR}.", applicable)
    if structure.shifts and method == "profile":
        applicable = [name for name in PARAMETER_METHODS if name != method]
        raise NotApplicableError(f"The {method} limits do not apply: {UNBOUNDED}.", applicable)
    return PARAMETER_METHODS[method]
