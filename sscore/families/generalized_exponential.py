"""The generalized (exponentiated) exponential family."""

from collections.abc import Collection, Sequence

import numpy as np

from sscore.families.base import Family, Held, Theta, either
from sscore.families.parameter import Parameter
from sscore.families.sketch import sketch
from sscore.families.standard import expected_minus_log_cdf
from sscore.numerics import Array, Real
from sscore.numerics.jets import variable
from sscore.numerics.logspace import log_cdf_at, mirror
from sscore.numerics.rows import Rows


class GeneralizedExponential(Family):
    """F(x) = (1 − exp(−rate·x))^shape, so log(−log F) = log shape + mirror(log(rate·x))."""

    name = "generalized_exponential"
    title = "generalized exponential"
    formula = "(1 - exp(-rate*x))^shape"
    parameters = (Parameter("shape"), Parameter("rate", "rate"))

    def log_pdf(self, y: Array, theta: Theta) -> Real:
        log_shape, log_rate = theta
        log_time = log_rate + y
        base = mirror(log_time)
        return np.exp(base) - np.exp(log_time) - np.exp(base + log_shape) + (log_shape + log_rate)

    def log_sf(self, y: Array, theta: Theta) -> Real:
        return log_cdf_at(theta[0] + mirror(theta[1] + y))

    def log_cdf(self, y: Array, theta: Theta) -> Real:
        return -np.exp(theta[0] + mirror(theta[1] + y))

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        return mirror(mirror(log_hazard) - theta[0]) - theta[1]

    def log_odds(self, strength: Theta, stress: Theta, equal: Collection[str]) -> Real | None:
        return strength[0] - stress[0] if "rate" in equal else None

    def bend(self, theta: Theta) -> Sequence[Real]:
        # For tight data the ridge is log shape = rate·location.
        return 0.0, 1 / (1 + np.exp(-theta[0]))

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        log_shape, log_rate = held
        if log_rate is None and log_shape is None:
            log_rate = _match_two_points(rows)
        elif log_rate is None:
            y, log_hazard = sketch(rows).anchor(0.2)
            log_rate = self.quantile(log_hazard, (log_shape, 0.0)) - y
        first = mirror(log_rate + rows.failed.smallest())
        total = rows.failed.sum(np.exp(np.minimum(mirror(log_rate + rows.failed.values) - first, 0.0)))
        return [[either(log_shape, np.log(expected_minus_log_cdf(rows) / total) - first), log_rate]]


def _match_two_points(rows: Rows) -> Array:
    """The log rate at which the family passes through an early and a late point of the sample."""
    picture = sketch(rows)
    ys, log_hazards = np.array([picture.anchor(0.2), picture.anchor(0.9)]).swapaxes(0, 1)
    log_drop = np.log(np.subtract(*mirror(log_hazards)))
    log_rate = log_drop - ys[1] - np.log(-np.expm1(ys[0] - ys[1]))
    for _ in range(2):
        curve = mirror(variable(log_rate + ys))
        drop, slope = np.subtract(*curve.value), np.subtract(*curve.first[0])
        log_rate = log_rate - (np.log(drop) - log_drop) * drop / slope
    return log_rate
