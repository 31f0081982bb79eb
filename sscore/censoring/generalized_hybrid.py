"""Generalized hybrid censoring (Chandrasekar, Childs and Balakrishnan 2004): a hybrid with a safeguard."""

from sscore.censoring.checks import miscounted
from sscore.censoring.deferred import Array, Generator, Rows, np
from sscore.censoring.hybrid import Hybrid1, Hybrid2
from sscore.censoring.scheme import Quantile, Record, Scheme, log_hazards
from sscore.censoring.settings import FEWEST_FAILURES, LAST_LIMIT, LIMIT, PLANNED_FAILURES, UNITS
from sscore.censoring.type1 import Type1, lifetimes_past, require_within, stop_at, stopped_record
from sscore.common.errors import DataError


class GeneralizedHybrid1(Scheme):
    """The test stops at the earlier of failure r and ``limit``, but never before failure k."""

    kind, title = "generalized_hybrid1", "Generalized Type-I hybrid"
    about = "Stopped at the planned failure or the limit, but not before the fewest failures."
    template = (
        "generalized Type-I hybrid (stopped at the earlier of failure {r} and {limit}, not before failure "
        "{k})"
    )
    n: int = UNITS
    k: int = FEWEST_FAILURES
    r: int = PLANNED_FAILURES
    limit: float = LIMIT

    def derive(self) -> None:
        self.hybrid = Hybrid1(self.n, self.r, self.limit)
        if self.k > self.r:
            raise DataError(f"the fewest failures, k = {self.k}, are more than those planned, r = {self.r}.")

    @property
    def width(self) -> int:
        return self.r + 1

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        lifetimes = quantile(log_hazards(self.n - np.arange(self.r), size, rng))
        return stop_at(lifetimes, np.clip(self.limit, lifetimes[self.k - 1], lifetimes[-1]), self.n)

    def record(self, failures: Array) -> Record:
        if len(failures) < self.k:
            raise miscounted(failures, f"the test runs to failure {self.k} at least")
        if len(failures) == self.k and failures.max() > self.limit:
            return stopped_record(failures, failures.max(), self.n)
        return self.hybrid.record(failures)

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        return lifetimes[: max(self.k, len(self.hybrid.observe(lifetimes, rng)))]


class GeneralizedHybrid2(Scheme):
    """The test stops at the later of failure r and ``limit``, but never after ``last_limit``."""

    kind, title = "generalized_hybrid2", "Generalized Type-II hybrid"
    about = "Stopped at the planned failure, but not before the limit nor after the last limit."
    template = "generalized Type-II hybrid (stopped at failure {r}, but between {limit} and {last_limit})"
    n: int = UNITS
    r: int = PLANNED_FAILURES
    limit: float = LIMIT
    last_limit: float = LAST_LIMIT

    def derive(self) -> None:
        self.hybrid = Hybrid2(self.n, self.r, self.limit)
        if self.last_limit < self.limit:
            raise DataError(f"the last limit, {self.last_limit:g}, is below the limit, {self.limit:g}.")

    def likely_width(self, failures: float) -> int:
        return self.hybrid.likely_width(max(failures, self.r))

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        lifetimes = lifetimes_past(self.limit, self.n, quantile, size, rng, at_least=self.r)
        return stop_at(lifetimes, np.clip(lifetimes[self.r - 1], self.limit, self.last_limit), self.n)

    def record(self, failures: Array) -> Record:
        require_within(failures, self.last_limit)
        return (Type1(self.n, self.last_limit) if len(failures) < self.r else self.hybrid).record(failures)

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        seen = self.hybrid.observe(lifetimes, rng)
        return seen[seen <= self.last_limit]
