"""The gamma family."""

import numpy as np
from scipy import special

from sscore.families.base import Family, Held, Theta, either
from sscore.families.parameter import Parameter
from sscore.families.sketch import sketch
from sscore.numerics import Array, Real, incomplete_gamma
from sscore.numerics.logspace import LOG_2, log_cdf_at
from sscore.numerics.rows import Rows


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
