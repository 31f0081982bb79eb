"""`compare`."""

import numpy as np
import pytest

import sscore as ss
from sscore.families import COMPARED

GLASS, JUTE = ss.datasets.load("glass"), ss.datasets.load("jute")


def test_every_family_is_listed_with_the_comparable_ones_first():
    table = ss.compare(GLASS)
    assert set(table.index) == set(COMPARED)
    ranked = table[table["comparable"]]
    assert list(table.index[: len(ranked)]) == list(ranked.index) and ranked["aicc"].is_monotonic_increasing
    k = table["parameters"]
    assert table["aicc"].to_numpy() == pytest.approx(
        (2 * k - 2 * table["llf"] + 2 * k * (k + 1) / (21 - k)).to_numpy()
    )
    assert table["aicc"].idxmin() == "exponential2" and not table.loc["exponential2", "comparable"]
    assert table.attrs["best"] == "lognormal" and table.attrs["warnings"] == []
    assert table.loc["exponential", "min_pvalue"] == 1 / 200


def test_a_boundary_fit_is_listed_but_not_ranked():
    row = ss.compare(ss.datasets.load("fluid_joint"), families=["ogee", "gumbel"], draws=0).loc["ogee"]
    assert np.isfinite(row["llf"]) and not row["comparable"] and not row["close"]
    assert "boundary" in row["note"]


def test_a_row_holds_what_the_model_itself_gives():
    table = ss.compare(JUTE, families=["weibull", ("gamma", "weibull")], alpha=0.1, draws=50, system=(1, 2))
    results = ss.StressStrengthModel(JUTE, family=("gamma", "weibull"), system=(1, 2)).fit()
    row = table.loc["gamma,weibull"]
    assert (row["bic"], row["reliability"]) == (results.bic, results.reliability)
    assert row["lower"] == results.reliability_interval(alpha=0.1, side="lower").lower
    assert row["stress.ad_pvalue"] == results.gof(draws=50)["pvalue"][4]


def test_a_family_that_cannot_be_fitted_does_not_stop_the_rest():
    table = ss.compare([-1.0, 0.5, 2, 3, 3.5, 7], draws=19)
    assert set(table.index[table["comparable"]]) == {"normal", "gumbel"}
    assert np.isnan(table.loc["weibull", "llf"]) and "negative" in table.loc["weibull", "note"]


def test_families_that_disagree_about_the_bound_are_named():
    (warning,) = ss.compare(GLASS, 15.0, families=["weibull", "lognormal", "rayleigh"], draws=0).attrs[
        "warnings"
    ]
    assert "disagree" in warning and "(weibull)" in warning and "(lognormal)" in warning
    assert ss.compare(JUTE, families=["weibull", "gamma"], draws=0).attrs["warnings"] == []


def test_it_says_when_even_the_best_family_fits_badly():
    two_humps = np.concatenate([np.linspace(10, 11, 20), np.linspace(30, 31, 20)])
    assert "fails a fit test" in ss.compare(two_humps, families=["weibull", "normal"]).attrs["warnings"][0]


def test_it_says_when_nothing_can_be_ranked():
    table = ss.compare([4.0, 5.0], draws=0)
    assert table.attrs["best"] is None and "No family" in table.attrs["warnings"][0]


def test_a_long_sample_gets_pvalues_only_on_request():
    values = ss.distribution("normal", mu=9, sigma=1).rvs(600, rng=1)
    table = ss.compare(values, families="normal")
    assert table["ks_pvalue"].isna().all() and "not simulated" in table.attrs["warnings"][0]
    assert ss.compare(values, families="normal", draws=19)["ks_pvalue"].notna().all()


def test_progress_rises_to_its_total_and_can_cancel():
    seen = []
    ss.compare(JUTE, families=["weibull", "normal"], progress=lambda *pair: seen.append(pair))
    assert seen == sorted(seen) and seen[-1][0] == seen[-1][1]
    with pytest.raises(ZeroDivisionError):
        ss.compare(JUTE, progress=lambda done, total: 1 / 0)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (GLASS, {"families": ["weibul"]}, "Did you mean"),
        (GLASS, {"families": []}, "empty"),
        (GLASS, {"shared": "shape"}, "one sample"),
        (GLASS, {"alpha": 5}, "alpha"),
        (JUTE, {"shared": "slope"}, "slope"),
        ([1.0, np.nan], {}, "value 2"),
    ],
)
def test_a_mistake_that_no_family_could_mend_is_raised(data, options, words):
    with pytest.raises(ss.DataError, match=words):
        ss.compare(data, **options)
