"""Bayes estimates for the papers' examples, computed independently with SciPy and mpmath."""

import numpy as np
import pytest

import sscore as ss
from sscore.bayes.priors import Gamma, InverseGamma, Jeffreys

SAMPLERS = ["auto", "quadrature", "importance", "mcmc"]
LOSSES = ["squared", "linex", "stein"]


def draws_for(method):
    return 8000 if method == "mcmc" else 20_000


def assert_close(estimate, expected, digits):
    """To the reference's own accuracy, plus the Monte Carlo error that the estimate admits to."""
    assert estimate.mc_error < 0.01 * expected
    assert estimate == pytest.approx(expected, abs=digits + 4 * estimate.mc_error)


@pytest.mark.parametrize("method", ["exact", "gibbs", *SAMPLERS])
@pytest.mark.parametrize(
    ("prior", "estimates", "hpd"),
    [
        (InverseGamma(2, 3), (0.5153, 0.5109, 0.4972), (0.334, 0.695)),
        (InverseGamma(3, 5), (0.5158, 0.5117, 0.4990), (0.341, 0.690)),
    ],
)
def test_two_parameter_exponential(prior, estimates, hpd, method):
    model = ss.TwoParameterExponentialModel(ss.datasets.load("jute_progressive"))
    post = model.posterior({"scale": prior}, method=method, draws=draws_for(method))
    for loss, expected in zip(LOSSES, estimates, strict=True):
        assert_close(post.estimate(loss), expected, 3e-4)
    limits = post.interval()
    assert tuple(limits) == pytest.approx(hpd, abs=max(0.01, 3 * max(limits.mc_error)))
    assert limits.upper - limits.lower == pytest.approx(hpd[1] - hpd[0], abs=0.012)


@pytest.mark.parametrize("method", SAMPLERS)
def test_generalized_exponential(method):
    post = ss.GeneralizedExponentialModel(ss.datasets.load("fluid_joint")).posterior(
        Gamma(2, 1), method=method, draws=draws_for(method)
    )
    for name, expected in zip(post.priors, (2.8454, 1.1163, 1.7126, 0.6347), strict=True):
        assert_close(post.estimate(param=name), expected, 5e-5)
    assert_close(post.estimate(), 0.4214, 3e-4)
    assert_close(post.estimate("linex", c=3), 0.4003, 3e-4)
    assert tuple(post.interval("equal-tailed")) == pytest.approx((0.199, 0.662), abs=0.01)
    assert not post.warnings


def fluid_model(family):
    data = ss.datasets.load("fluid")
    samples = [
        ss.Sample.type2(np.repeat(one.values, one.failures)[:failures], n=10)
        for one, failures in ((data.strength, 7), (data.stress, 6))
    ]
    return ss.ExponentialModel(*samples) if family == "exponential" else ss.OGEEModel(*samples, rate=0.5)


@pytest.mark.parametrize("method", ["exact", "lindley", *SAMPLERS])
@pytest.mark.parametrize(
    ("family", "prior", "estimates"),
    [
        ("exponential", Jeffreys(), (0.43127877, 0.42268021, 0.38501194)),
        ("exponential", InverseGamma(2, 3), (0.44478829, 0.43801413, 0.41062654)),
        ("ogee", Jeffreys(), (0.40648979, 0.39816862, 0.35942075)),
        ("ogee", Gamma(2, 3), (0.42491779, 0.41828664, 0.39008864)),
    ],
)
def test_exponential_and_ogee(family, prior, estimates, method):
    post = fluid_model(family).posterior(prior, method=method, draws=4000 if method == "mcmc" else 20_000)
    digits = {"exact": 1e-8, "auto": 1e-8, "quadrature": 1e-6, "lindley": 0.015}.get(method, 0)
    for loss, expected in zip(LOSSES, estimates, strict=True):
        assert_close(post.estimate(loss), expected, digits)


@pytest.mark.parametrize(
    ("family", "mle", "limits", "bound"),
    [
        ("exponential", None, (0.18983279, 0.69618266), 0.22171574),
        ("ogee", 0.4023801450, (0.17355373, 0.67252658), 0.20338896),
    ],
)
def test_jeffreys_limits_are_the_exact_confidence_limits(family, mle, limits, bound):
    post = fluid_model(family).posterior()
    assert tuple(post.interval("equal-tailed")) == pytest.approx(limits, abs=1e-8)
    assert post.interval(side="lower").lower == pytest.approx(bound, abs=1e-8)
    assert post.probability(bound) == pytest.approx(0.95, abs=1e-7)
    if mle:
        assert post.plug_in() == pytest.approx(mle, abs=1e-9)


@pytest.mark.parametrize("method", ["lindley", *SAMPLERS])
def test_poisson_exponential_on_its_curved_ridge(method):
    post = ss.PoissonExponentialModel(ss.datasets.load("glass_pair")).posterior(
        Gamma(1e-4, 1e-4), method=method, draws=draws_for(method)
    )
    digits = 2e-3 if method == "lindley" else 5e-5
    assert_close(post.estimate(), 0.3879, digits)
    assert_close(post.estimate("linex", c=0.5), 0.3854, digits)
    assert_close(post.estimate(param="rate"), 0.1863, digits)
    assert len(post.warnings) == (method == "lindley")


def test_lindley_on_the_generalized_exponential_is_as_close_as_fifteen_failures_allow():
    post = ss.GeneralizedExponentialModel(ss.datasets.load("fluid_joint")).posterior(
        Gamma(2, 1), method="lindley"
    )
    assert post.estimate() == pytest.approx(0.4214, abs=0.015)
    assert post.estimate("linex", c=3) == pytest.approx(0.4003, abs=0.015)
