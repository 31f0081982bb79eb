"""Basis values against the handbook's and cmstatr's."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import sscore as ss
from sscore.common.resources import resource_path

FABRIC, LAMINATE = (pd.read_csv(resource_path("data", f"{name}.csv")) for name in ("fabric", "laminate"))


def of(data, **options):
    return ss.basis(data["value"], batch=data["batch"], **options)


def codes(result):
    return [finding.code for finding in result.warnings]


@pytest.mark.parametrize(
    ("data", "method", "expected"),
    [
        (FABRIC, "normal", (129.28978, 120.35491)),
        (FABRIC, "lognormal", (129.66703, 121.72647)),
        (FABRIC, "weibull", (125.73377, 109.65104)),
        (FABRIC, "nonparametric", (124.1615, 99.6510)),
        (LAMINATE, "anova", (63.20276, 34.57763)),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_reference_values(data, method, expected):
    tolerance = 2e-3 if method == "nonparametric" else 2e-5
    assert [of(data, kind=kind, method=method).value for kind in "BA"] == approx(expected, abs=tolerance)


@pytest.mark.parametrize(
    ("data", "method", "pvalue", "residual"),
    [(FABRIC, "weibull", 0.93, 2.093832), (LAMINATE, "anova", 0.0042, 2.188352)],
    ids=["fabric", "laminate"],
)
def test_the_checks_decide_the_method(data, method, pvalue, residual):
    result = of(data)
    checks = result.checks[result.checks["subject"] == ""].set_index("name")
    assert (result.method, checks.at["outliers", "statistic"]) == (method, approx(residual, abs=1e-6))
    # The p-values are those of the statistic's limiting law, by simulation.
    assert checks.at["batches", "pvalue"] == approx(pvalue, rel=0.05)
    assert of(data.sample(frac=1, random_state=1)).value == approx(result.value) and method in str(result)


def test_pooling_batches_that_differ_is_warned_of():
    assert "batches-differ" in codes(of(LAMINATE, method="normal"))
    assert codes(of(FABRIC)) == [] and codes(of(FABRIC, kind="A")) == ["few-values"]


def test_an_outlier_is_flagged_and_kept():
    values = np.append(FABRIC["value"], 100)
    result = ss.basis(values, method="normal")
    assert "Outlying among all the values: 100." in " ".join(result.warnings)
    k = stats.nct.ppf(0.95, 18, stats.norm.ppf(0.9) * 19**0.5) / 19**0.5
    assert result.value == approx(values.mean() - k * values.std(ddof=1))


def test_when_no_family_fits_it_takes_an_order_statistic():
    values = np.concatenate([np.linspace(10, 11, 23), np.linspace(30, 31, 23)])
    # P(Binomial(46, 0.1) ≤ 1) = 0.048.
    assert (ss.basis(values).method, ss.basis(values).value) == ("nonparametric", values[1])


def test_a_censored_sample_gets_the_models_bound():
    sample = ss.Sample.type2([412, 436, 451, 467, 478, 490, 503, 511], n=12)
    assert ss.basis(sample, method="weibull").value == approx(365.09140)
    assert (
        ss.basis(sample).value
        == ss.LifetimeModel(sample, family="auto").fit().quantile_interval(0.1, side="lower").lower
    )


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        ([1, 2, 3], {"kind": "C"}, "kind must be"),
        ([1, 2, 3], {"method": "best"}, "no basis method"),
        ([1, 2, 3], {"batch": [1, 2]}, "3 values but 2 batch"),
        ([1, 2, 3], {"batch": [1, None, 2]}, "Value 2 has no batch"),
        ([2, 2, 2], {}, "two values that differ"),
        ([1, 2, 3], {"method": "anova"}, "two or more batches"),
        ([-1, 2, 3], {"method": "weibull"}, "positive values"),
    ],
)
def test_mistakes(values, options, words):
    with pytest.raises(ss.Error, match=words):
        ss.basis(values, **options)
