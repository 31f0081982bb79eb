"""The likelihood root, with its law taken from a parametric bootstrap."""

import numpy as np

from sscore.engine.batch import Batch
from sscore.intervals.base import Confidence, Options
from sscore.intervals.empirical import Empirical
from sscore.intervals.profile import ProfileLikelihood, RootConfidence, compress, reliability_profile
from sscore.intervals.resampling import resample
from sscore.numerics import Array


class Calibrated(ProfileLikelihood):
    """The profile interval, with the quantiles of r from refitted replicates in place of normal ones.

    It needs neither a fixed number of failures nor an interior maximum.
    """

    name = "calibrated"
    title = "bootstrap-calibrated likelihood root"
    default_draws = 2_000
    caution = None

    def confidence(self, batch: Batch, options: Options) -> Confidence:
        truth = compress(batch.log_odds)

        def root(replicates: Batch, owners: Array) -> Array:
            profile = reliability_profile(replicates, precise=False)
            return profile.at(
                np.broadcast_to(truth[owners], replicates.size), np.arange(replicates.size)
            ).root

        roots = resample(batch, batch.fit.theta, self.draws(options), options, root, needs_data=True)
        return RootConfidence(batch, Empirical(roots))
