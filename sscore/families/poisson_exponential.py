"""The Poisson-exponential family."""

from collections.abc import Collection, Sequence
from typing import ClassVar

import numpy as np

from sscore.families.base import Family, Held, Theta
from sscore.families.generalized_exponential import GeneralizedExponential
from sscore.families.parameter import Parameter
from sscore.families.sketch import sketch
from sscore.numerics import Array, Real
from sscore.numerics.jets import value_of, where
from sscore.numerics.logspace import LOG_2, log_cdf_at, log_expm1_exp, log_softplus, mirror, softplus
from sscore.numerics.rows import Points, Rows


class PoissonExponential(Family):
    """F(x) = (exp(−shape·e^(−rate·x)) − e^(−shape)) / (1 − e^(−shape))."""

    name = "poisson_exponential"
    title = "Poisson-exponential"
    formula = "(exp(-shape*exp(-rate*x)) - exp(-shape)) / (1 - exp(-shape))"
    parameters = (Parameter("shape"), Parameter("rate", "rate"))
    allows_zero = True
    plateau_priors: ClassVar = {"shape": (1, 0)}
    limit = "the exponential"

    def log_pdf(self, y: Array, theta: Theta) -> Real:
        log_shape, log_rate = theta
        remaining = log_shape - np.exp(log_rate + y)
        return remaining - np.exp(remaining) + (log_rate - log_cdf_at(log_shape))

    def log_sf(self, y: Array, theta: Theta) -> Real:
        log_shape, log_rate = theta
        return log_cdf_at(log_shape - np.exp(log_rate + y)) - log_cdf_at(log_shape)

    def log_cdf(self, y: Array, theta: Theta) -> Real:
        log_shape, log_rate = theta
        log_time = log_rate + y
        spent = log_cdf_at(log_shape + log_cdf_at(log_time))
        return spent - np.exp(log_shape - np.exp(log_time)) - log_cdf_at(log_shape)

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        log_shape, log_rate = theta
        log_cdf, log_sf = log_cdf_at(log_hazard), -np.exp(log_hazard)
        # Solve for log(1 − e^(−rate·x)) while that is small, and for rate·x after.
        log_spent = log_softplus(log_cdf + log_expm1_exp(log_shape)) - log_shape
        log_share = log_sf + log_cdf_at(log_shape)
        log_remaining = np.where(
            log_share < -LOG_2,
            mirror(np.log(-log_share)),
            np.log(-np.logaddexp(log_cdf, log_sf - np.exp(log_shape))),
        )
        early = log_spent < -LOG_2
        return np.where(early, mirror(np.log(-log_spent)), np.log(log_shape - log_remaining)) - log_rate

    def log_odds(self, strength: Theta, stress: Theta, equal: Collection[str]) -> Real | None:
        if "rate" not in equal:
            return None
        # With g(θ) = (1 − e^(−θ))/θ the odds are (g₂ − e^(−θ₂)·g₁)/(g₁ − e^(−θ₁)·g₂).
        (shape1, loss1), (shape2, loss2) = _shape_and_loss(strength[0]), _shape_and_loss(stress[0])
        for_strength = log_cdf_at(np.log(shape2 - loss2 + loss1))
        for_stress = log_cdf_at(np.log(shape1 - loss1 + loss2))
        return loss1 - loss2 + for_strength - for_stress

    def bend(self, theta: Theta) -> Sequence[Real]:
        return 0.0, 1 / (1 + np.exp(-theta[0]))

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        log_shape, log_rate = held
        if log_shape is None:
            # For a large shape the two families agree. Neither start may sit on the plateau near zero.
            floored = Points(np.maximum(rows.failed.values, rows.failed.largest() - 10), rows.failed.counts)
            alike = GeneralizedExponential().starts(Rows(floored, rows.withdrawn), held)[0][0]
            log_shapes = [softplus(alike), np.full_like(alike, -1.5), np.full_like(alike, 1.6)]
        else:
            log_shapes = [log_shape]
        if log_rate is not None:
            return [[one, log_rate] for one in log_shapes]
        y, log_hazard = sketch(rows).anchor(0.4)
        return [[one, self.quantile(log_hazard, (one, 0.0)) - y] for one in log_shapes]


def _shape_and_loss(log_shape: Real) -> tuple[Real, Real]:
    """θ, capped where e^(−θ) no longer matters, and −log g(θ), by its series where it would cancel."""
    shape = np.exp(where(value_of(log_shape) > 300, 300.0, log_shape))
    series = shape * (0.5 - shape * (1 / 24 - shape * shape / 2880))
    return shape, where(value_of(shape) < 0.01, series, log_shape - log_cdf_at(log_shape))
