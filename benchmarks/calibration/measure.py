"""How often each limit of an interval errs, on data sets simulated from a known truth."""

import zlib
from typing import NamedTuple

import numpy as np
from scipy import special

from benchmarks.calibration.cells import Cell
from sscore.engine.batch import Batch, simulate
from sscore.engine.structure import Structure
from sscore.estimands import RELIABILITY
from sscore.gof import Candidates
from sscore.intervals import METHODS, auto, obstacles
from sscore.intervals.base import Options
from sscore.numerics import Array, quiet
from sscore.numerics.batches import chunks, streams

TAILS = np.array([0.025, 0.975])
# With this many draws 2.5% is a whole rank, so the Monte Carlo test has the level of an endless one.
DRAWS = 199
# A calibrated limit never falls this close to the estimate, so a truth that does is covered.
_SURELY_COVERED_ROOT = 1.0


class Rates(NamedTuple):
    """Counts of data sets: all; those with no interval; lower limit too high; upper limit too low."""

    method: str
    sets: int
    missing: int
    lower: int
    upper: int

    def percent(self, tail: str) -> float:
        """A tail's error rate among the data sets that have an interval."""
        return 100 * getattr(self, tail) / (self.sets - self.missing)


def misses(cell: Cell, rates: Rates) -> list[str]:
    """The tails that are outside the target: 1.5 to 3.5% from 10 failures, and 1 to 4% at 5."""
    low, high = (1.5, 3.5) if cell.m >= 10 else (1.0, 4.0)
    return [tail for tail in ("lower", "upper") if not cell.chosen and not low <= rates.percent(tail) <= high]


@quiet
def verdicts(batch: Batch, method: str, truth: float, rng: np.random.Generator) -> Array:
    """For each data set: +1 if the lower limit is too high, −1 if the upper is too low, 0 or NaN."""
    if method == "calibrated":
        return _calibrated_verdicts(batch, truth, rng)
    found = np.empty(batch.size)
    for part in chunks(batch.size, 80):
        lower, upper = (
            METHODS[method]
            .confidence(batch.take(part), RELIABILITY, Options(rng, DRAWS))
            .limits(TAILS)
            .values
        )
        # Two infinite limits say nothing, so they count as no interval.
        found[part] = np.where(np.isnan(lower + upper), np.nan, 1.0 * (lower > truth) - (upper < truth))
    return found


def _calibrated_verdicts(batch: Batch, truth: float, rng: np.random.Generator) -> Array:
    """The same, with the costly bootstrap run only where a limit could err."""
    truths = np.full(batch.size, truth)
    found = METHODS["profile"].confidence(batch, RELIABILITY, Options(rng)).probability(truths)
    doubtful = np.flatnonzero(np.abs(special.ndtri(found)) > _SURELY_COVERED_ROOT)
    confidence = METHODS["calibrated"].confidence(batch.take(doubtful), RELIABILITY, Options(rng, DRAWS))
    found[doubtful] = confidence.probability(truths[doubtful])
    return np.where(np.isnan(found), np.nan, 1.0 * (found <= TAILS[0] + 1e-12) - (found >= TAILS[1] - 1e-12))


def method_for(cell: Cell) -> str:
    """The method that ``auto`` takes in a cell."""
    truth = cell.truth
    return auto.choose(truth.structure, cell.design(truth.theta(cell.reliability)), RELIABILITY, cell.m).name


def measure(cell: Cell, method: str, sets: int) -> Rates | None:
    """Simulate a cell and apply a method, or return None if it does not apply. The cell fixes the seed."""
    structure, theta = cell.truth.structure, cell.truth.theta(cell.reliability)
    design = cell.design(theta)
    if obstacles(structure, design)[method]:
        return None
    rng = np.random.default_rng(zlib.crc32(repr(cell[:5]).encode()))
    data = simulate(structure, design, theta, sets, streams(rng, 2))
    truth = float(structure.log_odds(theta)[0])
    name = method_for(cell) if method == "auto" else method
    if cell.chosen:
        families, found = Candidates.of(data).best, np.full(sets, np.nan)
        for family in sorted(set(families) - {""}):
            members = np.flatnonzero(families == family)
            batch = Batch.of(Structure.of([family] * 2), design, [rows.take(members) for rows in data])
            found[members] = verdicts(batch, method, truth, rng)
    else:
        found = verdicts(
            Batch.of(structure, design, data), name if name == "calibrated" else method, truth, rng
        )
    return Rates(name, sets, int(np.isnan(found).sum()), int((found > 0).sum()), int((found < 0).sum()))
