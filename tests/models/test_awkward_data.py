"""Limiting fits, crowded samples, far targets, and users who change what they were given."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import special, stats

import sscore as ss
from sscore.engine.batch import Batch
from sscore.estimands import RELIABILITY
from sscore.intervals.calibrated import Calibrated


def weibull_values(shapes=(12, 6), scales=(500, 300), seed=5):
    rng = np.random.default_rng(seed)
    return [np.sort(scale * rng.weibull(shape, 20)) for shape, scale in zip(shapes, scales, strict=True)]


def fitted(*samples, **options):
    return ss.StressStrengthModel(*(samples or weibull_values()), **options).fit()


def pareto_values():
    rng = np.random.default_rng(3)
    return [start * (1 + rng.pareto(3, 15)) for start in (10, 6)]


@pytest.mark.parametrize("shared", [None, "c", "k", ["c", "k"]])
def test_burr_at_its_pareto_limit_shows_the_limit_whatever_is_shared(shared):
    samples = pareto_values()
    fit = fitted(*samples, family="burr12", shared=shared)
    # On its own the stress has an interior maximum.
    expected = [value for one in samples[: 2 if shared else 1] for value in (np.inf, 0.0, one.min())]
    assert list(fit.model.expandparams(fit.params)[: len(expected)]) == approx(expected, rel=1e-6)
    assert len(fit.warnings) == 1 and "degenerate" in fit.warnings[0] and "scale" not in fit.warnings[0]
    with pytest.raises(ss.FitError, match="degenerate"):
        fit.reliability_interval("profile")


def test_burr_with_a_known_scale_has_the_error_of_the_pareto_that_it_tends_to():
    samples = pareto_values()
    fit = fitted(*samples, family="burr12", fixed={"scale": 5})
    pareto = ss.ExponentialModel(*(np.log(one / 5) for one in samples)).fit()
    assert fit.at_boundary and fit.reliability_se == approx(pareto.reliability_se, rel=0.02)


@pytest.mark.parametrize("ties", [{"shared": ["c", "scale"]}, {"fixed": {"scale": 5}}])
def test_every_tied_burr_fit_names_its_own_limit(ties):
    model, rng = ss.StressStrengthModel(*pareto_values(), family="burr12", **ties), np.random.default_rng(0)
    laws = [ss.distribution("burr12", c=8, k=0.4, scale=scale) for scale in (10, 8)]
    data = ss.StressStrengthModel([1, 2] * 5, [1, 2] * 5).design.simulate(
        [law._at for law in laws], 600, [rng, rng]
    )
    batch = Batch.of(model.structure, model.design, data)
    laws = model.structure.laws(batch.fit.drift)
    # c runs away only toward the Pareto law, where some k shrinks.
    shrinking = (laws[0].theta[1] < 0) | (laws[1].theta[1] < 0)
    assert shrinking.any() and not any(law.theta[0][~shrinking].any() for law in laws)
    assert np.nanmax(RELIABILITY.working_error(batch, batch.fit.theta)) < 3


def test_the_test_shows_what_an_rstar_bound_shows_even_past_a_boundary():
    rng = np.random.default_rng(10)
    samples = [ss.Sample.type2(np.sort(scale * rng.weibull(1.15, 20))[:12], 20) for scale in (50, 12)]
    fit = fitted(*samples, family="ogee")
    bound = fit.reliability_interval(side="lower", draws=199)
    test = fit.test_reliability(special.expit(bound.log_odds_lower - 0.1), draws=199)
    assert (bound.method, test.method) == ("rstar", "calibrated") and test.pvalue <= 0.05


def test_a_replicate_at_a_limit_counts_as_that_limit():
    fit = fitted(*weibull_values((1.3, 1.3), (50, 10), seed=1), family="ogee")
    assert not fit.at_boundary
    percentile, normal, studentized = (
        fit.conf_int(method=f"boot-{name}", draws=200) for name in ("percentile", "normal", "t")
    )
    assert percentile.loc["strength.shape", 1] == np.inf and percentile.loc["strength.rate", 0] == 0
    assert normal.loc["strength.shape"].isna().all() and studentized.loc["strength.shape"].isna().all()
    for table in (percentile, normal, studentized):
        assert "end of its range: strength.shape in" in table.attrs["warnings"][0]
    with pytest.warns(UserWarning, match="end of its range"):
        assert [part[0] for part in fit.bootstrap(100)[:2]] == [np.inf, np.inf]


def test_a_threshold_from_one_failure_is_only_known_to_lie_below_it():
    model = ss.LifetimeModel(ss.Sample.type1([5.0], 10, 7), family="exponential2")
    assert list(model.fit().conf_int().loc["loc"]) == [-np.inf, 5.0]


@pytest.mark.parametrize("options", [{}, {"system": (2, 3)}, {"fixed": {"loc": 300}}])
def test_a_threshold_against_a_scipy_stress(options):
    laws = stats.norm(400, 20), ss.distribution("normal", mu=400, sigma=20)
    fits = [fitted(weibull_values()[0], law, family="exponential2", **options) for law in laws]
    theirs, ours = ([fit.reliability_se, *fit.reliability_interval(draws=50)] for fit in fits)
    assert theirs == approx(ours, rel=1e-4)


def test_a_bound_of_exactly_one_is_not_to_be_signed():
    bound = fitted(weibull_values()[0], 10.0, family="exponential2").reliability_interval(side="lower")
    assert bound.lower == 1 and "Do not sign it" in bound.warnings[0]


def test_crowds_of_withdrawals_are_simulated_by_their_failures():
    stops, counts = np.array([0.0, 2e-9, 0.5, 2e-3]), np.array([500, 10**9, 4, 1000])
    sample = ss.Sample.right_censored([*stops, 9.0], [0, 0, 0, 0, 1], counts=[*counts, 1])
    rows = sample.scheme.simulate(np.exp, 2000, np.random.default_rng(0))
    assert rows.width < 100 and (rows.units().total == sample.n).all() and (rows.failed.values > 0).all()
    assert rows.failed.total.mean() == approx(1 + counts @ -np.expm1(-stops), abs=0.2)


def test_a_billion_survivors_give_like_limits_as_type_1_and_as_counts():
    strength, stress = weibull_values()
    first = ss.Sample.type1(strength[:8], 10**9 + 8, strength[8])
    second = ss.Sample.right_censored(strength[:9], [1] * 8 + [0], counts=[1] * 8 + [10**9])
    calls = []
    one, other = (
        fitted(sample, stress).reliability_interval(draws=400, progress=lambda *call: calls.append(call))
        for sample in (first, second)
    )
    assert one.log_odds_lower == approx(other.log_odds_lower, abs=0.5) and len(calls) < 10


def test_a_target_too_far_to_reach_still_has_a_p_value():
    fit = fitted(*(ss.Sample.type2(one[:12], 20) for one in weibull_values()), family="ogee")
    assert fit.test_reliability(1e-9, method="profile").pvalue < 3e-7


def test_values_that_agree_in_eight_digits_give_r_and_a_warning():
    near, far = (fitted(*(one / 100 + offset for one in weibull_values())) for offset in (1e5, 1e9))
    assert far.log_odds == approx(near.log_odds, abs=1e-3)
    assert "Subtract a common offset" in far.warnings[0] and not near.warnings


def test_changing_an_answer_does_not_spoil_the_next():
    fit = fitted()
    before = str(fit.summary(method="gpq", draws=200))
    for found in (fit.params, fit.bse, fit.normalized_cov_params):
        found.iloc[0] = 99.0
    with pytest.raises(ValueError, match="read-only"):
        fit.reliability_interval("gpq", draws=200).replicates[:] = 0
    assert str(fit.summary(method="gpq", draws=200)) == before


def test_the_stand_in_for_rstar_is_simulated_once_and_is_safe_in_threads(monkeypatch):
    samples, calls, simulate = weibull_values((0.7, 0.8), (50, 10)), [], Calibrated.confidence
    monkeypatch.setattr(Calibrated, "confidence", lambda *args: calls.append(1) or simulate(*args))
    fit, fresh = (fitted(*samples, family="ogee") for _ in range(2))
    sides = ["lower", "upper", "two-sided"]
    expected = [fit.reliability_interval(side=side, draws=60) for side in sides]
    assert expected[0].method == "calibrated" and len(calls) == 1
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda side: fresh.reliability_interval(side=side, draws=60), sides)) == expected


def test_with_every_parameter_fixed_there_is_nothing_to_resample():
    assert fitted(fixed={"shape": 3, "scale": 400}).conf_int(method="boot-t").empty


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: fit.reliability_interval(alpha=1e-17), "alpha must be at least"),
        (lambda fit: fit.conf_int(1e-17), "alpha must be at least"),
        (lambda fit: fit.reliability_interval(["wald"]), "no interval method"),
        (lambda fit: fit.reliability_interval(progress=True), "progress must be a function"),
        (lambda fit: fit.likelihood_curve(points=2.5), "points must be a whole number"),
        (lambda fit: fit.model.fit(shared="shape"), "no option 'shared'"),
        (lambda fit: fit.model.loglike(pd.Series(1.0, index=list("abcd"))), "one value for each"),
        (lambda fit: fit.model.loglike(list("abcd")), "one value for each"),
    ],
)
def test_a_mistaken_option_is_named(call, message):
    with pytest.raises(ss.DataError, match=message):
        call(fitted())
