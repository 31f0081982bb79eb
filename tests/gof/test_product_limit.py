"""Kaplan-Meier estimates and plotting positions."""

import numpy as np
import pytest
from scipy import stats

import sscore as ss


def test_a_failure_comes_before_a_withdrawal_at_the_same_value():
    table = ss.kaplan_meier(ss.Sample.progressive([1, 2, 4], "2,0,1"))
    assert table["at_risk"].tolist() == [6, 3, 2]
    assert table["survival"].tolist() == pytest.approx([5 / 6, 5 / 9, 5 / 18])


def test_kaplan_meier_agrees_with_scipy():
    rng = np.random.default_rng(1)
    values, failed = rng.integers(1, 20, 60), rng.random(60) < 0.7
    table = ss.kaplan_meier(ss.Sample.right_censored(values, failed))
    expected = stats.ecdf(stats.CensoredData.right_censored(values, ~failed)).sf
    assert table["survival"].to_numpy() == pytest.approx(expected.evaluate(table["value"].to_numpy()))


@pytest.mark.parametrize("n", [5, 8, 10**7])
def test_without_early_withdrawals_positions_are_those_of_order_statistics(n):
    table, ranks = ss.plotting_positions(ss.Sample.type2([3, 1, 2, 2, 5], n=n), alpha=0.1), np.arange(1, 6)
    assert table["value"].tolist() == [1, 2, 2, 3, 5]
    assert table["position"].to_numpy() == pytest.approx(ranks / (n + 1), rel=1e-9)
    for column, tail in (("lower", 0.05), ("upper", 0.95)):
        assert table[column].to_numpy() == pytest.approx(stats.beta.ppf(tail, ranks, n + 1 - ranks), rel=1e-6)


def test_positions_are_johnsons_adjusted_ranks():
    sample = ss.Sample.right_censored([10, 20, 30, 40, 50], [True, False, True, False, True])
    assert (6 * ss.plotting_positions(sample)["position"]).tolist() == pytest.approx([1, 2.25, 4.125])


def test_progressive_positions_and_limits_match_simulated_tests():
    removals, rng = [6, 0, 0, 5, 0, 3], np.random.default_rng(1)
    running, seen = rng.random((40_000, 20)), []
    for removed in removals:
        running = np.sort(running, axis=1)
        seen.append(running[:, 0])
        running = rng.permuted(running[:, 1:], axis=1)[:, removed:]
    table, seen = ss.plotting_positions(ss.Sample.progressive(range(1, 7), removals)), np.array(seen).T
    assert seen.mean(axis=0) == pytest.approx(table["position"].to_numpy(), abs=0.003)
    # After a withdrawal the limits are approximate: a tail holds up to 3.1% here, not 2.5%.
    below, above = (
        (seen < table["lower"].to_numpy()).mean(axis=0),
        (seen > table["upper"].to_numpy()).mean(axis=0),
    )
    assert below + above == pytest.approx(0.05, abs=0.005)
    assert above == pytest.approx(0.025, abs=0.0075)


def test_a_sample_with_no_failures():
    sample = ss.Sample.type1([], n=5, limit=3.0)
    assert ss.kaplan_meier(sample)["survival"].tolist() == [1.0]
    assert ss.plotting_positions(sample).empty


@pytest.mark.parametrize("function", [ss.kaplan_meier, ss.plotting_positions])
def test_two_samples_are_refused(function):
    with pytest.raises(ss.DataError, match="two samples"):
        function(ss.datasets.load("jute"))
