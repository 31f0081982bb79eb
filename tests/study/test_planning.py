"""Plans against exact power, and against a separate simulation of the planned test."""

import numpy as np
import pytest
from scipy import special, stats

import sscore as ss
from sscore.intervals.calibrated import Calibrated
from sscore.intervals.exact import Exact
from sscore.study import predicted_limits

STRENGTH, STRESS = ss.distribution("exponential", scale=19), ss.distribution("exponential", scale=1)


def exact_chance(failures, target=0.9):
    law = stats.f(2 * failures, 2 * failures)
    return law.sf(law.ppf(0.95) * target / (1 - target) / 19)


def test_the_size_is_the_one_that_exact_theory_gives():
    plan = ss.plan(STRENGTH, STRESS, target=0.9, schemes=["complete:n", "type2:n:50%"])
    needed = next(m for m in range(1, 99) if exact_chance(m) >= 0.8)
    for row in plan.table.itertuples():
        assert needed <= row.failures_strength <= needed + 2 and row.method == "exact"
        assert abs(row.chance - exact_chance(row.failures_strength)) < 4 * row.chance_error
    assert plan.table["n_strength"][1] >= 2 * needed - 1 and not plan.warnings


def test_the_chance_is_confirmed_by_a_separate_simulation():
    """Units are drawn and censored by hand, and the bound is the exact one, from the noncentral t."""
    strength = ss.distribution("normal", mu=130, sigma=10)
    (row,) = ss.plan(strength, 100, target=0.97, replications=1000).table.itertuples()
    n, values = row.n_strength, np.random.default_rng(5).normal(130, 10, (40_000, row.n_strength))
    margin = np.sqrt(n) * (values.mean(axis=1) - 100) / values.std(axis=1, ddof=1)
    shown = margin >= stats.nct.ppf(0.95, n - 1, np.sqrt(n) * special.ndtri(0.97))
    assert abs(shown.mean() - row.chance) < 3 * row.chance_error and 0.79 < shown.mean() < 0.86
    assert row.n_stress == 0 and np.isnan(row.duration_stress)


def test_the_chance_of_a_censored_test_is_what_users_of_it_would_see():
    laws = [ss.distribution("weibull", shape=3, scale=scale) for scale in (3, 1)]
    plan = ss.plan(*laws, target=0.85, schemes="type2:16:10", shared="shape", replications=1000)
    rng, shown = np.random.default_rng(6), []
    for _ in range(120):
        samples = [ss.Sample.type2(np.sort(scale * rng.weibull(3, 16))[:10], n=16) for scale in (3, 1)]
        fit = ss.StressStrengthModel(*samples, family="weibull", shared="shape").fit()
        shown.append(fit.reliability_interval(side="lower").lower >= 0.85)
    assert stats.binomtest(sum(shown), 120, plan.table["chance"][0]).pvalue > 0.01


def test_widths_and_durations_are_the_exact_ones():
    schemes = ["type2:20:8", "progressive:12,0*7", "complete:n"]
    table = ss.plan(STRENGTH, STRESS, schemes=schemes, n=8).table
    low, high = stats.f.ppf([0.025, 0.975], 16, 16)
    width = stats.f(16, 16).expect(lambda f: 19 * f / (19 * f + low) - 19 * f / (19 * f + high))
    at_risk = [range(13, 21), [20, *range(1, 8)], range(1, 9)]
    for row, counts in zip(table.itertuples(), at_risk, strict=True):
        wait = sum(1 / count for count in counts)
        assert abs(row.width - width) < 4 * row.width_error and np.isnan(row.chance)
        assert abs(row.duration_strength - 19 * wait) < 4 * row.duration_strength_error
        assert abs(row.duration_stress - wait) < 4 * row.duration_stress_error


def test_a_joint_test_has_one_duration_and_tests_without_a_bound_do_not_succeed():
    plan = ss.plan(STRENGTH, STRESS, target=0.01, schemes="joint:10:10:10", method="logit", replications=500)
    (row,) = plan.table.itertuples()
    assert row.duration_strength == row.duration_stress
    assert row.failed > 50 and row.chance == pytest.approx(1 - row.failed / 500)
    assert all(
        words in " ".join(plan.warnings) for words in ("gave no bound", "fewer than 5", "may be too small")
    )


