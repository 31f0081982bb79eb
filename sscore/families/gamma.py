"""The gamma family."""

from collections.abc import Collection

import numpy as np
from scipy import special

from sscore.families.base import Family, Held, Theta, either
from sscore.families.parameter import Parameter
from sscore.families.sketch import sketch
from sscore.numerics import Array, Real, incomplete_gamma
from sscore.numerics.jets import any_jet, chain, value_of
from sscore.numerics.logspace import LOG_2, log_cdf_at
from sscore.numerics.rows import Rows

_STEP = 5e-3
# Within these SciPy's incomplete beta function keeps the digits that the differences need.
_LOG_SHAPES, _LOG_ODDS = (-3.0, 9.0), 300.0


def _beta_log_odds(log_a: Array, log_b: Array, gap: Array) -> Array:
    """R = I_p(b, a), with p the strength's share of the scales. ``gap`` is the log ratio of the means."""
    a, b, ratio = np.broadcast_arrays(np.exp(log_a), np.exp(log_b), gap - log_a + log_b)
    # The tail on the far side of the mean is computed, and the other follows without cancellation.
    sign = np.where(gap > 0, -1.0, 1.0)
    tail = special.betainc(np.where(sign < 0, a, b), np.where(sign < 0, b, a), special.expit(sign * ratio))
    return sign * special.logit(tail)


class Gamma(Family):
    """F(x) = P(shape, x/scale), the regularised incomplete gamma function."""

    name = "gamma"
    title = "gamma"
    formula = "P(shape, x/scale), the regularised incomplete gamma function"
    parameters = (Parameter("shape"), Parameter("scale", "scale"))

    def log_pdf(self, y: Array, theta: Theta) -> Real:
        return incomplete_gamma.log_density(theta[0], y - (theta[0] + theta[1])) - y

    def log_sf(self, y: Array, theta: Theta) -> Real:
        return incomplete_gamma.log_tail(theta[0], y - (theta[0] + theta[1]), upper=True)

    def log_cdf(self, y: Array, theta: Theta) -> Real:
        return incomplete_gamma.log_tail(theta[0], y - (theta[0] + theta[1]), upper=False)

    def log_odds(self, strength: Theta, stress: Theta, equal: Collection[str]) -> Real | None:
        # With the means held, R changes slowly with the shapes, so differences in them are accurate.
        inputs = (strength[0], stress[0], strength[0] + strength[1] - stress[0] - stress[1])
        s, t, gap = (np.atleast_1d(value_of(one)) for one in inputs)
        value = _beta_log_odds(s, t, gap)
        ratio = gap - s + t
        outside = (np.minimum(s, t) < _LOG_SHAPES[0]) | (np.maximum(s, t) > _LOG_SHAPES[1])
        if np.any(outside | (np.abs(value) > _LOG_ODDS) | (np.abs(ratio) > 12)):
            return None
        if not any_jet(inputs):
            return value

        def along(i: int, j: int) -> tuple[Array, Array]:
            low2, low, high, high2 = (
                _beta_log_odds(s + k * i * _STEP, t + k * j * _STEP, gap) for k in (-2, -1, 1, 2)
            )
            slope = (8 * (high - low) - (high2 - low2)) / (12 * _STEP)
            return slope, (16 * (high + low) - (high2 + low2) - 30 * value) / (12 * _STEP**2)

        (by_s, by_ss), (by_t, by_tt), (_, by_both) = along(1, 0), along(0, 1), along(1, 1)
        a, b, log_p, log_q = np.exp(s), np.exp(t), special.log_expit(ratio), special.log_expit(-ratio)
        log_density = b * log_p + a * log_q - special.betaln(a, b)
        by_gap = np.exp(log_density - special.log_expit(value) - special.log_expit(-value))
        # The derivatives of log(by_gap) give the remaining curvatures.
        pull, lean, total = b * np.exp(log_q) - a * np.exp(log_p), np.tanh(value / 2), special.digamma(a + b)
        curvatures = {
            (0, 0): by_ss,
            (1, 1): by_tt,
            (0, 1): (by_both - by_ss - by_tt) / 2,
            (0, 2): by_gap * (a * (log_q - special.digamma(a) + total) - pull + lean * by_s),
            (1, 2): by_gap * (b * (log_p - special.digamma(b) + total) + pull + lean * by_t),
            (2, 2): by_gap * (pull + lean * by_gap),
        }
        return chain(value, inputs, (by_s, by_t, by_gap), curvatures)

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        log_hazard, log_shape = np.broadcast_arrays(log_hazard, theta[0])
        shape, log_cdf, log_sf = np.exp(log_shape), log_cdf_at(log_hazard), -np.exp(log_hazard)
        lower = log_cdf < -LOG_2
        y = np.empty(shape.shape)
        y[lower] = np.log(special.gammaincinv(shape[lower], np.exp(log_cdf[lower])))
        y[~lower] = np.log(special.gammainccinv(shape[~lower], np.exp(log_sf[~lower])))
        # Where SciPy's own tails give out, so does their inverse.
        tail = np.minimum(log_cdf, log_sf)
        hard = ((tail < -600) | ((shape > 1e4) & (tail < -10)) | (y < -600)) & np.isfinite(tail)
        if hard.any():
            asymptote = np.where(
                lower, (log_cdf + special.gammaln(shape + 1)) / shape, np.log(shape - log_sf)
            )
            guess = np.where(np.isfinite(y), y, asymptote)
            y[hard] = self.invert(log_hazard[hard], (log_shape[hard], 0.0), guess[hard])
        return y + theta[1]

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        picture = sketch(rows)
        y, log_hazard = picture.anchor(0.5)
        if held[1] is not None:
            return [[either(held[0], np.logaddexp(y - held[1], -1.0)), held[1]]]
        # The Weibull shape k is matched by k in the lower tail, and by about k² for tight data.
        weibull_shape = 1 / picture.spread
        log_shape = either(
            held[0], np.log(weibull_shape * np.maximum(1, 0.6 * weibull_shape * picture.reach))
        )
        return [[log_shape, y - self.quantile(log_hazard, (log_shape, 0.0))]]
