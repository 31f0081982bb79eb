"""Lindley's (1980) approximation to posterior means, from derivatives at the maximum-likelihood estimate.

With σ the inverse information, ρ the log prior and L the log-likelihood,

    E[g] ≈ g + ½ Σ (g_ij + 2·g_i·ρ_j)·σ_ij + ½ Σ L_ijk·σ_ij·σ_kl·g_l.

The result is the same in any parametrisation, so it is computed in the working values.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from scipy import special

from sscore.bayes.density import log_prior
from sscore.bayes.priors import Prior
from sscore.engine.batch import Batch
from sscore.engine.fit import Status
from sscore.engine.structure import Structure
from sscore.intervals.base import NOT_REGULAR
from sscore.numerics import Array, Real, jets, quiet


def obstacle(structure: Structure, priors: Sequence[Prior]) -> str | None:
    """Why the approximation does not apply, or None if it does."""
    return NOT_REGULAR if structure.thresholds else None


class Moments(NamedTuple):
    """A quantity q to first order: E[h(q)] ≈ h + h′·``shift`` + ½·h″·``variance``, all at ``value``."""

    value: Array
    shift: Array
    variance: Array

    @quiet
    def estimate(self, loss: str, c: float) -> Array:
        """The Bayes estimate; NaN where the approximation to a positive mean is not positive."""
        value, shift, variance = self
        if loss == "squared":
            return value + shift
        if loss == "linex":
            return value - np.log1p(c * (c * variance / 2 - shift)) / c
        inverse = 1 - shift / value + variance / value**2
        return np.where(inverse > 0, value / inverse, np.nan)

    @quiet
    def estimate_log_odds(self, loss: str, c: float) -> Array:
        """The estimate of R as log odds, when this is ψ; NaN where it falls outside (0, 1)."""
        if loss == "stein":
            return self.value - np.log1p(self.variance / 2 - self.shift)
        chance, complement = special.expit(self.value), special.expit(-self.value)
        slope = chance * complement
        # The change in R, in units of the slope, so that it keeps its digits when R is close to 1.
        change = self.shift + (complement - chance) * self.variance / 2
        if loss == "linex":
            change = change - c * slope * self.variance / 2
            change = np.where(slope > 1e-100, np.log1p(-c * slope * change) / (-c * slope), change)
        return self.value + np.log1p(complement * change) - np.log1p(-chance * change)


class Expansion(NamedTuple):
    """The estimates ``(p, B)``, the first-order ``shift`` of their posterior mean, and their covariance."""

    theta: Array
    shift: Array
    covariance: Array

    @classmethod
    @quiet
    def of(cls, batch: Batch, priors: Sequence[Prior]) -> Self:
        """Expand about each data set's maximum; NaN where that is not an interior one."""
        batch = batch.polished()
        theta = np.where(batch.fit.status == Status.CONVERGED, batch.fit.theta, np.nan)
        covariance = batch.covariance
        pull = np.zeros(theta.shape)
        for k, (prior, parameter) in enumerate(zip(priors, batch.structure.parameters, strict=True)):
            step = np.zeros(theta.shape)
            step[k] = 1e-3 / np.sqrt(-batch.fit.hessian[k, k])
            third = np.subtract(*(batch.likelihood.derivatives(theta + move)[2] for move in (step, -step)))
            pull[k] = np.einsum("ijb,ijb->b", third, covariance) / (4 * step[k])
            pull[k] += jets.dense(log_prior(prior, parameter, jets.variable(theta[k])), 1)[1][0]
        return cls(theta, np.einsum("klb,kb->lb", covariance, pull), covariance)

    @quiet
    def moments(self, quantity: Real) -> Moments:
        """Expand a quantity that was computed from ``jets.variables(self.theta)``."""
        value, gradient, hessian = jets.dense(quantity, len(self.theta))
        shift = (gradient * self.shift).sum(axis=0) + np.einsum("ijb,ijb->b", hessian, self.covariance) / 2
        return Moments(value, shift, np.einsum("ib,ijb,jb->b", gradient, self.covariance, gradient))

    @property
    @quiet
    def strain(self) -> Array:
        """The largest shift in standard errors. The approximation takes it to be small."""
        return np.abs(self.shift / np.sqrt(np.einsum("iib->ib", self.covariance))).max(axis=0)
