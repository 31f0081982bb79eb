"""P-values from repeating each data set's own test under its fitted law, and refitting."""

from typing import NamedTuple

import numpy as np

from sscore.engine.batch import Batch
from sscore.gof.distances import distances, tested_samples
from sscore.intervals.base import Options
from sscore.intervals.resampling import resample
from sscore.numerics import Array

# A replicate this close to the data's statistic ties with it. With as many parameters as failures
# the statistic is a constant, and rounding must not decide the p-value.
_TIE = 1e-6


class FitTests(NamedTuple):
    """Statistics and p-values, ``(tested samples, tests, B)``, and the replicates with no fit, ``(B,)``."""

    statistics: Array
    pvalues: Array
    failed: Array


def fit_tests(batch: Batch, options: Options) -> FitTests:
    """Test every data set of a batch: p = (1 + replicates at least as far)/(1 + replicates).

    The p-value is NaN where nothing was simulated, or the statistic is not finite.
    """
    samples = tested_samples(batch)

    def statistics(fitted: Batch) -> Array:
        return np.array([distances(fitted, sample, batch) for sample in samples])

    observed = statistics(batch)
    farther, valid = np.zeros(observed.shape), np.zeros(observed.shape)

    def tally(replicates: Batch, owners: Array) -> Array:
        # Only counts are kept, so memory does not grow with the draws.
        simulated = statistics(replicates)
        starts = np.flatnonzero(np.diff(owners, prepend=-1))
        for total, hits in (
            (farther, simulated >= observed[..., owners] * (1 - _TIE)),
            (valid, ~np.isnan(simulated)),
        ):
            total[..., owners[starts]] += np.add.reduceat(hits, starts, axis=-1, dtype=np.int64)
        return np.empty((0, replicates.size))

    if options.draws:
        resample(batch, batch.fit.theta, options.draws, options, tally, needs_data=True)
    pvalues = np.where((valid > 0) & np.isfinite(observed), (1 + farther) / (1 + valid), np.nan)
    return FitTests(observed, pvalues, (options.draws or 0) - valid.min(axis=(0, 1)).astype(int))
