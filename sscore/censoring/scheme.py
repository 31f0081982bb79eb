"""What every censoring scheme of one sample can do."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, NamedTuple, TypeAlias

import numpy as np

from sscore.common.errors import DataError, NotApplicableError
from sscore.numerics import Array
from sscore.numerics.rows import Rows

#: A law, as a scheme sees it: the value at which the log cumulative hazard ``(K, B)`` is reached.
Quantile: TypeAlias = Callable[[Array], Array]


class Record(NamedTuple):
    """What one test showed: at each value, how many units failed and how many were withdrawn."""

    values: Array
    failures: Array
    withdrawals: Array


class Scheme(ABC):
    """The rule by which a test withdraws units. It checks a sample, and simulates samples."""

    #: The name in files and on the command line.
    kind: ClassVar[str]
    #: The test depends on ranks alone and fixes the number of failures, as exact pivots need.
    fixed_failures: ClassVar[bool] = False
    #: What a simulation has to assume, where the rule itself is not known.
    assumption: ClassVar[str | None] = None

    #: The number of units on test.
    n: int

    @property
    def width(self) -> int:
        """The most points that one simulated sample takes."""
        return self.n + 1

    def likely_width(self, failures: float) -> int:
        """About the most points that a sample takes, where this many failures are expected."""
        return self.width

    @abstractmethod
    def describe(self) -> str:
        """Name the scheme and its settings for a reader."""

    @abstractmethod
    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        """Run the test ``size`` times."""

    def record(self, failures: Array) -> Record:
        """Check the failure values against the scheme, and place the withdrawals that it implies."""
        raise NotApplicableError(f"The failures alone do not determine a sample under {self.describe()}.")

    def observe(self, lifetimes: Array, rng: np.random.Generator) -> Array:
        """Return the failures that the test would see among units with these sorted lifetimes."""
        raise NotApplicableError(f"A complete sample cannot be censored under {self.describe()}.")


def log_hazards(at_risk: Array, size: int, rng: np.random.Generator) -> Array:
    """Simulate the log cumulative hazard at successive failures, ``(len(at_risk), size)``.

    With gᵢ units at risk before failure i and Eᵢ standard exponential, Hᵢ = Σ_{j≤i} Eⱼ/gⱼ.
    """
    hazards = rng.standard_exponential((len(at_risk), size))
    hazards /= at_risk[:, None]
    if size > len(at_risk):
        # Several times faster than cumsum, which walks down the short axis.
        for row in range(1, len(at_risk)):
            hazards[row] += hazards[row - 1]
    else:
        np.cumsum(hazards, axis=0, out=hazards)
    return np.log(hazards, out=hazards)


def require_room(failures: int, n: int) -> None:
    """Refuse more failures than units."""
    if failures > n:
        raise DataError(f"the scheme does not add up: {failures} failures among only n = {n} units.")
