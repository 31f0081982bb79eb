"""Maximum-likelihood values and failure probabilities that were computed with SciPy and mpmath alone."""

import pytest
from pytest import approx

import sscore as ss
from tests.support.exact_laws import product_law
from tests.support.examples import fluid_type2

load = ss.datasets.load


def test_two_parameter_exponential():
    complete = ss.TwoParameterExponentialModel(load("jute")).fit()
    assert list(complete.params) == approx([43.93, 321.80, 36.75, 303.99], abs=0.005)
    assert complete.reliability == approx(0.5255690739, abs=1e-10)
    censored = ss.TwoParameterExponentialModel(load("jute_progressive")).fit()
    assert list(censored.params) == approx([43.93, 749.9941667, 36.75, 716.265], abs=1e-7)
    assert censored.reliability == approx(0.5163741287, abs=1e-10)
    assert list(censored.bse[:2]) == approx([749.9941667 / 30, 749.9941667 / 12**0.5])


def test_generalized_exponential_joint():
    fit = ss.GeneralizedExponentialModel(load("fluid_joint")).fit()
    assert list(fit.params) == approx([3.386313, 1.199616, 1.284719, 0.454629], abs=1e-6)
    assert fit.llf == approx(-23.605298, abs=1e-6)
    assert fit.model.loglike([3.578, 1.202, 1.378, 0.477]) == approx(-23.62882, abs=1e-5)
    assert list(fit.bse) == approx([1.8784, 0.41190, 0.68575, 0.26960], rel=1e-4)
    assert fit.reliability == approx(0.3991763, abs=1e-7)
    assert fit.reliability_se == approx(0.12936, rel=1e-4)
    laws = (product_law("generalized_exponential", params) for params in ((1, 0.15), (0.6, 0.2)))
    assert ss.reliability(*laws) == approx(0.6825929424, abs=1e-10)


def test_exponential_and_ogee_with_known_rate():
    exponential = ss.ExponentialModel(*fluid_type2()).fit()
    assert list(exponential.params * [7, 6]) == approx([14.19, 16.19])
    assert (exponential.reliability, exponential.reliability_se) == approx(
        (0.4289817101, 0.1362811615), abs=1e-10
    )
    ogee = ss.OGEEModel(*fluid_type2(), rate=0.5).fit()
    assert list([7, 6] / ogee.params) == approx([11.3785756, 14.4853697], abs=1e-7)
    assert (ogee.reliability, ogee.reliability_se) == approx((0.4023801450, 0.1337853600), abs=1e-10)


def test_poisson_exponential():
    glass = load("glass_pair")
    fit = ss.PoissonExponentialModel(glass).fit()
    assert list(fit.params) == approx([344.293, 559.425, 0.1911549], rel=2e-6)
    assert (fit.llf, fit.reliability) == approx((-70.900739, 0.380974), abs=1e-6)
    censored = ss.PoissonExponentialModel(
        ss.Sample.progressive(glass.strength.values[:5], "5,0*4"),
        ss.Sample.progressive(glass.stress.values[:5], "7,0*4"),
    ).fit()
    assert list(censored.params[:2]) == approx([7.383e5, 1.599e6], rel=4e-4)
    assert (censored.params["rate"], censored.llf, censored.reliability) == approx(
        (0.489821, -24.881066, 0.315860), abs=1e-6
    )


@pytest.mark.parametrize(
    ("family", "params", "digits", "llf"),
    [
        ("generalized_exponential", [549.465, 0.2023384], 1e-6, -69.707885),
        ("poisson_exponential", [554.078, 0.2025668], 1e-6, -69.710107),
        ("burr12", [9.0946, 1.2768, 34.8546], 4e-5, -70.414252),
        ("weibull", [6.104000, 36.53742], 1e-6, -71.077013),
    ],
)
def test_one_sample_of_glass(family, params, digits, llf):
    fit = ss.LifetimeModel(load("glass"), family=family).fit()
    assert list(fit.params) == approx(params, rel=digits)
    assert fit.llf == approx(llf, abs=1e-6)
    assert any("-69.7506" in text for text in fit.warnings) == (family == "burr12")


def test_weibull():
    fit = ss.StressStrengthModel(load("jute_progressive"), family="weibull").fit()
    assert list(fit.params) == approx([1.616751, 683.2452, 1.257276, 717.8100], rel=1e-6)
    assert list(fit.bse) == approx([0.37735, 130.92, 0.29665, 179.27], rel=1e-4)
    assert (fit.llf, fit.aic, fit.reliability) == approx((-183.248386, 374.496772, 0.4996398), abs=1e-6)
    assert fit.reliability_se == approx(0.10360, rel=1e-4)
    shared = ss.StressStrengthModel(load("jute_progressive"), family="weibull", shared=["shape"]).fit()
    expected = {"shape": 1.413887, "strength.scale": 715.3184, "stress.scale": 687.2273}
    assert shared.params.to_dict() == approx(expected, rel=1e-6)
    assert (shared.llf, shared.reliability) == approx((-183.534423, 0.5141572), abs=1e-6)


@pytest.mark.parametrize(
    ("strength", "stress", "expected"),
    [
        (("weibull", (0.3, 3)), ("weibull", (0.3, 1)), 0.41834192207),
        (("weibull", (4, 300)), ("lognormal", (4.5, 2)), 0.30024930531),
        (("normal", (100, 0.01)), ("lognormal", (3, 1)), 0.054228179803),
        (("weibull", (20, 900)), ("normal", (300, 30)), 1.4586478917e-9),
        (("lognormal", (6, 0.05)), ("lognormal", (5, 0.1)), 1.8720486921e-19),
    ],
)
def test_failure_probability_of_known_laws(strength, stress, expected):
    assert ss.failure_probability(product_law(*strength), product_law(*stress)) == approx(
        expected, rel=1e-10, abs=0
    )
