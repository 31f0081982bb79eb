"""Each family's formulas against mpmath, in both tails."""

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import stats

import sscore as ss
from sscore.families import FAMILIES
from tests.support.exact_laws import PARAMETERS, REAL_LINE, SHIFTED, cdf_sf_pdf, params_for, product_law

LEVELS = np.array([1e-100, 1e-20, 1e-6, 0.01, 0.4])


def test_the_families_are_the_documented_ones():
    assert {name: family.parameter_names for name, family in FAMILIES.items()} == PARAMETERS
    assert ss.distribution("Gompertz", shape=1, rate=1).family.name == "ogee"


@pytest.mark.parametrize("spread", [0.02, 0.4, 1.5])
@pytest.mark.parametrize("name", PARAMETERS)
def test_both_tails_match_mpmath(name, spread):
    params = params_for(name, 37.0, spread, np.random.default_rng(0))
    law = product_law(name, params)
    # A float cannot lie closer to a threshold than its own precision.
    lower = LEVELS[2:] if name in ("exponential2", *SHIFTED) else LEVELS
    for tail, levels, points in ((0, lower, law.ppf(lower)), (1, LEVELS, law.isf(LEVELS))):
        with mp.workdps(40):
            exact = np.array([[float(one) for one in cdf_sf_pdf(name, params, x)] for x in points])
        assert exact[:, tail] == approx(levels, rel=1e-7, abs=0)
        assert np.column_stack([law.cdf(points), law.sf(points), law.pdf(points)]) == approx(
            exact, rel=1e-9, abs=0
        )
        assert (law.logsf, law.logcdf)[tail](points) == approx(np.log1p(-exact[:, tail]), rel=1e-9, abs=0)


@pytest.mark.parametrize("name", PARAMETERS)
def test_the_ends_of_the_range(name):
    law = product_law(name, params_for(name, 2.0, 0.5, np.random.default_rng(0)))
    below = -np.inf if name in REAL_LINE else -1.0
    assert list(law.cdf([below, np.inf])) == [0, 1]
    assert list(law.pdf([below, np.inf])) == [0, 0]
    assert law.ppf(1) == np.inf
    assert law.cdf(law.ppf(0)) == 0


@pytest.mark.parametrize(("shape", "x"), [(1e6, 0.994e6), (1e6, 1.05e6), (0.01, 2000.0), (50.0, 1e-9)])
def test_gamma_tails_that_scipy_loses(shape, x):
    law = ss.distribution("gamma", shape=shape, scale=1)
    with mp.workdps(30):
        exact = float(mp.log(min(cdf_sf_pdf("gamma", (shape, 1), x)[:2])))
    assert min(law.logcdf(x), law.logsf(x)) == approx(exact, rel=1e-10)


def test_random_values_follow_the_law():
    law = ss.distribution("poisson_exponential", shape=3, rate=0.5)
    assert stats.kstest(law.rvs(5000, rng=1), law.cdf).pvalue > 0.01


@pytest.mark.parametrize(
    ("family", "params", "message"),
    [
        ("weibul", {}, "Did you mean 'weibull'"),
        ("weibull", {"shape": 2}, "takes the parameters shape, scale"),
        ("weibull", {"shape": -1, "scale": 1}, "shape must be positive"),
        ("normal", {"mu": np.nan, "sigma": 1}, "mu must be finite"),
    ],
)
def test_bad_parameters_are_named(family, params, message):
    with pytest.raises(ss.DataError, match=message):
        ss.distribution(family, **params)
