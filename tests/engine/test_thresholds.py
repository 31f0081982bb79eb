"""Fitting the families that begin at a threshold."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import sscore as ss
from sscore.engine.fit import fit
from sscore.engine.likelihood import Likelihood
from sscore.engine.structure import Structure
from sscore.families import FAMILIES
from sscore.families.offset import Offset
from sscore.numerics.rows import Rows
from tests.support.thresholds import ALLOY, LEFT_SKEWED, STRENGTH, STRESS

SCIPY = {
    "weibull3": lambda shape, scale, loc: stats.weibull_min(shape, loc, scale),
    "lognormal3": lambda mu, sigma, loc: stats.lognorm(sigma, loc, np.exp(mu)),
    "exponential2": stats.expon,
}
TRUTHS = {"weibull3": (2.2, 10, 50), "lognormal3": (2.2, 0.45, 50), "exponential2": (50.6, 8)}


def fitted(sample, family, **options):
    return ss.LifetimeModel(sample, family=family, **options).fit()


@pytest.mark.parametrize(
    ("family", "params", "llf"),
    [
        ("weibull3", [1.320152, 93.26415, 92.99275], -363.942863),
        ("lognormal3", [4.502227, 0.612774, 72.0290], -364.211940),
    ],
)
def test_the_alloy(family, params, llf):
    results = fitted(ALLOY, family)
    assert list(results.params) == approx(params, rel=1e-6)
    assert results.llf == approx(llf, abs=1e-6)
    assert not results.warnings


@pytest.mark.parametrize("family", ["weibull3", "lognormal3"])
@pytest.mark.parametrize(("unit", "offset"), [(1e-9, 0), (1e12, 0), (1, -500), (1, 1e7)])
def test_units_and_offsets_do_not_matter(family, unit, offset):
    plain, moved = (
        ss.StressStrengthModel(STRENGTH * a + b, 52 * a + b, family=family).fit()
        for a, b in ((1, 0), (unit, offset))
    )
    assert (moved.params["strength.loc"] - offset) / unit == approx(plain.params["strength.loc"], rel=1e-6)
    assert moved.log_odds == approx(plain.log_odds, rel=1e-5)
    assert moved.reliability_interval().lower == approx(plain.reliability_interval().lower, rel=1e-5)


@pytest.mark.parametrize(("family", "limit"), [("weibull3", "sev"), ("lognormal3", "normal")])
def test_a_threshold_that_runs_away_gives_the_limiting_law(family, limit):
    three, two = (ss.StressStrengthModel(LEFT_SKEWED, 80, family=one).fit() for one in (family, limit))
    assert three.params["strength.loc"] == -np.inf
    assert (three.llf, three.log_odds) == approx((two.llf, two.log_odds), abs=1e-4)
    assert three.reliability_se == approx(two.reliability_se, rel=1e-3)
    (warning,) = (one for one in three.warnings if one.code == "boundary-fit")
    assert "loc goes to -infinity" in warning
    assert limit in warning


def test_a_shape_below_one_has_no_fit():
    values = 5 + np.random.default_rng(0).weibull(0.6, 40)
    with pytest.raises(ss.FitError, match=r"stress: .* no interior maximum.* shape is below 1"):
        ss.StressStrengthModel(STRENGTH, values, family="weibull3").fit()
    assert fitted(values, "weibull3", fixed={"loc": 5}).params["shape"] < 1


def test_a_failure_must_lie_above_a_fixed_threshold():
    with pytest.raises(ss.DataError, match="at the fixed loc"):
        fitted([1.0, 2.0, 4.0], "weibull3", fixed={"loc": 1})


@pytest.mark.parametrize("options", [{"shared": "shape"}, {"shared": "loc"}, {"fixed": {"shape": 2}}])
def test_tied_models_are_at_a_maximum(options):
    results = ss.StressStrengthModel(STRENGTH, STRESS + 8, family="weibull3", **options).fit()
    assert results.model.score(results.params) == approx(0, abs=1e-6)
    assert np.linalg.eigvalsh(results.model.information(results.params)).min() > 0


def test_a_threshold_is_not_shared_with_a_location():
    with pytest.raises(ss.DataError, match="only with one of those two"):
        ss.StressStrengthModel(STRENGTH, STRESS, family=("weibull3", "gumbel"), shared="loc")


def _records(kind, values):
    """Lower and upper ends, and the range outside which no unit could be seen."""
    steps = 2 * np.floor(values / 2)
    if kind == "steps":
        return steps, steps + 2, -np.inf, np.inf
    if kind == "pass/fail":
        loads = np.resize([52.0, 55, 58, 62, 68], len(values))
        failed = values <= loads
        return np.where(failed, -np.inf, loads), np.where(failed, loads, np.inf), -np.inf, np.inf
    if kind == "mixed":
        low = values < 54
        return (
            np.where(low, -np.inf, np.minimum(values, 66)),
            np.select([low, values > 66], [54, np.inf], values),
            -np.inf,
            np.inf,
        )
    if kind == "truncated steps":
        return steps[values < 70], steps[values < 70] + 2, 40.0, 70.0
    return values[values < 70], values[values < 70], 40.0, 70.0


@pytest.mark.parametrize("kind", ["steps", "pass/fail", "mixed", "truncated", "truncated steps"])
@pytest.mark.parametrize("family", SCIPY)
def test_inexact_records_agree_with_scipy(family, kind):
    lower, upper, below, above = _records(kind, SCIPY[family](*TRUTHS[family]).rvs(300, random_state=2))
    sample, exact = ss.Sample.interval_censored(lower, upper), lower == upper
    results = fitted(sample.truncated(below=below, above=above) if np.isfinite(below) else sample, family)

    def loss(params):
        law = SCIPY[family](*params)
        with np.errstate(all="ignore"):
            seen = np.log(np.where(exact, law.pdf(upper), law.cdf(upper) - law.cdf(lower)))
            total = (seen - np.log(law.cdf(above) - law.cdf(below))).sum()
        return -total if np.isfinite(total) else 1e9

    start = np.array(TRUTHS[family]) - (0.5 if family == "exponential2" else 0)
    best = optimize.minimize(
        loss, start, method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-9, "maxfev": 3000}
    )
    assert results.llf == approx(-loss(results.params), abs=1e-8)
    assert results.llf == approx(-best.fun, abs=1e-6)
    assert list(results.params) == approx(best.x, rel=1e-3)
    assert np.isfinite(results.gof(draws=0)["statistic"]).all()


@pytest.mark.parametrize("family", SCIPY)
def test_a_batch_of_inexact_records_fits_as_each_does_alone(family):
    law = ss.distribution(family, **dict(zip(FAMILIES[family].parameter_names, TRUTHS[family], strict=True)))
    steps = 2 * np.floor(law.rvs((60, 5), rng=4) / 2)
    batch = fit(Likelihood.of(Structure.of([family]), [Rows.of(steps, steps + 2, np.ones((60, 1)))]))
    alone = [fitted(ss.Sample.interval_censored(one, one + 2), family).llf for one in steps.T]
    assert list(batch.loglike) == approx(alone, abs=1e-7)


def test_a_batch_too_long_for_one_piece_keeps_each_members_threshold():
    fixed = {"loc": 0.0}
    structure = ss.StressStrengthModel(STRENGTH, 60.0, family="weibull3", fixed=fixed).structure
    thresholds = np.linspace(40, 55, 5000)
    held = Structure(
        (Offset(structure.families[0], thresholds), structure.families[1]),
        structure.sources,
        structure.names,
        structure.parameters,
        structure.system,
    )
    theta = structure.working(np.tile([[2.2], [10.0]], len(thresholds)))
    law = stats.weibull_min(2.2, thresholds, 10)
    assert held.log_odds(theta) == approx(law.logsf(60) - law.logcdf(60))
