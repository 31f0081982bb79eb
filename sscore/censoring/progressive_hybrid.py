"""Progressive hybrid censoring: a progressive test that is cut short at a limit."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from sscore.censoring.checks import as_limit, require_order_of_failure
from sscore.censoring.progressive import Progressive
from sscore.censoring.scheme import Quantile, Record, Scheme
from sscore.censoring.type1 import require_within, stopped_record
from sscore.common.errors import DataError
from sscore.numerics import Array
from sscore.numerics.rows import Points, Rows
from sscore.text.removals import abridge_removals


@dataclass(frozen=True, init=False)
class PlanWithLimit(Scheme):
    """A progressive plan, and a limit from which the test departs from it."""

    removals: tuple[int, ...]
    limit: float
    n: int
    plan: Progressive = field(repr=False)

    def __init__(self, removals: str | Iterable[int], limit: float) -> None:
        object.__setattr__(self, "plan", Progressive(removals))
        object.__setattr__(self, "removals", self.plan.removals)
        object.__setattr__(self, "limit", as_limit(limit))
        object.__setattr__(self, "n", self.plan.n)

    @property
    def width(self) -> int:
        return self.plan.width


class ProgressiveHybrid(PlanWithLimit):
    """The test follows its removals, but stops at ``limit`` if the last failure has not come by then."""

    kind: ClassVar[str] = "progressive_hybrid"

    def describe(self) -> str:
        return f"progressive hybrid ({abridge_removals(self.removals)}; limit {self.limit:.10g})"

    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        failed, withdrawn = (
            Points(np.minimum(points.values, self.limit), points.counts * (points.values <= self.limit))
            for points in self.plan.simulate(quantile, size, rng)
        )
        left = self.n - failed.total - withdrawn.total
        stop = failed.values[-1]
        return Rows(failed, withdrawn.join(Points(stop[None, :], left[None, :])))

    def record(self, failures: Array) -> Record:
        count = len(failures)
        if count > self.plan.m:
            raise DataError(
                f"the scheme does not add up: there are {count} values, but the removals are for "
                f"{self.plan.m} failures."
            )
        require_within(failures, self.limit)
        require_order_of_failure(failures)
        removed = self.plan.removed()[:count]
        record = stopped_record(failures, self.limit, self.n - int(removed.sum()))
        record.withdrawals[:count] = removed
        return record

    def observe(self, lifetimes: Array, rng: np.random.Generator) -> Array:
        seen = self.plan.observe(lifetimes, rng)
        return seen[seen <= self.limit]
