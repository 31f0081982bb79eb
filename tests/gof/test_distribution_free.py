"""The distribution-free check, against counted pairs, SciPy's Brunner-Munzel test and simulation."""

import numpy as np
import pytest
from scipy import special, stats

import sscore as ss
from sscore.censoring import Progressive

JUTE = ss.datasets.load("jute")


def share_of_pairs(strength, stress):
    return (np.sign(np.subtract.outer(strength, stress)).mean() + 1) / 2


def test_jute():
    found = ss.distribution_free(JUTE)
    assert found.estimate == pytest.approx(0.5488888889, abs=1e-10)
    assert found.method == "Mann-Whitney, Brunner-Munzel logit limits"
    assert (found.warnings, found.agrees, found.verdict) == ((), None, None)


@pytest.mark.parametrize("decimals", [8, 0])
def test_the_error_and_degrees_of_freedom_are_brunner_and_munzels(decimals):
    rng = np.random.default_rng(4)
    strength, stress = rng.normal(2, 3, 14).round(decimals), rng.normal(0, 1, 23).round(decimals)
    p, test = share_of_pairs(strength, stress), stats.brunnermunzel(stress, strength)
    # At the test's own p-value, the t quantile is its statistic, and t·se is p − 1/2.
    found = ss.distribution_free(strength, stress, alpha=test.pvalue)
    reach = (p - 0.5) / (p * (1 - p))
    assert found.estimate == pytest.approx(p, abs=1e-14)
    assert [*found] == pytest.approx(special.expit(special.logit(p) + np.array([-reach, reach])), rel=1e-8)


def test_sides_swapping_and_any_rising_change_of_unit():
    data = ss.datasets.load("jute_progressive")
    found = ss.distribution_free(data, alpha=0.1)
    assert [*ss.distribution_free(data, side="lower")] == [found.lower, 1.0]
    assert [*ss.distribution_free(data, side="upper")] == [0.0, found.upper]
    swapped = ss.distribution_free(data.stress, data.strength, alpha=0.1)
    assert [*swapped] == pytest.approx([1 - found.upper, 1 - found.lower])
    logs = (
        ss.Sample.progressive(np.log(one.values), one.withdrawals) for one in (data.strength, data.stress)
    )
    assert ss.distribution_free(*logs, alpha=0.1) == found


def test_no_overlap_gives_the_bound_from_disjoint_pairs():
    found = ss.distribution_free(np.arange(100, 112), np.arange(30), side="lower")
    assert (found.estimate, found.upper) == (1.0, 1.0)
    assert found.lower == pytest.approx(0.05 ** (1 / 12))
    assert "do not overlap" in found.warnings[0]
    reverse = ss.distribution_free(np.arange(30), np.arange(100, 112))
    assert (reverse.estimate, reverse.lower) == (0.0, 0.0)
    assert reverse.upper == pytest.approx(1 - 0.025 ** (1 / 12))


def test_rounding_in_large_samples_is_not_taken_for_a_hidden_tail():
    strength, stress = np.random.default_rng(7).normal(size=(2, 200_000))
    expected = stats.mannwhitneyu(strength, stress).statistic / 200_000**2
    assert ss.distribution_free(strength, stress).estimate == pytest.approx(expected, abs=1e-10)
    assert ss.distribution_free(strength + 50, stress).lower == pytest.approx(0.025 ** (1 / 200_000))


def test_nearly_no_overlap_says_what_could_be_guaranteed():
    found = ss.distribution_free(np.arange(12) + 10.5, np.arange(12))
    assert found.lower > 0.025 ** (1 / 12)
    assert "no more than 0.7354" in found.warnings[-1]


@pytest.mark.parametrize(("strength", "stress", "pairs"), [([5] * 8, [5] * 6, 6), ([2], [1, 3], 1)])
def test_without_a_standard_error_the_limits_are_wide(strength, stress, pairs):
    found = ss.distribution_free(strength, stress)
    # At an estimate of 1/2, Hoeffding's bound is (4R(1 − R))^(pairs/2).
    half = np.sqrt(1 - 0.025 ** (2 / pairs)) / 2
    assert [found.estimate, *found] == pytest.approx([0.5, 0.5 - half, 0.5 + half])


def test_the_range_is_what_the_unbroken_units_could_have_done():
    strength, stress = np.array([2.0, 4, 6, 7]), np.array([1.0, 3, 4, 8, 9])
    found = ss.distribution_free(ss.Sample.type1(strength, 9, 8), ss.Sample.type2(stress, 8))
    worst = share_of_pairs([*strength, *[8.001] * 5], [*stress, *[1e9] * 3])
    best = share_of_pairs([*strength, *[1e9] * 5], [*stress, *[9.001] * 3])
    assert found.estimate is None
    assert found.estimate_range == pytest.approx((worst, best))
    assert found.lower < worst < best < found.upper
    assert "anywhere from" in found.warnings[0]


def test_censoring_past_every_stress_hides_nothing():
    stress = [1.0, 2.5, 3.5, 4.5]
    censored = ss.distribution_free(ss.Sample.type2([2, 3, 5], 6), stress)
    complete = ss.distribution_free([2, 3, 5, 6, 7, 8], stress)
    assert censored.estimate == pytest.approx(complete.estimate)
    unbroken = ss.distribution_free(ss.Sample.type1([], 20, 5), stress, side="lower")
    assert (unbroken.estimate, unbroken.lower) == (1.0, pytest.approx(0.05 ** (1 / 4)))


def test_tests_that_saw_nothing_say_nothing():
    found = ss.distribution_free(ss.Sample.type1([], 20, 5), ss.Sample.type1([], 20, 5))
    assert (found.estimate_range, tuple(found)) == ((0.0, 1.0), (0.0, 1.0))


@pytest.mark.parametrize("removals", ["0*20", "1*10,0*10"])
def test_the_limits_keep_their_level(removals):
    rng, scheme, misses = np.random.default_rng(5), Progressive(removals), np.zeros(2)
    for _ in range(1000):
        samples = [ss.Sample.complete(rng.exponential(s, scheme.n)).censor(scheme, rng=rng) for s in (3, 1)]
        found = ss.distribution_free(*samples, alpha=0.1)
        misses += [found.lower > 0.75, found.upper < 0.75]
    assert (misses / 1000).tolist() == pytest.approx([0.05, 0.05], abs=0.022)


def test_a_model_is_told_when_it_disagrees():
    good = ss.StressStrengthModel(JUTE, family="weibull").fit().distribution_free()
    assert good.agrees
    assert "does not contradict" in good.verdict
    rng = np.random.default_rng(6)
    res = ss.StressStrengthModel(rng.normal(12, 1, 25), rng.normal(10, 1, 25), family="exponential").fit()
    bad = res.distribution_free()
    assert bad.agrees is False
    assert bad.model_reliability == res.reliability
    assert "lies below" in bad.warnings[0]
    assert "OUTSIDE" in str(bad.summary())


def test_what_it_cannot_check_is_refused():
    with pytest.raises(ss.DataError, match="needs a stress sample"):
        ss.distribution_free([1, 2, 3])
    with pytest.raises(ss.DataError, match="stress: value 2 is NaN"):
        ss.distribution_free([1, 2], [1, np.nan])
    with pytest.raises(ss.DataError, match="alpha"):
        ss.distribution_free(JUTE, alpha=95)
