"""Joint progressive Type-II censoring: one test of both samples, with withdrawals along the way."""

from collections.abc import Sequence

from sscore.censoring.deferred import Array, Generator, Points, Rows, np
from sscore.censoring.design import JointDesign
from sscore.censoring.progressive import require_units
from sscore.censoring.scheme import Quantile, Record
from sscore.censoring.settings import REMOVALS
from sscore.common.errors import DataError

# NumPy's hypergeometric sampler stops here.
_MOST_UNITS = 10**9 - 1


class JointProgressive(JointDesign):
    """At pooled failure i, ``removals[i]`` units are withdrawn at random from the survivors of both."""

    kind, title = "joint_progressive", "Joint progressive"
    about = "Both samples ran on one test, and survivors of either were withdrawn at failures."
    template = "joint progressive Type-II ({removals})"
    columns, lists_units = ("removed", "other"), True
    removals: tuple[int, ...] = REMOVALS

    def derive(self) -> None:
        require_units(self.removals, self.n_strength + self.n_stress)
        if max(self.n_strength, self.n_stress) > _MOST_UNITS:
            raise DataError(f"a joint progressive test is limited to {_MOST_UNITS:,} units a sample.")

    @property
    def m(self) -> int:
        return len(self.removals)

    def removed(self) -> Array:
        return np.array(self.removals, dtype=np.int64)

    @classmethod
    def from_rows(cls, strength: Record, stress: Record) -> tuple[int, int, list[int]]:
        pooled = Record(*map(np.concatenate, zip(strength, stress, strict=True)))
        return strength.n, stress.n, pooled.removals()

    def strength_removals(self, strength: Record, values: Array) -> Array | None:
        if len(values) != self.m:
            return None
        first = np.searchsorted(values, values)
        matched = np.isin(strength.values, values)
        places = np.searchsorted(values, strength.values[matched])
        withdrawn = np.bincount(places, strength.withdrawals[matched], self.m).astype(np.int64)
        # Tied failures are filled in turn.
        removed = self.removed()
        before = np.cumsum(removed) - removed
        return np.clip(withdrawn[first] - (before - before[first]), 0, removed)

    def records(
        self, values: Array, is_strength: Array, strength_removals: Array | None
    ) -> dict[str, Record]:
        if strength_removals is None or is_strength.sum() + strength_removals.sum() != self.n_strength:
            raise DataError(
                f"the data must show where each sample's units were withdrawn, to account for "
                f"{self.n_strength} strength and {self.n_stress} stress units under {self.describe()}."
            )
        return {
            "strength": Record(values, is_strength.astype(np.int64), strength_removals),
            "stress": Record(values, (~is_strength).astype(np.int64), self.removed() - strength_removals),
        }

    def simulate(
        self, quantiles: Sequence[Quantile], size: int, streams: Sequence[Generator]
    ) -> tuple[Rows, ...]:
        strength, stress = (
            _Survivors(n, quantile, size, stream)
            for n, quantile, stream in zip(self.units.values(), quantiles, streams, strict=True)
        )
        for removed in self.removals:
            is_strength = (strength.count > 0) & ((stress.count == 0) | (strength.weakest <= stress.weakest))
            value = np.where(is_strength, strength.weakest, stress.weakest)
            share = None
            if removed:
                share = streams[0].hypergeometric(
                    strength.count - is_strength, stress.count - ~is_strength, removed
                )
            strength.advance(value, is_strength, share)
            stress.advance(value, ~is_strength, None if share is None else removed - share)
        return strength.rows(), stress.rows()

    def observe(self, strength: Array, stress: Array, rng: Generator) -> tuple[Array, Array, Array]:
        if (len(strength), len(stress)) != (self.n_strength, self.n_stress):
            raise DataError(
                f"the scheme is for {self.n_strength} and {self.n_stress} units, but the samples have "
                f"{len(strength)} and {len(stress)}."
            )
        pooled = np.concatenate([strength, stress])
        alive = np.argsort(pooled, kind="stable")
        seen, shares = [], []
        for removed in self.removals:
            seen.append(alive[0])
            leaving = 1 + rng.choice(len(alive) - 1, removed, replace=False)
            shares.append(int((alive[leaving] < self.n_strength).sum()))
            alive = np.delete(alive, leaving)[1:] if removed else alive[1:]
        return pooled[seen], np.array(seen) < self.n_strength, np.array(shares)


class _Survivors:
    """The units of one sample that are still on test, in each of B tests.

    Only the weakest is drawn. The others are independent and lie past it, so when it fails or is
    withdrawn, the next is one exponential spacing further on.
    """

    def __init__(self, n: int, quantile: Quantile, size: int, rng: Generator) -> None:
        self.quantile, self.rng = quantile, rng
        self.count, self.hazard = np.full(size, n), np.zeros(size)
        self.failed: list[tuple[Array, Array]] = []
        self.withdrawn: list[tuple[Array, Array]] = []
        self._replace_weakest(np.ones(size, dtype=bool))

    def _replace_weakest(self, gone: Array) -> None:
        spacing = self.rng.standard_exponential(len(gone)) / np.maximum(self.count, 1)
        self.hazard = self.hazard + spacing * (gone & (self.count > 0))
        self.weakest = self.quantile(np.log(self.hazard)[None, :])[0]

    def advance(self, value: Array, failed: Array, removed: Array | None) -> None:
        """Record a pooled failure at ``value``, and the units of this sample that are withdrawn there."""
        # Padding takes this sample's own weakest unit, since the other's value may be outside its support.
        self.failed.append((self.weakest, failed))
        gone, self.count = failed, self.count - failed
        if removed is not None:
            self.withdrawn.append((np.where(removed > 0, value, self.weakest), removed))
            gone = failed | (self.rng.random(len(failed)) * self.count < removed)
            self.count = self.count - removed
        self._replace_weakest(gone)

    def rows(self) -> Rows:
        """What the tests showed of this sample."""
        shape = (-1, 2, len(self.count))
        tables = (np.array(steps, dtype=float).reshape(shape) for steps in (self.failed, self.withdrawn))
        failed, withdrawn = (Points(table[:, 0].copy(), table[:, 1].copy()) for table in tables)
        return Rows(failed, withdrawn)
