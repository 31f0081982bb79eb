"""Studies against figures that were computed without the package."""

import numpy as np
import pytest
from scipy import integrate, stats

import sscore as ss
from tests.support.studies import assert_near, figure


# ML mean and MSE, BLU mean and MSE, GPQ length and coverage, ML percentile length and coverage.
@pytest.mark.parametrize(
    ("m", "loc", "reliability", "expected"),
    [
        (5, 1, 0.3033, (0.2638, 0.0244, 0.2947, 0.0213, 0.533, 0.950, 0.466, 0.822)),
        (5, 2, 0.5, (0.4995, 0.0309, 0.4996, 0.0236, 0.543, 0.954, 0.598, 0.891)),
        (10, 1, 0.3033, (0.2835, 0.0120, 0.2989, 0.0111, 0.394, 0.946, 0.379, 0.885)),
        (15, 3, 0.6967, (0.7097, 0.0079, 0.6994, 0.0075, 0.329, 0.947, 0.323, 0.906)),
    ],
)
def test_two_parameter_exponential_cells(m, loc, reliability, expected):
    settings = {
        "family": "exponential2",
        "truth": {"strength.loc": loc, "stress.loc": 2, "scale": 2},
        "schemes": f"progressive:2*{m}",
        "parameters": False,
    }
    points = ss.Study(**settings, estimators=["mle", "blu"], replications=20_000).run(jobs=1)
    limits = ss.Study(**settings, intervals=["gpq", "boot-percentile"], replications=2000, draws=999).run(
        jobs=1
    )
    assert points.cells.loc[1, "reliability"] == pytest.approx(reliability, abs=5e-5)
    rows = [figure(points, method, measure) for method in ("mle", "blu") for measure in ("mean", "mse")]
    rows += [
        figure(limits, method, one) for method in ("gpq", "boot-percentile") for one in ("length", "coverage")
    ]
    # The expected values were simulated too, and are printed to three or four places.
    for row, value, slack in zip(rows, expected, [1e-3, 1e-4] * 2 + [2e-3, 5e-3] * 2, strict=True):
        assert_near(row, value, slack)


@pytest.fixture(scope="module")
def exponential():
    """Six failures of mean 3 against four of mean 1, so R = 3/4 and odds(R̂)/3 is F(12, 8)."""
    return ss.Study(
        family="exponential",
        truth={"strength.scale": 3, "stress.scale": 1},
        schemes="type2:10:6/progressive:5,0,0,1",
        estimators=["mle", "umvue"],
        losses=["squared", "linex:2", "stein"],
        intervals=["exact", "logit"],
        parameter_intervals="log-wald",
        replications=20_000,
    ).run(jobs=1)


def expectation(function):
    return integrate.quad(lambda f: function(3 * f / (1 + 3 * f)) * stats.f.pdf(f, 12, 8), 0, np.inf)[0]


@pytest.mark.parametrize(
    ("measure", "term"),
    [
        ("mean", lambda r: r),
        ("bias", lambda r: r - 0.75),
        ("mse", lambda r: (r - 0.75) ** 2),
        ("risk:linex:2", lambda r: np.exp(2 * (r - 0.75)) - 2 * (r - 0.75) - 1),
        ("risk:stein", lambda r: r / 0.75 - np.log(r / 0.75) - 1),
    ],
)
def test_exact_moments_of_the_exponential_and_their_monte_carlo_errors(exponential, measure, term):
    row, mean = figure(exponential, "mle", measure), expectation(term)
    assert_near(row, mean)
    assert row.mc_error == pytest.approx(
        np.sqrt(expectation(lambda r: (term(r) - mean) ** 2) / 20_000), rel=0.1
    )


def test_exact_coverage_of_the_exponential(exponential):
    for measure, value in (("coverage", 0.95), ("lower_too_high", 0.025), ("upper_too_low", 0.025)):
        assert_near(figure(exponential, "exact", measure), value)
    reach = np.exp(stats.norm.ppf(0.975) * np.sqrt(1 / 6 + 1 / 4))
    assert_near(figure(exponential, "logit", "lower_too_high"), stats.f.sf(reach, 12, 8))
    assert_near(figure(exponential, "logit", "upper_too_low"), stats.f.cdf(1 / reach, 12, 8))
    length = expectation(lambda r: r / (r + (1 - r) / reach) - r / (r + (1 - r) * reach))
    assert_near(figure(exponential, "logit", "length"), length)
    assert_near(figure(exponential, "umvue", "bias"), 0)


def test_exact_figures_of_the_exponential_scale(exponential):
    assert_near(figure(exponential, "mle", "mse", "strength.scale"), 9 / 6)
    assert_near(figure(exponential, "mle", "rmse", "stress.scale"), 1 / 2)
    below = stats.gamma.cdf(4 * np.exp(-stats.norm.ppf(0.975) / 2), 4)
    assert_near(figure(exponential, "log-wald", "upper_too_low", "stress.scale"), below)


def test_conjugate_bayes_estimates_of_the_scale():
    results = ss.Study(
        family="exponential",
        truth={"scale": 3},
        schemes="type2:10:6",
        estimators="bayes",
        losses=["squared", "stein"],
        priors={"a": "inverse_gamma(2, 3)", "b": "jeffreys"},
        replications=400,
        draws=200,
    ).run(jobs=1)
    # The posterior is InverseGamma(a + 6, b + T), and E[T] = 18.
    for method, mean in (
        ("squared (a)", 21 / 7),
        ("stein (a)", 21 / 8),
        ("squared (b)", 18 / 5),
        ("stein (b)", 3),
    ):
        assert_near(figure(results, f"bayes:{method}", "mean", "stress.scale"), mean)
