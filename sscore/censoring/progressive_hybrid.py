"""Progressive hybrid censoring: a progressive test that is cut short at a limit."""

from sscore.censoring.checks import miscounted, require_order_of_failure
from sscore.censoring.deferred import Array, Generator, Points, Rows, np
from sscore.censoring.progressive import Progressive
from sscore.censoring.scheme import Quantile, Record, Scheme
from sscore.censoring.settings import LIMIT, REMOVALS
from sscore.censoring.type1 import require_within, stopped_record


class PlanWithLimit(Scheme):
    """A progressive plan, and a limit from which the test departs from it."""

    removals: tuple[int, ...] = REMOVALS
    limit: float = LIMIT

    def derive(self) -> None:
        self.plan = Progressive(self.removals)
        self.n = self.plan.n

    @property
    def width(self) -> int:
        return self.plan.width


class ProgressiveHybrid(PlanWithLimit):
    """The test follows its removals, but stops at ``limit`` if the last failure has not come by then."""

    kind, title = "progressive_hybrid", "Progressive hybrid"
    about = "A progressive plan, cut short at a limit."
    template = "progressive hybrid ({removals}; limit {limit})"
    failures_vary = True

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        failed, withdrawn = (
            Points(np.minimum(points.values, self.limit), points.counts * (points.values <= self.limit))
            for points in self.plan.simulate(quantile, size, rng)[:2]
        )
        left = self.n - failed.total - withdrawn.total
        stop = failed.values[-1]
        return Rows(failed, withdrawn.join(Points(stop[None, :], left[None, :])))

    def record(self, failures: Array) -> Record:
        count = len(failures)
        if count > self.plan.m:
            raise miscounted(failures, f"the removals are for {self.plan.m} failures")
        require_within(failures, self.limit)
        require_order_of_failure(failures)
        removed = self.plan.removed()[:count]
        record = stopped_record(failures, self.limit, self.n - int(removed.sum()))
        record.withdrawals[:count] = removed
        return record

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        seen = self.plan.observe(lifetimes, rng)
        return seen[seen <= self.limit]
