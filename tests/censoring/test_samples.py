"""Building and checking samples, and simulating the basic schemes."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import sscore as ss
from sscore.censoring import JointType2, Progressive, Type1, Type2
from sscore.numerics.batches import streams

Sample = ss.Sample


def test_unsorted_values_and_ties_are_ordinary():
    sample = Sample.type2(pd.Series([3.0, 1.0, 3.0], index=[7, 8, 9]), n=5)
    assert (list(sample.values), list(sample.withdrawals), sample.n) == ([1, 3, 3], [0, 0, 2], 5)
    mixed = Sample.right_censored([2, 1, 2], [False, True, True])
    assert (list(mixed.failures), list(mixed.withdrawals)) == ([1, 1, 0], [0, 0, 1])


def test_a_sample_does_not_share_the_users_array():
    values = np.array([1.0, 2.0, 3.0])
    sample = Sample.progressive(values, "1,0,2")
    values[0] = 9
    assert sample.values[0] == 1


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Sample.complete([]), "empty"),
        (lambda: Sample.complete([1, np.nan]), "value 2 is NaN"),
        (lambda: Sample.complete([1, np.inf]), "value 2 is infinite"),
        (lambda: Sample.complete([1, "a"]), "value 2 is 'a'"),
        (lambda: Sample.complete([[1, 2], [3, 4]]), "one column"),
        (lambda: Sample.complete(np.ma.array([1, 2], mask=[0, 1])), "value 2 is masked"),
        (lambda: Sample.type2([1, 2, 3], n=2), "does not add up"),
        (lambda: Sample.type2([1, 2], n=2.5), "whole number"),
        (lambda: Sample.progressive([1, 2], "1,0,0"), "does not add up"),
        (lambda: Sample.progressive([1, 2], "1,1", n=5), "make 4 units, not n = 5"),
        (lambda: Sample.progressive([2, 1], "1,0"), "not sorted.*ambiguous"),
        (lambda: Sample.progressive([1, 2], [1, -1]), "removal 2"),
        (lambda: Sample.progressive([1], "0*2000000"), "limit of 1,000,000"),
        (lambda: Sample.type1([1, 6], n=4, limit=5), "value 2, 6, is past the limit"),
        (lambda: Sample.right_censored([1, 2], [True]), "2 values but 1"),
        (lambda: Sample.right_censored([1, 2], ["yes", "no"]), "entry 1 of observed"),
        (lambda: ss.JointSample.type2([1, 2, 3], [1, 1, 1], 2, 5), "strength: the scheme does not add up"),
    ],
)
def test_bad_samples_are_refused_with_the_cause(build, message):
    with pytest.raises(ss.DataError, match=message):
        build()


def exponential(log_hazard):
    return np.exp(log_hazard)


def test_progressive_simulation_matches_a_test_run_unit_by_unit():
    rng, removals, direct = np.random.default_rng(1), [3, 0, 2, 1], []
    for _ in range(3000):
        alive, seen = list(rng.exponential(size=10)), []
        for removed in removals:
            seen.append(alive.pop(int(np.argmin(alive))))
            alive = list(rng.permutation(alive)[removed:])
        direct.append(seen)
    rows = Progressive(removals).simulate(exponential, 3000, rng)
    assert (
        min(
            stats.ks_2samp(*pair).pvalue
            for pair in zip(rows.failed.values, np.transpose(direct), strict=True)
        )
        > 0.001
    )
    assert (rows.withdrawn.values == rows.failed.values[[0, 2, 3]]).all()
    assert list(rows.withdrawn.counts[:, 0]) == [3, 2, 1]


def test_the_last_type2_failure_is_a_beta_order_statistic():
    last = Type2(30, 20).simulate(exponential, 5000, np.random.default_rng(2)).withdrawn.values[0]
    assert stats.kstest(-np.expm1(-last), stats.beta(20, 11).cdf).pvalue > 0.001


@pytest.mark.parametrize(("n", "limit"), [(15, 0.5), (400, 0.7), (1_000_000, 1e-5)])
def test_type1_failures_are_binomial(n, limit):
    rows = Type1(n, limit).simulate(exponential, 4000, np.random.default_rng(3))
    law = stats.binom(n, -np.expm1(-limit))
    assert rows.failed.total.mean() == pytest.approx(law.mean(), abs=4 * law.std() / 4000**0.5)
    assert rows.failed.total.std() == pytest.approx(law.std(), rel=0.05)
    assert (rows.failed.total + rows.withdrawn.total == n).all()


def test_a_joint_test_of_like_samples_splits_its_failures_hypergeometrically():
    strength, stress = JointType2(8, 12, 9).simulate(
        [exponential] * 2, 4000, streams(np.random.default_rng(4), 2)
    )
    assert (strength.failed.total + stress.failed.total == 9).all()
    assert (
        np.maximum(strength.failed.largest(), stress.failed.largest()) == stress.withdrawn.values[0]
    ).all()
    law = stats.hypergeom(20, 8, 9)
    assert (strength.failed.total.mean(), strength.failed.total.std()) == pytest.approx(
        (law.mean(), law.std()), abs=0.07
    )


def test_unknown_censoring_is_resampled_at_the_rate_that_was_observed():
    rng = np.random.default_rng(5)
    lifetimes, limits = rng.exponential(1, 2000), rng.exponential(2, 2000)
    sample = Sample.right_censored(np.minimum(lifetimes, limits), lifetimes <= limits)
    rows = sample.scheme.simulate(exponential, 50, rng)
    assert rows.failed.total.mean() / 2000 == pytest.approx(2 / 3, abs=0.02)
    assert (rows.failed.total + rows.withdrawn.total == 2000).all()
