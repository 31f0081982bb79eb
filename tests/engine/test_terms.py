"""Every kind of observation is one term, which the fit, the intervals and the posterior all go through."""

from types import SimpleNamespace

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from sscore.censoring import LoadSteps, Separate, Type1
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.estimands import FreeParameter
from sscore.estimands.reliability import Reliability
from sscore.families import get_family
from sscore.intervals import METHODS
from sscore.intervals.base import Options
from sscore.numerics.rows import Points, Rows
from sscore.numerics.terms import Below, Between

EXACT, ABOVE, BELOW = [3.1, 4.4, 5.0, 6.2], [5.5, 7.0], [3.0, 3.5]
BETWEEN = np.array([[2.5, 4.0], [4.0, 6.0], [6.0, 9.0]])
LAWS = {
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "normal": stats.norm,
    "logistic": stats.logistic,
    "sev": stats.gumbel_l,
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
}


def column(values):
    return np.array(values, dtype=float).reshape(-1, 1)


def points(values):
    return Points(column(values), np.ones((len(values), 1)))


def term(kind, *ends, count=1):
    return kind(*map(column, ends), counts=np.full((len(ends[0]), 1), float(count)))


MIXED = Rows(points(EXACT), points(ABOVE), (term(Below, BELOW), term(Between, *BETWEEN.T)))
TRUNCATED = MIXED.truncated(1.0, np.inf)


def loglike(law, floor):
    between = np.log(np.diff(law.cdf(BETWEEN))).sum()
    below = np.log(law.cdf(BELOW) - law.cdf(floor)).sum()
    return law.logpdf(EXACT).sum() + law.logsf(ABOVE).sum() + below + between - 11 * law.logsf(floor)


@pytest.mark.parametrize("truncated", [False, True])
@pytest.mark.parametrize("name", LAWS)
def test_the_fit_is_the_maximum_of_scipys_likelihood(name, truncated):
    rows = TRUNCATED if truncated else MIXED
    structure = Structure.of([name])
    fit = Batch.of(structure, None, [rows]).fit

    def objective(params):
        return -loglike(LAWS[name](*params), 1.0 if truncated else -np.inf)

    params = structure.natural(fit.theta)[:, 0]
    best = optimize.minimize(
        objective, 1.1 * params, method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-12}
    )
    assert params == approx(best.x, rel=1e-5)
    assert fit.loglike.item() == approx(-best.fun, rel=1e-10)
    assert (rows.n.item(), rows.n_failures.item()) == (11, 9)


@pytest.mark.parametrize("ends", [(-40.0, -39.0), (39.0, 40.0), (-0.5, 2.0)])
def test_an_interval_keeps_its_digits_in_both_tails(ends):
    with mp.workdps(600):
        exact = float(mp.log(mp.ncdf(ends[1]) - mp.ncdf(ends[0])))
    standard = [np.zeros(1), np.zeros(1)]
    with np.errstate(all="ignore"):
        assert term(Between, *column(ends)).total(get_family("normal"), standard) == approx(exact, rel=1e-12)


def test_narrow_intervals_give_the_limits_of_exact_values():
    values, structure = np.array(EXACT), Structure.of(["weibull"])
    narrow = Rows(points(EXACT[:1]), points(ABOVE), (term(Between, values[1:] - 1e-3, values[1:] + 1e-3),))
    exact, rounded = (
        METHODS["rstar"].confidence(
            Batch.of(structure, Separate((Type1(6, 7.0),)), [rows]), FreeParameter(structure, 0), None
        )
        for rows in (Rows(points(EXACT), points(ABOVE)), narrow)
    )
    tails = np.array([0.05, 0.95])
    assert rounded.limits(tails).values == approx(exact.limits(tails).values, rel=0.02)


def test_a_scheme_of_inspections_can_be_bootstrapped():
    def inspect(quantiles, size, streams):
        lower = np.floor(quantiles[0](np.log(streams[0].standard_exponential((200, size)))))
        return (Rows(points([]), points([]), (Between(lower, lower + 1, counts=np.ones((200, 1))),)),)

    design = SimpleNamespace(
        simulate=inspect, likely_width=lambda _: 200, fixed_failures=False, rule=lambda _: LoadSteps(200, [0])
    )
    structure, rng = Structure.of(["normal"]), np.random.default_rng(2)
    batch = Batch.of(structure, design, inspect([lambda h: stats.norm.isf(np.exp(-np.exp(h)))], 1, [rng]))
    resampled, wald = (
        METHODS[name]
        .confidence(batch, FreeParameter(structure, 0), Options(rng, 2000))
        .limits(np.array([0.05]))
        for name in ("boot-percentile", "wald")
    )
    assert resampled.values == approx(wald.values, abs=0.01)


def test_any_number_of_named_samples_share_the_engine():
    groups = {"A": [5.0, 6, 7, 9], "B": [4.0, 4.5, 6], "stress": [1.0, 2, 2.5, 4]}
    structure = Structure.of(dict.fromkeys(groups, "normal"), shared="sigma")
    batch = Batch.of(structure, None, [Rows(points(values), points([])) for values in groups.values()])
    sigma = np.sqrt(sum(len(values) * np.var(values) for values in groups.values()) / 11)
    assert structure.names == ("A.mu", "B.mu", "stress.mu", "sigma")
    for name in "AB":
        margin = (np.mean(groups[name]) - np.mean(groups["stress"])) / (sigma * np.sqrt(2))
        estimand = Reliability(strength=name)
        assert estimand.scale.natural(estimand.estimate(batch)) == approx(stats.norm.cdf(margin))
