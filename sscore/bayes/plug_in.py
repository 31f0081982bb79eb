"""The bootstrap normal interval around the plug-in Bayes estimate, as in Mohamed and Reda (2022)."""

import numpy as np
from scipy import special

from sscore.bayes import methods
from sscore.bayes.batch import PosteriorBatch
from sscore.bayes.estimate import influence_on
from sscore.bayes.existence import Expectations
from sscore.engine.batch import Batch
from sscore.estimands.scales import LogOdds
from sscore.intervals.base import Options
from sscore.intervals.bootstrap import normal_about
from sscore.intervals.resampling import resample
from sscore.intervals.result import both_ends, tail_probabilities
from sscore.numerics import Array, Progress, jets


def influence(posteriors: PosteriorBatch, theta: Array, loss: str, c: float) -> Array:
    """How much each draw of one data set moves R at the estimates ``theta``, to first order."""
    structure = posteriors.batch.structure
    estimates = structure.natural(theta)
    moving = [
        one.working(value) for one, value in zip(structure.parameters, jets.variables(estimates), strict=True)
    ]
    log_odds, gradient, _ = jets.dense(structure.log_odds(moving), len(theta))
    each = [
        influence_on(draws[0], value, loss, c)
        for draws, value in zip(structure.natural(posteriors.theta), estimates[:, 0], strict=True)
    ]
    return special.expit(log_odds) * special.expit(-log_odds) * (gradient * each).sum(axis=0)


def replicates(posteriors: PosteriorBatch, draws: int, rng: np.random.Generator, progress: Progress) -> Array:
    """The plug-in log odds of data sets simulated at the posterior means, ``(B, draws)``."""
    batch, priors = posteriors.batch, posteriors.priors

    def statistic(again: Batch, _: Array) -> Array:
        order = ["lindley"] if posteriors.expansion else methods.check_method("auto", again, priors)
        return methods.run(again, priors, order[:1], methods.MIN_DRAWS, rng, None).plug_in()

    theta = batch.structure.working(posteriors.parameter_estimates())
    return resample(batch, theta, draws, Options(rng, progress=progress), statistic, needs_data=True)


def normal_limits(log_odds: Array, resampled: Array, alpha: float, side: str) -> Array:
    """R ± z·(bootstrap standard deviation), cut off at 0 and 1, as log odds ``(2, B)``."""
    limits = normal_about(LogOdds(), log_odds, resampled).limits(tail_probabilities(alpha, side))
    return np.array(both_ends(limits.values, side))


def bootstrap_limits(
    posteriors: PosteriorBatch, alpha: float, side: str, draws: int, rng: np.random.Generator
) -> Array:
    """The interval for each data set of a batch, as log odds ``(2, B)``."""
    centre = Expectations(posteriors).plug_in()[0]
    return normal_limits(centre, replicates(posteriors, draws, rng, None), alpha, side)
