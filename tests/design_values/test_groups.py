"""Several strengths against one stress."""

import numpy as np
import pytest
from pytest import approx

import sscore as ss

RNG = np.random.default_rng(4)
A, B, WEAK, LOADS = *(scale * RNG.weibull(10, 12) for scale in (500, 500, 400)), RNG.gumbel(250, 20, 15)


@pytest.mark.parametrize("family", ["weibull", "auto"])
def test_each_row_is_that_groups_own_answer(family):
    samples = {"z": A, "a": ss.Sample.type1([], 30, 420), "weak": WEAK}
    groups = ss.compare_groups(samples, LOADS, family=family, draws=199)
    alone = [ss.StressStrengthModel(one, LOADS, family=family).fit() for one in samples.values()]
    assert list(groups.table.index) == list(samples) and groups.pvalue < 0.02 and "weak" in str(groups)
    assert list(groups.table["lower"]) == [one.reliability_interval(side="lower").lower for one in alone]


def test_like_groups_do_not_differ_whatever_the_unit():
    pvalue = ss.compare_groups({1: A, 2: B}, 300, draws=199).pvalue
    assert pvalue > 0.1 and ss.compare_groups({1: A * 1e3, 2: B * 1e3}, 3e5, draws=199).pvalue == approx(
        pvalue
    )
    nothing = ss.compare_groups(dict.fromkeys("ab", ss.Sample.type1([], 30, 420)), 300)
    assert (nothing.pvalue, nothing.warnings[-1].code) == (1, "groups-not-tested")


def test_the_test_keeps_its_level_with_few_failures():
    rng, pvalues = np.random.default_rng(1), []
    for _ in range(200):
        lives = {n: 500 * rng.weibull(10, n) for n in (8, 15, 25)}
        groups = {n: ss.Sample.type1(own[own < 415], n, 415) for n, own in lives.items()}
        pvalues.append(ss.compare_groups(groups, 415, draws=39, rng=rng).pvalue)
    assert np.mean(np.array(pvalues) <= 0.1) == approx(0.1, abs=0.05)


def test_a_fault_names_its_group():
    with pytest.raises(ss.DataError, match="group b: value 2 is NaN"):
        ss.compare_groups({"a": A, "b": [1, np.nan]}, 300)
    with pytest.raises(ss.DataError, match="two or more"):
        ss.compare_groups({"a": A}, 300)
