"""Running means and their Monte Carlo errors, in memory that does not grow with the replications."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self, TypeAlias

import numpy as np

from sscore.numerics import Array, quiet


class Figure(NamedTuple):
    """What is averaged: ("R", "interval", "gpq", "coverage"), for instance."""

    quantity: str
    kind: str
    method: str
    measure: str


class Moments(NamedTuple):
    """How many values there were, their sum, and their squared deviations from their mean."""

    used: int = 0
    total: float = 0.0
    squares: float = 0.0

    @classmethod
    @quiet
    def of(cls, values: Array) -> Self:
        """Summarise one value a replicate. NaN marks a replicate that failed, and is not counted."""
        kept = values[~np.isnan(values)]
        if not len(kept):
            return cls()
        total = kept.sum()
        return cls(len(kept), float(total), float(((kept - total / len(kept)) ** 2).sum()))

    @property
    def mean(self) -> float:
        """The mean, or NaN if every replicate failed."""
        return self.total / self.used if self.used else math.nan

    @property
    def error(self) -> float:
        """The standard error of the mean."""
        return math.sqrt(self.squares / (self.used - 1) / self.used) if self.used > 1 else math.nan

    def joined(self, other: "Moments") -> "Moments":
        """Pool two sets of values. Rounding depends on the order, so chunks must be joined in theirs."""
        if not self.used or not other.used:
            return self if self.used else other
        used, gap = self.used + other.used, other.mean - self.mean
        between = gap * gap * (self.used * other.used / used)
        return Moments(used, self.total + other.total, self.squares + other.squares + between)


Tally: TypeAlias = dict[Figure, Moments]


@dataclass
class Ledger:
    """The chunks of one cell that are finished.

    Chunks arrive in any order. Each waits until those before it are in, so the sums come out the same
    to the last bit whoever computed them and however often the study was stopped.
    """

    replications: int
    chunk_size: int
    #: The number of leading chunks that `total` holds.
    joined: int = 0
    total: Tally = field(default_factory=dict)
    waiting: dict[int, Tally] = field(default_factory=dict)

    @property
    def chunks(self) -> int:
        """The number of chunks in all."""
        return -(-self.replications // self.chunk_size)

    @property
    def done(self) -> int:
        """The number of replications that are finished."""
        leading = min(self.joined * self.chunk_size, self.replications)
        return leading + sum(map(self.size_of, self.waiting))

    def size_of(self, chunk: int) -> int:
        """The number of replications in a chunk."""
        return min(self.chunk_size, self.replications - chunk * self.chunk_size)

    def lacks(self, chunk: int) -> bool:
        """Whether this chunk is still to be run."""
        return self.joined <= chunk < self.chunks and chunk not in self.waiting

    def added(self, chunk: int, tally: Tally) -> Self:
        """A ledger that has this chunk too. This one stays whole, should an interrupt come midway."""
        new = replace(self, total=dict(self.total), waiting={**self.waiting, chunk: tally})
        while new.joined in new.waiting:
            for figure, moments in new.waiting.pop(new.joined).items():
                new.total[figure] = new.total.get(figure, Moments()).joined(moments)
            new.joined += 1
        return new
