"""Every sampler against brute force, on data of every awkward kind."""

import numpy as np
import pytest
from scipy import special, stats

import sscore as ss
from tests.support.brute_force import LAWS, loglike, masses

METHODS = ["quadrature", "importance", "mcmc"]
DRAWS = 6000
FEW = ss.Sample.progressive([3.1, 4.9, 6.0, 8.8, 9.3, 14.2], removals=[1, 0, 2, 0, 0, 3])
LOWER = ss.Sample.type2([1.2, 2.0, 3.7, 4.4, 6.1], n=7)
TIGHT = ss.Sample.complete([98.7, 99.2, 99.6, 99.9, 100.1, 100.4, 100.9, 101.8])


def assert_mean(values, weights, expected, spread):
    """Within 6% of a posterior standard deviation, which is 3.5 Monte Carlo errors."""
    assert weights @ values == pytest.approx(expected, abs=0.06 * spread)


def assert_marginal(post, values, grid_values, grid_masses):
    mean = (grid_masses * grid_values).sum()
    spread = np.sqrt((grid_masses * (grid_values - mean) ** 2).sum())
    assert_mean(values, post.weights, mean, spread)
    assert np.sqrt(post.weights @ (values - mean) ** 2) == pytest.approx(spread, rel=0.07)


def log_default_prior(family, log_shape):
    return (
        -np.logaddexp(0, {"ogee": 1, "poisson_exponential": -1}[family] * log_shape)
        if family in ("ogee", "poisson_exponential")
        else 0
    )


@pytest.mark.parametrize(
    ("family", "sample", "log_shapes", "log_seconds"),
    [
        ("weibull", FEW, (-3, 2.5, 150), (0, 14, 500)),
        ("gamma", FEW, (-4, 4, 150), (-3, 22, 300)),
        ("generalized_exponential", FEW, (-4, 6, 150), (-25, 1, 400)),
        ("ogee", FEW, (-9, 14, 300), (-17, 0.5, 300)),
        ("poisson_exponential", FEW, (-15, 7, 200), (-5, 1, 150)),
        ("generalized_exponential", TIGHT, (5, 350, 900), (-3, 1.3, 1500)),
        ("ogee", TIGHT, (-330, -4, 900), (-3, 1.2, 1500)),
    ],
)
def test_one_sample_under_the_default_prior(family, sample, log_shapes, log_seconds):
    log_shape, log_second = np.linspace(*log_shapes)[:, None], np.linspace(*log_seconds)
    grid = masses(
        loglike(LAWS[family], sample, log_shape, np.exp(log_second)) + log_default_prior(family, log_shape)
    )
    for method in METHODS:
        post = ss.LifetimeModel(sample, family=family).posterior(method=method, draws=DRAWS)
        assert not post.warnings
        assert_marginal(post, np.log(post.params.iloc[:, 0]), log_shape, grid)
        assert_marginal(post, np.log(post.params.iloc[:, 1]), log_second, grid)


@pytest.mark.parametrize("method", METHODS)
def test_burr_between_its_two_plateaus(method):
    log_c, log_k, log_scale = np.ix_(
        np.linspace(-2.5, 5, 50), np.linspace(-7, 8, 50), np.linspace(-2, 12, 150)
    )

    def law(x, c, k, scale):
        log_sf = -k * np.logaddexp(0, c * np.log(x / scale))
        return np.log(c * k / x) - np.logaddexp(0, -c * np.log(x / scale)) + log_sf, log_sf

    prior = 2 * log_k - 4 * np.logaddexp(0, log_k) - log_c**2 / 2
    grid = special.softmax(loglike(law, FEW, *map(np.exp, (log_c, log_k, log_scale))) + prior)
    post = ss.LifetimeModel(FEW, family="burr12").posterior(
        {"c": "lognormal(0,1)"}, method=method, draws=DRAWS
    )
    for name, values in {"c": log_c, "k": log_k, "scale": log_scale}.items():
        assert_marginal(post, np.log(post.params[name]), values, grid)


@pytest.mark.parametrize("method", METHODS)
def test_a_plateau_ten_thousand_wide_is_counted(method):
    strength, stress = (
        ss.Sample.complete([7.9, 8.6, 9.3, 9.9, 10.6, 11.8, 13.5]),
        ss.Sample.complete([6.9, 7.5, 8.1, 9.2, 10.9]),
    )
    log_shape, log_rate, vague = np.arange(-30, 13, 0.1)[:, None], np.linspace(-4.5, 1, 120), 1e-4
    prior = np.exp(vague * (log_shape - np.exp(log_shape))) * 0.1
    # Below the grid the likelihood is level, and the prior's mass there is known.
    prior[0] = np.exp(vague * -29.95) / vague
    each = [
        prior * np.exp(loglike(LAWS["poisson_exponential"], one, log_shape, np.exp(log_rate)))
        for one in (strength, stress)
    ]
    totals, on_plateau = (
        [one.sum(axis=0) for one in each],
        [one[log_shape[:, 0] < -9].sum(axis=0) for one in each],
    )
    whole = totals[0] @ totals[1]
    expected = on_plateau[0] @ totals[1] / whole, totals[0] @ on_plateau[1] / whole
    assert 0.1 < min(expected) < max(expected) < 0.95

    post = ss.PoissonExponentialModel(strength, stress).posterior(
        ss.priors.Gamma(vague, vague), method=method, draws=DRAWS
    )
    shares = post.weights @ (np.log(post.params[["strength.shape", "stress.shape"]]) < -9)
    assert shares.to_numpy() == pytest.approx(expected, abs=0.03)
    assert_marginal(post, np.log(post.params["rate"]), log_rate, totals[0] * totals[1] / whole)
    assert sum("plateau" in text for text in post.warnings) == 2


