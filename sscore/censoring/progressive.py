"""Schemes that withdraw fixed numbers of units at failures: progressive, Type-II and complete."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sscore.censoring.checks import as_count, require_order_of_failure
from sscore.censoring.removals import parse_removals
from sscore.censoring.scheme import Quantile, Record, Scheme, log_hazards, require_room
from sscore.common.errors import DataError
from sscore.numerics import Array
from sscore.numerics.rows import Points, Rows
from sscore.text.removals import abridge_removals


class FixedFailures(Scheme):
    """A test that ends at failure m, and withdraws ``removed()[i]`` units at failure i."""

    fixed_failures: ClassVar[bool] = True
    m: int

    @property
    def width(self) -> int:
        return self.m + 1

    def removed(self) -> Array:
        """The number of units withdrawn at each failure."""
        removed = np.zeros(self.m, dtype=np.int64)
        removed[-1] = self.n - self.m
        return removed

    def at_risk(self) -> Array:
        """The number of units on test just before each failure."""
        return np.cumsum(self.removed()[::-1] + 1)[::-1]

    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        values = quantile(log_hazards(self.at_risk(), size, rng))
        removed = self.removed()
        places = np.flatnonzero(removed)
        return Rows(Points(values, np.ones((self.m, 1))), Points(values[places], removed[places, None] * 1.0))

    def record(self, failures: Array) -> Record:
        if len(failures) != self.m:
            raise DataError(
                f"the scheme does not add up: there are {len(failures)} values, but {self.describe()} "
                f"has {self.m} failures."
            )
        return Record(np.sort(failures), np.ones(self.m, dtype=np.int64), self.removed())

    def observe(self, lifetimes: Array, rng: np.random.Generator) -> Array:
        # Withdrawing from the front of one shuffled queue is a uniform choice among the survivors.
        queue = iter(rng.permutation(self.n).tolist())
        gone = np.zeros(self.n, dtype=bool)
        seen, unit = [], 0
        for removed in self.removed().tolist():
            while gone[unit]:
                unit += 1
            gone[unit] = True
            seen.append(unit)
            for _ in range(removed):
                gone[next(other for other in queue if not gone[other])] = True
        return lifetimes[seen]


@dataclass(frozen=True, init=False)
class Complete(FixedFailures):
    """All n units are tested to failure."""

    kind: ClassVar[str] = "complete"
    n: int
    m: int

    def __init__(self, n: int) -> None:
        object.__setattr__(self, "n", as_count(n, "n", 1))
        object.__setattr__(self, "m", self.n)

    def describe(self) -> str:
        return "complete"


@dataclass(frozen=True)
class Type2(FixedFailures):
    """The test of n units stops at failure m."""

    kind: ClassVar[str] = "type2"
    n: int
    m: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", as_count(self.n, "n", 1))
        object.__setattr__(self, "m", as_count(self.m, "the number of failures", 1))
        require_room(self.m, self.n)

    def describe(self) -> str:
        return "Type-II"


@dataclass(frozen=True, init=False)
class Progressive(FixedFailures):
    """At failure i, ``removals[i]`` survivors chosen at random are withdrawn: n = m + ΣRᵢ."""

    kind: ClassVar[str] = "progressive"
    removals: tuple[int, ...]
    n: int
    m: int

    def __init__(self, removals: str | Iterable[int], n: int | None = None) -> None:
        object.__setattr__(self, "removals", parse_removals(removals))
        object.__setattr__(self, "m", len(self.removals))
        object.__setattr__(self, "n", self.m + sum(self.removals))
        if n is not None and as_count(n, "n", 1) != self.n:
            raise DataError(
                f"the scheme does not add up: {self.m} failures and {self.n - self.m} removals make "
                f"{self.n} units, not n = {n}."
            )

    def removed(self) -> Array:
        return np.array(self.removals, dtype=np.int64)

    def describe(self) -> str:
        return f"progressive Type-II ({abridge_removals(self.removals)})"

    def record(self, failures: Array) -> Record:
        record = super().record(failures)
        require_order_of_failure(failures)
        return record
