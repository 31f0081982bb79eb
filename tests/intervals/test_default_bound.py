"""What the default bound must never do, and what it says when something is wrong."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

import sscore as ss
from sscore.engine.structure import Structure
from sscore.intervals.refutation import ceiling

RNG = np.random.default_rng(3)
STRENGTHS, LOADS = np.sort(500 * RNG.weibull(10, 40)), RNG.gumbel(250, 20, 15)
WEAK = [380, *stats.norm.ppf(np.arange(0.5, 199) / 199, 600, 20)]


def stopped(failures):
    return ss.Sample.type1(STRENGTHS[:failures], 40, STRENGTHS[failures] - 0.001)


def fitted(*data, **options):
    return ss.StressStrengthModel(*data, **options).fit()


def codes(result):
    return [finding.code for finding in result.warnings]


SAMPLES = {
    **{f"{failures} of 40": stopped(failures) for failures in (0, 2, 3, 8)},
    "Type-II": ss.Sample.type2(STRENGTHS[:4], 40),
    "any right": ss.Sample.right_censored(STRENGTHS, np.arange(40) % 4 == 1),
}


@pytest.mark.parametrize(
    "options", [{"family": "auto"}, {"fixed": {"strength.shape": 9}}], ids=["auto", "shape"]
)
@pytest.mark.parametrize("name", SAMPLES)
def test_it_never_rises_with_the_load_or_the_level_and_needs_no_seed(name, options):
    fits = [fitted(SAMPLES[name], load, **options) for load in (100, 300, 360, 400, 440, 600)]
    limits = [
        [fit.reliability_interval(side="lower", alpha=alpha) for alpha in (0.3, 0.05, 0.001)] for fit in fits
    ]
    bounds = np.array([[one.lower for one in row] for row in limits])
    assert (np.diff(bounds, axis=0) <= 0).all() and (np.diff(bounds, axis=1) <= 0).all()
    assert bounds[0, 1] > 0.8 and not any(one.draws for row in limits for one in row)


@pytest.mark.parametrize("stress", [250, stats.norm(300, 30), LOADS], ids=["load", "law", "sample"])
@pytest.mark.parametrize("fixed", [None, {"strength.shape": 9}])
@pytest.mark.parametrize("failures", [0, 1, 4])
def test_the_test_of_a_target_agrees_with_the_bound(failures, fixed, stress):
    res = fitted(stopped(failures), stress, fixed=fixed)
    bound = res.reliability_interval(side="lower", alpha=0.1)
    assert res.test_reliability(bound.lower).pvalue == approx(0.1, abs=1e-4)
    assert res.reliability_interval(alpha=0.2).lower == approx(bound.lower)
    assert "nan" not in res.summary().as_text().lower().split() and res.has_law == bool(failures)


def test_half_a_failure_lowers_the_bound_near_the_stop():
    sample = ss.Sample.type1(STRENGTHS[:4], 4000, STRENGTHS[4])
    half, plain = (
        fitted(sample, STRENGTHS[4]).reliability_interval(name, side="lower") for name in ("auto", "rstar")
    )
    # At the stop the count is all that matters: the mid-p limit is too bold, and the exact one right.
    assert half.failure_upper == approx(stats.beta.isf(0.05, 5, 3996), rel=0.01) != plain.failure_upper


def test_counting_shows_nothing_past_the_test_and_explains_itself_below_it():
    past, below = (fitted(stopped(0), load).reliability_interval() for load in (600, 100))
    assert (tuple(past), codes(past), codes(below)) == ((0, 1), ["beyond-the-test"], ["counted"])
    assert "can show more than one with none" in below.warnings[0] and below.warnings[0].severity == "info"


def test_without_a_law_whatever_needs_one_says_so():
    res = fitted(stopped(0), 300)
    for call in (res.gof, res.bootstrap, res.conf_int, res.model.posterior, lambda: res.distributions):
        with pytest.raises(ss.NotApplicableError, match="too few units failed"):
            call()
    with pytest.raises(ss.NotApplicableError, match="Methods that apply: auto, counting"):
        res.reliability_interval("profile")


def test_the_calibrated_root_refuses_when_most_replicates_fail():
    with pytest.raises(ss.FitError, match="the rest would mislead"):
        fitted(ss.Sample.type1([455], 30, 500), 500).reliability_interval(
            "calibrated", side="upper", draws=300
        )


@pytest.mark.parametrize(
    "stress", [400, stats.norm(400, 5), np.linspace(390, 410, 20)], ids=["load", "law", "sample"]
)
def test_one_weak_part_refutes_the_bound(stress):
    res = fitted(WEAK, stress, family="normal")
    bound = res.reliability_interval(side="lower")
    assert bound.blocked and (bound.warnings[0].code, bound.warnings[0].severity) == ("refuted", "blocks")
    assert "refuted" in codes(res.test_reliability(0.99999)) and codes(res.summary()).count("refuted") == 1
    assert not res.reliability_interval(side="upper").blocked
    assert not fitted(WEAK[1:], stress, family="normal").reliability_interval(side="lower").blocked


def test_the_floor_counts_only_what_is_known():
    strength = ss.Sample.right_censored([1, 2, 3, 5, 9], [1, 0, 1, 1, 1])
    stress = ss.Sample.right_censored([0.5, 3, 4, 6], [1, 1, 0, 1])
    data = [strength.rows(), stress.rows()]

    def floor(system=None):
        return special.expit(-ceiling(Structure.of(["weibull"] * 2, system=system), data, 0.05))[0]

    # The stresses are above 0, 1, 2 and 3 of the strengths that are known to have broken.
    assert floor() == approx(0.05 * 6 / 20)
    assert floor((1, 2)) == approx(0.05 * (1 + 3) / (10 * 4))


@pytest.mark.parametrize("stress", [stats.norm(400, 40), LOADS + 150], ids=["law", "sample"])
def test_with_no_family_a_system_gets_what_follows_from_one_component(stress):
    one, system = (ss.distribution_free(STRENGTHS, stress, side="lower", system=s) for s in (None, (2, 3)))
    assert system.failure_upper == approx(1.5 * one.failure_upper)


def test_against_a_known_law_the_limit_solves_hoeffdings_inequality():
    law = stats.norm(400, 40)
    check, mean = ss.distribution_free(STRENGTHS, law, side="lower"), law.cdf(STRENGTHS).mean()
    divergence = stats.entropy([mean, 1 - mean], [check.lower, 1 - check.lower])
    assert (check.estimate, np.exp(-40 * divergence)) == approx((mean, 0.05))


def test_likely_slips_get_a_caution():
    res = fitted(STRENGTHS, 300)
    assert codes(res.reliability_interval(alpha=0.95)) == ["low-level"]
    assert "0.999999" in res.test_reliability(1e-6).warnings[0]
    assert "If 0.99 was meant" in res.test_reliability(0.0099).warnings[0]
    assert not res.test_reliability(0.99).warnings and not res.reliability_interval(alpha=0.2).warnings
