"""Estimates and intervals that were computed with SciPy and mpmath alone."""

import pytest
from pytest import approx

import sscore as ss
from tests.support.examples import fluid_type2

JUTE = ss.datasets.load("jute_progressive")


def test_two_parameter_exponential_estimates():
    fit = ss.TwoParameterExponentialModel(JUTE).fit()
    assert list(fit.estimate_params("blu")) == approx([16.6574848, 818.1754545, 10.704, 781.38], abs=1e-7)
    assert fit.estimate("blu") == approx(0.5152095941, abs=1e-10)
    assert fit.estimate("gpq", draws=200_000) == approx(0.5143, abs=0.002)


@pytest.mark.parametrize(
    ("method", "estimator", "limits"),
    [
        ("boot-normal", "mle", (0.306, 0.726)),
        ("boot-percentile", "mle", (0.307, 0.724)),
        ("boot-t", "mle", (0.268, 0.758)),
        ("boot-normal", "blu", (0.319, 0.712)),
        ("boot-percentile", "blu", (0.319, 0.708)),
        ("boot-t", "blu", (0.289, 0.739)),
        ("gpq", "mle", (0.318, 0.707)),
        ("auto", "mle", (0.318, 0.707)),
    ],
)
def test_two_parameter_exponential_intervals(method, estimator, limits):
    fit = ss.TwoParameterExponentialModel(JUTE).fit()
    assert tuple(fit.reliability_interval(method, estimator=estimator, draws=100_000)) == approx(
        limits, abs=0.005
    )


@pytest.mark.parametrize(
    ("model", "limits", "bound", "umvue"),
    [
        (ss.ExponentialModel(*fluid_type2()), (0.18983279, 0.69618266), 0.22171574, 0.4189161010),
        (ss.OGEEModel(*fluid_type2(), rate=0.5), (0.17355373, 0.67252658), 0.20338896, 0.3899986498),
    ],
    ids=["exponential", "ogee"],
)
def test_exact_methods(model, limits, bound, umvue):
    fit = model.fit()
    assert fit.reliability_interval().method == "exact"
    assert tuple(fit.reliability_interval()) == approx(limits, abs=1e-8)
    assert tuple(fit.reliability_interval(side="lower")) == approx((bound, 1), abs=1e-8)
    assert fit.estimate("umvue") == approx(umvue, abs=1e-10)


@pytest.mark.parametrize(
    ("method", "limits"),
    [("logit", (0.3071, 0.6923)), ("profile", (0.3054, 0.6948)), ("rstar", (0.2978, 0.6960))],
)
def test_weibull_intervals(method, limits):
    fit = ss.StressStrengthModel(JUTE, family="weibull").fit()
    assert tuple(fit.reliability_interval(method)) == approx(limits, abs=5e-5)