def test_a_plan_never_rests_on_fewer_failures_than_were_calibrated():
    laws = ss.distribution("lognormal", mu=30, sigma=1), ss.distribution("lognormal", mu=0, sigma=1)
    plan = ss.plan(*laws, target=0.9, schemes="type2:n:25%", replications=100)
    assert (plan.table["scheme"][0], plan.table["chance"][0]) == ("type2:18:5", 1)


def test_a_target_out_of_reach_is_said_to_be():
    plan = ss.plan(STRENGTH, STRESS, target=0.94, schemes="type2:n:6", replications=100)
    assert plan.table["chance"][0] < 0.5 and "does not reach the wanted chance" in plan.warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"target": 0.95}, "no test can be expected to show"),
        ({"n": 9, "candidates": ["weibull"]}, "every family is named"),
        ({"n": 9, "family": ["auto"] * 3}, "one family, or a pair"),
        ({"n": 9, "family": "auto", "method": "exact"}, "does not apply"),
        ({"schemes": 5}, "schemes: expected text"),
        ({}, "give a target to find the size, or give n"),
        ({"target": 0.9, "chance": 80}, "chance must be"),
        ({"target": 0.9, "schemes": ["complete:n", "type9:n"]}, "no scheme named"),
        ({"target": 0.9, "schemes": "type1:n:5", "method": "exact"}, "does not apply"),
        ({"target": 0.9, "schemes": "type1:n:5", "level": 0.999, "method": "calibrated"}, "draws"),
    ],
)
def test_a_mistake_is_named_before_any_work(options, message):
    with pytest.raises(ss.Error, match=message):
        ss.plan(STRENGTH, STRESS, progress=lambda *_: pytest.fail("work began"), **options)


def test_a_frozen_scipy_strength_is_told_to_become_a_family():
    with pytest.raises(ss.DataError, match="from_scipy"):
        ss.plan(stats.weibull_min(3, scale=3), 1, n=10)


def test_progress_rises_to_its_end_and_the_seed_decides_the_plan():
    seen = []
    options = {"target": 0.8, "replications": 100}
    plan = ss.plan(STRENGTH, STRESS, progress=lambda done, total: seen.append(done / total), **options)
    assert seen == sorted(seen) and seen[-1] == 1 and len(seen) > 3
    assert plan.table.equals(ss.plan(STRENGTH, STRESS, **options).table)
    assert not plan.table.equals(ss.plan(STRENGTH, STRESS, rng=2, **options).table)


def test_a_search_does_not_resample_at_every_size(monkeypatch):
    resampled, confidence = [], Calibrated.confidence

    def counted(self, batch, *rest):
        resampled.append(batch.size)
        return confidence(self, batch, *rest)

    monkeypatch.setattr(Calibrated, "confidence", counted)
    plan = ss.plan(
        STRENGTH, 1, target=0.9, schemes="type1:n:19", method="calibrated", replications=200, draws=79
    )
    assert plan.table["method"][0] == "calibrated" and plan.table["chance"][0] >= 0.8
    assert sum(resampled) <= 100 + 3 * 200


@pytest.mark.parametrize(
    ("stress", "scheme"),
    [(100, "type2:14:7"), (ss.distribution("lognormal", mu=4.5, sigma=0.3), "complete:20")],
)
def test_predicted_limits_give_the_figures_of_computed_ones(monkeypatch, stress, scheme):
    strength = ss.distribution("weibull", shape=4, scale=300)
    options = {"target": 0.9, "schemes": scheme, "replications": 400}
    predicted = ss.plan(strength, stress, **options).table.iloc[0]
    monkeypatch.setattr(predicted_limits, "_MOST_SCATTER", 0.0)
    computed = ss.plan(strength, stress, **options).table.iloc[0]
    assert predicted["chance"] == computed["chance"]
    for name in ("lower", "width"):
        assert predicted[name] == pytest.approx(computed[name], abs=computed[f"{name}_error"] / 4)


