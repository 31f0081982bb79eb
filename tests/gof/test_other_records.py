"""Turnbull's estimate, and the fit tests of intervals, pass/fail and truncated records."""

import numpy as np
import pytest
from scipy import optimize, special, stats

import sscore as ss
from sscore.censoring import Records
from sscore.gof.turnbull import turnbull
from tests.support.other_records import SAMPLES, random_records

Sample = ss.Sample


def codes(table):
    return [one.code for one in table.attrs["warnings"]]


def test_it_is_kaplan_meier_with_greenwood_on_plain_records():
    sample = ss.datasets.load("jute_progressive").strength
    expected, found = ss.kaplan_meier(sample).query("failures > 0"), turnbull(sample.records)
    assert found.value.tolist() == found.start.tolist() == expected["value"].tolist()
    assert found.survival == pytest.approx(expected["survival"].to_numpy(), abs=1e-8)
    assert found.se == pytest.approx(expected["se"].fillna(0).to_numpy(), abs=1e-8)


def test_pass_fail_shares_are_pooled_until_they_rise():
    sample = Sample.pass_fail([1, 2, 3, 4], [10] * 4, [1, 5, 3, 8])
    table = ss.kaplan_meier(sample)
    assert table[["start", "value"]].to_numpy().tolist() == [[-np.inf, 1], [1, 2], [3, 4]]
    assert table["survival"].tolist() == pytest.approx([0.9, 0.6, 0.2])
    assert table["se"].tolist() == pytest.approx(np.sqrt([0.09 / 10, 0.24 / 20, 0.16 / 10]))
    positions = ss.plotting_positions(sample)
    assert positions["position"].tolist() == pytest.approx([0.05, 0.25, 0.6])
    assert ((positions["lower"] < positions["position"]) & (positions["position"] < positions["upper"])).all()


def test_truncation_changes_the_units_at_risk_on_either_side():
    x, entry = np.array([2.0, 3, 5, 6]), np.array([0, 1, 2.5, 4])
    table = ss.kaplan_meier(Sample.from_records(Records.checked(x, x, below=entry)))
    assert table["survival"].tolist() == pytest.approx([1 / 2, 1 / 4, 1 / 8, 0])
    assert codes(table) == ["conditional-estimate"]
    mirrored = ss.kaplan_meier(Sample.from_records(Records.checked(-x, -x, above=-entry)))
    assert mirrored["survival"].tolist() == pytest.approx([7 / 8, 3 / 4, 1 / 2, 0])


def test_an_empty_risk_set_is_named():
    table = ss.kaplan_meier(Sample.from_records(Records.checked([1, 3, 4], [1, 3, 4], below=[0, 2, 2])))
    assert table["survival"].tolist() == [0] and "empty-risk-set" in codes(table)
    table = ss.kaplan_meier(Sample.from_records(Records.checked([1, 2, 4], [1, 2, 4], above=[3, 3, 5])))
    assert table["value"].tolist() == [4] and "empty-risk-set" in codes(table)


@pytest.mark.parametrize(("below", "above"), [(False, False), (True, False), (False, True), (True, True)])
def test_no_law_on_a_fine_grid_is_more_likely(below, above):
    records = random_records(5, 30, below=below, above=above).records
    # Two extreme units with no truncation link all the others, so that there is a maximum.
    records = Records(*map(np.append, records, Records.checked([1, 99], [1, 99])))
    lower, upper, counts, first, last = (column[:, None] for column in records)
    ends = np.unique([lower, upper, first, last])
    ends = ends[np.isfinite(ends)]
    grid = np.unique([*ends, *(ends[1:] + ends[:-1]) / 2, ends[0] - 1, ends[-1] + 1])
    window = (grid >= first) & (grid <= last)
    seen = np.where(lower == upper, grid == upper, (grid > lower) & (grid <= upper)) & window

    def loglike(masses):
        return counts[:, 0] @ np.log((seen @ masses) / (window @ masses))

    best = optimize.minimize(lambda z: -loglike(special.softmax(z)), np.zeros(len(grid)), method="L-BFGS-B")
    found, masses = turnbull(records), np.zeros(len(grid))
    inside = np.searchsorted(grid, found.value) - (found.start < found.value)
    masses[inside], masses[-1] = -np.diff(found.survival, prepend=1), found.survival[-1]
    assert found.converged and loglike(masses) > -best.fun - 1e-7
    # The general optimiser may stall, so check the conditions of Kuhn and Tucker too.
    gains = counts[:, 0] / (seen @ masses) @ seen - counts[:, 0] / (window @ masses) @ window
    assert gains.max() < 1e-4 and np.abs(gains[masses > 0]).max() < 1e-4


def test_many_distinct_intervals_give_the_isotonic_regression():
    rng = np.random.default_rng(1)
    load, x = rng.uniform(0, 2, 50_000), rng.weibull(2, 50_000)
    table = ss.kaplan_meier(
        Sample.interval_censored(np.where(x > load, load, np.nan), np.where(x > load, np.nan, load))
    )
    order = np.argsort(load)
    shares = optimize.isotonic_regression((x <= load)[order] * 1.0).x
    expected = 1 - shares[np.searchsorted(load[order], table["value"])]
    assert not codes(table) and table["survival"].to_numpy() == pytest.approx(expected, abs=1e-7)


def test_truncated_exact_values_have_the_classical_statistics():
    sample = SAMPLES["screened"]
    results = ss.LifetimeModel(sample, family="weibull").fit()
    law = results.distributions[0]
    u = 1 - law.sf(sample.records.upper) / law.sf(30)
    ad = -len(u) - np.mean((2 * np.arange(len(u)) + 1) * np.log(u * (1 - u[::-1])))
    expected = [stats.kstest(u, "uniform").statistic, ad, stats.cramervonmises(u, "uniform").statistic]
    assert results.gof(draws=0)["statistic"].tolist() == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_tests_and_the_ranking_tell_a_wrong_family(name):
    table = ss.compare(SAMPLES[name], families=["exponential", "weibull"], draws=99)
    assert table.attrs["best"] == "weibull"
    assert table["min_pvalue"]["weibull"] > max(0.05, table["ad_pvalue"]["exponential"])


def test_two_loads_cannot_test_two_parameters():
    sample = Sample.pass_fail([30, 50], [20, 20], [3, 12])
    table = ss.LifetimeModel(sample, family="weibull").fit().gof(draws=50)
    assert table["pvalue"].isna().all() and "no-pvalue" in codes(table)
    ranking = ss.compare(sample, families=["weibull", "exponential"])
    assert "cannot be tested" in ranking["note"]["weibull"] and ranking["min_pvalue"]["exponential"] > 0


@pytest.mark.parametrize("stress", [65, [55, 62, 68, 73], stats.norm(65, 5)])
def test_an_estimate_left_open_by_intervals_does_not_blame_survivors(stress):
    broken = ss.Sample.interval_censored([50, 60, 60, 70], [60, 70, 70, 80])
    (text,) = (one for one in ss.distribution_free(broken, stress).warnings if "anywhere from" in one)
    assert text.startswith("Some values are known only to a range")
