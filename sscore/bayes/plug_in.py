"""The bootstrap normal interval around the plug-in Bayes estimate, as in Mohamed and Reda (2022)."""

import numpy as np
from scipy import special

from sscore.bayes import methods
from sscore.bayes.batch import PosteriorBatch
from sscore.bayes.estimate import influence_on
from sscore.bayes.existence import Expectations
from sscore.engine.batch import Batch
from sscore.intervals.base import Options
from sscore.intervals.resampling import resample
from sscore.intervals.result import both_ends, tail_probabilities
from sscore.numerics import Array, Progress, jets, quiet


def influence(posteriors: PosteriorBatch, theta: Array, loss: str, c: float) -> Array:
    """How much each draw of one data set moves R at the estimates ``theta``, to first order."""
    structure = posteriors.batch.structure
    estimates = structure.natural(theta)
    moving = [
        one.working(value) for one, value in zip(structure.parameters, jets.variables(estimates), strict=True)
    ]
    log_odds, gradient, _ = jets.dense(structure.log_odds(moving), len(theta))
    each = [
        influence_on(posteriors.values(slot)[0], value, loss, c) for slot, value in enumerate(estimates[:, 0])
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


@quiet
def normal_limits(log_odds: Array, resampled: Array, alpha: float, side: str) -> Array:
    """R ± z·(bootstrap standard deviation), cut off at 0 and 1, as log odds ``(2, B)``."""
    scores = special.ndtri(tail_probabilities(alpha, side))[:, None]
    smaller = special.expit(np.where(log_odds > 0, -1, 1)[:, None] * resampled)
    count = np.isfinite(smaller).sum(axis=1)
    squares = np.nansum((smaller - np.nansum(smaller, axis=1, keepdims=True) / count[:, None]) ** 2, axis=1)
    change = scores * np.where(count > 1, np.sqrt(squares / (count - 1)), np.nan)
    chance, complement = special.expit(log_odds) + change, special.expit(-log_odds) - change
    return np.array(both_ends(np.log(np.maximum(chance, 0)) - np.log(np.maximum(complement, 0)), side))


def bootstrap_limits(
    posteriors: PosteriorBatch, alpha: float, side: str, draws: int, rng: np.random.Generator
) -> Array:
    """The interval for each data set of a batch, as log odds ``(2, B)``."""
    centre = Expectations(posteriors).plug_in()[0]
    return normal_limits(centre, replicates(posteriors, draws, rng, None), alpha, side)
