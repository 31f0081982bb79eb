"""The families in mpmath, straight from their textbook formulas and sharing no code with the product."""

from itertools import pairwise

import mpmath as mp
import numpy as np

import sscore as ss

PARAMETERS = {
    "exponential": ("scale",),
    "exponential2": ("loc", "scale"),
    "generalized_exponential": ("shape", "rate"),
    "ogee": ("shape", "rate"),
    "poisson_exponential": ("shape", "rate"),
    "weibull": ("shape", "scale"),
    "frechet": ("shape", "scale"),
    "loglogistic": ("shape", "scale"),
    "gamma": ("shape", "scale"),
    "rayleigh": ("scale",),
    "normal": ("mu", "sigma"),
    "lognormal": ("mu", "sigma"),
    "gumbel": ("loc", "scale"),
    "burr12": ("c", "k", "scale"),
    "sev": ("loc", "scale"),
    "logistic": ("loc", "scale"),
    "weibull3": ("shape", "scale", "loc"),
    "lognormal3": ("mu", "sigma", "loc"),
}
#: Those whose likelihood is unbounded, so that a sample may have no fit and some methods do not apply.
SHIFTED = ("weibull3", "lognormal3")
REAL_LINE = ("normal", "gumbel", "exponential2", "sev", "logistic", *SHIFTED)


def exp(x):
    # mpmath would spend minutes on the exponent of exp(1e1000).
    return mp.exp(max(min(x, 10**6), -(10**6)))


def _from_hazard(cumulative, rate):
    cumulative = min(cumulative, 10**6)
    return -mp.expm1(-cumulative), exp(-cumulative), rate * exp(-cumulative) * (cumulative < 10**6)


def _from_reversed_hazard(cumulative, rate):
    sf, cdf, pdf = _from_hazard(cumulative, rate)
    return cdf, sf, pdf


def _normal(z, slope):
    z = max(min(z, 10**4), -(10**4))
    return mp.ncdf(z), mp.ncdf(-z), mp.npdf(z) * slope


def _generalized_exponential(x, a, r):
    base = -mp.expm1(-r * x) if r * x < 1 else 1 - exp(-r * x)
    log_base = mp.log(base) if r * x < 1 else mp.log1p(-exp(-r * x))
    return _from_reversed_hazard(-a * log_base, a * r * exp(-r * x) / base)


def _poisson_exponential(x, a, r):
    left, total = exp(-r * x), -mp.expm1(-a)
    cdf = exp(-a * left) * -mp.expm1(a * mp.expm1(-min(r * x, 10**6))) / total
    return cdf, -mp.expm1(-a * left) / total, a * r * left * exp(-a * left) / total


def _gamma(x, a, s):
    z = min(x / s, 10**6 + 100 * a)
    if z < a + 1:
        cdf = mp.exp(a * mp.log(z) - z - mp.loggamma(a + 1)) * mp.hyp1f1(1, a + 1, z, maxterms=10**6)
        sf = 1 - cdf
    elif a > 1000:
        # mpmath gives up here. The series of Γ(a, z) in 1/z has died away long before it diverges.
        term = total = mp.mpf(1)
        for k in range(1, int(a)):
            term *= (a - k) / z
            total += term
            if term < 1e-20:
                break
        sf = total * mp.exp((a - 1) * mp.log(z) - z - mp.loggamma(a))
        cdf = 1 - sf
    else:
        sf = mp.gammainc(a, z, mp.inf, regularized=True)
        cdf = 1 - sf
    return cdf, sf, mp.exp((a - 1) * mp.log(z) - z - mp.loggamma(a)) / s


def _burr(x, c, k, s):
    t = (x / s) ** c
    return _from_hazard(k * mp.log1p(t), k * c * t / (x * (1 + t)))


