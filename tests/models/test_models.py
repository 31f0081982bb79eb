"""Ties, known stress, bad data and the summary."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import sscore as ss
from sscore.text.formatting import format_failure_probability, format_reliability
from tests.support.examples import fluid_type2, weibull_pair

GOOD = [1.0, 2.0, 4.0, 7.0]


@pytest.mark.parametrize(
    ("bad", "family", "cause"),
    [
        ([], "weibull", "empty"),
        ([1, np.nan, 3], "weibull", "value 2 is NaN"),
        ([-1, 2, 3], "gamma", "-1 is negative"),
        ([0, 2, 3], "lognormal", "at zero"),
        (ss.Sample.type2([5], n=9), "weibull", "the only failure, 5, is the largest"),
    ],
)
def test_bad_data_name_the_sample_and_the_cause(bad, family, cause):
    for role, samples in (("strength", (bad, GOOD)), ("stress", (GOOD, bad))):
        with pytest.raises(ss.DataError, match=f"^{role}: .*{cause}"):
            ss.StressStrengthModel(*samples, family=family).fit()


@pytest.mark.parametrize(
    ("samples", "family", "words"),
    [
        (([5, 5, 5], GOOD), "normal", "^strength: all values are equal"),
        (([5, 5, 5], GOOD), "exponential2", "^strength: all values are equal"),
        (([5, 5, 5], GOOD), "auto", "^strength: all values are equal"),
        (
            (GOOD, ss.Sample.type1([], n=9, limit=3)),
            "exponential",
            "^stress: .*no failures among the 9 units",
        ),
        ((GOOD, ss.Sample.type1([], n=9, limit=3)), "auto", "^stress: .*no failures among the 9 units"),
    ],
)
def test_what_only_the_other_sample_may_be(samples, family, words):
    with pytest.raises(ss.DataError, match=words):
        ss.StressStrengthModel(*samples, family=family).fit()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shared": ["rate"]}, "not a parameter of both"),
        ({"fixed": {"stres.shape": 2}}, "not a parameter"),
        ({"fixed": {"shape": 0}}, "must be positive"),
        ({"shared": "shape", "fixed": {"stress.shape": 2}}, "shared and also be fixed"),
        ({"family": ["weibull"] * 3}, "one family or a pair"),
        ({"family": "exponential2", "fixed": {"loc": 1.5}}, "below the fixed loc"),
        ({"system": (3, 2)}, "1 <= s <= k"),
    ],
)
def test_bad_models_are_named(options, message):
    with pytest.raises(ss.DataError, match=message):
        ss.StressStrengthModel(GOOD, GOOD, **options)


def test_equal_values_are_fine_when_the_spread_comes_from_elsewhere():
    assert ss.ExponentialModel([5, 5, 5], GOOD).fit().reliability == approx(5 / 8.5)
    pooled = ss.StressStrengthModel([5, 5, 5], GOOD, family="normal", shared="sigma").fit()
    assert pooled.params["sigma"] == approx(np.sqrt(4 * np.var(GOOD) / 7))
    with pytest.raises(ss.DataError, match="all values are equal"):
        ss.StressStrengthModel([5, 5], [3, 3], family="normal", shared="sigma").fit()


@pytest.mark.parametrize("family", ["exponential", "ogee", "poisson_exponential"])
def test_a_failure_at_zero_is_the_limit_of_a_small_one(family):
    zero, small = (
        ss.StressStrengthModel([first, 3, 4, 4.5, 6, 7], GOOD, family=family).fit() for first in (0, 1e-12)
    )
    assert (zero.llf, zero.reliability) == approx((small.llf, small.reliability), abs=1e-8)


def test_a_dotted_name_overrides_a_bare_one():
    fit = ss.StressStrengthModel(GOOD, GOOD, fixed={"stress.shape": 2.0, "shape": 1.0}).fit()
    assert fit.params.to_dict() == approx({"strength.scale": 3.5, "stress.scale": np.sqrt(17.5)})


def test_with_everything_fixed_r_is_known():
    fit = ss.ExponentialModel(GOOD, GOOD, fixed={"strength.scale": 3, "stress.scale": 1}).fit()
    assert (fit.reliability, fit.reliability_se) == approx((0.75, 0))
    assert "every parameter is fixed" in str(fit.summary())


def test_exact_methods_belong_to_the_structure():
    squared = [ss.Sample.type2(sample.values**2, sample.n) for sample in fluid_type2()]
    expected = tuple(ss.ExponentialModel(*squared).fit().reliability_interval("exact"))
    for options in ({"family": "rayleigh"}, {"family": "weibull", "fixed": {"shape": 2}}):
        interval = ss.StressStrengthModel(*fluid_type2(), **options).fit().reliability_interval()
        assert (interval.method, tuple(interval)) == ("exact", approx(expected))


def test_the_bound_for_a_fixed_load_is_the_noncentral_t_one():
    values = stats.norm(100, 8).rvs(12, random_state=1)
    bound = ss.StressStrengthModel(values, 80.0, family="normal").fit().reliability_interval(side="lower")
    observed = (values.mean() - 80) / values.std(ddof=1) * 12**0.5
    assert stats.nct.sf(observed, 11, stats.norm.ppf(bound.lower) * 12**0.5) == approx(0.05, abs=0.002)


def test_a_known_stress_is_a_stress_with_every_parameter_fixed():
    strength, stress = weibull_pair()
    fixed = ss.StressStrengthModel(strength, stress, fixed={"stress.shape": 3, "stress.scale": 1}).fit()
    for law in (ss.distribution("weibull", shape=3, scale=1), stats.weibull_min(3)):
        known = ss.StressStrengthModel(strength, law).fit()
        assert known.nobs == 20
        assert tuple(known.reliability_interval()) == approx(tuple(fixed.reliability_interval()), abs=1e-6)
    with pytest.raises(ss.DataError, match="always positive"):
        ss.StressStrengthModel(strength, -1.0)


def test_the_summary_shows_what_an_engineer_signs():
    data = replace(ss.datasets.load("jute_progressive"), unit="MPa")
    text = str(ss.StressStrengthModel(data).fit().summary())
    for expected in (
        "R = 0.4996",
        "0.2978 to 0.6960",
        "95% lower bound",
        "rstar",
        "30 units, 12 failures",
        "MPa",
    ):
        assert expected in text
    assert "nan" not in text.lower()


def test_the_summary_never_rounds_r_to_one():
    fit = ss.StressStrengthModel(1000 + np.array(GOOD), GOOD, family="normal").fit()
    assert fit.log_failure_probability == approx(stats.norm.logsf(1000 / np.sqrt(2 * np.var(GOOD))))
    text = str(fit.summary())
    assert f"e{np.floor(fit.log_failure_probability / np.log(10)):.0f}" in text
    assert "R = 1 - " in text
    assert "extrapolation" in text


def test_labels_stay_text_in_the_summary():
    data = ss.Dataset(*map(ss.Sample.complete, (GOOD, GOOD)), labels=("<b>", "50%_a"))
    summary = ss.ExponentialModel(data).fit().summary(title="=1+1")
    assert "&lt;b&gt;" in summary.as_html()
    assert r"50\%\_a" in summary.as_latex()
    assert summary.as_csv().startswith("'=1+1")


@pytest.mark.parametrize(
    ("failure", "reliability_text", "failure_text"),
    [
        (0.4836, "0.5164", "0.4836"),
        (1.46e-5, "0.9999854", "1.460e-05"),
        (9.9999e-20, "1 - 1.000e-19", "1.000e-19"),
    ],
)
def test_probabilities_as_text(failure, reliability_text, failure_text):
    log_odds = np.log1p(-failure) - np.log(failure)
    assert (format_reliability(log_odds), format_failure_probability(log_odds)) == (
        reliability_text,
        failure_text,
    )
    assert format_reliability(-log_odds) == failure_text


def test_a_doubt_on_the_data_reaches_the_summary(tmp_path):
    path = tmp_path / "twice.csv"
    path.write_text("strength,stress\n" + "".join(f"{value},{value}\n" for value in (*GOOD, 9.0, 3.0)))
    assert "Check the data" in str(ss.StressStrengthModel(ss.read(path)).fit().summary())
