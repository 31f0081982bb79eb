"""A law's mean and standard deviation, and a law given by them."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import sscore as ss


@pytest.mark.parametrize(
    ("law", "twin"),
    [
        (ss.distribution("weibull", shape=0.5, scale=3), stats.weibull_min(0.5, scale=3)),
        (ss.distribution("lognormal", mu=1, sigma=2), stats.lognorm(2, scale=np.e)),
        (ss.distribution("gumbel", loc=-1e4, scale=2), stats.gumbel_r(-1e4, 2)),
        (ss.distribution("gamma", shape=3, scale=2), stats.gamma(3, scale=2)),
        (ss.distribution("loglogistic", shape=2.2, scale=1), stats.fisk(2.2)),
    ],
    ids=lambda law: str(law)[:6],
)
def test_moments_are_scipys(law, twin):
    assert (law.mean(), law.std(), law.cv()) == approx(
        (twin.mean(), twin.std(), twin.std() / abs(twin.mean()))
    )


def test_a_heavy_tail_has_none():
    assert [ss.distribution("frechet", shape=shape, scale=1).std() for shape in (0.5, 1.5, 2)] == [np.inf] * 3
    assert ss.distribution("loglogistic", shape=1, scale=1).mean() == np.inf


@pytest.mark.parametrize(
    "family", ["weibull", "lognormal", "normal", "loglogistic", "gumbel", "gamma", "exponential2"]
)
@pytest.mark.parametrize(("mean", "sd"), [(300, 45), (2e-6, 3e-6), (5e8, 1e6)])
def test_a_law_from_its_moments(family, mean, sd):
    law = ss.distribution(family, mean=mean, sd=sd)
    assert (law.mean(), law.std()) == approx((mean, sd), rel=1e-6, abs=0)


def test_an_analysis_keeps_such_a_law_by_its_parameters():
    analysis = ss.Analysis(ss.Sample.complete([400, 450, 480]), known_stress="normal:mean=300,sd=45")
    assert dict(analysis.known_stress.params) == approx({"mu": 300, "sigma": 45})
    with pytest.raises(ss.DataError, match="must be positive"):
        ss.distribution("weibull", mean=-1, sd=1)
