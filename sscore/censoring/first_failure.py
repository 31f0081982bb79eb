"""Progressive first-failure censoring: units are tested in groups, each until its first failure."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sscore.censoring.checks import LARGEST_COUNT, as_count, require_order_of_failure
from sscore.censoring.progressive import FixedFailures
from sscore.censoring.removals import parse_removals
from sscore.censoring.scheme import Record
from sscore.common.errors import DataError
from sscore.numerics import Array
from sscore.text.removals import abridge_removals


@dataclass(frozen=True, init=False)
class FirstFailure(FixedFailures):
    """At failure i, the rest of its group and ``removals[i]`` other groups are withdrawn.

    With k units a group, that is a progressive test that withdraws k·(Rᵢ + 1) − 1 units, so its
    exact methods hold. ``n`` counts units, and the fitted law is that of one unit.
    """

    kind: ClassVar[str] = "first_failure"
    removals: tuple[int, ...]
    group_size: int
    n: int
    m: int

    def __init__(self, removals: str | Iterable[int], group_size: int) -> None:
        object.__setattr__(self, "removals", parse_removals(removals))
        object.__setattr__(self, "group_size", as_count(group_size, "the group size", 1))
        object.__setattr__(self, "m", len(self.removals))
        object.__setattr__(self, "n", self.group_size * (self.m + sum(self.removals)))
        if self.n > LARGEST_COUNT:
            raise DataError(f"the groups add up to more than {LARGEST_COUNT:,} units.")

    def removed(self) -> Array:
        return self.group_size * (np.array(self.removals, dtype=np.int64) + 1) - 1

    def describe(self) -> str:
        groups = f"{self.n // self.group_size} groups of {self.group_size}"
        return f"progressive first-failure ({groups}; {abridge_removals(self.removals)})"

    def record(self, failures: Array) -> Record:
        record = super().record(failures)
        require_order_of_failure(failures)
        return record
