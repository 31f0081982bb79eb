"""Bands and the plot against the load say what the tables say."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

import sscore as ss
from sscore import plots
from sscore.analysis import figures
from tests.plots.test_plots import assert_readable, line

STRENGTH = ss.Sample.type2([412, 436, 451, 467, 478, 490, 503, 511], n=12)
PROOF = ss.Sample.type1([340, 420], n=60, limit=500)
STRESS = np.array([288, 301, 315, 322, 330, 341, 356, 362, 375, 398])


def edges(figure):
    return [one.get_data() for one in figure.axes[0].lines if one.get_gid() == "confidence"]


@pytest.mark.parametrize("family", ["weibull", "auto"])
def test_a_band_is_the_quantiles_interval(family):
    life = ss.LifetimeModel(STRENGTH, family=family).fit()
    figure = plots.cdf(life, quantiles=[0.001])
    (lower, p), (upper, _) = edges(figure)
    assert (p[0], lower[0], upper[0]) == approx((0.001, *life.quantile_interval(0.001)))
    assert (lower[75], upper[75]) == approx(tuple(life.quantile_interval(p[75])), rel=3e-3)
    assert figure.axes[0].get_xlim()[0] < lower[0]
    assert not edges(plots.cdf(life, confidence=False))


def test_the_probability_plot_reaches_down_to_the_load():
    results = ss.StressStrengthModel(STRENGTH, 250).fit()
    figure = plots.probability(results, quantiles=[0.1])
    ax, ((lower, heights), _) = figure.axes[0], edges(figure)
    assert stats.gumbel_l.cdf(heights[0]) == approx(results.failure_probability)
    assert lower[0] == approx(results.quantile_interval(results.failure_probability).lower)
    assert ax.get_xlim()[0] < 250 and ax.get_ylim()[0] < heights[0]
    assert_readable(figure)


@pytest.mark.parametrize(
    ("strength", "stress", "system"),
    [(STRENGTH, STRESS, (1, 1)), (STRENGTH, 300, (2, 3)), (PROOF, 350, (1, 1)), (PROOF, STRESS, (1, 1))],
)
def test_the_curves_at_each_load_are_those_of_the_scaled_stress(strength, stress, system):
    figure = plots.load(ss.StressStrengthModel(strength, stress, system=system).fit(), target=0.9)
    drawn = np.asarray if "log-odds" in figure.axes[0].get_ylabel() else special.expit
    (places, bounds), (_, estimates) = line(figure, "lower bound"), line(figure, "Estimate")
    for end in (0, -1):
        scaled = places[end] * stress if np.ndim(stress) else places[end]
        results = ss.StressStrengthModel(strength, scaled, system=system).fit()
        expected = results.reliability_interval(side="lower").log_odds_lower, results.log_odds
        assert (bounds[end], estimates[end]) == approx(drawn(expected), rel=1e-4)
    assert_readable(figure)


def test_an_outcome_has_the_plot_once_it_has_a_load_factor():
    outcome = ss.Analysis(STRENGTH, family="weibull", known_stress=300, target=0.9).run()
    assert "load" not in figures.available(outcome)
    outcome.part("design_values")
    assert line(figures.draw(outcome, "load"), "Largest load, 365")[0] == approx(365.09, abs=0.005)
