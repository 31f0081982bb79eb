"""The posteriors of a batch of data sets: what simulation studies use, and what `Posterior` is built on."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np

from sscore.bayes import losses
from sscore.bayes.draws import Rule
from sscore.bayes.exact import LogRatio
from sscore.bayes.lindley import Expansion, Moments
from sscore.bayes.priors import Prior
from sscore.common.errors import NotApplicableError
from sscore.engine.batch import Batch
from sscore.engine.reliability import RESAMPLED
from sscore.numerics import Array, jets, quiet

_LARGEST_RULE = 250_000
# The share of the posterior at which R may be beyond computing before the data set counts as failed.
_MOST_LOST = 1e-3


@dataclass(frozen=True, eq=False)
class PosteriorBatch:
    """N weighted draws for each of B data sets. R is in log odds, and NaN marks a data set with no answer.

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
        The exact law of the log odds.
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
    chains: int = 1
    rules: tuple[Rule, ...] = ()
    law: LogRatio | None = None
    expansion: Expansion | None = None

    @quiet
    def _log_odds_at(self, theta: Array, weights: Array, tolerance: float) -> tuple[Array, Array]:
        """ψ at weighted points, and the weight of those where it could not be computed."""
        found, wanted = np.full(weights.shape, np.nan), weights > 1e-16
        if wanted.all():
            found.ravel()[:] = self.batch.structure.log_odds(theta.reshape(len(theta), -1), tolerance)
        elif wanted.any():
            found[wanted] = self.batch.structure.log_odds(theta[:, wanted], tolerance)
        missing = np.isnan(found)
        if not missing.any():
            return found, np.zeros(len(found))
        lost = (weights * missing).sum(axis=1)
        typical = found[np.arange(len(found)), np.where(missing, -1.0, weights).argmax(axis=1), None]
        return np.where(lost[:, None] < _MOST_LOST, np.where(missing, typical, found), np.nan), lost

    @cached_property
    def _drawn(self) -> tuple[Array, Array]:
        return self._log_odds_at(self.theta, self.weights, RESAMPLED)

    @property
    def log_odds(self) -> Array:
        """ψ at each draw, ``(B, N)``."""
        return self._drawn[0]

    @property
    def lost(self) -> Array:
        """The weight of the draws at which ψ could not be computed. The heaviest draw stands in for them."""
        return self._drawn[1]

    @cached_property
    def rule_for_log_odds(self) -> tuple[Array, Array] | None:
        """ψ and weights on a quadrature rule for the whole model, if there is one of a workable size."""
        covered = sum(len(rule.slots) for rule in self.rules) == len(self.theta)
        if not covered or np.prod([rule.weights.shape[1] for rule in self.rules]) > _LARGEST_RULE:
            return None
        rule = reduce(Rule.times, self.rules)
        return self._log_odds_at(rule.theta[np.argsort(rule.slots)], rule.weights, 1e-8)[0], rule.weights

    def rule_for(self, slot: int) -> tuple[Array, Array] | None:
        """A parameter's working values and weights on a quadrature rule, if it has one."""
        for rule in self.rules:
            if slot in rule.slots:
                return rule.theta[rule.slots.index(slot)], rule.weights
        return None

    @quiet
    def _natural(self, slot: int, working: Array) -> Array:
        return self.batch.structure.parameters[slot].natural(working)

    def values(self, slot: int) -> Array:
        """A parameter's draws, ``(B, N)``."""
        return self._natural(slot, self.theta[slot])

    @quiet
    def moments(self, slot: int | None) -> Moments:
        """Lindley's expansion of a parameter, or of ψ."""
        assert self.expansion is not None
        variables, structure = jets.variables(self.expansion.theta), self.batch.structure
        if slot is None:
            return self.expansion.moments(structure.log_odds(variables, self.batch.tolerance))
        return self.expansion.moments(structure.parameters[slot].natural(variables[slot]))

    def estimate(self, loss: str = "squared", c: float = 1.0) -> Array:
        """The Bayes estimate of R, as log odds ``(B,)``."""
        losses.check_loss(loss, c)
        if self.expansion is not None:
            return self.moments(None).estimate_log_odds(loss, c)
        return losses.estimate_log_odds(*(self.rule_for_log_odds or (self.log_odds, self.weights)), loss, c)

    def parameter_estimate(self, slot: int, loss: str = "squared", c: float = 1.0) -> Array:
        """The Bayes estimate of one parameter, ``(B,)``. Whether the expectation exists is not checked."""
        losses.check_loss(loss, c)
        if self.expansion is None:
            working, weights = self.rule_for(slot) or (self.theta[slot], self.weights)
            return losses.estimate(self._natural(slot, working), weights, loss, c)
        found, parameter = self.moments(slot).estimate(loss, c), self.batch.structure.parameters[slot]
        return np.where((parameter.lower < found) & (found < parameter.upper), found, np.nan)

    def parameter_estimates(self, loss: str = "squared", c: float = 1.0) -> Array:
        """`parameter_estimate` for every free parameter, ``(p, B)``."""
        return np.array([self.parameter_estimate(slot, loss, c) for slot in range(len(self.theta))])

    def plug_in(self, loss: str = "squared", c: float = 1.0) -> Array:
        """The log odds of R at the parameters' Bayes estimates."""
        return self.batch.log_odds_at(self.batch.structure.working(self.parameter_estimates(loss, c)))

    def need_draws(self) -> None:
        """Refuse what Lindley's approximation cannot give."""
        if self.expansion is not None:
            raise NotApplicableError(
                "Lindley's approximation gives estimates only: no draws, limits or probabilities.",
                ("auto", "importance", "mcmc"),
            )

    def limits(self, kind: str = "hpd", alpha: float = 0.05, side: str = "two-sided") -> Array:
        """Credible limits for R, as log odds ``(2, B)``."""
        self.need_draws()
        if self.law is not None:
            return losses.exact_limits(self.law.quantile, kind, alpha, side)
        return losses.limits(self.log_odds, self.weights, kind, alpha, side, losses.log_width)

    def parameter_limits(self, kind: str = "hpd", alpha: float = 0.05, side: str = "two-sided") -> Array:
        """Credible limits for the free parameters, ``(2, p, B)``."""
        self.need_draws()
        every = (self.values(slot) for slot in range(len(self.theta)))
        found = [losses.limits(one, self.weights, kind, alpha, side, losses.length) for one in every]
        return np.stack(found, axis=1)

    def probability(self, values: Array) -> Array:
        """P(ψ ≤ value), for one value a data set."""
        self.need_draws()
        if self.law is not None:
            return self.law.probability(values)
        below = losses.mean(self.log_odds <= np.reshape(values, (-1, 1)), self.weights)
        return np.where(np.isnan(self.log_odds[:, 0]), np.nan, np.minimum(below, 1.0))
