"""Posteriors of intervals, pass/fail and truncated records."""

import numpy as np
import pytest

import sscore as ss
from tests.bayes.test_against_grids import DRAWS, METHODS, assert_marginal
from tests.support.brute_force import masses
from tests.support.other_records import SAMPLES, weibull_loglike


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sampler_against_a_grid(name):
    log_shape, log_scale = np.linspace(-1, 3, 200)[:, None], np.linspace(2, 5.5, 400)
    log_prior = -0.5 * ((log_shape - 1.2) / 0.5) ** 2 - 0.5 * ((log_scale - 4) / 0.4) ** 2
    grid = masses(weibull_loglike(SAMPLES[name], np.exp(log_shape), np.exp(log_scale)) + log_prior)
    model = ss.LifetimeModel(SAMPLES[name], family="weibull")
    prior = {"shape": "lognormal(1.2,0.5)", "scale": "lognormal(4,0.4)"}
    for method in METHODS:
        post = model.posterior(prior, method=method, draws=DRAWS)
        assert_marginal(post, np.log(post.params["shape"]), log_shape, grid)
        assert_marginal(post, np.log(post.params["scale"]), log_scale, grid)
    # The expansion is approximate, but must move the maximum toward the posterior mean.
    mean, expanded = (grid * np.exp(log_shape)).sum(), model.posterior(prior, method="lindley")
    assert abs(expanded.estimate(param="shape") - mean) < abs(model.fit().params["shape"] - mean)


@pytest.mark.parametrize("name", ["steps", "screened"])
def test_the_conjugate_form_is_refused_and_auto_does_without(name):
    model = ss.LifetimeModel(SAMPLES[name], family="exponential")
    with pytest.raises(ss.NotApplicableError, match="exact and right-censored"):
        model.posterior(method="exact")
    post, log_scale = model.posterior(draws=DRAWS), np.linspace(1, 7, 600)
    grid = masses(weibull_loglike(SAMPLES[name], 1.0, np.exp(log_scale)))
    assert_marginal(post, np.log(post.params["scale"]), log_scale, grid)


def test_pass_fail_records_need_a_proper_prior_on_the_spread():
    model = ss.LifetimeModel(ss.Sample.pass_fail([30, 40, 50], [6] * 3, [1, 3, 5]), family="normal")
    assert "default-prior-replaced" in [one.code for one in model.posterior(draws=1000).warnings]
    with pytest.raises(ss.DataError, match="improper"):
        model.posterior({"sigma": "jeffreys"})
