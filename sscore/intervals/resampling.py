"""The parametric bootstrap: repeat each data set's own design at its estimates, and refit."""

from collections.abc import Callable, Iterator

import numpy as np

from sscore.engine.batch import Batch, simulate
from sscore.estimands import RELIABILITY
from sscore.intervals.base import Options
from sscore.intervals.pivots import draw_estimates, has_pivots, hazard_powers
from sscore.numerics import Array, quiet
from sscore.numerics.batches import chunks, keep_heap, streams, take

_LONG_RUN = 4_000
#: A run of fitted replicates: its place among all the draws, the data set that each came from, and it.
_Run = tuple[slice, Array, Batch]


@quiet
def resample(
    batch: Batch,
    theta: Array,
    draws: int,
    options: Options,
    statistic: Callable[[Batch, Array], Array],
    *,
    needs_data: bool = False,
) -> Array:
    """Return a statistic of ``draws`` replicates of each data set, ``(..., B, draws)``.

    Parameters
    ----------
    theta : ndarray, shape (p, B)
        Where to simulate.
    statistic : callable
        Takes a chunk of n fitted replicates and the data set that each came from, ``(n,)`` or
        ``(1,)``. Returns ``(..., n)``, with NaN for a replicate that failed.
    needs_data : bool
        The statistic looks at the replicates' data, and not only at their estimates.
    """
    keep_heap()
    from_pivots = not needs_data and has_pivots(batch.structure, batch.design)
    runs = _replicates(batch, theta, draws, options, from_pivots)
    every: Array | None = None
    for part, owners, replicates in options.cache.replicates(
        (batch, theta.tobytes(), from_pivots), draws, runs
    ):
        values = statistic(replicates, owners)
        if every is None:
            every = np.empty((*values.shape[:-1], batch.size * draws))
        every[..., part] = values
    assert every is not None
    return every.reshape(*every.shape[:-1], batch.size, draws)


def _replicates(
    batch: Batch, theta: Array, draws: int, options: Options, from_pivots: bool
) -> Iterator[_Run]:
    structure, design = batch.structure, batch.design
    sources = streams(options.rng, len(structure.families))
    if structure.has_reliability and batch.size == 1 and RELIABILITY.estimate(batch)[0] < 0:
        # The stronger sample always gets the first stream, so swapping the samples mirrors every draw.
        sources.reverse()
    powers = hazard_powers(batch) if from_pivots else {}
    most_failures = np.array([batch.failures(sample).max() for sample in structure.roles])
    width = 1 if from_pivots else design.likely_width(most_failures)
    for part, owners in _runs(batch.size, draws, width, options):
        size, origin = part.stop - part.start, take(theta, owners)
        if from_pivots:
            yield part, owners, draw_estimates(batch, powers, origin, size, sources)
        else:
            yield (
                part,
                owners,
                Batch.of(structure, design, simulate(structure, design, origin, size, sources)),
            )


def _runs(size: int, draws: int, width: int, options: Options) -> Iterator[tuple[slice, Array]]:
    if size > 1 and draws >= _LONG_RUN:
        # Runs that keep to one data set broadcast its estimates, and need not gather them.
        for owner in range(size):
            for part in chunks(draws, width):
                yield slice(owner * draws + part.start, owner * draws + part.stop), np.array([owner])
            if options.progress:
                options.progress((owner + 1) * draws, size * draws)
        return
    for part in chunks(size * draws, width, options.progress):
        first, last = part.start // draws, (part.stop - 1) // draws
        yield part, np.array([first]) if first == last else np.arange(part.start, part.stop) // draws
