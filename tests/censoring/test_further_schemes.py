"""Hybrid, adaptive, first-failure and joint progressive schemes, against tests run one unit at a time."""

import pickle
import random

import numpy as np
import pytest
from scipy import stats

import sscore as ss
from sscore.censoring import (
    Adaptive,
    FirstFailure,
    GeneralizedHybrid1,
    GeneralizedHybrid2,
    Hybrid1,
    Hybrid2,
    JointProgressive,
    LoadSteps,
    PassFail,
    Progressive,
    ProgressiveHybrid,
    ProgressiveHybrid2,
)

RUNS = 3000
PLAN = (3, 0, 2, 0, 3, 1)


def weibull(shape, scale):
    return lambda log_hazard: scale * np.exp(log_hazard / shape)


def lifetimes(n, chance, shape=2.0, scale=1.0):
    return sorted(chance.weibullvariate(scale, shape) for _ in range(n))


def withdraw(alive, count, chance):
    return [alive.pop(chance.randrange(len(alive))) for _ in range(count)]


def run_hybrid(scheme, chance):
    alive = lifetimes(scheme.n, chance)
    stop = (min if scheme.kind == "hybrid1" else max)(alive[scheme.r - 1], scheme.limit)
    return [x for x in alive if x <= stop], [stop for x in alive if x > stop]


def run_progressive_hybrid(scheme, chance):
    alive, failed, left = lifetimes(scheme.n, chance), [], []
    for removed in scheme.removals:
        if alive[0] > scheme.limit:
            return failed, left + [scheme.limit] * len(alive)
        failed.append(alive.pop(0))
        left += [failed[-1]] * len(withdraw(alive, removed, chance))
    return failed, left


def run_generalized_hybrid(scheme, chance):
    alive = lifetimes(scheme.n, chance)
    if scheme.kind == "generalized_hybrid1":
        stop = max(alive[scheme.k - 1], min(alive[scheme.r - 1], scheme.limit))
    else:
        stop = min(max(alive[scheme.r - 1], scheme.limit), scheme.last_limit)
    return [x for x in alive if x <= stop], [stop for x in alive if x > stop]


def run_progressive_hybrid2(scheme, chance):
    alive, failed, left = lifetimes(scheme.n, chance), [], []
    for removed in (*scheme.removals[:-1], 0):
        failed.append(alive.pop(0))
        left += [failed[-1]] * len(withdraw(alive, removed, chance))
    while alive and alive[0] <= scheme.limit:
        failed.append(alive.pop(0))
    return failed, left + [max(failed[-1], scheme.limit)] * len(alive)


def run_adaptive(scheme, chance):
    alive, failed, left = lifetimes(scheme.n, chance), [], []
    for removed in scheme.removals:
        failed.append(alive.pop(0))
        if failed[-1] <= scheme.limit:
            left += [failed[-1]] * len(withdraw(alive, removed, chance))
    return failed, left + [failed[-1]] * len(alive)


