"""Quantiles, survival probabilities and the load factor, against reference values and R's bound."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import sscore as ss
from sscore.estimands import Reliability
from sscore.intervals import METHODS

VALUES = np.array([412, 436, 451, 467, 478, 490, 503, 511.0])
TYPE_2, LOADS = ss.Sample.type2(VALUES, n=12), np.array([288, 301, 315, 322, 330, 341, 356, 362, 375, 398.0])
SAMPLES = {
    "Type-II": TYPE_2,
    "Type-I": ss.Sample.type1(VALUES, 20, 520),
    "hybrid": ss.Sample.hybrid1(VALUES, 20, 8, 600),
    "right": ss.Sample.right_censored(VALUES, [1, 0, 1, 1, 0, 1, 1, 0]),
    "pass/fail": ss.Sample.pass_fail([400, 450, 500], [20, 20, 20], [2, 9, 17]),
    "truncated": ss.Sample.complete([*VALUES, *VALUES + 20]).truncated(below=350),
}


def life(sample, **options):
    return ss.LifetimeModel(sample, **options).fit()


def bound(strength, stress, **options):
    return ss.StressStrengthModel(strength, stress, **options).fit().reliability_interval(side="lower").lower


def test_exact_bounds_on_weibull_quantiles():
    limits = [life(TYPE_2).quantile_interval(p, side="lower") for p in (0.1, 0.01, 0.001)]
    assert [one.lower for one in limits] == approx([365.09140, 256.03282, 179.75563], abs=2e-5)
    assert (limits[0].method, limits[0].upper) == ("exact", np.inf)
    assert life(TYPE_2).survival_interval(330, side="lower").lower == approx(0.94790629, abs=1e-8)


@pytest.mark.parametrize(
    ("n", "factors"),
    [
        (2, (20.58147, 37.09358)),
        (3, (6.15528, 10.55273)),
        (5, (3.40663, 5.74108)),
        (10, (2.35464, 3.98112)),
        (18, (1.97380, 3.37033)),
    ],
)
def test_the_k_factors_of_a_normal_sample(n, factors):
    values = stats.norm.rvs(size=n, random_state=n)
    res = life(values, family="normal")
    lower = np.array([res.quantile_interval(p, side="lower").lower for p in (0.1, 0.01)])
    assert (values.mean() - lower) / values.std(ddof=1) == approx(factors, abs=2e-5)
    assert res.quantile_interval(0.9, side="upper").upper == approx(2 * values.mean() - lower[0])


@pytest.mark.parametrize("family", ["weibull", "auto", "gamma"])
@pytest.mark.parametrize("name", SAMPLES)
def test_the_bound_on_r_at_a_quantiles_bound_is_one_less_p(name, family):
    load = life(SAMPLES[name], family=family).quantile_interval(0.05, side="lower").lower
    assert bound(SAMPLES[name], load, family=family) == approx(0.95, abs=2e-6)
    res = ss.StressStrengthModel(SAMPLES[name], 300, family=family).fit()
    assert 300 * res.load_factor(0.95) == approx(load)


@pytest.mark.parametrize(
    ("strength", "options"),
    [
        *((sample, {}) for sample in SAMPLES.values()),
        (TYPE_2, {"family": "auto"}),
        (TYPE_2, {"family": ("normal", "gamma"), "system": (2, 3)}),
        (TYPE_2, {"family": ("lognormal", "gumbel")}),
        (TYPE_2, {"family": "rayleigh"}),
        (TYPE_2, {"shared": "shape"}),
        (ss.Sample.type1([], 100, 500), {"family": ("weibull", "normal")}),
        (ss.Sample.type1([], 10, 500), {"fixed": {"strength.shape": 8}}),
    ],
)
def test_at_the_load_factor_the_bound_is_the_target(strength, options):
    factor = ss.StressStrengthModel(strength, LOADS, **options).fit().load_factor(0.95)
    assert bound(strength, factor * LOADS, **options) == approx(0.95, abs=2e-5)


@pytest.mark.parametrize(
    "law", [lambda k: stats.gumbel_r(300 * k, 20 * k), lambda k: 300 * k], ids=["law", "load"]
)
def test_a_known_stress_and_a_system(law):
    factor = ss.StressStrengthModel(TYPE_2, law(1), system=(1, 2)).fit().load_factor(0.999)
    assert bound(TYPE_2, law(factor), system=(1, 2)) == approx(0.999, abs=1e-6)


@pytest.mark.parametrize("method", ["exact", "counting"])
def test_a_multiple_of_a_fixed_load_is_that_load(method):
    batch = ss.StressStrengthModel(TYPE_2, 220).fit().batch
    doubled = METHODS[method].confidence(batch, Reliability(factor=2.0), None).limits(np.array([0.05]))
    direct = ss.StressStrengthModel(TYPE_2, 440).fit().reliability_interval(method, side="lower")
    assert doubled.values.item() == approx(direct.log_odds_lower)


def test_counting_moves_in_steps_and_says_when_no_load_qualifies():
    values = np.arange(101.0, 201)
    # P(Binomial(100, 0.1) ≤ 4) = 0.024 and P(≤ 15) = 0.96, so the limits are the 5th and the 16th value.
    assert tuple(life(values).quantile_interval(0.1, "counting", alpha=0.1)) == (105, 116)
    enough, too_few = (ss.StressStrengthModel(ss.Sample.type1([], n, 500), 250).fit() for n in (59, 58))
    assert enough.load_factor(0.95) == approx(2)
    limit = too_few.quantile_interval(0.05, side="lower")
    assert (limit.lower, limit.warnings[0].code) == (0, "no-load-qualifies")
    for res in (too_few, ss.StressStrengthModel(ss.Sample.type1([], 58, 500), stats.norm(300, 20)).fit()):
        with pytest.raises(ss.FitError, match="It would take 59 with no failure"):
            res.load_factor(0.95)


def test_a_known_shape_with_no_failure():
    res = life(ss.Sample.type1([], 10, 500), fixed={"shape": 2})
    assert res.quantile_interval(1 - 0.82553232, side="lower").lower == approx(400)


def test_either_sample_of_two_is_that_sample_alone_unless_they_share():
    res = ss.StressStrengthModel(TYPE_2, LOADS, family="auto").fit()
    alone = life(LOADS, family="auto")
    assert res.quantile(0.99, sample="stress") == approx(alone.quantile(0.99))
    assert res.quantile_interval(0.99, sample="stress", side="upper") == alone.quantile_interval(
        0.99, side="upper"
    )
    shared = ss.StressStrengthModel(TYPE_2, LOADS, shared="shape").fit()
    load = shared.quantile_interval(0.1, side="lower").lower
    assert shared.survival_interval(load, side="lower").lower == approx(0.9) and load > 365.1
    with pytest.raises(ss.DataError, match="sample must be one of strength, stress"):
        res.quantile(0.1, sample="load")


def test_the_data_can_refute_a_design_value():
    weak = [380, *stats.norm.ppf(np.arange(0.5, 199) / 199, 600, 20)]
    assert life(weak, family="normal").quantile_interval(1e-6, side="lower").blocked
    for stress in (300, stats.norm(300, 5)):
        with pytest.raises(ss.FitError, match="refute"):
            ss.StressStrengthModel(weak, stress, family="normal").fit().load_factor(0.999999)


def test_the_reliability_index_and_the_safety_factor():
    res = ss.StressStrengthModel(VALUES, LOADS, family="normal").fit()
    limits = res.reliability_interval()
    assert res.reliability_index == approx(
        (VALUES.mean() - LOADS.mean()) / np.hypot(VALUES.std(), LOADS.std())
    )
    assert [limits.index_lower, limits.index_upper] == approx(stats.norm.ppf(list(limits)))
    assert res.safety_factor == approx(VALUES.mean() / LOADS.mean())
