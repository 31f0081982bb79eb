"""Batched fits, limiting fits, and R with its derivatives."""

from math import comb

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import sscore as ss
from sscore.censoring import Separate, Type1, Type2
from sscore.engine.batch import Batch, simulate
from sscore.engine.fit import Status
from sscore.engine.structure import Structure
from sscore.numerics import jets
from sscore.numerics.batches import streams
from tests.support.exact_laws import PARAMETERS, params_for, product_law
from tests.support.examples import type2_sample, weibull_pair

NAMES = list(PARAMETERS)


def simulated(family, params, scheme, size):
    structure, design = Structure.of([family]), Separate((scheme,))
    theta = structure.working(np.array(params, dtype=float)[:, None])
    data = simulate(structure, design, theta, size, streams(np.random.default_rng(1), 1))
    return Batch.of(structure, design, data), data[0]


@pytest.mark.parametrize("name", NAMES)
def test_a_batch_gives_each_data_set_its_own_answer(name):
    params = params_for(name, 5.0, 0.6, np.random.default_rng(0))
    limit = float(product_law(name, params).ppf(0.25))
    batch, rows = simulated(name, params, Type1(10, limit), 60)
    assert list(batch.fit.status == Status.NO_FAILURES) == list(rows.failed.total == 0)
    assert np.isnan(batch.fit.theta[:, ~batch.fit.usable]).all()
    for member in np.flatnonzero(batch.fit.usable)[:5]:
        failures = rows.failed.values[rows.failed.counts[:, member] > 0, member]
        alone = ss.LifetimeModel(ss.Sample.type1(failures, 10, limit), family=name).fit()
        assert alone.llf == approx(batch.fit.loglike[member], abs=1e-7)


@pytest.mark.parametrize(
    ("name", "params"), [("burr12", (2, 2, 3)), ("ogee", (1, 1)), ("poisson_exponential", (2, 3))]
)
def test_limiting_fits_are_common_and_all_usable(name, params):
    batch, _ = simulated(name, params, Type2(30, 20), 300)
    assert batch.fit.usable.all()
    assert (batch.fit.status == Status.BOUNDARY).mean() > 0.02


@pytest.mark.parametrize(
    ("name", "limit", "at_limit"),
    [
        ("ogee", "exponential", {"shape": np.inf, "rate": 0}),
        ("poisson_exponential", "exponential", {"shape": 0}),
    ],
)
def test_a_boundary_fit_is_the_limiting_family(name, limit, at_limit):
    samples = [
        type2_sample(ss.distribution("weibull", shape=0.6, scale=scale), 15, 20, 3) for scale in (9, 2)
    ]
    fit, simpler = (ss.StressStrengthModel(*samples, family=family).fit() for family in (name, limit))
    assert (fit.llf, fit.reliability) == approx((simpler.llf, simpler.reliability), abs=1e-7)
    assert fit.reliability_se == approx(simpler.reliability_se, rel=1e-3)
    for parameter, value in at_limit.items():
        assert fit.params[f"stress.{parameter}"] == value
        assert np.isnan(fit.bse[f"stress.{parameter}"])
    assert fit.at_boundary
    assert "no finite maximum" in str(fit.summary(draws=50))


@pytest.mark.parametrize("shared", [None, "c"])
def test_burr_tends_to_the_weibull_with_its_c_intact(shared):
    jute = ss.datasets.load("jute_progressive")
    burr = ss.StressStrengthModel(jute, family="burr12", shared=shared).fit()
    weibull = ss.StressStrengthModel(jute, family="weibull", shared=shared and "shape").fit()
    assert burr.llf == approx(weibull.llf, abs=1e-6)
    assert list(burr.params[np.isfinite(burr.params)]) == approx(
        list(weibull.params.filter(like="shape")), rel=1e-4
    )


def test_a_shape_beyond_floating_point_still_gives_r():
    samples = [
        type2_sample(ss.distribution("gumbel", loc=loc, scale=0.5), 15, 20, seed)
        for loc, seed in ((1001, 1), (1000, 2))
    ]
    fit, gumbel = (
        ss.StressStrengthModel(*samples, family=name).fit() for name in ("generalized_exponential", "gumbel")
    )
    assert any("beyond floating point" in text for text in fit.warnings)
    assert (fit.llf, fit.reliability) == approx((gumbel.llf, gumbel.reliability), abs=1e-7)
    assert tuple(fit.reliability_interval()) == approx(tuple(gumbel.reliability_interval()), abs=1e-4)


