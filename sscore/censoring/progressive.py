"""Schemes that withdraw fixed numbers of units at failures: progressive, Type-II and complete."""

from sscore.censoring.checks import as_count, miscounted, require_order_of_failure, require_room
from sscore.censoring.deferred import Array, Generator, Points, Rows, np
from sscore.censoring.scheme import Quantile, Record, Scheme, log_hazards
from sscore.censoring.settings import FAILURES, REMOVALS, UNITS
from sscore.common.errors import DataError


class FixedFailures(Scheme):
    """A test that ends at failure m, and withdraws ``removed()[i]`` units at failure i."""

    fixed_failures = True
    m: int

    @property
    def width(self) -> int:
        return self.m + 1

    def removed(self) -> Array:
        """The number of units withdrawn at each failure."""
        removed = np.zeros(self.m, dtype=np.int64)
        removed[-1] = self.n - self.m
        return removed

    def at_risk(self) -> Array:
        """The number of units on test just before each failure."""
        return np.cumsum(self.removed()[::-1] + 1)[::-1]

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        values = quantile(log_hazards(self.at_risk(), size, rng))
        removed = self.removed()
        places = np.flatnonzero(removed)
        return Rows(Points(values, np.ones((self.m, 1))), Points(values[places], removed[places, None] * 1.0))

    def record(self, failures: Array) -> Record:
        if len(failures) != self.m:
            raise miscounted(failures, f"{self.describe()} has {self.m} failures")
        return Record(np.sort(failures), np.ones(self.m, dtype=np.int64), self.removed())

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        # Withdrawing from the front of one shuffled queue is a uniform choice among the survivors.
        queue = iter(rng.permutation(self.n).tolist())
        gone = np.zeros(self.n, dtype=bool)
        seen, unit = [], 0
        for removed in self.removed().tolist():
            while gone[unit]:
                unit += 1
            gone[unit] = True
            seen.append(unit)
            for _ in range(removed):
                gone[next(other for other in queue if not gone[other])] = True
        return lifetimes[seen]


class Complete(FixedFailures):
    """All n units are tested to failure."""

    kind, title, template = "complete", "Complete", "complete"
    about = "Every unit was tested to failure."
    censors, counts_failures, lists_units = False, True, True
    n: int = UNITS

    def derive(self) -> None:
        self.m = self.n

    @classmethod
    def from_rows(cls, rows: Record) -> tuple[Record, Scheme]:
        if rows.withdrawals.any():
            raise DataError(f"the scheme is complete, but units were withdrawn at {rows.stops[0]:.10g}.")
        scheme = cls(rows.n)
        return scheme.record(rows.failure_values), scheme


class Type2(FixedFailures):
    """The test of n units stops at failure m."""

    kind, title, template = "type2", "Type-II", "Type-II"
    about = "The test stopped at a set number of failures."
    aliases, example = ("typeii",), "type2:30"
    counts_failures = True
    n: int = UNITS
    m: int = FAILURES

    def derive(self) -> None:
        require_room(self.m, self.n)

    @classmethod
    def from_rows(cls, rows: Record) -> tuple[Record, Scheme]:
        scheme = cls(rows.n, int(rows.failures.sum()))
        return scheme.record(rows.failure_values), scheme


class WithRemovals(FixedFailures):
    """A test with a number of removals for each failure, which must therefore be given in order."""

    removals: tuple[int, ...] = REMOVALS
    #: The removals count groups of this many units, and a failure withdraws the rest of its own group.
    group_size: int = 1

    def derive(self) -> None:
        self.m = len(self.removals)
        self.n = self.group_size * (self.m + sum(self.removals))

    def removed(self) -> Array:
        return self.group_size * (np.array(self.removals, dtype=np.int64) + 1) - 1

    def record(self, failures: Array) -> Record:
        record = super().record(failures)
        require_order_of_failure(failures)
        return record


class Progressive(WithRemovals):
    """At failure i, ``removals[i]`` survivors chosen at random are withdrawn: n = m + ΣRᵢ."""

    kind, title = "progressive", "Progressive Type-II"
    about = "Survivors were withdrawn at failures."
    template, example = "progressive Type-II ({removals})", "progressive:2,0*9,3"
    columns = ("removed",)

    @classmethod
    def from_rows(cls, rows: Record) -> tuple[Record, Scheme]:
        scheme = cls(rows.removals())
        return scheme.record(np.sort(rows.failure_values)), scheme


def require_units(removals: tuple[int, ...], n: int) -> None:
    """Refuse a number of units other than m + ΣRᵢ."""
    m, removed = len(removals), sum(removals)
    if as_count(n, "n", 1) != m + removed:
        raise DataError(
            f"the scheme does not add up: {m} failures and {removed} removals make {m + removed} units, "
            f"not n = {n}."
        )
