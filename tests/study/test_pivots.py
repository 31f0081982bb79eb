"""Estimates that are drawn from their known law, against those of simulated and refitted samples."""

import numpy as np
import pytest
from scipy import stats

from sscore.estimands import RELIABILITY
from sscore.intervals.base import Options
from sscore.intervals.pivots import has_pivots
from sscore.intervals.resampling import resample
from tests.support.studies import small


@pytest.mark.parametrize(
    "change",
    [
        {"family": "exponential2", "truth": {"strength.loc": 1, "stress.loc": 0, "scale": 2}},
        {"family": "exponential2", "truth": {"loc": 1, "scale": 2}, "model": {"fixed": {"stress.loc": 1}}},
        {"family": "ogee", "truth": {"shape": 0.3, "rate": 2}, "model": {"fixed": {"rate": 2}}},
        {"family": "weibull", "truth": {"shape": 40, "scale": 9}, "model": {"fixed": {"shape": 40}}},
        {"family": ["rayleigh", "exponential"], "truth": {"scale": 3}, "schemes": "first_failure:2,0,1:3"},
        {"family": ["exponential2", "fixed_load"], "truth": {"loc": 1, "scale": 2, "load": 1.5}},
    ],
)
def test_pivots_have_the_law_of_refitted_samples(change):
    (cell,) = small(**change)._cells
    assert has_pivots(cell.scenario.models[0], cell.design)
    rng = np.random.default_rng(3)
    batch = cell.scenario.sample(cell.design, 2, rng).batches[0]

    def statistic(replicates, owners):
        theta = replicates.fit.theta
        return np.vstack(
            [theta, RELIABILITY.estimate(replicates), RELIABILITY.working_error(replicates, theta)]
        )

    drawn, refitted = (
        resample(batch, batch.fit.theta, 4000, Options(rng), statistic, needs_data=needs).reshape(-1, 4000)
        for needs in (False, True)
    )
    for one, other in zip(drawn, refitted, strict=True):
        # An error that is the same for every replicate differs only by rounding.
        assert np.allclose(one, other, rtol=1e-3) or stats.ks_2samp(one, other, method="asymp").pvalue > 1e-4


@pytest.mark.parametrize(
    "change",
    [
        {"schemes": "type1:10:2"},
        {"model": {"shared": "scale"}},
        {"model": {"family": "weibull"}},
        {"model": {"family": "exponential2", "fixed": {"scale": 1}}},
    ],
)
def test_other_models_have_none(change):
    (cell,) = small(**change)._cells
    assert not has_pivots(cell.scenario.models[0], cell.design)
