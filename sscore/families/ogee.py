"""The odd generalized exponential-exponential (OGEE) family, which is the Gompertz law."""

from collections.abc import Collection, Sequence
from typing import ClassVar

import numpy as np

from sscore.families.base import Family, Held, Theta, either
from sscore.families.parameter import Parameter
from sscore.families.sketch import sketch
from sscore.numerics import Array, Real
from sscore.numerics.logspace import log_cdf_at, log_expm1_exp, log_softplus
from sscore.numerics.rows import Rows


class OGEE(Family):
    """F(x) = 1 − exp(−shape·(exp(rate·x) − 1))."""

    name = "ogee"
    title = "OGEE (Gompertz)"
    formula = "1 - exp(-shape*(exp(rate*x) - 1))"
    parameters = (Parameter("shape"), Parameter("rate", "rate"))
    allows_zero = True
    hazard_parameter = "shape"
    plateau_priors: ClassVar = {"shape": (0, 1)}
    limit = "the exponential"

    def log_hazard(self, y: Array, theta: Theta) -> Real:
        return theta[0] + log_expm1_exp(theta[1] + y)

    def log_pdf(self, y: Array, theta: Theta) -> Real:
        log_shape, log_rate = theta
        log_time = log_rate + y
        tilted = np.exp(log_time) + log_shape
        return tilted + log_rate - np.exp(tilted + log_cdf_at(log_time))

    def log_sf(self, y: Array, theta: Theta) -> Real:
        return -np.exp(self.log_hazard(y, theta))

    def log_cdf(self, y: Array, theta: Theta) -> Real:
        return log_cdf_at(self.log_hazard(y, theta))

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        return log_softplus(log_hazard - theta[0]) - theta[1]

    def log_odds(self, strength: Theta, stress: Theta, equal: Collection[str]) -> Real | None:
        return stress[0] - strength[0] if "rate" in equal else None

    def bend(self, theta: Theta) -> Sequence[Real]:
        # The ridge is log shape = −rate·location for tight data, and shape·rate = constant near the limit.
        return 0.0, 1 / (1 + np.exp(theta[0]))

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        log_shape, log_rate = held
        units = rows.units()
        top = units.largest()
        if log_rate is None and log_shape is None:
            # Match the slope of the log hazard, which for a Weibull law is (shape − 1)/x.
            log_rate = np.log(np.maximum(1 / sketch(rows).spread - 0.8, 0.2)) - top
        elif log_rate is None:
            share = rows.failed.total / units.total
            log_rate = self.quantile(np.log(2 * share), (log_shape, 0.0)) - top
        # Given the rate the estimate is exact: shape = failures / Σ(exp(rate·x) − 1).
        peak = log_expm1_exp(log_rate + top)
        total = units.sum(np.exp(np.minimum(log_expm1_exp(log_rate + units.values) - peak, 0.0)))
        return [[either(log_shape, np.log(rows.failed.total / total) - peak), log_rate]]
