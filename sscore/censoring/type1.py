"""Type-I censoring: the test stops at a fixed load or time."""

from sscore.censoring.checks import require_room
from sscore.censoring.deferred import Array, Generator, Points, Rows, np
from sscore.censoring.scheme import Quantile, Record, Scheme, log_hazards
from sscore.censoring.settings import LIMIT, UNITS
from sscore.common.errors import DataError

#: Lifetimes are simulated in order, this many at first and then in runs that double.
FIRST_RUN = 64


class Type1(Scheme):
    """The test of n units stops at ``limit``, so the number of failures is random."""

    kind, title, template = "type1", "Type-I", "Type-I (stopped at {limit})"
    about = "The test stopped at a set load or time."
    aliases, example = ("typei",), "type1:30:500"
    may_stop_at_failure = False
    n: int = UNITS
    limit: float = LIMIT

    @classmethod
    def from_rows(cls, rows: Record) -> tuple[Record, Scheme]:
        scheme = cls(rows.n, float(rows.stops[-1]))
        return scheme.record(rows.failure_values), scheme

    def likely_width(self, failures: float) -> int:
        return min(self.width, FIRST_RUN + 2 * int(failures))

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        lifetimes = lifetimes_past(self.limit, self.n, quantile, size, rng)
        return stop_at(lifetimes, np.full(size, self.limit), self.n)

    def record(self, failures: Array) -> Record:
        require_room(len(failures), self.n)
        require_within(failures, self.limit)
        return stopped_record(failures, self.limit, self.n)

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        return lifetimes[lifetimes <= self.limit]


def lifetimes_past(
    limit: float, n: int, quantile: Quantile, size: int, rng: Generator, at_least: int = 1
) -> Array:
    """Simulate the first lifetimes of n units in order, ``(K, B)``, until every test has passed ``limit``."""
    # Go on only while some test is still running: a field study has many units and few failures.
    runs: list[Array] = []
    reached, done = np.zeros(size), 0
    while done < n and (done < at_least or (runs[-1][-1] <= limit).any()):
        step = min(n - done, max(FIRST_RUN, done))
        hazards = reached + np.exp(log_hazards(n - done - np.arange(step), size, rng))
        runs.append(quantile(np.log(hazards)))
        reached, done = hazards[-1], done + step
    return np.concatenate(runs)


def require_within(failures: Array, limit: float) -> None:
    """Refuse a failure after the test had stopped."""
    if (failures > limit).any():
        place = int(np.argmax(failures > limit))
        raise DataError(
            f"value {place + 1}, {failures[place]:g}, is past the limit {limit:g} at which the test stopped."
        )


def stop_at(lifetimes: Array, stop: Array, n: int) -> Rows:
    """Censor tests of n units at ``stop`` ``(B,)``, given their first lifetimes in order ``(K, B)``."""
    failed = lifetimes <= stop
    longest = max(int(failed.any(axis=1).sum()), 1)
    counts = failed[:longest] * 1.0
    return Rows(
        Points(np.minimum(lifetimes[:longest], stop), counts),
        Points(stop[None, :], n - counts.sum(axis=0, keepdims=True)),
    )


def stopped_record(failures: Array, stop: float, n: int) -> Record:
    """The record of a test of n units whose survivors were all withdrawn at ``stop``."""
    count = len(failures)
    failed = np.ones(count + 1, dtype=np.int64)
    withdrawn = np.zeros(count + 1, dtype=np.int64)
    failed[-1], withdrawn[-1] = 0, n - count
    return Record(np.append(np.sort(failures), stop), failed, withdrawn)
