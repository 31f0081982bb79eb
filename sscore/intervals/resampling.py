"""The parametric bootstrap: repeat each data set's own design at its estimates, and refit."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from sscore.censoring import Design
from sscore.engine.batch import Batch, simulate
from sscore.engine.fit import Fit
from sscore.engine.reliability import RESAMPLED
from sscore.engine.structure import Structure
from sscore.intervals.base import Confidence, Options
from sscore.numerics import Array, jets, quiet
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
    #: The GPQ's draws, which serve both its interval and its point estimate.
    gpq: dict[Batch, Confidence] = field(default_factory=dict)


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
    powers = _hazard_powers(batch) if from_pivots else {}
    width = 1 if from_pivots else design.likely_width(batch.failures.max(axis=1))
    for part, owners in _runs(batch.size, draws, width, options):
        size, origin = part.stop - part.start, take(theta, owners)
        if from_pivots:
            yield part, owners, _draw_estimates(batch, powers, origin, size, sources)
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
    """Whether the estimates have a known law, so that no sample need be simulated.

    They have if each sample's hazard is an unknown multiple of a known curve, perhaps past a threshold.
    """
    for sample in structure.estimated:
        free = [
            structure.parameters[slot].name
            for slot in structure.slots(sample)
            if slot not in structure.thresholds
        ]
        if free != [structure.families[sample].hazard_parameter]:
            return False
    return bool(structure.count) and design.fixed_failures and not structure.shared_slots


def _hazard_powers(batch: Batch) -> dict[int, float]:
    """For each sample with pivots, the power of its parameter that multiplies the hazard: −1 for a mean."""
    structure, powers = batch.structure, {}
    laws = structure.laws(jets.variables(batch.fit.theta[:, [batch.fit.usable.argmax()]]))
    for sample in structure.estimated:
        family, theta = laws[sample]
        log_sf = family.log_sf(family.quantile(np.zeros(1), [jets.value_of(one) for one in theta]), theta)
        (slot,) = set(structure.slots(sample)) - set(structure.thresholds)
        powers[sample] = float((log_sf.first[slot] / log_sf.value).item())
    return powers


def _draw_estimates(
    batch: Batch, powers: dict[int, float], theta: Array, size: int, sources: Sequence[np.random.Generator]
) -> Batch:
    """Independently, x₁ = μ + σ·E/n and T = σ·Gamma(m − 1); with μ known, T = σ·Gamma(m).

    Here 1/σ multiplies the hazard, and its estimate is m/T.
    """
    count, template = len(theta), batch.likelihood.take(slice(0, 1))
    drawn, hessian = np.empty((count, size)), np.zeros((count, count, 1))
    for sample, power in powers.items():
        rows, source = template.rows[sample], sources[sample]
        *loc, scale = batch.structure.slots(sample)
        failures = rows.failed.total[0]
        np.log(source.standard_gamma(failures - len(loc), size), out=drawn[scale])
        drawn[scale] *= -1 / power
        drawn[scale] += theta[scale] + np.log(failures) / power
        hessian[scale, scale] = -failures * power**2
        for slot in loc:
            source.standard_exponential(out=drawn[slot])
            drawn[slot] *= np.exp(theta[scale]) / (failures + rows.withdrawn.total[0])
            drawn[slot] += theta[slot]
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
