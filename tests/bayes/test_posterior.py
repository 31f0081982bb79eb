"""What a user gets from ``model.posterior``."""

import pickle

import numpy as np
import pytest
from scipy import optimize, special, stats

import sscore as ss
from sscore.bayes import methods, plug_in
from sscore.engine.batch import Batch, simulate
from sscore.estimands import RELIABILITY, free_parameters
from sscore.families import FAMILIES
from sscore.numerics.batches import streams
from tests.support.exact_laws import SHIFTED

STRENGTH, STRESS = np.array([4.1, 5.9, 6.4, 8.8, 9.3, 14.2]), np.array([1.2, 2.0, 3.7, 4.4, 6.1])


@pytest.fixture(scope="module")
def exponential():
    return ss.ExponentialModel(STRENGTH, STRESS).posterior()


@pytest.mark.parametrize("family", FAMILIES)
def test_the_default_does_not_depend_on_the_units(family):
    fixed = {"loc": 0} if family in SHIFTED else None
    posts = [
        ss.StressStrengthModel(STRENGTH * unit, STRESS * unit, family=family, fixed=fixed).posterior(
            draws=1000
        )
        for unit in (1e-6, 1e9)
    ]
    assert posts[0].estimate() == pytest.approx(posts[1].estimate(), abs=1e-3)
    assert not posts[0].warnings


def test_parameter_estimates_and_risks_in_closed_form(exponential):
    total, failures = STRENGTH.sum(), len(STRENGTH)
    law, name = stats.invgamma(failures, scale=total), "strength.scale"
    mean, stein = exponential.estimate(param=name), exponential.estimate("stein", param=name)
    assert (mean, mean.risk, mean.mc_error) == pytest.approx((law.mean(), law.var(), 0))
    assert (stein, stein.risk) == pytest.approx(
        (total / failures, np.log(failures) - special.digamma(failures))
    )
    linex = exponential.estimate("linex", c=0.5, param=name)
    assert linex == pytest.approx(-2 * np.log(law.expect(lambda x: np.exp(-x / 2))))
    assert linex.risk == pytest.approx((law.mean() - linex) / 2)
    assert exponential.interval("equal-tailed", param=name) == pytest.approx(law.interval(0.95), rel=0.03)


def test_the_exact_hpd_interval_has_equal_density_at_its_ends(exponential):
    law = stats.f(2 * len(STRESS), 2 * len(STRENGTH), scale=STRENGTH.mean() / STRESS.mean())

    def density(r):
        return law.pdf(r / (1 - r)) / (1 - r) ** 2

    lower, upper = exponential.interval(alpha=0.1)
    assert law.cdf(upper / (1 - upper)) - law.cdf(lower / (1 - lower)) == pytest.approx(0.9)
    assert upper == pytest.approx(
        optimize.brentq(lambda r: density(r) - density(lower), 0.8, 0.999), abs=1e-5
    )


@pytest.mark.parametrize("method", ["exact", "quadrature", "importance"])
def test_a_tiny_failure_probability_keeps_its_digits(method):
    post = ss.ExponentialModel(STRENGTH * 1e20, STRESS).posterior(method=method)
    mean = STRESS.sum() / (len(STRESS) - 1) * len(STRENGTH) / (STRENGTH.sum() * 1e20)
    for loss in ("squared", "linex", "stein"):
        assert special.expit(-post.estimate(loss).log_odds) / mean == pytest.approx(1, rel=0.02)
    assert 0.01 < post.interval().failure_lower / mean < 1 < post.interval().failure_upper / mean < 5


@pytest.mark.parametrize("method", ["quadrature", "importance"])
def test_a_mean_that_rests_on_a_remote_tail_is_warned_of(method):
    model = ss.StressStrengthModel(100 + np.arange(12.0), 0.0, family="normal")
    assert "far tail" in model.posterior(method=method).estimate().warnings[0]


def test_the_monte_carlo_error_is_the_spread_between_seeds():
    model = ss.StressStrengthModel(STRENGTH, STRESS, shared="shape")
    posts = [model.posterior(draws=1000, rng=seed) for seed in range(25)]
    estimates, bounds = [post.estimate() for post in posts], [post.interval(side="lower") for post in posts]
    assert np.std(estimates) == pytest.approx(np.mean([one.mc_error for one in estimates]), rel=0.4)
    assert np.std([one.lower for one in bounds]) == pytest.approx(
        np.mean([one.mc_error[0] for one in bounds]), rel=0.4
    )


