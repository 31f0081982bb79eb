"""How often the fit tests reject, for the tests and for benchmarks/gof_size.py."""

import numpy as np

from sscore.censoring import Separate
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.gof.simulated import fit_tests
from sscore.intervals.base import Options
from sscore.numerics.batches import streams


def rejection_rates(truth, family, scheme, *, data_sets, draws, seed):
    """The share of data sets from ``truth`` on which each test rejects ``family`` at the 5% level."""
    rng, design = np.random.default_rng(seed), Separate((scheme,))

    def quantile(log_hazard):
        return truth.family.from_axis(truth.family.quantile(log_hazard, truth.theta))

    batch = Batch.of(Structure.of([family]), design, design.simulate([quantile], data_sets, streams(rng, 1)))
    assert batch.fit.usable.all()
    pvalues = fit_tests(batch, Options(rng, draws)).pvalues[0]
    assert not np.isnan(pvalues).any()
    return (pvalues <= 0.05).mean(axis=1)
