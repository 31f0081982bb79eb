"""Interval-censored, pass/fail and truncated records, against values computed with SciPy and R's survreg."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import sscore as ss
from sscore.censoring import LoadSteps, PassFail, Records
from sscore.engine.reliability import Law
from sscore.families import COMPARED

GLASS = ss.datasets.load("glass").strength.values
VALUES = np.array([412, 436, 451, 467, 478, 490, 503, 511.0])
MIXED = ss.Sample.interval_censored(
    [None, 400, 430, 450, 0, 410], [400, 450, 430, None, 420, 410], [2, 5, 1, 4, 1, 1]
)
TRIALS = ss.Sample.pass_fail([400, 450, 500], [20, 20, 20], [2, 9, 17])


def fit(sample, family="weibull"):
    return ss.LifetimeModel(sample, family=family).fit()


def bound(sample, stress, **options):
    return ss.StressStrengthModel(sample, stress, **options).fit().reliability_interval(side="lower")


@pytest.mark.parametrize(
    ("sample", "params", "llf"),
    [
        (lambda: ss.datasets.load("alloy_c").strength, (73.37252, 85.503616), -147.15116),
        (lambda: ss.datasets.load("turbine").strength, (2.175780, 46.77723), -189.28719),
        (
            lambda: ss.Sample.complete(GLASS[GLASS > 28]).truncated(below=28.0),
            (6.331104, 37.41255),
            -46.657317,
        ),
    ],
    ids=["alloy_c", "turbine", "glass"],
)
def test_reference_fits(sample, params, llf):
    res = fit(sample())
    assert (*res.params, res.llf) == approx((*params, llf), rel=3e-7)
    assert res.model.loglikeobs(res.params).sum() == approx(res.llf)


def test_a_truncation_for_each_row():
    below, above = np.array([300, 420, np.nan, 440]), np.array([np.inf, 520, 470, 600])
    lower, upper = np.array([410, 450, np.nan, 480]), np.array([410, 470, 430, np.nan])
    sample = ss.Sample.from_records(Records(lower, upper, np.array([2, 3, 1, 2]), below, above))

    def minus_loglike(params):
        law = stats.norm(*params)
        seen = [law.pdf(410), law.cdf(470) - law.cdf(450), law.cdf(430), law.cdf(600) - law.cdf(480)]
        return -np.log(seen / (law.cdf(above) - law.cdf(np.nan_to_num(below, nan=-np.inf)))) @ [2, 3, 1, 2]

    best, res = (
        optimize.minimize(minus_loglike, [450, 40], method="Nelder-Mead", tol=1e-10),
        fit(sample, "normal"),
    )
    assert (*res.params, res.llf) == approx((*best.x, -best.fun), rel=1e-6)


@pytest.mark.parametrize("family", ["weibull", "normal", "gamma", "loglogistic", "gumbel"])
@pytest.mark.parametrize("width", [1e-2, 1e-4, 1e-7, 1e-11])
def test_an_interval_that_shrinks_to_a_point_gives_the_exact_values_fit(family, width):
    narrow, exact = (
        fit(ss.Sample.interval_censored(VALUES - width, VALUES + width), family),
        fit(VALUES, family),
    )
    assert (*narrow.params, *narrow.bse) == approx((*exact.params, *exact.bse), rel=1e-5)
    assert narrow.llf - 8 * np.log(2 * width) == approx(exact.llf, abs=0.03 if width < 1e-9 else 1e-5)


@pytest.mark.parametrize("family", ["weibull", "lognormal", "gumbel", "loglogistic"])
@pytest.mark.parametrize("ends", [(1, 2), (3000, 3001)])
def test_the_derivatives_of_an_interval_far_in_a_tail(family, ends):
    model = ss.LifetimeModel(
        ss.Sample.interval_censored([*VALUES, ends[0]], [*VALUES, ends[1]]), family=family
    )
    params, steps = fit(VALUES * [0.5, 0.7, 1, 1, 1, 1, 1.2, 1.4], family).params.to_numpy(), 1e-6 * np.eye(2)
    for function, derivative in ((model.loglike, model.score), (model.score, model.hessian)):
        changes = np.array([function(params * (1 + step)) - function(params * (1 - step)) for step in steps])
        assert derivative(params) == approx(changes.T / (2e-6 * params), rel=1e-5)


@pytest.mark.parametrize(
    "sample", [MIXED, TRIALS, MIXED.truncated(300, 600)], ids=["mixed", "trials", "truncated"]
)
def test_every_family_fits_and_the_default_bound_falls_with_the_load(sample):
    assert all(np.isfinite(fit(sample, family).llf) for family in set(COMPARED) - {"exponential2"})
    bounds = [bound(sample, load, family="auto").lower for load in (320, 360, 400, 440)]
    assert bounds == sorted(bounds, reverse=True) and 0.1 < bounds[-1] < bounds[0] < 1
    assert bound(pickle.loads(pickle.dumps(sample)), 400) == bound(sample, 400)


def test_a_truncation_that_may_hide_nearly_everything_leaves_a_bound_of_zero():
    # These fall off as an exponential tail does, as would those of a normal law far below the truncation.
    tail = ss.Sample.complete(400 + 30 * stats.weibull_min.ppf(np.arange(0.5, 12) / 12, 1.2)).truncated(400)
    res = ss.StressStrengthModel(tail, 350, family="normal").fit()
    limit = res.reliability_interval(side="lower", draws=99)
    assert limit.lower < 1e-9 and res.test_reliability(0.9, draws=99).pvalue > 0.05
    assert "most of the population" in " ".join(limit.warnings)


def test_exact_and_right_censored_rows_make_a_plain_sample():
    sample = ss.Sample.interval_censored([412, 436, 500], [412, 436, None], counts=[1, 2, 5])
    assert (sample.is_plain, sample.n, list(sample.failure_values)) == (True, 8, [412, 436, 436])
    assert sample.truncated() is sample


def test_one_test_load_shows_only_r_at_that_load():
    one_load = ss.Sample.pass_fail([500], [30], [1])
    assert [bound(one_load, load).lower for load in (300, 500, 600)] == approx([0.85140393, 0.85140393, 0])
    with pytest.raises(ss.DataError, match="shows only R at that load"):
        fit(one_load)
    with pytest.raises(ss.DataError, match="no finite maximum"):
        fit(ss.Sample.pass_fail([400, 500], [10, 10], [0, 10]))


def test_a_known_shape_and_one_load_give_the_exact_binomial_bound():
    assert bound(ss.Sample.pass_fail([500], [30], [3]), 500, fixed={"shape": 8}).lower == approx(
        stats.beta.ppf(0.05, 27, 4)
    )


def test_counting_and_refutation_use_only_what_is_known():
    # Ten units are known to have held 400 and two to have broken by it. Two more may have.
    check = ss.distribution_free(
        ss.Sample.interval_censored([None, 390, 400], [400, 410, 450], [2, 2, 10]), 400, alpha=0.1
    )
    assert tuple(check) == approx((stats.beta.ppf(0.05, 10, 5), stats.beta.ppf(0.95, 13, 2)))
    weak = ss.Sample.interval_censored([370, 550, 580, 610], [380, 580, 610, 640], [1, 50, 100, 49])
    assert bound(weak, 400, family="normal").blocked
    truncated = ss.distribution_free(ss.Sample.complete(VALUES).truncated(below=400), 380)
    assert tuple(truncated) == (0, 1)


def test_two_samples_of_intervals_bracket_the_exact_values_check():
    loads = VALUES - 40
    exact = ss.distribution_free(VALUES, loads)
    rounded = ss.distribution_free(ss.Sample.interval_censored(VALUES - 15, VALUES + 15), loads)
    assert rounded.estimate_range == approx(
        [((VALUES + shift)[:, None] > loads).mean() for shift in (-14.9, 15)], abs=0.01
    )
    assert rounded.lower < exact.lower < exact.upper < rounded.upper


@pytest.mark.parametrize(
    "sample",
    [
        ss.Sample.under(LoadSteps(40, [400, 450, 500]), [400, 450, 500]),
        ss.Sample.under(PassFail(40, [400, 450, 500]), [400, 450, 500]),
        TRIALS,
    ],
    ids=["steps", "pass/fail", "as observed"],
)
def test_a_scheme_simulates_the_failures_that_the_law_expects(sample):
    law = ss.distribution("weibull", shape=10, scale=480)
    rows = sample.scheme.simulate(
        Law(law.family, np.array(law.theta)[:, None]).quantile, 20_000, np.random.default_rng(1)
    )
    records = sample.records
    expected = (
        40 * law.cdf(500)
        if isinstance(sample.scheme, LoadSteps)
        else records.counts @ law.cdf(records.finite_ends)
    )
    assert (rows.n == sample.n).all() and rows.n_failures.mean() == approx(expected, abs=0.06)


@pytest.mark.parametrize("by_row", [False, True])
def test_a_truncated_sample_is_simulated_inside_its_truncation(by_row):
    sample = ss.Sample.complete(VALUES).truncated(400, 520)
    scheme = ss.Sample.from_records(sample.records).scheme if by_row else sample.scheme
    rows = scheme.simulate(
        lambda log_hazard: stats.norm(450, 60).isf(np.exp(-np.exp(log_hazard))), 500, np.random.default_rng(1)
    )
    law = stats.truncnorm(-50 / 60, 70 / 60, 450, 60)
    assert stats.kstest(rows.bounds()[0].values.ravel(), law.cdf).pvalue > 0.01


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ss.Sample.interval_censored([1, 5], [2, 4]), "record 2 runs backwards"),
        (lambda: ss.Sample.interval_censored([1, None], [2, np.inf]), "record 2 has neither"),
        (lambda: ss.Sample.interval_censored([1, 2], [2]), "2 lower ends but 1 upper"),
        (lambda: ss.Sample.interval_censored(["a"], [2]), "must be a number"),
        (lambda: ss.Sample.pass_fail([1, 2], [5, 5], [1, 6]), "record 2: 6 units failed at 2, but only 5"),
        (lambda: ss.Sample.complete(VALUES).truncated(below=420), "record 1 is 412, outside its truncation"),
        (lambda: ss.Sample.complete(VALUES).truncated(600, 300), "leaves nothing"),
        (lambda: ss.Sample.under(LoadSteps(5, "1,2"), [1.5]), "not one of the loads"),
        (lambda: LoadSteps(5, "2,1"), "rising order"),
        (lambda: fit(ss.Sample.interval_censored([-3, 1, 4], [-1, 2, 5])), "the support of the Weibull"),
    ],
)
def test_bad_records(make, words):
    with pytest.raises(ss.DataError, match=words):
        make()