@pytest.mark.parametrize("method", ["exact", "importance"])
def test_expectations_that_do_not_exist(method):
    post = ss.ExponentialModel([1.0, 4.0], [2.0]).posterior(method=method)
    for options in (
        {"loss": "stein"},
        {"param": "stress.scale"},
        {"param": "strength.scale", "loss": "linex", "c": -0.01},
    ):
        with pytest.raises(ss.NotApplicableError, match="does not exist"):
            post.estimate(**options)
    assert post.estimate(param="strength.scale").risk == np.inf
    assert "stress.scale has no finite posterior mean" in str(post.summary())


def test_a_remote_divergence_is_named_and_left_out_by_every_method():
    model = ss.StressStrengthModel(ss.datasets.load("jute_progressive"))
    means = [
        model.posterior(method=method).estimate(param="stress.scale")
        for method in ("quadrature", "importance")
    ]
    assert means[0] == pytest.approx(means[1], rel=0.02)
    assert all("is infinite" in one.warnings[0] for one in means)


@pytest.mark.parametrize(
    ("family", "strength", "prior"),
    [
        ("poisson_exponential", STRENGTH, "jeffreys"),
        ("poisson_exponential", STRENGTH + 100, "gamma(0,1e-4)"),
        ("ogee", STRENGTH, "jeffreys"),
        ("burr12", STRENGTH, "jeffreys"),
        ("exponential", [3.0], "flat"),
        ("normal", [3.0, 4.0], "flat"),
    ],
)
def test_an_improper_posterior_is_refused(family, strength, prior):
    with pytest.raises(ss.DataError, match="posterior is improper"):
        ss.LifetimeModel(strength, family=family).posterior(prior)


def test_a_remotely_improper_posterior_is_warned_of():
    post = ss.OGEEModel(ss.datasets.load("glass_pair")).posterior("jeffreys", draws=2000)
    assert "posterior is improper" in post.warnings[0]


def test_the_default_is_made_proper_for_one_failure():
    post = ss.LifetimeModel(ss.Sample.type1([3.0], n=8, limit=5)).posterior(draws=2000)
    assert post.priors["shape"].proper
    assert "is used instead" in post.warnings[0]


def test_a_prior_in_the_wrong_units_is_warned_of():
    post = ss.StressStrengthModel(STRENGTH * 1000, STRESS).posterior("gamma(2,1)", draws=2000)
    assert len(post.warnings) == 1
    assert "overrules the data: gamma(2,1) holds strength.scale" in post.warnings[0]


def test_methods_that_do_not_apply_name_those_that_do():
    model = ss.StressStrengthModel(STRENGTH, STRESS, family="burr12", shared="c")
    with pytest.raises(ss.NotApplicableError, match="at most 3") as caught:
        model.posterior(method="quadrature")
    assert {"importance", "mcmc"} <= set(caught.value.applicable)
    early = ss.Sample.right_censored(STRENGTH, [False, *[True] * 5])
    assert "censored before" in ss.LifetimeModel(early, family="exponential2").posterior_methods()["exact"]
    assert "inverse gamma" in ss.ExponentialModel(STRENGTH, STRESS).posterior_methods("gamma(2,1)")["exact"]
    with pytest.raises(ss.NotApplicableError, match="estimates only"):
        ss.ExponentialModel(STRENGTH, STRESS).posterior(method="lindley").interval()


@pytest.mark.parametrize(
    ("family", "fixed", "prior"),
    [
        ("rayleigh", None, "flat"),
        ("weibull", {"shape": 3.0}, None),
        ("burr12", {"c": 2.0, "scale": 5.0}, "gamma(2,3)"),
        ("exponential2", {"loc": 1.0}, "inverse_gamma(2,3)"),
    ],
)
def test_other_conjugate_models_agree_with_quadrature(family, fixed, prior):
    model = ss.StressStrengthModel(STRENGTH, STRESS, family=family, fixed=fixed)
    exact, grid = (model.posterior(prior, method=method) for method in ("exact", "quadrature"))
    assert exact.estimate() == pytest.approx(grid.estimate(), abs=1e-6)
    assert exact.interval(side="lower").lower == pytest.approx(grid.interval(side="lower").lower, abs=0.004)


def test_lindleys_error_falls_with_the_square_of_the_sample_size():
    errors = []
    for copies in (4, 16):
        model = ss.StressStrengthModel(np.tile(STRENGTH, copies), np.tile(STRESS, copies), shared="shape")
        errors.append(
            np.subtract(
                *(
                    model.posterior({"shape": "gamma(2,1)"}, method=method).estimate()
                    for method in ("lindley", "quadrature")
                )
            )
        )
    assert errors[0] / errors[1] == pytest.approx(16, rel=0.25)


def test_the_plug_in_interval_has_the_bootstrap_spread():
    post = ss.OGEEModel(STRENGTH, STRESS, rate=0.05).posterior()
    centre, found = post.plug_in(), post.plug_in_interval(alpha=0.2, draws=2000)
    resampled = special.expit(centre.log_odds + np.log(stats.f(12, 10).ppf(np.arange(0.0005, 1, 0.001))))
    assert tuple(found) == pytest.approx(stats.norm(centre, resampled.std()).interval(0.8), abs=0.01)


