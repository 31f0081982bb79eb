"""PosteriorBatch on plain grids, from SciPy's distributions and textbook formulas: no code of the package."""

import numpy as np
from scipy import special, stats


def _generalized_exponential(x, log_shape, rate):
    log_base = np.log1p(-np.exp(-rate * x))
    log_cdf = -np.exp(log_shape + np.log(-log_base))
    return log_shape + np.log(rate) - rate * x + log_cdf - log_base, np.log(-np.expm1(log_cdf))


def _ogee(x, log_shape, rate):
    hazard = np.exp(log_shape + np.log(np.expm1(rate * x)))
    return log_shape + np.log(rate) + rate * x - hazard, -hazard


def _poisson_exponential(x, log_shape, rate):
    shape = np.exp(log_shape)
    left, norm = shape * np.exp(-rate * x), np.log(special.exprel(-shape))
    return np.log(rate) - rate * x - left - norm, np.log(special.exprel(-left)) - rate * x - norm


def _from_scipy(law):
    return lambda x, log_shape, scale: tuple(
        formula(x, np.exp(log_shape), scale=scale) for formula in (law.logpdf, law.logsf)
    )


#: (x, log of the first parameter, the second parameter) -> log f, log S.
LAWS = {
    "generalized_exponential": _generalized_exponential,
    "ogee": _ogee,
    "poisson_exponential": _poisson_exponential,
    "weibull": _from_scipy(stats.weibull_min),
    "gamma": _from_scipy(stats.gamma),
    "loglogistic": _from_scipy(stats.fisk),
}


def loglike(law, sample, *params):
    """Σ failures·log f + withdrawals·log S, on any grid of parameters."""
    total = 0.0
    with np.errstate(all="ignore"):
        for x, failures, withdrawals in zip(sample.values, sample.failures, sample.withdrawals, strict=True):
            log_pdf, log_sf = law(x, *params)
            total = (
                total + (failures * log_pdf if failures else 0) + (withdrawals * log_sf if withdrawals else 0)
            )
    return np.nan_to_num(total, nan=-np.inf, neginf=-np.inf)


def masses(log_density):
    """The share of each grid point. The grid must hold the whole posterior."""
    found = special.softmax(log_density)
    for axis in range(found.ndim):
        assert found.take([0, -1], axis).sum() < 1e-5, f"the grid is too small along axis {axis}"
    return found
