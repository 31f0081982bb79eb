"""The likelihood root, with its law taken from a parametric bootstrap."""

from copy import deepcopy
from dataclasses import replace

import numpy as np

from sscore.engine.batch import Batch
from sscore.engine.reliability import ROUGH
from sscore.estimands import Estimand
from sscore.intervals.base import Confidence, Limits, Method, Options
from sscore.intervals.combined import Spliced
from sscore.intervals.empirical import Empirical
from sscore.intervals.profile import ProfileLikelihood, RootConfidence, profile_of
from sscore.intervals.resampling import resample
from sscore.numerics import Array, Progress

# Each tail is simulated where the root is this large: about where the usual limits fall.
_ANCHOR = 2.0
#: The method refuses when a larger share of a tail's replicates has no fit.
MOST_FAILED = 0.2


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

    def screening(self, batch: Batch, estimand: Estimand) -> Method | None:
        return None

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        draws, members, profile = self.draws(options), np.arange(batch.size), profile_of(batch, estimand)
        tails = []
        # Both tails use the same random numbers, so swapping the samples mirrors the limits.
        for side, rng in enumerate((deepcopy(options.rng), options.rng)):
            anchor = profile.where_root_is(np.full(batch.size, _ANCHOR if side else -_ANCHOR), members)
            theta = np.where(np.isfinite(anchor.value), anchor.theta, batch.fit.theta)
            own = replace(options, rng=rng, progress=_half(options.progress, side))
            tails.append(_Roots(_simulate_roots(batch, estimand, theta, draws, own)))
        return _Calibrated(batch, estimand, *tails)


class _Roots(Empirical):
    """Simulated roots. Those that failed are no random share, so with many of them there is no law."""

    def _refused(self, answer: Array) -> Array:
        return np.where(self.failed > MOST_FAILED * self.draws, np.nan, answer)

    def limits(self, probabilities: Array) -> Limits:
        values, error = super().limits(probabilities)
        return Limits(self._refused(values), error)

    def probability(self, values: Array) -> Array:
        return self._refused(super().probability(values))


class _Calibrated(RootConfidence):
    def __init__(self, batch: Batch, estimand: Estimand, lower: _Roots, upper: _Roots) -> None:
        super().__init__(batch, estimand, Spliced(lambda: lower, lambda: upper))
        self.draws, self.failed = lower.draws, np.maximum(lower.failed, upper.failed)

    def behind(self, probability: float) -> Confidence:
        return self.pivot.behind(probability)


def _half(progress: Progress, side: int) -> Progress:
    return None if progress is None else lambda done, total: progress(side * total + done, 2 * total)


def _simulate_roots(batch: Batch, estimand: Estimand, theta: Array, draws: int, options: Options) -> Array:
    truth = estimand.scale.compress(estimand.working_estimate(batch, theta))

    def root(replicates: Batch, owners: Array) -> Array:
        profile = profile_of(replace(replicates, tolerance=ROUGH), estimand, precise=False)
        return profile.at(np.broadcast_to(truth[owners], replicates.size), np.arange(replicates.size)).root

    return resample(batch, theta, draws, options, root, needs_data=True)