@pytest.mark.parametrize(
    "options", [{"method": "nuts"}, {"draws": 5}, {"draws": 10**9}, {"rng": -1}, {"prior": "gamma"}]
)
def test_bad_options(options):
    with pytest.raises(ss.DataError):
        ss.ExponentialModel(STRENGTH, STRESS).posterior(**options)


def test_bad_questions(exponential):
    for ask in (
        lambda: exponential.estimate("absolute"),
        lambda: exponential.estimate("linex", c=0),
        lambda: exponential.estimate(param="shape"),
        lambda: exponential.interval("central"),
        lambda: exponential.interval(alpha=95),
        lambda: exponential.probability(1.5),
    ):
        with pytest.raises(ss.DataError):
            ask()


def test_it_repeats_pickles_and_cancels():
    model, calls = ss.StressStrengthModel(STRENGTH, STRESS), []
    post = model.posterior(draws=1000, progress=lambda done, total: calls.append(done / total))
    assert calls == sorted(calls) and calls[-1] == 1
    assert str(pickle.loads(pickle.dumps(post)).summary()) == str(model.posterior(draws=1000).summary())
    assert pickle.loads(pickle.dumps(post.estimate())).risk == post.estimate().risk
    with pytest.raises(ZeroDivisionError):
        model.posterior(method="mcmc", progress=lambda done, total: 1 / 0)


@pytest.mark.parametrize("method", ["auto", "quadrature", "mcmc", "lindley"])
def test_a_batch_gives_each_data_set_its_own_posterior(method):
    model = ss.GeneralizedExponentialModel(
        ss.JointSample.type2([1, 2, 3, 4, 5, 6.0], [True, False] * 3, n_strength=6, n_stress=6)
    )
    theta, rng = np.log([[3.0], [0.7], [2.0], [1.5]]), np.random.default_rng(4)
    batch = Batch.of(
        model.structure, model.design, simulate(model.structure, model.design, theta, 30, streams(rng, 2))
    )
    found = methods.sample(batch, "gamma(3,2)", method=method, draws=600)
    estimates, usable = special.expit(found.estimate(RELIABILITY)), batch.fit.usable
    assert 0 < usable.sum() < 30
    assert np.isnan(estimates[~usable]).all()
    for member in np.flatnonzero(usable)[:3]:
        alone = methods.sample(
            batch.take(np.array([member])), "gamma(3,2)", method="lindley" if method == "lindley" else "auto"
        )
        assert estimates[member] == pytest.approx(
            special.expit(alone.estimate(RELIABILITY)[0]), abs=0.03, nan_ok=method == "lindley"
        )
    if method != "lindley":
        assert np.array_equal(np.isfinite(found.limits(RELIABILITY)).all(axis=0), usable)
        limits = [found.limits(parameter) for parameter in free_parameters(model.structure)]
        assert np.array_equal(np.isfinite(limits).all(axis=(0, 1)), usable)


def test_the_plug_in_interval_on_a_batch():
    model, rng = ss.OGEEModel(STRENGTH, STRESS, rate=0.05), np.random.default_rng(0)
    data = simulate(model.structure, model.design, np.zeros((2, 1)), 5, streams(rng, 2))
    found = methods.sample(Batch.of(model.structure, model.design, data))
    lower, upper = plug_in.bootstrap_limits(found, 0.2, "two-sided", 100, rng)
    assert special.expit(lower) + special.expit(upper) == pytest.approx(
        2 * special.expit(RELIABILITY.estimate(found.batch))
    )


def test_a_target_that_r_equals_exactly_is_met():
    post = ss.StressStrengthModel(STRENGTH, STRESS, family="lognormal", shared="mu").posterior(draws=1000)
    assert (post.probability(0.5), post.probability(0.51)) == pytest.approx((1, 0), abs=1e-12)


def test_parameters_beyond_floating_point_leave_r_alone():
    """So far from zero, the generalized exponential is the Gumbel law."""
    model = ss.GeneralizedExponentialModel(STRENGTH + 1e4, STRESS + 1e4, shared="rate")
    post = model.posterior()
    gumbel = ss.StressStrengthModel(STRENGTH, STRESS, family="gumbel", shared="scale")
    # The Jacobian turns 1/θ priors on both shapes and the rate into scale⁻³.
    assert post.estimate() == pytest.approx(
        gumbel.posterior({"scale": "inverse_gamma(2,0)"}).estimate(), abs=0.004
    )
    assert "beyond floating point" in post.warnings[0]