@pytest.mark.parametrize("name", NAMES)
def test_units_change_nothing(name):
    small, large = (ss.StressStrengthModel(*weibull_pair(unit), family=name).fit() for unit in (1e-9, 1e9))
    assert small.log_odds == approx(large.log_odds, abs=1e-6)
    assert small.llf - large.llf == approx(24 * np.log(1e18), abs=1e-6)


@pytest.mark.parametrize("system", [None, (2, 3)])
@pytest.mark.parametrize("index", range(14))
def test_the_derivatives_of_r_match_differences(index, system):
    names, rng = (NAMES[index], NAMES[(3 * index + 4) % 14]), np.random.default_rng(index)
    structure = Structure.of(names, system=system)
    params = [*params_for(names[0], 3.0, 0.3, rng), *params_for(names[1], 2.0, 0.5, rng)]
    theta, step = structure.working(np.array(params)[:, None]), 1e-4 * np.eye(len(params))
    _, gradient, hessian = jets.dense(structure.log_odds(jets.variables(theta)), len(theta))
    above, below = (
        jets.dense(structure.log_odds(jets.variables(theta + sign * step)), len(theta)) for sign in (1, -1)
    )
    assert gradient[:, 0] == approx((above[0] - below[0]) / 2e-4, rel=1e-5, abs=1e-5)
    if not structure.thresholds:
        assert hessian[..., 0] == approx((above[1] - below[1]) / 2e-4, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("poisson_exponential", (1e-9, 2), (3e-9, 2)),
        ("poisson_exponential", (4e-3, 2), (7.0, 2)),
        ("poisson_exponential", (1e15, 2), (0.5, 2)),
        ("exponential2", (30, 2), (1, 0.7)),
        ("exponential2", (1, 5), (2, 0.1)),
        ("ogee", (1e-8, 3), (0.2, 3)),
        ("generalized_exponential", (9, 3), (0.2, 3)),
        ("burr12", (2, 0.3, 5), (2, 4, 5)),
        ("frechet", (3, 40), (3, 2)),
        ("normal", (10, 0.5), (1, 1)),
    ],
)
def test_closed_forms_match_quadrature(name, first, second, monkeypatch):
    laws = product_law(name, first), product_law(name, second)
    closed = ss.failure_probability(*laws)
    monkeypatch.setattr(type(laws[0].family), "log_odds", lambda *_: None)
    assert closed == approx(ss.failure_probability(*laws), rel=1e-8, abs=0)


def test_scipy_laws_are_accepted():
    assert ss.failure_probability(stats.weibull_min(20, scale=900), stats.norm(300, 30)) == approx(
        1.4586478917e-9, rel=1e-8, abs=0
    )
    assert ss.reliability(stats.uniform(0, 2), stats.uniform(0, 1)) == approx(0.75, rel=1e-8)
    with pytest.raises(ss.DataError, match="strength must be a distribution"):
        ss.reliability([1, 2], stats.norm())


@pytest.mark.parametrize(("s", "k"), [(1, 1), (1, 3), (2, 4), (3, 3), (4, 9)])
def test_a_system_of_exponentials_has_its_closed_form(s, k):
    strength, stress = (ss.distribution("exponential", scale=scale) for scale in (3.0, 2.0))
    terms = (
        comb(k, i) * comb(k - i, j) * (-1) ** j / (1 + (i + j) * 2 / 3)
        for i in range(s, k + 1)
        for j in range(k - i + 1)
    )
    assert ss.reliability(strength, stress, system=(s, k)) == approx(sum(terms), rel=1e-9)


def test_a_redundant_system_keeps_its_digits():
    strength = ss.distribution("weibull", shape=5, scale=100)
    assert ss.failure_probability(strength, 10.0, system=(1, 4)) == approx(
        strength.cdf(10.0) ** 4, rel=1e-10, abs=0
    )
    exact = integrate.quad(lambda x: strength.cdf(x) ** 4 * stats.norm.pdf(x, 10, 1), 0, 25, epsabs=0)[0]
    stress = ss.distribution("normal", mu=10, sigma=1)
    assert ss.failure_probability(strength, stress, system=(1, 4)) == approx(exact, rel=1e-8, abs=0)
