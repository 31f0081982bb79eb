"""A scheme that the product does not have, with a setting of a new sort."""

from sscore.censoring.deferred import np
from sscore.censoring.scheme import Scheme
from sscore.censoring.settings import PLANNED_FAILURES, UNITS, Setting
from sscore.censoring.type1 import lifetimes_past, stop_at, stopped_record


class Loads(Setting):
    type = "list"

    def check(self, value):
        return tuple(map(float, value.split(",") if isinstance(value, str) else value))

    def write(self, value):
        return ",".join(f"{load:g}" for load in value)


class Paused(Scheme):
    """The test stops at the first of some loads by which r units have failed, or else at the last."""

    kind, title, about = "paused", "Paused", "Stopped at a pause."
    template = "paused at {loads} until failure {r}"
    n = UNITS
    r = PLANNED_FAILURES
    loads = Loads("loads", "Pauses", "The loads at which the test may stop.")

    def _stop(self, lifetimes):
        reached = lifetimes[self.r - 1] if len(lifetimes) >= self.r else np.inf
        return np.array(self.loads)[np.searchsorted(self.loads[:-1], reached)]

    def simulate(self, quantile, size, rng):
        lifetimes = lifetimes_past(self.loads[-1], self.n, quantile, size, rng, at_least=self.r)
        return stop_at(lifetimes, self._stop(lifetimes), self.n)

    def record(self, failures):
        return stopped_record(failures, self._stop(np.sort(failures)), self.n)

    def observe(self, lifetimes, rng):
        return lifetimes[lifetimes <= self._stop(lifetimes)]
