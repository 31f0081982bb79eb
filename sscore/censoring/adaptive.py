"""Adaptive progressive Type-II censoring: past a limit, withdrawals are put off to hurry the test."""

from sscore.censoring.deferred import Array, Generator, Points, Rows, np
from sscore.censoring.progressive import Progressive
from sscore.censoring.progressive_hybrid import PlanWithLimit
from sscore.censoring.scheme import Quantile, Record


class Adaptive(PlanWithLimit):
    """The test follows its removals up to ``limit``. After it, no unit leaves until the last failure.

    The number of failures is fixed, but the removals depend on the values and not on their ranks
    alone. The law of the estimates then depends on where the limit lies, so they are not pivotal.
    """

    kind, title = "adaptive", "Adaptive progressive"
    about = "Past the limit, withdrawals waited for the last failure."
    template = "adaptive progressive Type-II ({removals}; limit {limit})"

    def _removed(self, failures: Array) -> Array:
        """The units withdrawn at each failure ``(m, B)``. Only which failures are past the limit counts."""
        removed = self.plan.removed()[:, None] * (failures <= self.limit)
        removed[-1] += self.n - self.plan.m - removed.sum(axis=0)
        return removed

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        spacings = rng.standard_exponential((self.plan.m, size))

        def failures(at_risk: Array) -> Array:
            return quantile(np.log(np.cumsum(spacings / at_risk, axis=0)))

        # The test is the planned one up to its first failure past the limit, so that settles the removals.
        removed = self._removed(failures(self.plan.at_risk()[:, None]))
        values = failures(np.cumsum(removed[::-1] + 1, axis=0)[::-1])
        places = np.flatnonzero(removed.any(axis=1))
        return Rows(Points(values, np.ones((self.plan.m, 1))), Points(values[places], removed[places] * 1.0))

    def record(self, failures: Array) -> Record:
        return self.plan.record(failures)._replace(withdrawals=self._removed(failures[:, None])[:, 0])

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        # With one seed both runs withdraw the same units for as long as their removals agree.
        seed = rng.integers(2**63)
        planned = self.plan.observe(lifetimes, np.random.default_rng(seed))
        actual = Progressive(self._removed(planned[:, None])[:, 0])
        return actual.observe(lifetimes, np.random.default_rng(seed))
