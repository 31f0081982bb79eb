"""Type-II progressive hybrid censoring (Childs, Chandrasekar and Balakrishnan 2008)."""

from sscore.censoring.checks import miscounted, require_order_of_failure
from sscore.censoring.deferred import Array, Generator, Points, Rows, np
from sscore.censoring.progressive import Progressive
from sscore.censoring.progressive_hybrid import PlanWithLimit
from sscore.censoring.scheme import Quantile, Record, log_hazards
from sscore.censoring.type1 import require_within, stop_at, stopped_record


class ProgressiveHybrid2(PlanWithLimit):
    """The test follows its removals. If the last failure comes early, its survivors run on to ``limit``."""

    kind, title = "progressive_hybrid2", "Type-II progressive hybrid"
    about = "A progressive plan, whose last survivors ran on to a limit."
    template = "Type-II progressive hybrid ({removals}; limit {limit})"
    failures_vary = True

    @property
    def width(self) -> int:
        return self.plan.width + self.removals[-1]

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        at_risk = np.append(self.plan.at_risk(), np.arange(self.removals[-1], 0, -1))
        lifetimes, removed = quantile(log_hazards(at_risk, size, rng)), self.plan.removed()[:-1]
        stop, places = np.maximum(lifetimes[self.plan.m - 1], self.limit), np.flatnonzero(removed)
        failed, left = stop_at(lifetimes, stop, self.n - int(removed.sum()))[:2]
        return Rows(failed, Points(lifetimes[places], removed[places, None] * 1.0).join(left))

    def record(self, failures: Array) -> Record:
        planned, removed = self.plan.m, self.plan.removed()[:-1]
        if not planned <= len(failures) < self.width:
            raise miscounted(failures, f"the removals allow from {planned} to {self.width - 1} failures")
        require_order_of_failure(failures)
        if len(failures) > planned:
            require_within(failures, self.limit)
        record = stopped_record(failures, max(failures[-1], self.limit), self.n - int(removed.sum()))
        record.withdrawals[: planned - 1] = removed
        return record

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        seen = Progressive([*self.removals[:-1], *[0] * (self.removals[-1] + 1)]).observe(lifetimes, rng)
        return seen[: max(self.plan.m, int((seen <= self.limit).sum()))]
