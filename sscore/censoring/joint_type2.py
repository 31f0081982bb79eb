"""Joint Type-II censoring: one test of both samples, which stops at a set failure."""

from collections.abc import Sequence
from dataclasses import replace

from sscore.censoring.checks import require_room
from sscore.censoring.deferred import Array, Generator, Rows, np
from sscore.censoring.design import JointDesign
from sscore.censoring.scheme import Quantile, Record, log_hazards
from sscore.censoring.settings import FAILURES
from sscore.censoring.type1 import stop_at, stopped_record
from sscore.common.errors import DataError, located


class JointType2(JointDesign):
    """The test stops at failure r of the pooled samples, and withdraws the survivors of both."""

    kind, title = "joint", "Joint Type-II"
    about = "Both samples ran on one test, which stopped at a set number of their pooled failures."
    template = "joint Type-II (stopped at pooled failure {r})"
    aliases, example = ("jointtype2",), "joint"
    counts_failures = True
    r: int = replace(FAILURES, noun="r")

    def derive(self) -> None:
        require_room(self.r, self.n_strength + self.n_stress)

    @property
    def m(self) -> int:
        return self.r

    @classmethod
    def from_rows(cls, strength: Record, stress: Record) -> tuple[int, int]:
        return strength.n, stress.n

    def simulate(
        self, quantiles: Sequence[Quantile], size: int, streams: Sequence[Generator]
    ) -> tuple[Rows, ...]:
        units = self.units.values()
        lifetimes = [
            quantile(log_hazards(n - np.arange(min(n, self.r)), size, stream))
            for n, quantile, stream in zip(units, quantiles, streams, strict=True)
        ]
        stop = np.partition(np.concatenate(lifetimes), self.r - 1, axis=0)[self.r - 1]
        return tuple(stop_at(ordered, stop, n) for ordered, n in zip(lifetimes, units, strict=True))

    def records(
        self, values: Array, is_strength: Array, strength_removals: Array | None
    ) -> dict[str, Record]:
        records = {}
        for (name, n), own in zip(self.units.items(), (is_strength, ~is_strength), strict=True):
            with located(name):
                require_room(int(own.sum()), n)
            records[name] = stopped_record(values[own], values[-1], n)
        return records

    def observe(self, strength: Array, stress: Array, rng: Generator) -> tuple[Array, Array, None]:
        if (len(strength), len(stress)) != (self.n_strength, self.n_stress):
            raise DataError(
                f"The samples have {len(strength)} and {len(stress)} units; the scheme must have the same."
            )
        pooled = np.concatenate([strength, stress])
        seen = np.argsort(pooled, kind="stable")[: self.r]
        return pooled[seen], seen < self.n_strength, None
