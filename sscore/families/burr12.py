"""The Burr XII family."""

from collections.abc import Collection
from typing import ClassVar

import numpy as np

from sscore.families.base import Family, Held, Theta, either
from sscore.families.parameter import Parameter
from sscore.families.sketch import sketch
from sscore.numerics import Array, Real
from sscore.numerics.logspace import log_cdf_at, log_expm1_exp, log_softplus, softplus
from sscore.numerics.rows import Rows

# The Pareto limit is stood in for by a k this small, with the first failure this far past the knee.
_PARETO_LOG_K = -21.0
_PARETO_KNEE = 25.0
# A knee narrower than this share of the data's range is a corner.
_PARETO_NEARNESS = 1e-6


class BurrXII(Family):
    """F(x) = 1 − (1 + (x/scale)^c)^(−k).

    It tends to the Weibull as k → ∞, and to a Pareto law that starts at the first failure as
    c → ∞ with k → 0. The second limit is degenerate.
    """

    name = "burr12"
    title = "Burr XII"
    formula = "1 - (1 + (x/scale)^c)^(-k)"
    parameters = (Parameter("c"), Parameter("k"), Parameter("scale", "scale"))
    hazard_parameter = "k"
    many_maxima = True
    sheared = 2
    degenerate_drift = (1.0, -1.0, 0.0)
    plateau_priors: ClassVar = {"k": (2, 2)}
    limit = "the Weibull (k grows) or a Pareto law (k shrinks)"

    def log_hazard(self, y: Array, theta: Theta) -> Real:
        log_c, log_k, log_scale = theta
        return log_k + log_softplus((y - log_scale) * np.exp(log_c))

    def log_pdf(self, y: Array, theta: Theta) -> Real:
        log_c, log_k, log_scale = theta
        z = (y - log_scale) * np.exp(log_c)
        return (log_c + log_k) - y - softplus(-z) - np.exp(log_k + log_softplus(z))

    def log_sf(self, y: Array, theta: Theta) -> Real:
        return -np.exp(self.log_hazard(y, theta))

    def log_cdf(self, y: Array, theta: Theta) -> Real:
        return log_cdf_at(self.log_hazard(y, theta))

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        log_c, log_k, log_scale = theta
        return log_scale + log_expm1_exp(log_hazard - log_k) * np.exp(-log_c)

    def log_odds(self, strength: Theta, stress: Theta, equal: Collection[str]) -> Real | None:
        return stress[1] - strength[1] if "c" in equal and "scale" in equal else None

    def shear(self, theta: Theta) -> Real:
        # Toward the Weibull limit the scale grows like k^(1/c).
        return softplus(theta[1]) * np.exp(-theta[0])

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        picture = sketch(rows)
        (early_y, early), (late_y, late) = picture.anchor(0.2), picture.anchor(0.9)
        # Only the hazard reached by the last failure can tell one k from another.
        log_ks = [late + shift for shift in (1.5, -1.0, -3.0)] if held[1] is None else [held[1]]
        units = rows.units()
        starts = []
        for log_k in log_ks:
            early_z, late_z = log_expm1_exp(early - log_k), log_expm1_exp(late - log_k)
            log_c = either(held[0], np.log((late_z - early_z) / (late_y - early_y)))
            log_scale = either(held[2], early_y - early_z * np.exp(-log_c))
            peak = self.log_hazard(units.largest(), (log_c, 0.0, log_scale))
            total = units.sum(np.exp(self.log_hazard(units.values, (log_c, -peak, log_scale))))
            starts.append([log_c, either(held[1], np.log(rows.failed.total / total) - peak), log_scale])
        return starts

    def degenerate_limit(self, rows: Rows) -> list[Array]:
        first, units = rows.failed.smallest(), rows.units()
        log_index = np.log(rows.failed.total / units.sum(np.maximum(units.values - first, 0.0)))
        log_c = log_index - _PARETO_LOG_K
        return [log_c, np.full_like(log_c, _PARETO_LOG_K), first - _PARETO_KNEE * np.exp(-log_c)]

    def near_degenerate_limit(self, rows: Rows, theta: Theta) -> Array:
        # Once every failure is past the scale, raising c at a fixed c·k always gains.
        return (rows.failed.smallest() - theta[2]) * np.exp(theta[0]) > 2.5

    def at_degenerate_limit(self, rows: Rows, theta: Theta) -> Array:
        first = rows.failed.smallest()
        reach = _PARETO_NEARNESS * (rows.units().largest() - first)
        return (np.exp(-theta[0]) < reach) & (np.abs(first - theta[2]) < 30 * reach)
