"""The default limits for weibull3 and lognormal3."""

import numpy as np
import pytest
from pytest import approx

import sscore as ss
from benchmarks.calibration import bounds, thresholds
from sscore.families import COMPARED
from tests.support.studies import figure, small
from tests.support.thresholds import ALLOY, LEFT_SKEWED, STRENGTH, STRESS

FAMILIES = ["weibull3", "lognormal3"]


def bound(strength, stress, family, alpha=0.05, **options):
    results = ss.StressStrengthModel(strength, stress, family=family, **options).fit()
    return results.reliability_interval(side="lower", alpha=alpha)


@pytest.mark.parametrize("family", FAMILIES)
def test_it_is_below_one_and_falls_with_load_and_level(family):
    loads, alphas = (-100, 0, 50, 70, 80, 85, 90, 93, 94, 100, 150, 320), (0.4, 0.2, 0.1, 0.05, 0.01, 1e-4)
    lower = np.array([[bound(ALLOY, load, family, alpha).lower for alpha in alphas] for load in loads])
    assert lower.max() < 1
    assert (np.diff(lower, axis=0) < 0).all()
    assert (np.diff(lower, axis=1) <= 0).all()


def test_many_values_far_above_the_load_still_do_not_show_certainty():
    values = 10 + np.random.default_rng(1).weibull(1.5, 2000)
    limit = bound(values, 9, "weibull3")
    assert 0.9999 < limit.lower < 1
    assert (limit.method, limit.draws) == ("rstar-threshold", 0)


def test_a_large_sample_gives_nearly_the_wald_limits():
    values = 10 + np.random.default_rng(1).weibull(3.0, 30_000)
    results = ss.StressStrengthModel(values, 10.3, family="weibull3").fit()
    own, wald = (results.reliability_interval(method=method) for method in ("auto", "logit"))
    assert own.upper - own.lower == approx(wald.upper - wald.lower, rel=0.01)
    # The pull away from the first failure fades only as the sixth root of n.
    assert 0 < wald.lower - own.lower < 0.25 * results.reliability_se


@pytest.mark.parametrize(
    ("strength", "stress", "family"),
    [
        (ALLOY, 100, "weibull3"),
        (ALLOY, 40, "lognormal3"),
        (LEFT_SKEWED, 70, "weibull3"),
        (STRENGTH, STRESS, ("normal", "lognormal3")),
        (STRENGTH, STRESS, "weibull3"),
    ],
)
def test_the_test_agrees_with_the_bound(strength, stress, family):
    results = ss.StressStrengthModel(strength, stress, family=family).fit()
    lower = results.reliability_interval(side="lower").lower
    assert lower < results.reliability
    assert results.test_reliability(lower).pvalue == approx(0.05, abs=1e-4)


def test_swapping_the_samples_mirrors_the_limits():
    one = ss.StressStrengthModel(STRENGTH, STRESS, family=("weibull3", "normal")).fit().reliability_interval()
    other = (
        ss.StressStrengthModel(STRESS, STRENGTH, family=("normal", "weibull3")).fit().reliability_interval()
    )
    assert (one.lower, one.upper) == approx((1 - other.upper, 1 - other.lower), abs=1e-6)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("withdrawn", [[], [45.0, 60.0], [45.0, 49.0, 90.0]])
@pytest.mark.parametrize("sampled", [False, True])
def test_a_fixed_threshold_is_the_two_parameter_family_shifted(family, withdrawn, sampled):
    values, failed = np.r_[STRENGTH, withdrawn], np.arange(40 + len(withdrawn)) < 40
    stress = STRESS + 6 if sampled else 52
    three = bound(ss.Sample.right_censored(values, failed), stress, family, fixed={"loc": 48})
    two = bound(ss.Sample.right_censored(np.maximum(values - 48, 0), failed), stress - 48, family[:-1])
    assert (three.method, three.lower) == (two.method, approx(two.lower, abs=1e-6))


def test_a_load_below_a_fixed_threshold_blocks():
    limit = bound(STRENGTH, 45, "weibull3", fixed={"loc": 48})
    assert limit.lower == 1
    assert [one.severity for one in limit.warnings] == ["blocks"]


def test_methods_that_need_a_bounded_likelihood_refuse():
    model = ss.StressStrengthModel(STRENGTH, 52, family="weibull3")
    results = model.fit()
    for call in (
        model.posterior,
        lambda: model.fit(method="nm"),
        lambda: results.reliability_interval(method="rstar"),
        lambda: results.conf_int(method="profile"),
    ):
        with pytest.raises(ss.NotApplicableError, match="unbounded at the first failure"):
            call()


def test_they_are_candidates_only_when_listed():
    assert not set(FAMILIES) & set(COMPARED)
    assert not set(FAMILIES) & set(
        ss.StressStrengthModel(ALLOY, 100, family="auto").fit().candidates["strength"]
    )
    listed = ss.StressStrengthModel(ALLOY, 100, family="auto", candidates=["weibull", "weibull3"]).fit()
    assert listed.reliability_interval(side="lower").lower == approx(bound(ALLOY, 100, "weibull3").lower)


def test_the_bound_keeps_its_level():
    count = bounds.count(thresholds.case("weibull3, shape 3.5", 30, 1.0, thresholds.FIXED, 0.95), 1000)
    assert 1 < count.percent <= 6.5


@pytest.mark.parametrize("family", [*FAMILIES, "exponential2"])
def test_narrow_intervals_give_nearly_the_bound_of_exact_values(family):
    records = ss.Sample.interval_censored(STRENGTH - 1e-3, STRENGTH + 1e-3)
    results = ss.StressStrengthModel(records, 55, family=family).fit()
    limit = results.reliability_interval(side="lower")
    assert (limit.method, limit.lower) == (
        "rstar-threshold",
        approx(bound(STRENGTH, 55, family).lower, abs=0.02),
    )
    assert ("inexact-threshold" in [one.code for one in results.warnings]) == (family == "exponential2")


def test_a_study_scores_the_bound():
    truth = {
        "strength.shape": 3,
        "strength.scale": 1,
        "strength.loc": 5,
        "stress.mu": 5.2,
        "stress.sigma": 0.2,
    }
    study = small(
        family=["weibull3", "normal"], truth=truth, schemes="complete:30", intervals="auto", side="lower"
    )
    assert 0.93 < figure(study.run(jobs=1), "auto", "coverage").value <= 1