def test_the_default_plan_computes_few_limits_and_has_the_size_of_the_noncentral_t(monkeypatch):
    computed, confidence = [], Exact.confidence

    def counted(self, batch, *rest):
        computed.append(batch.size)
        return confidence(self, batch, *rest)

    def chance(n):
        factor = stats.nct.ppf(0.95, n - 1, stats.norm.ppf(0.95) * n**0.5)
        return stats.nct.sf(factor, n - 1, 2.2 * n**0.5)

    monkeypatch.setattr(Exact, "confidence", counted)
    (units,) = ss.plan(ss.distribution("normal", mu=122, sigma=10), 100, target=0.95).table["n_strength"]
    assert 0.79 <= chance(units) <= 0.84 and sum(computed) < 500


def test_with_the_failures_fixed_the_fewest_units_are_tried():
    """Extra units that never fail keep the data far below this load, so the chance falls with the size."""
    strength = ss.distribution("weibull", shape=4, scale=300)
    plan = ss.plan(strength, 330, target=0.07, schemes="type2:n:21", replications=200)
    assert plan.table["scheme"][0] == "type2:21:21" and not plan.warnings


@pytest.mark.parametrize("scheme", ["type1:n:50%", "hybrid1:n:50%:80%", "type2:n:first=50%"])
def test_a_share_of_the_units_is_not_taken_for_another_setting(scheme):
    with pytest.raises(ss.DataError, match="stands for"):
        ss.plan(STRENGTH, STRESS, schemes=scheme, n=10)


def breaking(share):
    """A strength of which this share breaks by a load of 100."""
    return ss.distribution("weibull", shape=4, scale=100 / (-np.log1p(-share)) ** 0.25)


@pytest.mark.parametrize(
    ("share", "target", "options", "units", "method"),
    [
        (1e-6, 0.95, {}, 59, "counting"),
        (1e-6, 0.99, {"family": "auto"}, 299, "counting"),
        (1e-6, 0.95, {"fixed": {"shape": 4}}, 59, "weibayes"),
        # The chance is 0.85 at 59 units, and falls below 0.8 before 93 units can afford a failure.
        (0.0028, 0.95, {}, 59, "counting"),
        (0.006, 0.95, {}, 93, "counting"),
    ],
)
def test_a_proof_test_has_the_size_of_the_binomial_tables(share, target, options, units, method):
    count = 1000 if share > 1e-3 else 100
    plan = ss.plan(breaking(share), 100, target=target, schemes="type1:n:100", replications=count, **options)
    (row,) = plan.table.itertuples()
    assert (row.n_strength, row.method, row.failed, plan.warnings) == (units, method, 0, ())
    allowed = stats.binom.ppf(0.05, units, 1 - target) - 1
    assert row.chance == pytest.approx(stats.binom.cdf(allowed, units, share), abs=0.04)


def test_a_bound_that_the_data_refute_shows_no_target():
    """A spread that is fixed far too small claims R near 1, though one unit in six breaks below the load."""
    strength = ss.distribution("normal", mu=110, sigma=10)
    plan = ss.plan(strength, 100, target=0.99, n=20, fixed={"sigma": 0.1})
    (row,) = plan.table.itertuples()
    assert row.lower > 0.999 and abs(row.chance - special.ndtr(1) ** 20) < 4 * row.chance_error
    assert [one.code for one in plan.warnings] == ["wrong-ties", "refuted-bounds"]


def test_unknown_families_take_more_units_and_users_then_have_the_planned_chance():
    strength, options = breaking(0.004), {"target": 0.9, "replications": 100}
    known, unknown = (ss.plan(strength, 100, family=family, **options) for family in (None, "auto"))
    (row,) = unknown.table.itertuples()
    assert row.n_strength > known.table["n_strength"][0] and "auto (weibull, lognormal" in repr(unknown)
    samples = strength.params["scale"] * np.random.default_rng(8).weibull(4, (40, row.n_strength))
    fits = (ss.StressStrengthModel(values, 100, family="auto").fit() for values in samples)
    shown = sum(fit.reliability_interval(side="lower").lower >= 0.9 for fit in fits)
    assert stats.binomtest(shown, 40, row.chance).pvalue > 0.01


def test_fitting_another_family_than_the_assumed_one_is_a_caution():
    plan = ss.plan(breaking(0.01), 100, n=10, family="lognormal", replications=100)
    assert [one.code for one in plan.warnings] == ["wrong-family"]
