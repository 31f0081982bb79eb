"""A multi-start SciPy search on likelihoods written apart from the product's, in NumPy and SciPy."""

import numpy as np
from scipy import optimize, special


def _log1mexp(x):
    return np.where(x > -0.7, np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


def _scaled(log_pdf, log_sf, logged):
    def formula(x, location, log_spread):
        z = ((np.log(x) if logged else x) - location) / np.exp(log_spread)
        return log_pdf(z) - log_spread - (np.log(x) if logged else 0), log_sf(z)

    return formula


def _generalized_exponential(x, log_shape, log_rate):
    u = np.exp(log_rate) * x
    minus_log_cdf = np.exp(log_shape + np.where(u > 35, -u, np.log(-_log1mexp(-u))))
    return log_shape + log_rate - u - minus_log_cdf - _log1mexp(-u), _log1mexp(-minus_log_cdf)


def _ogee(x, log_shape, log_rate):
    u = np.exp(log_rate) * x
    hazard = np.exp(log_shape + u + _log1mexp(-u))
    return log_shape + log_rate + u - hazard, -hazard


def _poisson_exponential(x, log_shape, log_rate):
    log_left, total = log_shape - np.exp(log_rate) * x, _log1mexp(-np.exp(log_shape))
    return log_rate + log_left - np.exp(log_left) - total, _log1mexp(-np.exp(log_left)) - total


def _gamma(x, log_shape, log_scale):
    # Extended precision, since the terms cancel to seven digits when the shape is in the millions.
    a, z = np.exp(np.longdouble(log_shape)), x / np.exp(np.longdouble(log_scale))
    stirling = (a - 0.5) * np.log(a) - a + np.log(2 * np.longdouble(np.pi)) / 2 + 1 / (12 * a)
    log_gamma = stirling if a > 1e3 else special.gammaln(float(a))
    log_sf = np.log(special.gammaincc(float(a), z.astype(float)))
    return ((a - 1) * np.log(z) - z - log_gamma - log_scale).astype(float), log_sf


def _burr(x, log_c, log_k, log_scale):
    z = np.exp(log_c) * (np.log(x) - log_scale)
    log_sf = -np.exp(log_k) * np.logaddexp(0, z)
    return log_c + log_k - np.log(x) - np.logaddexp(0, -z) + log_sf, log_sf


_SMALLEST = (lambda z: z - np.exp(z), lambda z: -np.exp(z))
_LARGEST = (lambda z: -z - np.exp(-z), lambda z: _log1mexp(-np.exp(-z)))
_NORMAL = (lambda z: -z * z / 2 - np.log(2 * np.pi) / 2, lambda z: special.log_ndtr(-z))
_LOGISTIC = (lambda z: z - 2 * np.logaddexp(0, z), lambda z: -np.logaddexp(0, z))
_EXPONENTIAL = (lambda z: np.where(z >= 0, -z, -np.inf), lambda z: -np.maximum(z, 0))

#: Name -> (x, each parameter or, if it is positive, its logarithm) -> log f and log S.
FORMULAS = {
    "exponential": lambda x, s: _scaled(*_EXPONENTIAL, False)(x, 0, s),
    "exponential2": _scaled(*_EXPONENTIAL, False),
    "generalized_exponential": _generalized_exponential,
    "ogee": _ogee,
    "poisson_exponential": _poisson_exponential,
    "weibull": lambda x, k, s: _scaled(*_SMALLEST, True)(x, s, -k),
    "frechet": lambda x, k, s: _scaled(*_LARGEST, True)(x, s, -k),
    "loglogistic": lambda x, k, s: _scaled(*_LOGISTIC, True)(x, s, -k),
    "gamma": _gamma,
    "rayleigh": lambda x, s: (np.log(x) - 2 * s - (x / np.exp(s)) ** 2 / 2, -((x / np.exp(s)) ** 2) / 2),
    "normal": _scaled(*_NORMAL, False),
    "lognormal": _scaled(*_NORMAL, True),
    "gumbel": _scaled(*_LARGEST, False),
    "burr12": _burr,
}


def loglike(name, sample, theta):
    with np.errstate(all="ignore"):
        log_pdf, log_sf = FORMULAS[name](sample.values, *theta)
        failed, withdrawn = sample.failures > 0, sample.withdrawals > 0
        total = sample.failures[failed] @ log_pdf[failed] + sample.withdrawals[withdrawn] @ log_sf[withdrawn]
    return total if np.isfinite(total) else -np.inf


def best_loglike(function, starts, steps):
    """The highest value that Nelder-Mead reaches from any start."""
    best = -np.inf
    for start in starts:
        if np.isfinite(function(start)):
            found = optimize.minimize(
                lambda move, start=start: min(-function(start + move * steps), 1e300),
                np.zeros(len(start)),
                method="Nelder-Mead",
                options={
                    "initial_simplex": np.eye(len(start) + 1, len(start)),
                    "xatol": 1e-3,
                    "fatol": 1e-8,
                    "maxfev": 400 * len(start),
                },
            )
            best = max(best, -found.fun)
    return best
