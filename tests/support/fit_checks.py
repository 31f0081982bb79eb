"""How often the fit tests reject, for the tests and for benchmarks/gof_size.py."""

import numpy as np

from sscore.censoring import Complete, LoadSteps, PassFail, Separate
from sscore.censoring.truncation import Screened
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.gof.simulated import fit_tests
from sscore.intervals.base import Options
from sscore.numerics.batches import streams

_LOADS = (0.4, 0.6, 0.8, 1.0, 1.2, 1.5)
#: For a law of about unit scale.
OTHER_RECORDS = {
    "30 up 6 load steps": LoadSteps(30, _LOADS),
    "pass/fail, 120 at 6 loads": PassFail(120, _LOADS),
    "60, truncated below at 0.3": Screened(Complete(60), 0.3, np.inf),
}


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
