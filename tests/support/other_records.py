"""Samples with every kind of record, for the tests of the layers above the fit."""

import numpy as np
from scipy import stats

import sscore as ss
from sscore.censoring import Records


def random_records(seed, n=40, *, below=False, above=False):
    """Weibull units that are exact, in intervals, and censored on either side, with truncations by row."""
    rng = np.random.default_rng(seed)
    x, load = 50 * rng.weibull(4, (2, n))
    kind, step = rng.integers(0, 3, n), np.floor(x / 8) * 8
    lower = np.choose(kind, [x, step, np.where(x > load, load, -np.inf)])
    upper = np.choose(kind, [x, step + 8, np.where(x > load, np.inf, load)])
    first, last = rng.uniform(0, 40, n) if below else 0, rng.uniform(55, 90, n) if above else 1e9
    counts = rng.integers(1, 4, n) * ((x > first) & (x < last))
    return ss.Sample.from_records(
        Records.checked(lower, upper, counts, first if below else None, last if above else None)
    )


def weibull_loglike(sample, shape, scale):
    """The log-likelihood by SciPy, at parameters that broadcast together."""
    law, total = stats.weibull_min(shape, scale=scale), 0.0
    with np.errstate(all="ignore"):
        for lower, upper, count, below, above in zip(*sample.records, strict=True):
            seen = law.pdf(upper) if lower == upper else law.sf(max(lower, below)) - law.sf(min(upper, above))
            total = total + count * np.log(seen / (law.sf(below) - law.sf(above)))
    return np.where(np.isfinite(total), total, -np.inf)


SAMPLES = {
    "steps": ss.Sample.interval_censored([None, 30, 40, 50, 60], [30, 40, 50, 60, None], [3, 6, 9, 8, 4]),
    "pass/fail": ss.Sample.pass_fail([30, 40, 50, 60], [20] * 4, [2, 7, 12, 18]),
    "screened": ss.Sample.complete([32, 37, 41, 44, 46, 49, 51, 54, 58, 63, 69]).truncated(30),
    "mixed": random_records(1),
    "truncated by row": random_records(2, 60, below=True, above=True),
}
