"""A quantile is one short file, and gets every method's limits."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import sscore as ss
from sscore.bayes.methods import sample
from sscore.estimands import RELIABILITY, free_parameters
from sscore.estimands.quantile import Quantile
from sscore.families import FAMILIES
from sscore.intervals import METHODS
from sscore.intervals.base import Options
from sscore.intervals.parameters import PARAMETER_METHODS
from sscore.numerics import jets
from sscore.study.methods import Methods
from sscore.study.scoring import Quantity, Scores
from tests.support.exact_laws import params_for
from tests.support.studies import small

VALUES = np.array([412.0, 436, 451, 467, 478, 490, 503, 511])
TYPE_2 = ss.Sample.type2(VALUES, n=12)
TYPED = ss.Family.from_cdf("1 - exp(-(x/s)**k)", params={"k": (0, np.inf), "s": (0, np.inf)})


def lower_bound(fit, estimand, method, draws=None):
    confidence = METHODS[method].confidence(fit.batch, estimand, Options(np.random.default_rng(1), draws))
    return confidence.limits(np.array([0.05])).values.item()


def quantile_of(data, family, p=0.1):
    fit = ss.LifetimeModel(data, family=family).fit()
    return fit, Quantile(fit.model.structure, "sample", p)


@pytest.mark.parametrize("p", [1e-6, 0.1, 0.999])
@pytest.mark.parametrize("name", [*FAMILIES, TYPED, ss.Family.from_scipy("weibull_min")])
def test_its_derivatives_are_those_of_the_quantile_function(name, p):
    structure = ss.LifetimeModel(VALUES, family=name).structure
    params = params_for(name if name in FAMILIES else "weibull", 3.0, 0.4, np.random.default_rng(0))
    theta, estimand = structure.working(np.array(params)[:, None]), Quantile(structure, "sample", p)

    def derivatives(at):
        return jets.dense(estimand.working(structure, jets.variables(at), 0.0), len(at))

    value, gradient, hessian = derivatives(theta)
    law = ss.distribution(name, **dict(zip(structure.names, params, strict=True)))
    assert estimand.scale.value(value) == approx(law.ppf(p), rel=1e-9)
    for slot, step in enumerate(1e-4 * np.eye(len(theta))[:, :, None]):
        above, below = derivatives(theta + step), derivatives(theta - step)
        assert gradient[slot] == approx((above[0] - below[0]) / 2e-4, rel=1e-5, abs=1e-6)
        assert hessian[slot] == approx((above[1] - below[1]) / 2e-4, rel=1e-3, abs=1e-4)


def test_the_profile_bound_is_where_the_likelihood_has_fallen_far_enough():
    fit, estimand = quantile_of(TYPE_2, "weibull")
    bound = lower_bound(fit, estimand, "profile")

    def minus_loglike(shape):
        law = stats.weibull_min(shape, scale=bound / (-np.log(0.9)) ** (1 / shape))
        return -law.logpdf(VALUES).sum() - 4 * law.logsf(VALUES[-1])

    lowest = optimize.minimize_scalar(minus_loglike, bounds=(2, 30), method="bounded").fun
    assert 2 * (fit.llf + lowest) == approx(stats.chi2.ppf(0.9, 1), rel=1e-5)


@pytest.mark.parametrize("family", ["weibull", TYPED])
@pytest.mark.parametrize(("p", "exact"), [(0.1, 365.09140), (0.01, 256.03282)])
def test_rstar_is_close_to_the_exact_conditional_bound(family, p, exact):
    assert lower_bound(*quantile_of(TYPE_2, family, p), "rstar") == approx(exact, rel=0.01)


@pytest.mark.parametrize("method", ["gpq", "boot-t", "calibrated"])
def test_simulated_bounds_of_a_normal_quantile_are_the_noncentral_t_bound(method):
    n, spread = len(VALUES), VALUES.std(ddof=1)
    factor = stats.nct.ppf(0.95, n - 1, stats.norm.ppf(0.9) * np.sqrt(n)) / np.sqrt(n)
    bound = lower_bound(*quantile_of(VALUES, "normal"), method, draws=20_000)
    assert bound == approx(VALUES.mean() - factor * spread, abs=0.05 * spread)


def test_the_percentile_bound_is_a_percentile_of_the_resampled_quantiles():
    fit, estimand = quantile_of(TYPE_2, "weibull")
    shapes, scales = fit.bootstrap(999, rng=1)[2].T
    resampled = np.sort(stats.weibull_min.ppf(0.1, shapes, scale=scales))
    assert lower_bound(fit, estimand, "boot-percentile", draws=999) == approx(resampled[49])


def test_the_posterior_bound_under_the_invariant_prior_is_the_exact_one():
    fit, estimand = quantile_of(TYPE_2, "weibull")
    posteriors = sample(fit.batch, "jeffreys", method="quadrature", draws=100_000)
    assert posteriors.limits(estimand, side="lower")[0].item() == approx(365.09140, abs=1.0)
    assert posteriors.probability(estimand, np.array([365.09140])).item() == approx(0.05, abs=0.003)


@pytest.mark.parametrize(
    "method", ["auto", "exact", "boot-percentile", "calibrated", "gpq", "profile", "rstar"]
)
def test_a_bound_on_a_quantile_is_one_on_r_at_that_load(method):
    bound = lower_bound(*quantile_of(TYPE_2, "weibull"), method, draws=999)
    against_load = ss.StressStrengthModel(TYPE_2, bound).fit()
    tolerance = 0.02 if method == "calibrated" else 1e-4
    assert lower_bound(against_load, RELIABILITY, method, draws=999) == approx(np.log(9), abs=10 * tolerance)


def test_a_study_scores_it():
    study = small(family="weibull", truth={"shape": 3, "scale": 2}, schemes="type2:12:8", intervals="rstar")
    (cell,), methods = study._cells, Methods(study._settings)
    batch, scores = (
        cell.scenario.sample(cell.design, 2000, np.random.default_rng(3)).batches[0],
        Scores([], "two-sided"),
    )
    quantity = Quantity(Quantile(batch.structure, "strength", 0.1), stats.weibull_min.ppf(0.1, 3, scale=2))
    methods._score(batch, Options(np.random.default_rng(1)), [quantity], ["rstar"], METHODS, scores)
    coverage = scores.tally["strength.quantile(0.1)", "interval", "rstar", "coverage"]
    assert coverage.mean == approx(0.95, abs=0.015)


@pytest.mark.parametrize("family", ["weibull", "exponential2"])
def test_a_parameters_limits_and_tests_agree(family):
    fit, tails = ss.LifetimeModel(TYPE_2, family=family).fit(), np.array([0.1])
    for parameter in free_parameters(fit.model.structure):
        confidence = PARAMETER_METHODS["log-wald"].confidence(fit.batch, parameter, Options(None))
        assert confidence.probability(confidence.limits(tails).values[0]) == approx(tails)
