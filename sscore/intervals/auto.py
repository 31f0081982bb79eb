"""The default interval: the method that was measured to keep its level for a model and design.

docs/calibration.md holds the measurements behind each choice and each warning.
"""

from collections.abc import Iterator

import numpy as np

from sscore.censoring import Design
from sscore.common.findings import Finding
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.estimands import Estimand
from sscore.intervals.base import Confidence, Limits, Method, Options
from sscore.intervals.bootstrap import BootPercentile
from sscore.intervals.calibrated import Calibrated
from sscore.intervals.exact import Exact
from sscore.intervals.gpq import GPQ
from sscore.intervals.profile import ProfileLikelihood
from sscore.intervals.rstar import RStar
from sscore.numerics import Array

# From this many failures a sample the plain root is normal enough, and a bootstrap would be slow.
_MANY_FAILURES = 300
#: The confidence of the default bound has been measured from this many failures a sample.
FEWEST_MEASURED = 5
_USUAL_TAILS = np.array([0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.25])


def choose(structure: Structure, design: Design, estimand: Estimand, failures: float) -> Method:
    """The best method, given the fewest failures that any estimated sample has."""
    if not Exact().obstacle(structure, design, estimand):
        return Exact()
    if structure.thresholds:
        return BootPercentile() if GPQ().obstacle(structure, design, estimand) else GPQ()
    if not RStar().obstacle(structure, design, estimand):
        return RStar()
    return ProfileLikelihood() if failures >= _MANY_FAILURES else Calibrated()


def cautions(batch: Batch, estimand: Estimand) -> Iterator[Finding]:
    """What users should know of the default bound for this one data set."""
    structure, design = batch.structure, batch.design
    if batch.fewest_failures.min() < FEWEST_MEASURED and Exact().obstacle(structure, design, estimand):
        yield Finding(
            "few-failures",
            f"A sample has fewer than {FEWEST_MEASURED} failures. The confidence level of the limits "
            "has not been measured on so few, and may not hold.",
        )
    if structure.thresholds and (GPQ().obstacle(structure, design, estimand) or not design.fixed_failures):
        yield Finding(
            "not-calibrated",
            "No calibrated interval is known for the two-parameter exponential with this scheme or this "
            "other family. The limits are approximate, and the lower one may be too high.",
        )


class Auto(Method):
    """`choose` a method. Where r* breaks down on a data set, the calibrated root stands in."""

    name = "auto"
    title = "the best calibrated method"

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        method = choose(batch.structure, batch.design, estimand, batch.fewest_failures.min())
        confidence = method.cached(batch, estimand, options)
        confidence.method = method.name
        return (
            _WithFallback(confidence, batch, estimand, options) if isinstance(method, RStar) else confidence
        )


class _WithFallback(Confidence):
    def __init__(self, first: Confidence, batch: Batch, estimand: Estimand, options: Options) -> None:
        self.first, self.method = first, first.method
        self.batch, self.estimand, self.options = batch, estimand, options
        self._second: dict[bytes, Confidence] = {}

    def _fallback(self, missing: Array) -> tuple[Array, Confidence | None]:
        members = np.flatnonzero(missing & self.batch.fit.usable)
        self.method, self.draws, self.failed = self.first.method, 0, None
        if not len(members):
            return members, None
        key = members.tobytes()
        if key not in self._second:
            batch = self.batch if len(members) == self.batch.size else self.batch.take(members)
            self._second[key] = Calibrated().cached(batch, self.estimand, self.options)
        second = self._second[key]
        if len(members) == self.batch.size:
            self.method, self.draws, self.failed = Calibrated.name, second.draws, second.failed
        return members, second

    def limits(self, probabilities: Array) -> Limits:
        values = self.first.limits(probabilities).values
        members, second = self._fallback(np.isnan(values).sum(axis=0) > 0)
        if second is None:
            return Limits(values)
        error = np.zeros(values.shape)
        values[:, members], error[:, members] = second.limits(probabilities)
        return Limits(values, error)

    def probability(self, values: Array) -> Array:
        pvalues = self.first.probability(values)
        members, second = self._fallback(np.isnan(pvalues))
        if second is not None:
            # The bound at a level may still be r*'s, and the test must not deny what that bound shows.
            rstar = RStar().confidence(self.batch.take(members), self.estimand, self.options)
            bounds = rstar.limits(_USUAL_TAILS).values
            implied = np.where(bounds >= values[members], _USUAL_TAILS[:, None], 1.0).min(axis=0)
            pvalues[members] = np.minimum(second.probability(values[members]), implied)
        return pvalues
