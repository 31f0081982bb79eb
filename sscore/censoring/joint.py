"""Joint Type-II censoring: both samples run on one test."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from sscore.censoring.checks import as_count, as_flags, as_values
from sscore.censoring.design import Design
from sscore.censoring.joint_progressive import joint_records
from sscore.censoring.sample import Sample
from sscore.censoring.scheme import Quantile, Scheme, log_hazards, require_room
from sscore.censoring.type1 import stop_at, stopped_record
from sscore.common.errors import NotApplicableError, located
from sscore.numerics import Array
from sscore.numerics.rows import Rows


@dataclass(frozen=True)
class JointType2(Design):
    """The test stops at failure r of the pooled samples, and withdraws the survivors of both."""

    kind: ClassVar[str] = "joint"
    n_strength: int
    n_stress: int
    r: int

    def __post_init__(self) -> None:
        for name in ("n_strength", "n_stress", "r"):
            object.__setattr__(self, name, as_count(getattr(self, name), name, 1))
        require_room(self.r, self.n_strength + self.n_stress)

    @property
    def width(self) -> int:
        return self.r + 1

    def describe(self) -> str:
        """Name the scheme and its settings for a reader."""
        return f"joint Type-II (stopped at pooled failure {self.r})"

    def simulate(
        self, quantiles: Sequence[Quantile], size: int, streams: Sequence[np.random.Generator]
    ) -> tuple[Rows, ...]:
        units = (self.n_strength, self.n_stress)
        lifetimes = [
            quantile(log_hazards(n - np.arange(min(n, self.r)), size, stream))
            for n, quantile, stream in zip(units, quantiles, streams, strict=True)
        ]
        stop = np.partition(np.concatenate(lifetimes), self.r - 1, axis=0)[self.r - 1]
        return tuple(stop_at(ordered, stop, n) for ordered, n in zip(lifetimes, units, strict=True))


@dataclass(frozen=True)
class JointPart(Scheme):
    """The scheme of one sample of a joint test. It cannot be repeated without the other."""

    kind: ClassVar[str] = "joint"
    n: int
    description: str

    def describe(self) -> str:
        return self.description

    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        raise NotApplicableError(
            "One sample of a joint test cannot be simulated alone. Pass the JointSample, or its Dataset, "
            "to StressStrengthModel."
        )


@dataclass(frozen=True, eq=False, repr=False)
class JointSample:
    """Strength and stress from one joint test. Build one with `type2` or `progressive`.

    Attributes
    ----------
    values, is_strength : ndarray
        The pooled failures in rising order, and which of them belong to the strength sample.
    strength, stress : Sample
        What the test showed of each sample.
    strength_removals : ndarray or None
        In a progressive test, the strength units withdrawn at each of the ``values``.
    """

    values: Array
    is_strength: Array
    strength: Sample
    stress: Sample
    design: Design
    strength_removals: Array | None = None

    @classmethod
    def type2(cls, values: ArrayLike, is_strength: ArrayLike, n_strength: int, n_stress: int) -> JointSample:
        """A joint test that stopped at the last of these failures.

        Parameters
        ----------
        values : array_like
            The failures of both samples, in any order.
        is_strength : array_like of bool
            True where the unit that failed belongs to the strength sample.
        n_strength, n_stress : int
            Units that each sample put on test.
        """
        with located("joint sample"):
            array = as_values(values)
            flags = as_flags(is_strength, "is_strength", len(array))
            design = JointType2(n_strength, n_stress, len(array))
        order = np.argsort(array, kind="stable")
        array, flags = array[order], flags[order]
        parts = []
        for name, own, n in (("strength", flags, design.n_strength), ("stress", ~flags, design.n_stress)):
            with located(name):
                require_room(int(own.sum()), n)
            parts.append(Sample(stopped_record(array[own], array[-1], n), JointPart(n, design.describe())))
        return cls(array, flags, parts[0], parts[1], design)

    @classmethod
    def progressive(
        cls,
        values: ArrayLike,
        is_strength: ArrayLike,
        strength_removals: str | Iterable[int],
        stress_removals: str | Iterable[int],
    ) -> JointSample:
        """A joint test that withdrew units at failures, at random from the survivors of both samples.

        Parameters
        ----------
        values : array_like
            The failures of both samples, in rising order.
        is_strength : array_like of bool
            True where the unit that failed belongs to the strength sample.
        strength_removals, stress_removals : str or sequence of int
            How many units of that sample were withdrawn at each of the ``values``.
        """
        with located("joint sample"):
            array = as_values(values)
            flags = as_flags(is_strength, "is_strength", len(array))
            design, records = joint_records(array, flags, strength_removals, stress_removals)
        strength, stress = (
            Sample(record, JointPart(n, design.describe()))
            for record, n in zip(records, (design.n_strength, design.n_stress), strict=True)
        )
        return cls(array, flags, strength, stress, design, records[0].withdrawals)

    def __repr__(self) -> str:
        return f"<JointSample: strength {self.strength.describe()}; stress {self.stress.describe()}>"
