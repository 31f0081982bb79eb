"""Load steps: every unit goes up the same steps, and all that is seen is the step at which it broke."""

from collections.abc import Sequence

from sscore.censoring.checks import require_room
from sscore.censoring.deferred import Array, Generator, Rows, np
from sscore.censoring.records import Records
from sscore.censoring.scheme import Quantile, Scheme, log_hazard_at
from sscore.censoring.settings import LOADS, UNITS
from sscore.common.errors import DataError


class LoadSteps(Scheme):
    """A unit that broke at a step lies between it and the one before."""

    kind, title, template = "steps", "Load steps", "load steps ({loads})"
    about = "The load rose in steps, and each unit broke at one or held the last."
    aliases, columns, may_stop_at_failure = ("loadsteps",), ("count",), False
    n: int = UNITS
    loads: tuple[float, ...] = LOADS

    @property
    def width(self) -> int:
        return len(self.loads) + 1

    def _cells(self) -> tuple[Array, Array]:
        return np.array([-np.inf, *self.loads]), np.array([*self.loads, np.inf])

    def simulate(self, quantile: Quantile, size: int, rng: Generator) -> Rows:
        lower, upper = (ends[:, None] for ends in self._cells())
        surviving = np.exp(-np.exp(log_hazard_at(quantile, upper)))
        counts = rng.multinomial(self.n, -np.diff(surviving, axis=0, prepend=1.0).T, size).T * 1.0
        return Rows.of(*np.broadcast_arrays(lower, upper, np.ascontiguousarray(counts)))

    def record(self, failures: Array) -> Records:
        return self.records_of(failures, np.ones(len(failures), dtype=np.int64))

    def records_of(self, steps: Array, broke: Array) -> Records:
        """The test in which so many units broke at each of these steps."""
        require_room(int(broke.sum()), self.n)
        counts = counts_at(self.loads, steps, broke)
        return Records.checked(*self._cells(), np.append(counts, self.n - counts.sum()))

    def observe(self, lifetimes: Array, rng: Generator) -> Array:
        return np.array(self.loads)[np.searchsorted(self.loads, lifetimes[lifetimes <= self.loads[-1]])]


def counts_at(loads: Sequence[float], failures: Array, counts: Array | None = None) -> Array:
    """How many of the failures are at each load."""
    if (stray := ~np.isin(failures, loads)).any():
        place = int(stray.argmax())
        raise DataError(f"value {place + 1}, {failures[place]:g}, is not one of the loads of the test.")
    return np.bincount(np.searchsorted(loads, failures), counts, len(loads)).astype(np.int64)
