"""The parametric bootstrap: repeat each data set's own design at its estimates, and refit."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from sscore.censoring import Design
from sscore.engine.batch import Batch, simulate
from sscore.engine.fit import Fit
from sscore.engine.overlap import RESAMPLED
from sscore.engine.structure import Structure
from sscore.intervals.base import Options
from sscore.numerics import Array, quiet
from sscore.numerics.batches import chunks, streams, take

_LONG_RUN = 4_000
#: A run of fitted replicates: its place among all the draws, the data set that each came from, and it.
_Run = tuple[slice, Array, Batch]


@dataclass(frozen=True)
class SharedOptions(Options):
    """Options under which methods that resample one batch at the same estimates share their replicates.

    The replicates stay in memory, so this is for the small batches of a study.
    """

    kept: dict[tuple[Batch, bytes, int, bool], list[_Run]] = field(default_factory=dict)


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
    _keep_heap()
    from_pivots = not needs_data and has_pivots(batch.structure, batch.design)
    runs: Iterable[_Run] = _replicates(batch, theta, draws, options, from_pivots)
    if isinstance(options, SharedOptions):
        key = (batch, theta.tobytes(), draws, from_pivots)
        runs = options.kept[key] = options.kept.get(key) or list(runs)
    found: Array | None = None
    for part, owners, replicates in runs:
        values = statistic(replicates, owners)
        if found is None:
            found = np.empty((*values.shape[:-1], batch.size * draws))
        found[..., part] = values
    assert found is not None
    return found.reshape(*found.shape[:-1], batch.size, draws)


@cache
def _keep_heap() -> None:
    """Stop glibc from returning each run's working memory to the system, and faulting it in again.

    That took a third of a bootstrap's time. Once it has freed a large block, glibc keeps up to twice
    as much in hand. The block is never touched, so this costs nothing on any platform.
    """
    np.empty(30_000_000, dtype=np.uint8)


def _replicates(
    batch: Batch, theta: Array, draws: int, options: Options, from_pivots: bool
) -> Iterator[_Run]:
    structure, design = batch.structure, batch.design
    sources = streams(options.rng, len(structure.families))
    if len(sources) == 2 and batch.size == 1 and batch.log_odds[0] < 0:
        # The stronger sample always gets the first stream, so swapping the samples mirrors every draw.
        sources.reverse()
    for part, owners in _runs(batch.size, draws, 1 if from_pivots else design.width, options):
        size, origin = part.stop - part.start, take(theta, owners)
        if from_pivots:
            yield part, owners, _draw_estimates(batch, origin, size, sources)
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


def has_pivots(structure: Structure, design: Design) -> bool:
    """Whether the estimates have a known law, so that no sample need be simulated."""
    untied = structure.count == sum(len(family.parameters) for family in structure.families)
    exponential = all(family.name in ("exponential", "exponential2") for family in structure.families)
    return untied and exponential and design.fixed_failures


def _draw_estimates(batch: Batch, theta: Array, size: int, sources: Sequence[np.random.Generator]) -> Batch:
    """Independently, x₁ = μ + σ·E/n and T = σ·Gamma(m − 1); with μ known, T = σ·Gamma(m)."""
    count, template = len(theta), batch.likelihood.take(slice(0, 1))
    drawn, hessian = np.empty((count, size)), np.zeros((count, count, 1))
    for sample, (rows, source) in enumerate(zip(template.rows, sources, strict=True)):
        *loc, scale = batch.structure.slots(sample)
        failures = rows.failed.total[0]
        drawn[scale] = np.log(source.standard_gamma(failures - len(loc), size)) + (
            theta[scale] - np.log(failures)
        )
        hessian[scale, scale] = -failures
        for slot in loc:
            mean_gap = np.exp(theta[scale]) / (failures + rows.withdrawn.total[0])
            drawn[slot] = theta[slot] + mean_gap * source.standard_exponential(size)
    unknown = np.broadcast_to(np.nan, size)
    found = Fit(
        drawn,
        unknown,
        np.broadcast_to(hessian, (count, count, size)),
        np.broadcast_to(0.0, (count, size)),
        np.zeros(size, dtype=np.int8),
        unknown,
    )
    return Batch(template, batch.design, found, RESAMPLED)
