"""The posteriors of a batch of data sets: what simulation studies use, and what `Posterior` is built on."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce, wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np

from sscore.bayes import losses
from sscore.bayes.draws import Rule
from sscore.bayes.lindley import Expansion, Moments
from sscore.bayes.priors import Prior
from sscore.common.errors import NotApplicableError
from sscore.engine.batch import Batch
from sscore.engine.reliability import RESAMPLED
from sscore.estimands import RELIABILITY, Estimand, free_parameters
from sscore.intervals.exact import LogRatio
from sscore.numerics import Array, jets, quiet

_LARGEST_RULE = 250_000
# A data set fails if an estimand is beyond computing on more than this share of its posterior.
_MOST_LOST = 1e-3
_T = TypeVar("_T")


class _Evaluated(NamedTuple):
    """An estimand's values at weighted points ``(B, N)``.

    ``lost`` ``(B,)`` is the weight of those where it could not be computed. The heaviest stands in for them.
    """

    values: Array
    weights: Array
    lost: Array


def _once_if_costly(method: Callable[[Any, Estimand], _T]) -> Callable[[Any, Estimand], _T]:
    @wraps(method)
    def remembered(self: Any, estimand: Estimand) -> _T:
        kept = vars(self).setdefault(f"_{method.__name__}", {}) if estimand.is_costly else {}
        if estimand not in kept:
            kept[estimand] = method(self, estimand)
        return kept[estimand]

    return remembered


@dataclass(frozen=True, eq=False)
class PosteriorBatch:
    """N weighted draws for each of B data sets. NaN marks a data set with no answer.

    Attributes
    ----------
    theta : ndarray, shape (p, B, N)
        Working values.
    weights : ndarray, shape (B, N)
    diagnostics : dict
        Arrays ``(B,)``.
    doubtful : ndarray of bool, shape (B,)
        Where the diagnostics are poor.
    law : LogRatio or None
        The exact law of the log odds of R.
    expansion : Expansion or None
        Lindley's approximation, which has no draws.
    """

    batch: Batch
    priors: dict[str, Prior]
    method: str
    theta: Array
    weights: Array
    doubtful: Array
    diagnostics: dict[str, Array] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    chains: int = 1
    law: LogRatio | None = None
    expansion: Expansion | None = None

    @quiet
    def _evaluate(self, estimand: Estimand, theta: Array, weights: Array, tolerance: float) -> _Evaluated:
        structure, wanted = self.batch.structure, weights > 1e-16
        if not estimand.is_costly:
            values = estimand.scale.value(estimand.working(structure, theta, tolerance))
            return _Evaluated(values, weights, np.zeros(len(weights)))
        values = np.full(weights.shape, np.nan)
        if wanted.all():
            values.ravel()[:] = estimand.working(structure, theta.reshape(len(theta), -1), tolerance)
        elif wanted.any():
            values[wanted] = estimand.working(structure, theta[:, wanted], tolerance)
        missing, lost = np.isnan(values), np.zeros(len(values))
        if missing.any():
            lost = (weights * missing).sum(axis=1)
            typical = values[np.arange(len(values)), np.where(missing, -1.0, weights).argmax(axis=1), None]
            values = np.where(lost[:, None] < _MOST_LOST, np.where(missing, typical, values), np.nan)
        return _Evaluated(estimand.scale.value(values), weights, lost)

    @_once_if_costly
    def at_draws(self, estimand: Estimand) -> _Evaluated:
        """An estimand at each draw."""
        return self._evaluate(estimand, self.theta, self.weights, RESAMPLED)

    @_once_if_costly
    def on_rule(self, estimand: Estimand) -> _Evaluated | None:
        """The same on a quadrature rule for its parameters, if there is one of a workable size."""
        slots = set(estimand.slots(self.batch.structure))
        rules = [rule for rule in self.rules if slots & set(rule.slots)]
        too_large = estimand.is_costly and np.prod([rule.weights.shape[1] for rule in rules]) > _LARGEST_RULE
        if not rules or too_large or not slots <= {slot for rule in rules for slot in rule.slots}:
            return None
        rule = reduce(Rule.times, rules)
        theta = np.zeros((len(self.theta), *rule.weights.shape))
        theta[rule.slots] = rule.theta
        return self._evaluate(estimand, theta, rule.weights, 1e-8)

    def marginal(self, slot: int) -> tuple[Array, Array, bool]:
        """A parameter's working values and weights, and whether they are a quadrature rule's or draws."""
        for rule in self.rules:
            if slot in rule.slots:
                return rule.theta[rule.slots.index(slot)], rule.weights, True
        return self.theta[slot], self.weights, False

    @quiet
    def moments(self, estimand: Estimand) -> Moments:
        """Lindley's expansion of an estimand's value."""
        assert self.expansion is not None
        working = estimand.working(
            self.batch.structure, jets.variables(self.expansion.theta), self.batch.tolerance
        )
        return self.expansion.moments(estimand.scale.value(working))

    def estimate(self, estimand: Estimand, loss: str = "squared", c: float = 1.0) -> Array:
        """The Bayes estimate ``(B,)``. Whether the expectation exists is not checked."""
        losses.check_loss(loss, c)
        if self.expansion is None:
            values, weights, _ = self.on_rule(estimand) or self.at_draws(estimand)
            average = losses.estimate_log_odds if estimand.scale.is_probability else losses.estimate
            return average(values, weights, loss, c)
        if estimand.scale.is_probability:
            return self.moments(estimand).estimate_log_odds(loss, c)
        estimate, ends = self.moments(estimand).estimate(loss, c), estimand.scale.parameter
        return np.where((ends.lower < estimate) & (estimate < ends.upper), estimate, np.nan)

    def parameter_estimates(self, loss: str = "squared", c: float = 1.0) -> Array:
        """`estimate` for every free parameter, ``(p, B)``."""
        return np.array([self.estimate(one, loss, c) for one in free_parameters(self.batch.structure)])

    def plug_in(self) -> Array:
        """The log odds of R at the parameters' posterior means."""
        return RELIABILITY.estimate(self.batch, self.batch.structure.working(self.parameter_estimates()))

    def need_draws(self) -> None:
        """Refuse what Lindley's approximation cannot give."""
        if self.expansion is not None:
            raise NotApplicableError(
                "Lindley's approximation gives estimates only: no draws, limits or probabilities.",
                ("auto", "importance", "mcmc"),
            )

    def limits(
        self, estimand: Estimand, kind: str = "hpd", alpha: float = 0.05, side: str = "two-sided"
    ) -> Array:
        """Credible limits ``(2, B)``."""
        self.need_draws()
        if self.law is not None and estimand == RELIABILITY:
            return losses.exact_limits(self.law.quantile, kind, alpha, side)
        return losses.limits(self.at_draws(estimand).values, self.weights, kind, alpha, side, estimand.scale)

    def probability(self, estimand: Estimand, values: Array) -> Array:
        """The posterior probability that the estimand is at most a value, for one value a data set."""
        self.need_draws()
        if self.law is not None and estimand == RELIABILITY:
            return self.law.probability(values)
        draws = self.at_draws(estimand).values
        below = losses.mean(draws <= np.reshape(values, (-1, 1)), self.weights)
        return np.where(np.isnan(draws[:, 0]), np.nan, np.minimum(below, 1.0))
