"""The statistics and p-values of `results.gof`."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import sscore as ss
from sscore.censoring import Sample
from sscore.censoring.scheme import Record
from sscore.engine.batch import Batch, simulate
from sscore.gof.distances import distances
from sscore.numerics.batches import streams

VALUES = np.sort(ss.distribution("weibull", shape=2, scale=10).rvs(14, rng=4))
SAMPLES = {
    "complete": Sample.complete(VALUES),
    "type2": Sample.type2(VALUES, n=20),
    "type1": Sample.type1(VALUES, n=20, limit=25.0),
    "progressive": Sample.progressive(VALUES, "3,0*5,2,0*6,1"),
    "progressive to the last unit": Sample.progressive(VALUES, "4,0*13"),
    "right, with ties": Sample.right_censored(np.ceil(VALUES), np.arange(14) % 3 != 1, counts=[1, 2] * 7),
}
EACH_SAMPLE = pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)


def statistics(results):
    return results.gof(draws=0)["statistic"].to_numpy()


def by_quadrature(sample, law):
    """The three definitions, with Kaplan-Meier taken one unit at a time."""
    units = sorted(
        (value, withdrawn)
        for value, *counts in zip(sample.values, sample.failures, sample.withdrawals, strict=True)
        for withdrawn, count in enumerate(counts)
        for _ in range(count)
    )
    survival, start, pieces = 1.0, 0.0, []
    for gone, (value, withdrawn) in enumerate(units):
        pieces.append((start, start := law.cdf(value), 1 - survival))
        survival *= 1 if withdrawn else 1 - 1 / (len(units) - gone)
    pieces.append((start, start if survival else 1.0, 1 - survival))

    def integral(weight):
        return sample.n * sum(
            integrate.quad(lambda u, c=c: (c - u) ** 2 * weight(u), a, b)[0] for a, b, c in pieces if b > a
        )

    ks = max(max(abs(c - a), abs(c - b)) for a, b, c in pieces)
    return [ks, integral(lambda u: 1 / (u * (1 - u))), integral(lambda u: 1)]


def anderson_darling(u):
    return -len(u) - np.mean((2 * np.arange(len(u)) + 1) * (np.log(u) + np.log1p(-u[::-1])))


@EACH_SAMPLE
@pytest.mark.parametrize("family", ["weibull", "normal", "gamma"])
def test_statistics_are_their_definitions(sample, family):
    results = ss.LifetimeModel(sample, family=family).fit()
    assert statistics(results) == pytest.approx(by_quadrature(sample, results.distribution), rel=1e-7)


def test_a_complete_sample_has_the_classical_values():
    results = ss.LifetimeModel(VALUES, family="lognormal").fit()
    cdf = results.distribution.cdf
    ks = stats.ks_1samp(VALUES, cdf, method="exact")
    classical = [ks.statistic, anderson_darling(cdf(VALUES)), stats.cramervonmises(VALUES, cdf).statistic]
    assert statistics(results) == pytest.approx(classical, rel=1e-10)
    assert results.gof(draws=0)["pvalue_naive"].tolist() == pytest.approx(
        [ks.pvalue, np.nan, np.nan], nan_ok=True
    )


@pytest.mark.parametrize("values", [np.ceil(VALUES), np.arange(1.0, 101)], ids=["ties", "100 values"])
def test_the_naive_pvalue_is_asymptotic_where_that_of_r_is(values):
    results = ss.LifetimeModel(values).fit()
    expected = stats.ks_1samp(values, results.distribution.cdf, method="asymp").pvalue
    assert results.gof(draws=0)["pvalue_naive"][0] == pytest.approx(expected)


def test_a_censored_sample_has_no_naive_pvalue():
    assert ss.LifetimeModel(SAMPLES["type2"]).fit().gof(draws=0)["pvalue_naive"].isna().all()


def test_anderson_darling_of_exponential2_leaves_out_the_first_failure():
    rest = VALUES[1:] - VALUES[0]
    found = statistics(ss.LifetimeModel(VALUES, family="exponential2").fit())[1]
    assert found == pytest.approx(anderson_darling(stats.expon.cdf(rest, scale=rest.mean())))


def test_so_does_that_of_the_pareto_limit_of_burr12():
    logs = stats.expon.ppf(np.arange(8) / 8)
    results = ss.LifetimeModel(np.exp(logs), family="burr12").fit()
    assert any("degenerate" in text for text in results.warnings) and results.at_boundary
    expected = anderson_darling(stats.expon.cdf(logs[1:], scale=logs[1:].mean()))
    assert statistics(results)[1] == pytest.approx(expected, rel=1e-5)
    tied = ss.StressStrengthModel(np.exp(logs), np.exp(logs / 2), family="burr12", shared="c").fit()
    assert statistics(tied)[[1, 4]] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("family", ["weibull", "exponential2"])
@pytest.mark.parametrize("data", [*SAMPLES, "joint"])
def test_a_padded_batch_gives_what_each_data_set_gives_alone(data, family):
    given = [ss.datasets.load("fluid_joint")] if data == "joint" else [SAMPLES[data], VALUES]
    one = ss.StressStrengthModel(*given, family=family).fit().batch
    rows = simulate(one.structure, one.design, one.fit.theta, 4, streams(np.random.default_rng(2), 2))
    found = distances(Batch.of(one.structure, one.design, rows), one.structure.roles[0])
    for member in range(4):
        failed, withdrawn = rows[0].take(np.array([member]))[:2]
        values = np.concatenate([failed.values, withdrawn.values])[:, 0]
        counts = np.concatenate([failed.counts, withdrawn.counts])[:, 0].astype(int)
        sample = Sample.right_censored(values, np.arange(len(values)) < len(failed.values), counts=counts)
        assert found[:, member] == pytest.approx(statistics(ss.LifetimeModel(sample, family=family).fit()))


@EACH_SAMPLE
def test_pvalues_repeat_and_do_not_depend_on_the_unit(sample):
    table = ss.LifetimeModel(sample).fit().gof(draws=200, rng=3)
    pd.testing.assert_frame_equal(table, ss.LifetimeModel(sample).fit().gof(draws=200, rng=3))
    assert table["pvalue"].between(1 / 201, 1).all()
    if sample.scheme.fixed_failures:
        scaled = Sample(Record(sample.values * 1e6, sample.failures, sample.withdrawals), sample.scheme)
        pd.testing.assert_frame_equal(table, ss.LifetimeModel(scaled).fit().gof(draws=200, rng=3))


def test_with_nothing_to_fit_the_pvalue_is_the_classical_one():
    table = ss.LifetimeModel(VALUES, fixed={"shape": 2, "scale": 8}).fit().gof(draws=20_000)
    assert table["pvalue"][0] == pytest.approx(table["pvalue_naive"][0], abs=0.012)


def test_a_statistic_that_cannot_vary_rejects_nothing():
    assert (ss.LifetimeModel([3.0, 7.0]).fit().gof(draws=100)["pvalue"] == 1).all()


@pytest.mark.parametrize("stress", [2.0, ss.distribution("normal", mu=3, sigma=1)], ids=["load", "law"])
def test_a_known_stress_is_not_tested(stress):
    table = ss.StressStrengthModel(VALUES, stress, system=(1, 2)).fit().gof(draws=50)
    assert set(table["sample"]) == {"strength"} and table["pvalue"].notna().all()
    assert table["statistic"].to_numpy() == pytest.approx(statistics(ss.LifetimeModel(VALUES).fit()))


@pytest.mark.parametrize(
    ("sample", "family", "words"),
    [
        (VALUES[:5], "weibull", "fewer than 10 failures"),
        (np.round(stats.norm.ppf(np.arange(1, 80) / 80, 10, 2)), "normal", "share a value"),
        (Sample.type1([1.0, 2.0], n=20, limit=3.0), "weibull", "could not be fitted"),
        (SAMPLES["right, with ties"], "weibull", "censoring rule is not known"),
        ([0.0, *VALUES], "exponential", "Anderson-Darling has no p-value"),
    ],
)
def test_what_limits_a_pvalue_is_said(sample, family, words):
    assert words in " ".join(ss.LifetimeModel(sample, family=family).fit().gof(draws=200).attrs["warnings"])


def test_ordinary_data_raise_no_warning():
    assert ss.LifetimeModel(ss.datasets.load("glass")).fit().gof(draws=20).attrs["warnings"] == []


@pytest.mark.parametrize("options", [{"draws": -1}, {"draws": 2.5}, {"draws": 10**9}, {"rng": "x"}])
def test_bad_options_are_refused(options):
    with pytest.raises(ss.DataError):
        ss.LifetimeModel(VALUES).fit().gof(**options)