@pytest.mark.parametrize("method", METHODS)
def test_two_modes_of_a_shared_mean(method):
    first, second = (
        np.array([9.6, 9.9, 10.0, 10.2, 10.5, 10.1]),
        np.array([29.5, 29.9, 30.1, 30.2, 30.6, 29.8]),
    )
    mu = np.linspace(0, 40, 8001)
    # With 1/sigma priors each sigma integrates out, and leaves a power of the sum of squares.
    grid = masses(sum(-3 * np.log(((one[:, None] - mu) ** 2).sum(axis=0)) for one in (first, second)))
    post = ss.StressStrengthModel(first, second, family="normal", shared="mu").posterior(
        method=method, draws=DRAWS
    )
    assert 0.1 < grid[mu < 20].sum() < 0.9
    assert post.weights @ (post.params["mu"] < 20) == pytest.approx(grid[mu < 20].sum(), abs=0.03)


@pytest.mark.parametrize("method", METHODS)
def test_r_with_a_shared_shape(method):
    log_shape, one, other = np.ix_(np.linspace(-2, 2, 60), np.linspace(0.5, 7, 130), np.linspace(-1, 6, 140))
    grid = special.softmax(
        sum(
            loglike(LAWS["weibull"], *pair)
            for pair in [(FEW, log_shape, np.exp(one)), (LOWER, log_shape, np.exp(other))]
        )
    )
    post = ss.StressStrengthModel(FEW, LOWER, shared="shape").posterior(method=method, draws=DRAWS)
    log_odds = np.exp(log_shape) * (one - other)
    assert_marginal(post, post.log_odds, log_odds, grid)
    tolerance = 2e-4 if method == "quadrature" else 4 * post.estimate().mc_error
    assert post.estimate() == pytest.approx((grid * special.expit(log_odds)).sum(), abs=tolerance)


@pytest.mark.parametrize("method", METHODS)
def test_a_threshold_with_early_censoring_against_another_family(method):
    strength = ss.Sample.right_censored(
        [4.0, 5.5, 6.1, 7.9, 8.4, 11.0, 15.2], [False, True, True, True, True, True, True]
    )
    model = ss.StressStrengthModel(strength, LOWER, family=("exponential2", "gamma"))
    post = model.posterior({"loc": "normal(3,2)"}, method=method, draws=DRAWS)
    loc, log_scale = np.arange(5.49, -8, -0.02)[:, None], np.linspace(-1, 6, 100)

    def law(x, loc, scale):
        return stats.expon.logpdf(x, loc, scale), stats.expon.logsf(x, loc, scale)

    grid = special.softmax(loglike(law, strength, loc, np.exp(log_scale)) + stats.norm.logpdf(loc, 3, 2))
    assert_marginal(post, post.params["strength.loc"], loc, grid)
    assert_marginal(post, np.log(post.params["strength.scale"]), log_scale, grid)


@pytest.mark.parametrize("method", METHODS)
def test_a_tiny_failure_probability_against_a_fixed_load(method):
    """Under the default prior, the normal's credible bound is the classical noncentral t bound."""
    values, load = TIGHT.values, 88.0
    post = ss.StressStrengthModel(TIGHT, load, family="normal").posterior(
        method=method, draws=20_000 if method != "mcmc" else DRAWS
    )
    bound, root = post.interval(side="lower"), np.sqrt(len(values))
    assert 1e-16 < bound.failure_upper < 1e-10
    margin = -special.ndtri(bound.failure_upper)
    observed = root * (values.mean() - load) / values.std(ddof=1)
    assert stats.nct.sf(observed, len(values) - 1, root * margin) == pytest.approx(0.05, abs=0.008)


@pytest.mark.parametrize("method", ["exact", *METHODS])
def test_a_system(method):
    post = ss.StressStrengthModel(FEW, LOWER, family="exponential", system=(2, 3)).posterior(
        method=method, draws=DRAWS
    )
    rng = np.random.default_rng(0)
    rates = [
        rng.gamma(one.n_failures, 1 / (one.values @ (one.failures + one.withdrawals)), 400_000)
        for one in (FEW, LOWER)
    ]
    ratio = rates[0] / rates[1]
    assert post.estimate() == pytest.approx(np.mean(3 / (1 + 2 * ratio) - 2 / (1 + 3 * ratio)), abs=0.006)


def test_a_formula_family_with_a_bounded_parameter():
    family = ss.Family.from_cdf(
        "(1 + a)*(1 - exp(-b*x)) - a*(1 - exp(-b*x))**2",
        params={"a": (-1, 1), "b": (0, np.inf)},
        support=(0, np.inf),
    )
    a, log_b = np.arange(-0.99, 1, 0.02)[:, None], np.linspace(-6, 0, 150)

    def law(x, a, b):
        left = np.exp(-b * x)
        return np.log(b * left * (1 - a + 2 * a * left)), np.log(left * (1 - a + a * left))

    grid = special.softmax(loglike(law, FEW, a, np.exp(log_b)))
    post = ss.LifetimeModel(FEW, family=family).posterior(draws=DRAWS)
    assert_marginal(post, post.params["a"], a, grid)
    assert_marginal(post, np.log(post.params["b"]), log_b, grid)
