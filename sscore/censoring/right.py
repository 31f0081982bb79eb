"""Any right censoring, where the rule that withdrew the units is not known."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sscore.censoring.scheme import Quantile, Record, Scheme
from sscore.numerics import Array
from sscore.numerics.rows import Points, Rows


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

    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        limits = self._censoring_values(size, rng)
        lifetimes = quantile(np.log(rng.standard_exponential((self.n, size))))
        values = np.minimum(lifetimes, limits)
        failed = (lifetimes <= limits) * 1.0
        # A unit withdrawn at zero has no density there, so padding takes the largest value.
        return Rows(Points(np.where(failed, values, values.max(axis=0)), failed), Points(values, 1 - failed))

    def _censoring_values(self, size: int, rng: np.random.Generator) -> Array:
        values, failures, withdrawals = self.observed
        # At a tie failures come first, so they are not at risk of being withdrawn there.
        at_risk = np.cumsum((failures + withdrawals)[::-1])[::-1] - failures
        with np.errstate(divide="ignore"):
            hazard = np.cumsum(-np.log1p(-withdrawals / np.maximum(at_risk, 1)))
        survived = np.repeat(np.append(0.0, hazard[:-1]), failures)
        reached = survived[:, None] + rng.standard_exponential((len(survived), size))
        drawn = np.append(values, np.inf)[np.searchsorted(hazard, reached)]
        kept = np.repeat(values, withdrawals)
        return np.concatenate([drawn, np.broadcast_to(kept[:, None], (len(kept), size))])
