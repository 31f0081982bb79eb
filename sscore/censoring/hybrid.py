"""Hybrid censoring: a number of failures and a limit together decide when the test stops."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sscore.censoring.checks import as_count, as_limit
from sscore.censoring.scheme import Quantile, Record, Scheme, log_hazards, require_room
from sscore.censoring.type1 import FIRST_RUN, lifetimes_past, require_within, stop_at, stopped_record
from sscore.common.errors import DataError
from sscore.numerics import Array
from sscore.numerics.rows import Rows


@dataclass(frozen=True)
class _Hybrid(Scheme):
    n: int
    r: int
    limit: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", as_count(self.n, "n", 1))
        object.__setattr__(self, "r", as_count(self.r, "r", 1))
        object.__setattr__(self, "limit", as_limit(self.limit))
        require_room(self.r, self.n)


class Hybrid1(_Hybrid):
    """The test of n units stops at failure r or at ``limit``, whichever comes first."""

    kind: ClassVar[str] = "hybrid1"

    @property
    def width(self) -> int:
        return self.r + 1

    def describe(self) -> str:
        return f"Type-I hybrid (stopped at the earlier of failure {self.r} and {self.limit:.10g})"

    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        lifetimes = quantile(log_hazards(self.n - np.arange(self.r), size, rng))
        return stop_at(lifetimes, np.minimum(lifetimes[-1], self.limit), self.n)

    def record(self, failures: Array) -> Record:
        if len(failures) > self.r:
            raise DataError(
                f"the scheme does not add up: there are {len(failures)} values, but the test stops at "
                f"failure {self.r} at the latest."
            )
        require_within(failures, self.limit)
        return stopped_record(failures, failures.max() if len(failures) == self.r else self.limit, self.n)

    def observe(self, lifetimes: Array, rng: np.random.Generator) -> Array:
        return lifetimes[lifetimes <= self.limit][: self.r]


class Hybrid2(_Hybrid):
    """The test of n units stops at failure r or at ``limit``, whichever comes last."""

    kind: ClassVar[str] = "hybrid2"

    def describe(self) -> str:
        return f"Type-II hybrid (stopped at the later of failure {self.r} and {self.limit:.10g})"

    def likely_width(self, failures: float) -> int:
        return min(self.width, FIRST_RUN + 2 * int(failures))

    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        lifetimes = lifetimes_past(self.limit, self.n, quantile, size, rng, at_least=self.r)
        return stop_at(lifetimes, np.maximum(lifetimes[self.r - 1], self.limit), self.n)

    def record(self, failures: Array) -> Record:
        require_room(len(failures), self.n)
        if len(failures) < self.r:
            raise DataError(
                f"the scheme does not add up: there are {len(failures)} values, but the test runs to "
                f"failure {self.r} at least."
            )
        if len(failures) > self.r:
            require_within(failures, self.limit)
        return stopped_record(failures, max(failures.max(), self.limit), self.n)

    def observe(self, lifetimes: Array, rng: np.random.Generator) -> Array:
        return lifetimes[: max(self.r, int((lifetimes <= self.limit).sum()))]
