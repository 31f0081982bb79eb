"""Joint progressive Type-II censoring: one test of both samples, with withdrawals along the way."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sscore.censoring.checks import as_count, require_order_of_failure
from sscore.censoring.design import Design
from sscore.censoring.progressive import Progressive
from sscore.censoring.removals import parse_removals
from sscore.censoring.scheme import Quantile, Record
from sscore.common.errors import DataError
from sscore.numerics import Array
from sscore.numerics.rows import Points, Rows
from sscore.text.removals import abridge_removals

# NumPy's hypergeometric sampler stops here.
_MOST_UNITS = 10**9 - 1


@dataclass(frozen=True, init=False)
class JointProgressive(Design):
    """At pooled failure i, ``removals[i]`` units are withdrawn at random from the survivors of both."""

    kind: ClassVar[str] = "joint_progressive"
    n_strength: int
    n_stress: int
    removals: tuple[int, ...]

    def __init__(self, n_strength: int, n_stress: int, removals: str | Iterable[int]) -> None:
        object.__setattr__(self, "n_strength", as_count(n_strength, "n_strength", 1))
        object.__setattr__(self, "n_stress", as_count(n_stress, "n_stress", 1))
        object.__setattr__(self, "removals", Progressive(removals, self.n_strength + self.n_stress).removals)
        if max(self.n_strength, self.n_stress) > _MOST_UNITS:
            raise DataError(f"a joint progressive test is limited to {_MOST_UNITS:,} units a sample.")

    @property
    def width(self) -> int:
        return len(self.removals) + 1

    def describe(self) -> str:
        """Name the scheme and its settings for a reader."""
        return f"joint progressive Type-II ({abridge_removals(self.removals)})"

    def simulate(
        self, quantiles: Sequence[Quantile], size: int, streams: Sequence[np.random.Generator]
    ) -> tuple[Rows, ...]:
        strength, stress = (
            _Survivors(n, quantile, size, stream)
            for n, quantile, stream in zip((self.n_strength, self.n_stress), quantiles, streams, strict=True)
        )
        for removed in self.removals:
            is_strength = (strength.count > 0) & ((stress.count == 0) | (strength.weakest <= stress.weakest))
            value = np.where(is_strength, strength.weakest, stress.weakest)
            share = None
            if removed:
                share = streams[0].hypergeometric(
                    strength.count - is_strength, stress.count - ~is_strength, removed
                )
            strength.advance(value, is_strength, share)
            stress.advance(value, ~is_strength, None if share is None else removed - share)
        return strength.rows(), stress.rows()

    def observe(
        self, strength: Array, stress: Array, rng: np.random.Generator
    ) -> tuple[Array, Array, Array, Array]:
        """Censor two complete samples. Returns the arguments of `JointSample.progressive`."""
        if (len(strength), len(stress)) != (self.n_strength, self.n_stress):
            raise DataError(
                f"the scheme is for {self.n_strength} and {self.n_stress} units, but the samples have "
                f"{len(strength)} and {len(stress)}."
            )
        pooled = np.concatenate([strength, stress])
        alive = np.argsort(pooled, kind="stable")
        seen, shares = [], []
        for removed in self.removals:
            seen.append(alive[0])
            leaving = 1 + rng.choice(len(alive) - 1, removed, replace=False)
            shares.append(int((alive[leaving] < self.n_strength).sum()))
            alive = np.delete(alive, leaving)[1:] if removed else alive[1:]
        return (
            pooled[seen],
            np.array(seen) < self.n_strength,
            np.array(shares),
            np.subtract(self.removals, shares),
        )


class _Survivors:
    """The units of one sample that are still on test, in each of B tests.

    Only the weakest is drawn. The others are independent and lie past it, so when it fails or is
    withdrawn, the next is one exponential spacing further on.
    """

    def __init__(self, n: int, quantile: Quantile, size: int, rng: np.random.Generator) -> None:
        self.quantile, self.rng = quantile, rng
        self.count, self.hazard = np.full(size, n), np.zeros(size)
        self.failed: list[tuple[Array, Array]] = []
        self.withdrawn: list[tuple[Array, Array]] = []
        self._replace_weakest(np.ones(size, dtype=bool))

    def _replace_weakest(self, gone: Array) -> None:
        spacing = self.rng.standard_exponential(len(gone)) / np.maximum(self.count, 1)
        self.hazard = self.hazard + spacing * (gone & (self.count > 0))
        self.weakest = self.quantile(np.log(self.hazard)[None, :])[0]

    def advance(self, value: Array, failed: Array, removed: Array | None) -> None:
        """Record a pooled failure at ``value``, and the units of this sample that are withdrawn there."""
        # Padding takes this sample's own weakest unit, since the other's value may be outside its support.
        self.failed.append((self.weakest, failed))
        gone, self.count = failed, self.count - failed
        if removed is not None:
            self.withdrawn.append((np.where(removed > 0, value, self.weakest), removed))
            gone = failed | (self.rng.random(len(failed)) * self.count < removed)
            self.count = self.count - removed
        self._replace_weakest(gone)

    def rows(self) -> Rows:
        """What the tests showed of this sample."""
        shape = (-1, 2, len(self.count))
        tables = (np.array(steps, dtype=float).reshape(shape) for steps in (self.failed, self.withdrawn))
        return Rows(*(Points(table[:, 0].copy(), table[:, 1].copy()) for table in tables))


def joint_records(
    values: Array, is_strength: Array, *removals: str | Iterable[int]
) -> tuple[JointProgressive, list[Record]]:
    """Check what a test showed, given each sample's removals, and return its design and two records."""
    require_order_of_failure(values)
    records = []
    for role, own, given in zip(("strength", "stress"), (is_strength, ~is_strength), removals, strict=True):
        removed = np.array(parse_removals(given), dtype=np.int64)
        if len(removed) != len(values):
            raise DataError(
                f"there are {len(values)} values but {len(removed)} {role} removals; give one for each "
                "failure of either sample."
            )
        records.append(Record(values, own.astype(np.int64), removed))
    n_strength, n_stress = (int(record.failures.sum() + record.withdrawals.sum()) for record in records)
    return JointProgressive(n_strength, n_stress, records[0].withdrawals + records[1].withdrawals), records
