"""Bounds at a fixed load and after proof tests, against values computed with SciPy and mpmath."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import sscore as ss

VALUES = [412, 436, 451, 467, 478, 490, 503, 511]
TYPE_1 = ss.Sample.type1([212, 265, 301, 344, 390], n=8, limit=400)


def bound(strength, stress, method="auto", alpha=0.05, **options):
    return (
        ss.StressStrengthModel(strength, stress, **options)
        .fit()
        .reliability_interval(method, side="lower", alpha=alpha)
    )


def survivors(n, limit=500):
    return ss.Sample.type1([], n=n, limit=limit)


@pytest.mark.parametrize(
    ("sample", "load", "family", "expected"),
    [
        (VALUES[:5], 380, "normal", 0.82138079),
        (VALUES[:5], 380, "lognormal", 0.84232555),
        (ss.Sample.type2(VALUES, n=12), 330, "weibull", 0.94790629),
        (ss.Sample.type2(VALUES, n=12), 256.03282, "weibull", 0.99),
    ],
)
def test_the_default_at_a_fixed_load_is_exact(sample, load, family, expected):
    limit = bound(sample, load, family=family)
    assert (limit.lower, limit.method, limit.warnings) == (approx(expected, abs=1e-8), "exact", ())


@pytest.mark.parametrize("n", [2, 3, 10, 400])
@pytest.mark.parametrize(("failure", "alpha"), [(0.5, 0.05), (0.1, 0.05), (1e-9, 0.05), (0.01, 1e-6)])
def test_a_complete_normal_sample_gets_the_noncentral_t_bound(n, failure, alpha):
    values = stats.norm.rvs(size=n, random_state=n)
    k = stats.nct.isf(alpha, n - 1, stats.norm.isf(failure) * n**0.5) / n**0.5
    limit = bound(values, values.mean() - k * values.std(ddof=1), alpha=alpha, family="normal")
    assert limit.failure_upper == approx(failure, rel=2e-5)


def test_rstar_from_the_mean_log_likelihood():
    fit = ss.StressStrengthModel(TYPE_1, 250).fit()
    assert fit.reliability == approx(0.868551, abs=1e-6)
    assert [bound(TYPE_1, 250, name).lower for name in ("profile", "rstar")] == approx(
        [0.64512, 0.61662], abs=1e-5
    )


@pytest.mark.parametrize("family", ["weibull", "auto", "exponential2"])
@pytest.mark.parametrize(
    ("sample", "expected"),
    [
        (survivors(59), 0.95049239),
        (ss.Sample.type1([455], n=30, limit=500), 0.85140393),
        (ss.Sample.type1([500], n=30, limit=500), 0.85140393),
        (ss.Sample.type2([500], n=30), 0.85140393),
        # The unit that was withdrawn below the load may have broken.
        (ss.Sample.right_censored([455, 500], [0, 0], counts=[1, 29]), 0.85140393),
    ],
)
def test_counting(sample, expected, family):
    assert bound(sample, 500, family=family).lower == approx(expected, abs=1e-8)
    assert ss.distribution_free(sample, 500, side="lower").lower == approx(expected, abs=1e-8)


def test_one_part_in_200_puts_a_floor_under_the_failure_probability():
    values = [380, *np.linspace(530, 640, 199)]
    assert ss.distribution_free(values, 400, side="upper").failure_lower == approx(2.5643e-4, rel=1e-4)


def test_weibayes():
    assert bound(survivors(10), 300, fixed={"shape": 8}).lower == approx(0.99498096, abs=1e-8)
    assert bound(survivors(10), 400, fixed={"shape": 2}).lower == approx(0.82553232, abs=1e-8)
    limits = ss.LifetimeModel(survivors(10), fixed={"shape": 2}).fit().conf_int(0.1)
    assert list(limits.loc["scale"]) == [approx(913.52094), np.inf]


@pytest.mark.parametrize(
    ("units", "load", "target", "options"),
    [(59, 500, 0.95, {}), (45, 500, 0.95, {"alpha": 0.1}), (503, 400, 0.999, {"fixed": {"shape": 8}})],
)
def test_the_units_that_show_a_target_with_no_failure(units, load, target, options):
    assert (
        bound(survivors(units - 1), load, **options).lower
        < target
        < bound(survivors(units), load, **options).lower
    )


@pytest.mark.parametrize("failures", [[], [410], [410, 455, 470, 499]])
def test_a_known_shape_gives_the_chi_squared_limits_under_a_known_law(failures):
    sample, m, stress = ss.Sample.type1(failures, n=20, limit=500), len(failures), stats.norm(300, 40)
    total = sum((np.array(failures) / 500) ** 8) + 20 - m
    rates = [stats.chi2.ppf(0.95, 2 * m + 2) / 2 / total, stats.chi2.ppf(0.05, 2 * m) / 2 / total if m else 0]
    expected = [
        integrate.quad(lambda x, r=r: -np.expm1(-r * (x / 500) ** 8) * stress.pdf(x), 0, 800)[0]
        for r in rates
    ]
    limits = ss.StressStrengthModel(sample, stress, fixed={"shape": 8}).fit().reliability_interval(alpha=0.1)
    assert [limits.failure_upper, limits.failure_lower] == approx(expected, rel=1e-6)


def test_a_known_spread_with_no_failure_rests_on_the_count_at_the_stop():
    z = stats.norm.isf(0.05 ** (1 / 10)) - np.log(500 / 400) / 0.1
    limit = bound(survivors(10), 400, family="lognormal", fixed={"sigma": 0.1})
    assert limit.failure_upper == approx(stats.norm.cdf(z), rel=1e-6)


def test_a_random_stress_costs_the_chance_that_it_passes_the_proof_load():
    law = stats.gumbel_r(400, 25)
    assert bound(survivors(59), law).lower == approx(0.95049239 * law.cdf(500))
    holding = stats.binom.sf(1, 3, 0.95049239)
    assert bound(survivors(59), law, system=(2, 3)).lower == approx(holding * law.cdf(500))


def test_a_sampled_stress_adds_the_uncertainty_of_that_chance():
    loads, rng = stats.norm.rvs(430, 30, size=12, random_state=2), np.random.default_rng(1)
    sigma = loads.std(ddof=1) * np.sqrt(11 / rng.chisquare(11, 400_000))
    below = stats.norm.cdf(500, rng.normal(loads.mean(), sigma / 12**0.5), sigma)
    simulated = np.quantile(rng.beta(59, 1, 400_000) * below, 0.05)
    limit = bound(survivors(59), loads, family=("weibull", "normal"))
    # The slices of the stress's confidence distribution each count as their worst end.
    assert simulated - 0.015 < limit.lower < simulated and not limit.draws
