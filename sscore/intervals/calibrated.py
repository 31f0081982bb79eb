"""The likelihood root, with its law taken from a parametric bootstrap."""

from copy import deepcopy
from dataclasses import replace

import numpy as np

from sscore.engine.batch import Batch
from sscore.engine.reliability import ROUGH
from sscore.estimands import Estimand
from sscore.intervals.base import Confidence, Limits, Options
from sscore.intervals.empirical import Empirical
from sscore.intervals.profile import ProfileLikelihood, RootConfidence, profile_of
from sscore.intervals.resampling import resample
from sscore.numerics import Array, Progress

# Each tail is simulated where the root is this large: about where the usual limits fall.
_ANCHOR = 2.0


class Calibrated(ProfileLikelihood):
    """The profile interval, with the quantiles of r from refitted replicates in place of normal ones.

    The lower tail of r is simulated at the constrained maximum near the lower limit, and the upper
    tail near the upper one. Simulating at the estimates instead errs twice as often as it should on
    small Type-I samples. It needs neither a fixed number of failures nor an interior maximum.
    """

    name = "calibrated"
    title = "bootstrap-calibrated likelihood root"
    default_draws = 2_000
    caution = None

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        draws, members = self.draws(options), np.arange(batch.size)
        profile, tails = profile_of(batch, estimand), []
        # Both tails use the same random numbers, so swapping the samples mirrors the limits.
        for side, rng in enumerate((deepcopy(options.rng), options.rng)):
            anchor = profile.where_root_is(np.full(batch.size, _ANCHOR if side else -_ANCHOR), members)
            theta = np.where(np.isfinite(anchor.value), anchor.theta, batch.fit.theta)
            own = replace(options, rng=rng, progress=_half(options.progress, side))
            tails.append(Empirical(_simulate_roots(batch, estimand, theta, draws, own)))
        return RootConfidence(batch, estimand, _Spliced(*tails))


def _half(progress: Progress, side: int) -> Progress:
    return None if progress is None else lambda done, total: progress(side * total + done, 2 * total)


def _simulate_roots(batch: Batch, estimand: Estimand, theta: Array, draws: int, options: Options) -> Array:
    truth = estimand.scale.compress(estimand.working_estimate(batch, theta))

    def root(replicates: Batch, owners: Array) -> Array:
        profile = profile_of(replace(replicates, tolerance=ROUGH), estimand, precise=False)
        return profile.at(np.broadcast_to(truth[owners], replicates.size), np.arange(replicates.size)).root

    return resample(batch, theta, draws, options, root, needs_data=True)


class _Spliced(Confidence):
    """The lower half of one law and the upper half of another."""

    def __init__(self, lower: Empirical, upper: Empirical) -> None:
        self.lower, self.upper = lower, upper
        self.draws, self.failed = lower.draws, np.maximum(lower.failed, upper.failed)

    def limits(self, probabilities: Array) -> Limits:
        low, high = (np.array(law.limits(probabilities)) for law in (self.lower, self.upper))
        return Limits(*np.where(probabilities[:, None] <= 0.5, low, high))

    def probability(self, values: Array) -> Array:
        below = self.lower.probability(values)
        return np.where(below <= 0.5, below, np.maximum(self.upper.probability(values), 0.5))
