"""Any right censoring, where the rule that withdrew the units is not known."""

from dataclasses import dataclass
from functools import cached_property, reduce
from typing import ClassVar

import numpy as np

from sscore.censoring.scheme import Quantile, Record, Scheme
from sscore.censoring.type1 import Type1
from sscore.common.errors import NotApplicableError
from sscore.common.limits import MAX_FILE_ROWS
from sscore.numerics import Array
from sscore.numerics.rows import Points, Rows

# More units than this, withdrawn at one value, are a Type-I test: only their failures are simulated.
_CROWD = 100


@dataclass(frozen=True, eq=False)
class RightCensored(Scheme):
    """Each unit has its own censoring value, independent of its lifetime.

    Simulation is the conditional bootstrap. A censored unit keeps its censoring value. That of a
    failed unit is known only to lie past its failure, so it is drawn from the Kaplan-Meier estimate
    of the censoring law, given that.
    """

    kind: ClassVar[str] = "right"
    assumption: ClassVar[str | None] = (
        "The censoring rule is not known, so simulation assumes that censoring is independent of failure: "
        "censored units keep their censoring values, and failed units draw a later one from those observed."
    )
    observed: Record

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", int(self.observed.failures.sum() + self.observed.withdrawals.sum()))

    def describe(self) -> str:
        return "right-censored"

    @cached_property
    def _withdrawn(self) -> tuple[Array, Array]:
        """Each distinct censoring value, and how many units were withdrawn there."""
        values, place = np.unique(self.observed.values, return_inverse=True)
        return values, np.bincount(place, weights=self.observed.withdrawals).astype(np.int64)

    @property
    def width(self) -> int:
        return int(self.observed.failures.sum() + np.minimum(self._withdrawn[1], _CROWD).sum()) + 1

    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        if self.width > MAX_FILE_ROWS + 1:
            raise NotApplicableError(
                f"A right-censored sample of more than {MAX_FILE_ROWS:,} rows or failures is too large to "
                "simulate. Use a method that does not, such as the profile likelihood."
            )
        limits = self._censoring_values(size, rng)
        lifetimes = quantile(np.log(rng.standard_exponential(limits.shape)))
        values = np.minimum(lifetimes, limits)
        failed = (lifetimes <= limits) * 1.0
        parts = [Rows(Points(values, failed), Points(values, 1 - failed))]
        stops, counts = self._withdrawn
        for stop, count in zip(stops[counts > _CROWD], counts[counts > _CROWD], strict=True):
            parts.append(Type1(count, stop).simulate(quantile, size, rng))
        (values, failed), withdrawn = reduce(Rows.join, parts)
        # A unit withdrawn at zero has no density there, so padding takes the largest value.
        return Rows(Points(np.where(failed, values, values.max(axis=0)), failed), withdrawn)

    def _censoring_values(self, size: int, rng: np.random.Generator) -> Array:
        values, failures, withdrawals = self.observed
        # At a tie failures come first, so they are not at risk of being withdrawn there.
        at_risk = np.cumsum((failures + withdrawals)[::-1])[::-1] - failures
        with np.errstate(divide="ignore"):
            hazard = np.cumsum(-np.log1p(-withdrawals / np.maximum(at_risk, 1)))
        survived = np.repeat(np.append(0.0, hazard[:-1]), failures)
        reached = survived[:, None] + rng.standard_exponential((len(survived), size))
        drawn = np.append(values, np.inf)[np.searchsorted(hazard, reached)]
        stops, counts = self._withdrawn
        kept = np.repeat(stops, counts * (counts <= _CROWD))
        return np.concatenate([drawn, np.broadcast_to(kept[:, None], (len(kept), size))])