def run_first_failure(scheme, chance):
    size = scheme.group_size
    groups, failed, left = sorted(lifetimes(size, chance) for _ in range(scheme.n // size)), [], []
    for removed in scheme.removals:
        first, *mates = groups.pop(0)
        failed.append(first)
        left += [first] * (len(mates) + sum(map(len, withdraw(groups, removed, chance))))
    return failed, left


def run_joint(design, chance):
    alive = sorted(
        [(x, 0) for x in lifetimes(design.n_strength, chance)]
        + [(x, 1) for x in lifetimes(design.n_stress, chance, 1.0, 0.7)]
    )
    seen = ([], []), ([], [])
    for removed in design.removals:
        value, sample = alive.pop(0)
        seen[sample][0].append(value)
        for _, owner in withdraw(alive, removed, chance):
            seen[owner][1].append(value)
    return seen


def features(failed, left):
    return [len(failed), sum(failed), sum(left), sum(x * x for x in left), max(failed + left)]


def features_of_rows(rows):
    failed, left = rows.failed, rows.withdrawn
    counted = [failed.total, failed.sum(failed.values), left.sum(left.values), left.sum(left.values**2)]
    return np.array(np.broadcast_arrays(*counted, rows.units().largest()))


def smallest_pvalue(found, direct):
    pairs = zip(np.round(found, 9), np.round(np.transpose(direct), 9), strict=True)
    return min(
        min(stats.ks_2samp(a, b, method="asymp").pvalue, stats.mannwhitneyu(a, b).pvalue)
        for a, b in pairs
        if np.ptp(np.append(a, b))
    )


CASES = [
    (Hybrid1(15, 6, 0.7), run_hybrid),
    (Hybrid2(15, 6, 0.7), run_hybrid),
    (Hybrid2(90, 70, 0.3), run_hybrid),
    (ProgressiveHybrid(PLAN, 0.9), run_progressive_hybrid),
    (GeneralizedHybrid1(15, 5, 7, 0.7), run_generalized_hybrid),
    (GeneralizedHybrid2(15, 6, 0.6, 0.8), run_generalized_hybrid),
    (ProgressiveHybrid2((3, 0, 2, 0, 5), 0.7), run_progressive_hybrid2),
    (Adaptive(PLAN, 0.5), run_adaptive),
    (FirstFailure((2, 0, 1, 0, 2), 3), run_first_failure),
]
SCHEMES = [scheme for scheme, _ in CASES]


@pytest.mark.parametrize(("scheme", "run"), CASES, ids=[scheme.kind for scheme in SCHEMES])
def test_simulating_and_censoring_match_a_test_run_unit_by_unit(scheme, run):
    chance, rng = random.Random(1), np.random.default_rng(1)
    direct = [features(*run(scheme, chance)) for _ in range(RUNS)]
    rows = scheme.simulate(weibull(2, 1), 4 * RUNS, rng)
    assert (rows.units().total == scheme.n).all()
    assert smallest_pvalue(features_of_rows(rows), direct) > 1e-3

    censored = [ss.Sample.complete(rng.weibull(2, scheme.n)).censor(scheme, rng=rng) for _ in range(700)]
    assert {sample.n for sample in censored} == {scheme.n}
    assert smallest_pvalue(np.hstack([features_of_rows(one.rows()) for one in censored]), direct) > 1e-3


@pytest.mark.parametrize("scheme", [LoadSteps(14, "0.5,0.8,1.2"), PassFail(14, "0.5,0.8,1.2")], ids=repr)
def test_simulating_set_loads_matches_censoring_lifetimes(scheme):
    rng = np.random.default_rng(1)
    censored = [ss.Sample.complete(rng.weibull(2, 14)).censor(scheme, rng=rng).rows() for _ in range(700)]
    direct = np.hstack([features_of_rows(rows.right_censored()) for rows in censored]).T
    simulated = scheme.simulate(weibull(2, 1), RUNS, rng).right_censored()
    assert smallest_pvalue(features_of_rows(simulated), direct) > 1e-3


def test_the_comparison_tells_an_adaptive_test_from_a_plain_one():
    chance = random.Random(1)
    direct = [features(*run_adaptive(Adaptive(PLAN, 0.5), chance)) for _ in range(RUNS)]
    rows = Progressive(PLAN).simulate(weibull(2, 1), RUNS, np.random.default_rng(1))
    assert smallest_pvalue(features_of_rows(rows), direct) < 1e-9


@pytest.mark.parametrize("design", [JointProgressive(8, 7, PLAN), JointProgressive(2, 5, "0,2,0*3")])
def test_the_joint_simulator_matches_a_test_run_unit_by_unit(design):
    chance, rng = random.Random(2), np.random.default_rng(2)
    direct = [run_joint(design, chance) for _ in range(RUNS)]
    simulated = design.simulate([weibull(2, 1), weibull(1, 0.7)], 4 * RUNS, rng.spawn(2))
    complete = (
        (rng.weibull(2, design.n_strength), rng.exponential(0.7, design.n_stress)) for _ in range(500)
    )
    censored = [ss.JointSample.under(design, *design.observe(*pair, rng)) for pair in complete]
    assert {one.design for one in censored} == {design}
    for sample, (role, n) in enumerate([("strength", design.n_strength), ("stress", design.n_stress)]):
        expected = [features(*seen[sample]) for seen in direct]
        assert (simulated[sample].units().total == n).all()
        assert smallest_pvalue(features_of_rows(simulated[sample]), expected) > 1e-3
        observed = np.hstack([features_of_rows(getattr(one, role).rows()) for one in censored])
        assert smallest_pvalue(observed, expected) > 1e-3


@pytest.mark.parametrize(
    ("sample", "withdrawn"),
    [
        (ss.Sample.hybrid1([3, 1, 2], 10, 3, 5), {3: 7}),
        (ss.Sample.hybrid1([1, 2], 10, 3, 5), {5: 8}),
        (ss.Sample.hybrid1([], 10, 3, 5), {5: 10}),
        (ss.Sample.hybrid2([1, 2, 7], 10, 3, 5), {7: 7}),
        (ss.Sample.hybrid2([1, 2, 3, 4], 10, 3, 5), {5: 6}),
        (ss.Sample.progressive_hybrid([1, 2], "2,0,1,3", 5), {1: 2, 5: 6}),
        (ss.Sample.progressive_hybrid([1, 2, 3, 4], "2,0,1,3", 5), {1: 2, 3: 1, 4: 3}),
        (ss.Sample.generalized_hybrid1([1, 7], 10, 2, 4, 5), {7: 8}),
        (ss.Sample.generalized_hybrid1([1, 2], 10, 2, 4, 5), {5: 8}),
        (ss.Sample.generalized_hybrid1([1, 2, 3, 4], 10, 2, 4, 5), {4: 6}),
        (ss.Sample.generalized_hybrid2([1, 2, 3, 4], 10, 3, 5, 8), {5: 6}),
        (ss.Sample.generalized_hybrid2([1, 2, 7], 10, 3, 5, 8), {7: 7}),
        (ss.Sample.generalized_hybrid2([], 10, 3, 5, 8), {8: 10}),
        (ss.Sample.progressive_hybrid2([1, 2, 7], "2,1,3", 5), {1: 2, 2: 1, 7: 3}),
        (ss.Sample.progressive_hybrid2([1, 2, 3, 4], "2,1,3", 5), {1: 2, 2: 1, 5: 2}),
        (ss.Sample.adaptive([1, 2, 6, 7], "2,0,1,3", 5), {1: 2, 7: 4}),
        (ss.Sample.adaptive([1, 2, 5, 7], "2,0,1,3", 5), {1: 2, 5: 1, 7: 3}),
        (ss.Sample.first_failure([1, 2, 3], "1,0,2", 4), {1: 7, 2: 3, 3: 11}),
        (ss.JointSample.progressive([1, 2, 3], [1, 0, 0], "0,2,1", "1,0,2").strength, {2: 2, 3: 1}),
    ],
)
def test_the_withdrawals_are_placed_by_the_rule(sample, withdrawn):
    assert {
        x: count for x, count in zip(sample.values, sample.withdrawals, strict=True) if count
    } == withdrawn
    assert sample.n == sample.scheme.n


@pytest.mark.parametrize(
    ("build", "arguments", "reason"),
    [
        (ss.Sample.hybrid1, ([1, 2, 3, 4], 10, 3, 5), "stops at failure 3"),
        (ss.Sample.hybrid1, ([1, 6], 10, 3, 5), "value 2, 6, is past the limit"),
        (ss.Sample.hybrid1, ([1], 2, 3, 5), "3 failures among only n = 2"),
        (ss.Sample.hybrid2, ([1, 2], 10, 3, 5), "runs to failure 3"),
        (ss.Sample.hybrid2, ([1, 2, 3, 6], 10, 3, 5), "past the limit"),
        (ss.Sample.hybrid2, ([1, 2, 3], 10, 3, np.nan), "finite number"),
        (ss.Sample.progressive_hybrid, ([1, 2, 3], "1,1", 5), "for 2 failures"),
        (ss.Sample.progressive_hybrid, ([2, 1], "1,1", 5), "not sorted"),
        (ss.Sample.progressive_hybrid, ([1, 6], "1,1", 5), "past the limit"),
        (ss.Sample.generalized_hybrid1, ([1], 10, 2, 4, 5), "runs to failure 2"),
        (ss.Sample.generalized_hybrid1, ([1, 2, 6], 10, 2, 4, 5), "past the limit"),
        (ss.Sample.generalized_hybrid1, ([1], 10, 5, 4, 5), "more than those planned"),
        (ss.Sample.generalized_hybrid2, ([1, 2, 9], 10, 3, 5, 8), "past the limit 8"),
        (ss.Sample.generalized_hybrid2, ([1, 2, 3, 6], 10, 3, 5, 8), "past the limit 5"),
        (ss.Sample.generalized_hybrid2, ([1], 10, 3, 5, 4), "is below the limit"),
        (ss.Sample.progressive_hybrid2, ([1, 2, 3, 4], "1,1", 5), "from 2 to 3 failures"),
        (ss.Sample.progressive_hybrid2, ([1, 2, 6], "1,1", 5), "past the limit"),
        (ss.Sample.steps, ([1, 2.5], 5, "1,2,3"), "value 2, 2.5, is not one of the loads"),
        (ss.Sample.adaptive, ([1], "1,1", 5), "has 2 failures"),
        (ss.Sample.adaptive, ([2, 1], "1,1", 5), "not sorted"),
        (ss.Sample.first_failure, ([1, 2], "1,1", 0), "group size"),
        (ss.Sample.first_failure, ([1, 2], "9999999999,1", 10**12), "add up to more than"),
        (ss.JointSample.progressive, ([1, 2], [1, 0], "1", "1,1"), "1 strength removals"),
        (ss.JointSample.progressive, ([2, 1], [1, 0], "1,1", "1,1"), "not sorted"),
        (JointProgressive, (5, 5, "1,1"), "make 4 units"),
    ],
)
def test_what_the_rule_cannot_give_is_refused(build, arguments, reason):
    with pytest.raises(ss.DataError, match=reason):
        build(*arguments)


def test_only_first_failure_gets_the_exact_methods():
    assert [scheme.kind for scheme in SCHEMES if scheme.fixed_failures] == ["first_failure"]
    assert not JointProgressive(8, 7, PLAN).fixed_failures


def test_first_failures_give_the_law_of_one_unit():
    # The least of k exponentials has 1/k of their scale.
    values, removals = [0.1, 0.4, 0.5, 1.1], "2,0,1,3"
    grouped = ss.LifetimeModel(ss.Sample.first_failure(values, removals, 4), family="exponential").fit()
    minima = ss.LifetimeModel(ss.Sample.progressive(values, removals), family="exponential").fit()
    assert grouped.params["scale"] == pytest.approx(4 * minima.params["scale"])


def test_schemes_compare_by_value_and_pickle():
    assert pickle.loads(pickle.dumps(SCHEMES)) == SCHEMES
    assert len({*SCHEMES, ProgressiveHybrid(PLAN, 0.5), Adaptive("3,0,2,0,3,1", 0.5)}) == len(SCHEMES) + 1


@pytest.mark.parametrize("scheme", [*SCHEMES, JointProgressive(15, 15, "5,0*16,7")], ids=lambda one: one.kind)
def test_the_default_interval_runs_under_each_scheme(scheme):
    rng = np.random.default_rng(3)
    if isinstance(scheme, JointProgressive):
        data = [
            ss.JointSample.under(scheme, *scheme.observe(rng.weibull(2, 15), 0.7 * rng.weibull(2, 15), rng))
        ]
    else:
        data = [ss.Sample.complete(k * rng.weibull(2, scheme.n)).censor(scheme, rng=rng) for k in (0.8, 0.5)]
    res = ss.StressStrengthModel(*data, family="weibull").fit()
    interval = res.reliability_interval(draws=200)
    assert 0 < interval.lower < res.reliability < interval.upper < 1
