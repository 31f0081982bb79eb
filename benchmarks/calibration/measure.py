"""How often each limit of an interval errs, on data sets simulated from a known truth."""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from benchmarks.calibration.cells import Cell
from sscore.engine.batch import Batch, simulate
from sscore.engine.candidates import Candidates
from sscore.estimands import RELIABILITY
from sscore.intervals import METHODS, auto, obstacles
from sscore.intervals.base import Options
from sscore.intervals.envelope import over_candidates
from sscore.numerics import Array, quiet
from sscore.numerics.batches import chunks, streams
from sscore.numerics.rows import Rows

TAILS = np.array([0.025, 0.975])
# With this many draws 2.5% is a whole rank, so the Monte Carlo test has the level of an endless one.
DRAWS = 199


class Rates(NamedTuple):
    """Counts of data sets: all; those with no interval; lower limit too high; upper limit too low."""

    method: str
    sets: int
    missing: int
    lower: int
    upper: int

    def percent(self, tail: str) -> float:
        """A tail's error rate among all the data sets."""
        return 100 * getattr(self, tail) / self.sets


def misses(cell: Cell, rates: Rates) -> list[str]:
    """The tails that are outside the target: 1.5 to 3.5% from 10 failures, and 1 to 4% at 5."""
    low, high = (1.5, 3.5) if cell.m >= 10 else (1.0, 4.0)
    return [tail for tail in ("lower", "upper") if not low <= rates.percent(tail) <= high]


@quiet
def verdicts(
    batch: Batch, data: Sequence[Rows], method: str, truth: float, rng: np.random.Generator
) -> Array:
    """For each data set: +1 if the lower limit is too high, −1 if the upper is too low, 0 or NaN."""
    signs, candidates = np.empty(batch.size), Candidates.single(batch, data)
    for part in chunks(batch.size, 80):
        confidence = over_candidates(candidates.take(part), METHODS[method], RELIABILITY, Options(rng, DRAWS))
        lower, upper = confidence.limits(TAILS).values
        signs[part] = np.where(
            np.isnan(lower) | np.isnan(upper), np.nan, 1.0 * (lower > truth) - (upper < truth)
        )
    return signs


def method_for(cell: Cell) -> str:
    """The method that ``auto`` takes in a cell."""
    truth = cell.truth
    return auto.choose(truth.structure, cell.design(truth.theta(cell.reliability)), RELIABILITY).name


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
    signs = verdicts(Batch.of(structure, design, data), data, method, truth, rng)
    return Rates(name, sets, int(np.isnan(signs).sum()), int((signs > 0).sum()), int((signs < 0).sum()))
