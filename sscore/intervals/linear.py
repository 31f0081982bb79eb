"""Limits of the form estimate + multiple × error, on the scale of R itself.

They are computed as multiples of the smaller of R and 1 − R, so that a failure probability of
1e-12 keeps its digits. A limit outside [0, 1] becomes the end of the range.
"""

import numpy as np
from scipy import special

from sscore.intervals.base import Confidence, Limits
from sscore.numerics import Array, quiet
from sscore.numerics.logspace import logit_from_log


class StandardNormal(Confidence):
    """The law of a z statistic."""

    def limits(self, probabilities: Array) -> Limits:
        return Limits(special.ndtri(probabilities)[:, None])

    def probability(self, values: Array) -> Array:
        return special.ndtr(values)


@quiet
def relative_change(log_odds: Array, centre: Array) -> Array:
    """(R − R₀)/min(R₀, 1 − R₀), where ``centre`` is the log odds of R₀."""
    sign = np.where(centre > 0, -1.0, 1.0)
    return sign * np.expm1(special.log_expit(sign * log_odds) - special.log_expit(sign * centre))


@quiet
def relative_error(log_odds: Array, error: Array, centre: Array) -> Array:
    """The standard error of R over min(R₀, 1 − R₀), given that of its log odds."""
    log_slope = special.log_expit(log_odds) + special.log_expit(-log_odds)
    return error * np.exp(log_slope - special.log_expit(-np.abs(centre)))


class Linear(Confidence):
    """R̂ + pivot·error, with ``error`` from `relative_error`."""

    def __init__(self, centre: Array, error: Array, pivot: Confidence) -> None:
        self.centre, self.error, self.pivot = centre, error, pivot
        self.draws, self.failed = pivot.draws, pivot.failed

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        pivots, error = self.pivot.limits(probabilities)
        values = self._log_odds(pivots)
        if error is None:
            return Limits(values)
        return Limits(values, error * self.error / relative_error(values, np.ones(1), self.centre))

    def _log_odds(self, pivots: Array) -> Array:
        sign = np.where(self.centre > 0, -1.0, 1.0)
        log_small = special.log_expit(sign * self.centre) + np.log1p(
            np.maximum(sign * pivots * self.error, -1)
        )
        return sign * logit_from_log(np.minimum(log_small, 0.0))

    @quiet
    def probability(self, values: Array) -> Array:
        return self.pivot.probability(relative_change(values, self.centre) / self.error)
