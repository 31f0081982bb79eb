"""Typed, SciPy and subclassed families fit intervals, pass/fail and truncated records."""

import numpy as np
import pytest

import sscore as ss
from tests.support.other_records import SAMPLES

RANGES = {"shape": (0, np.inf), "scale": (0, np.inf)}


class Written(ss.CustomFamily):
    params = RANGES

    def cdf(self, x, shape, scale):
        return -np.expm1(-((x / scale) ** shape))

    def pdf(self, x, shape, scale):
        return shape / scale * (x / scale) ** (shape - 1) * np.exp(-((x / scale) ** shape))


@pytest.mark.parametrize(
    "build",
    [
        lambda: ss.Family.from_cdf("1 - exp(-(x/scale)^shape)", params=RANGES),
        lambda: ss.Family.from_scipy("weibull_min"),
        Written,
    ],
    ids=["typed", "scipy", "subclass"],
)
def test_an_own_weibull_gives_the_built_in_fit(build):
    family = build()
    for sample in (
        *SAMPLES.values(),
        ss.Sample.interval_censored([0, 1, 2], [1, 2, 4], [3, 5, 2]).truncated(0),
    ):
        own, expected = (ss.LifetimeModel(sample, family=one).fit() for one in (family, "weibull"))
        assert own.llf == pytest.approx(expected.llf, abs=1e-7)
        assert own.params.to_numpy() == pytest.approx(expected.params.to_numpy(), rel=1e-5)
        assert own.bse.to_numpy() == pytest.approx(expected.bse.to_numpy(), rel=1e-3)
        tests = [one.gof(draws=0)["statistic"].to_numpy() for one in (own, expected)]
        assert tests[0] == pytest.approx(tests[1], abs=1e-5)
