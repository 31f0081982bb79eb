"""Hybrid censoring: a number of failures and a limit together decide when the test stops."""

from sscore.censoring.checks import miscounted, require_room
from sscore.censoring.deferred import Array, Generator, Rows, np
from sscore.censoring.scheme import Quantile, Record, Scheme, log_hazards
from sscore.censoring.settings import LIMIT, PLANNED_FAILURES, UNITS
from sscore.censoring.type1 import FIRST_RUN, lifetimes_past, require_within, stop_at, stopped_record


class _Hybrid(Scheme):
    n: int = UNITS
    r: int = PLANNED_FAILURES
    limit: float = LIMIT

    def derive(self) -> None:
        require_room(self.r, self.n)


class Hybrid1(_Hybrid):
    """The test of n units stops at failure r or at ``limit``, whichever comes first."""

    kind, title = "hybrid1", "Type-I hybrid"
    about = "Stopped at the planned failure or the limit, whichever came first."
    template = "Type-I hybrid (stopped at the earlier of failure {r} and {limit})"

    @property
    def width(self) -> int:
        return self.r + 1

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        lifetimes = quantile(log_hazards(self.n - np.arange(self.r), size, rng))
        return stop_at(lifetimes, np.minimum(lifetimes[-1], self.limit), self.n)

    def record(self, failures: Array) -> Record:
        if len(failures) > self.r:
            raise miscounted(failures, f"the test stops at failure {self.r} at the latest")
        require_within(failures, self.limit)
        return stopped_record(failures, failures.max() if len(failures) == self.r else self.limit, self.n)

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        return lifetimes[lifetimes <= self.limit][: self.r]


class Hybrid2(_Hybrid):
    """The test of n units stops at failure r or at ``limit``, whichever comes last."""

    kind, title = "hybrid2", "Type-II hybrid"
    about = "Stopped at the planned failure or the limit, whichever came last."
    template = "Type-II hybrid (stopped at the later of failure {r} and {limit})"

    def likely_width(self, failures: float) -> int:
        return min(self.width, FIRST_RUN + 2 * int(failures))

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        lifetimes = lifetimes_past(self.limit, self.n, quantile, size, rng, at_least=self.r)
        return stop_at(lifetimes, np.maximum(lifetimes[self.r - 1], self.limit), self.n)

    def record(self, failures: Array) -> Record:
        require_room(len(failures), self.n)
        if len(failures) < self.r:
            raise miscounted(failures, f"the test runs to failure {self.r} at least")
        if len(failures) > self.r:
            require_within(failures, self.limit)
        return stopped_record(failures, max(failures.max(), self.limit), self.n)

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        return lifetimes[: max(self.r, int((lifetimes <= self.limit).sum()))]
