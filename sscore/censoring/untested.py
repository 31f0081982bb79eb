"""The place of a sample that was never taken, because its law is known."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sscore.censoring.scheme import Quantile, Record, Scheme
from sscore.numerics import Array
from sscore.numerics.rows import Points, Rows


@dataclass(frozen=True)
class Untested(Scheme):
    """No units: a known stress adds nothing to the likelihood, and nothing is simulated for it."""

    kind: ClassVar[str] = "known"
    fixed_failures: ClassVar[bool] = True
    n: int = 0

    def describe(self) -> str:
        return "known, not sampled"

    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        nothing = Points(np.empty((0, 1)), np.empty((0, 1)))
        return Rows(nothing, nothing)

    def record(self, failures: Array) -> Record:
        return Record(np.empty(0), np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64))
