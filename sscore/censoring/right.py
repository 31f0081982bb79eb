"""Any right censoring, where the rule that withdrew the units is not known."""

from functools import cached_property, reduce

from sscore.censoring.deferred import Array, Generator, Points, Rows, np
from sscore.censoring.scheme import Quantile, Record, Scheme
from sscore.censoring.type1 import Type1
from sscore.common.errors import NotApplicableError
from sscore.common.findings import Finding
from sscore.common.limits import MAX_FILE_ROWS

# More units than this, withdrawn at one value, are a Type-I test: only their failures are simulated.
_CROWD = 100


class RightCensored(Scheme):
    """Each unit has its own censoring value, independent of its lifetime.

    Simulation is the conditional bootstrap. A censored unit keeps its censoring value. That of a
    failed unit is known only to lie past its failure, so it is drawn from the Kaplan-Meier estimate
    of the censoring law, given that.
    """

    kind, title, template = "right", "Any right censoring", "right-censored"
    about = "Tick each unit that had not failed."
    aliases, example = ("rightcensored",), "right"
    columns, lists_units = ("censored", "count"), True
    may_stop_at_failure = False
    assumption = Finding(
        "unknown-censoring-rule",
        "The censoring rule is not known, so simulation assumes that censoring is independent of failure: "
        "censored units keep their censoring values, and failed units draw a later one from those observed.",
    )
    # It has no settings to compare.
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __init__(self, observed: Record) -> None:
        self.observed, self.n = observed, observed.n

    @classmethod
    def from_rows(cls, rows: Record) -> tuple[Record, Scheme]:
        failed, withdrawn = _sorted(rows.values, rows.failures), _sorted(rows.values, rows.withdrawals)
        values, counts = (np.concatenate(pair) for pair in zip(failed, withdrawn, strict=True))
        # A stable sort merges the two runs in linear time, and puts failures first at a tie.
        order = np.argsort(values, kind="stable")
        counts = counts[order]
        failures = counts * (order < len(failed[0]))
        record = Record(values[order], failures, counts - failures)
        return record, cls(record)

    @cached_property
    def _withdrawn(self) -> tuple[Array, Array]:
        """Each distinct censoring value, and how many units were withdrawn there."""
        values, place = np.unique(self.observed.values, return_inverse=True)
        return values, np.bincount(place, weights=self.observed.withdrawals).astype(np.int64)

    @property
    def width(self) -> int:
        return int(self.observed.failures.sum() + np.minimum(self._withdrawn[1], _CROWD).sum()) + 1

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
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
        (values, failed), withdrawn = reduce(Rows.join, parts)[:2]
        # A unit withdrawn at zero has no density there, so padding takes the largest value.
        return Rows(Points(np.where(failed, values, values.max(axis=0)), failed), withdrawn)

    def _censoring_values(self, size: int, rng: Generator) -> Array:
        drawn = later_limits(self.observed, self.observed.failure_values, size, rng)
        stops, counts = self._withdrawn
        kept = np.repeat(stops, counts * (counts <= _CROWD))
        return np.concatenate([drawn, np.broadcast_to(kept[:, None], (len(kept), size))])


def later_limits(observed: Record, failures: Array, size: int, rng: Generator) -> Array:
    """Draw the censoring value of each failed unit from the Kaplan-Meier law of those of a sorted record."""
    values, failed, withdrawn = observed
    # At a tie failures come first, so they are not at risk of being withdrawn there.
    at_risk = np.cumsum((failed + withdrawn)[::-1])[::-1] - failed
    with np.errstate(divide="ignore"):
        hazard = np.cumsum(-np.log1p(-withdrawn / np.maximum(at_risk, 1)))
    survived = np.append(0.0, hazard)[np.searchsorted(values, failures)]
    reached = survived[:, None] + rng.standard_exponential((len(survived), size))
    return np.append(values, np.inf)[np.searchsorted(hazard, reached)]


def _sorted(values: Array, counts: Array) -> tuple[Array, Array]:
    used = np.flatnonzero(counts > 0)
    values, counts = values[used], counts[used]
    if counts.max(initial=1) == 1:
        return np.sort(values), counts
    order = np.lexsort((counts, values))
    return values[order], counts[order]