_FORMULAS = {
    "exponential": lambda x, s: _from_hazard(x / s, 1 / s),
    "exponential2": lambda x, m, s: _from_hazard((x - m) / s, 1 / s) if x >= m else (0, 1, 0),
    "generalized_exponential": _generalized_exponential,
    "ogee": lambda x, a, r: _from_hazard(a * mp.expm1(min(r * x, 10**6)), a * r * exp(r * x)),
    "poisson_exponential": _poisson_exponential,
    "weibull": lambda x, k, s: _from_hazard((x / s) ** k, k / x * (x / s) ** k),
    "frechet": lambda x, k, s: _from_reversed_hazard((x / s) ** -k, k / x * (x / s) ** -k),
    "loglogistic": lambda x, k, s: _burr(x, k, 1, s),
    "gamma": _gamma,
    "rayleigh": lambda x, s: _from_hazard(x * x / (2 * s * s), x / (s * s)),
    "normal": lambda x, m, s: _normal((x - m) / s, 1 / s),
    "lognormal": lambda x, m, s: _normal((mp.log(x) - m) / s, 1 / (s * x)),
    "gumbel": lambda x, m, s: _from_reversed_hazard(exp((m - x) / s), exp((m - x) / s) / s),
    "burr12": _burr,
    "weibull3": lambda x, k, s, m: cdf_sf_pdf("weibull", (k, s), x - m),
    "lognormal3": lambda x, mu, s, m: cdf_sf_pdf("lognormal", (mu, s), x - m),
    "sev": lambda x, m, s: _from_hazard(exp((x - m) / s), exp((x - m) / s) / s),
    "logistic": lambda x, m, s: _from_hazard(mp.log1p(exp((x - m) / s)), 1 / (s + s * exp((m - x) / s))),
}


def cdf_sf_pdf(name, params, x):
    if x <= 0 and name not in REAL_LINE:
        return mp.mpf(0), mp.mpf(1), mp.mpf(0)
    return _FORMULAS[name](mp.mpf(x), *map(mp.mpf, params))


def product_law(name, params):
    return ss.distribution(name, **dict(zip(PARAMETERS[name], params, strict=True)))


def params_for(name, centre, spread, rng):
    """Parameters that put a law near ``centre``, with about this relative spread where it has one."""
    shape = 1.2 / spread
    steepness = min(shape, 600.0)
    return {
        "exponential": (centre,),
        "rayleigh": (centre,),
        "exponential2": (centre * (1 - spread), centre * spread),
        "generalized_exponential": (np.expm1(steepness) / 1.7, steepness / centre),
        "ogee": (1 / np.expm1(steepness), steepness / centre),
        "poisson_exponential": (np.expm1(steepness), max(steepness, 1) / centre),
        "weibull": (shape, centre),
        "frechet": (shape, centre),
        "loglogistic": (shape, centre),
        "gamma": (spread**-2, centre * spread**2),
        "normal": (centre, centre * spread),
        "gumbel": (centre, centre * spread),
        "sev": (centre, centre * spread),
        "logistic": (centre, centre * spread),
        "lognormal": (np.log(centre), spread),
        "weibull3": (2.5, 2 * centre * spread, centre * (1 - 2 * spread)),
        "lognormal3": (np.log(2 * centre * spread), 0.4, centre * (1 - 2 * spread)),
        "burr12": (shape, float(np.exp(rng.uniform(-1, 1.5))), centre),
    }[name]


def probability_below(first, second):
    """P(first < second) = ∫ f₁·S₂. The product's quantiles only tell mpmath where to split the range."""
    levels = 10.0 ** -np.array([45, 32, 24, 18, 13, 9, 6, 4, 2.5, 1.5, 0.8, 0.3])
    laws = [product_law(*law) for law in (first, second)]
    cuts = {float(x) for law in laws for x in np.concatenate([law.ppf(levels), law.isf(levels)])}
    cuts |= {law[1][0] for law in (first, second) if law[0] == "exponential2"}
    cuts |= {law[1][2] for law in (first, second) if law[0] in SHIFTED}

    def integrand(x):
        return cdf_sf_pdf(*first, x)[2] * cdf_sf_pdf(*second, x)[1]

    def integrate(function, points):
        # mpmath's tolerance is absolute, so the integrand is first brought to a size near one.
        pairs = list(pairwise(points))
        sizes = [
            max(function(a + (b - a) * t) for t in (0.001, 0.1, 0.5, 0.9, 0.999)) * (b - a) for a, b in pairs
        ]
        top = max(sizes, default=0)
        kept = [pair for pair, size in zip(pairs, sizes, strict=True) if size > top * 1e-18]
        return sum(top * mp.quad(lambda t: function(t) / top, pair, maxdegree=7) for pair in kept)

    with mp.workdps(16):
        logs = sorted(mp.log(x) for x in cuts if 0 < x < np.inf)
        logs = [logs[0] - 10**k for k in (4, 3, 2, 1)] + logs + [logs[-1] + 10**k for k in (1, 2, 3)]
        total = integrate(lambda y: integrand(mp.exp(y)) * mp.exp(y), logs)
        total += integrate(integrand, [*sorted(mp.mpf(x) for x in cuts if -np.inf < x < 0), mp.mpf(0)])
    return float(total)
