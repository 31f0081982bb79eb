"""Simulating a planned test, and analysing each outcome as the real one will be."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from sscore.censoring import Separate
from sscore.common.errors import DataError
from sscore.common.findings import Finding
from sscore.engine.batch import Batch
from sscore.engine.structure import ROLES
from sscore.estimands import RELIABILITY
from sscore.intervals import METHODS, auto, get_method
from sscore.intervals.base import Method, Options
from sscore.numerics import Array, quiet
from sscore.study.cells import Cell, Scenario
from sscore.study.schemes import design_of
from sscore.study.tally import Moments

FEWEST_FAILURES = auto.FEWEST_MEASURED
_CHUNK_VALUES = 400_000
_PILOT_TESTS = 100


@dataclass
class Trial:
    """What the simulations of one scheme gave."""

    cell: Cell
    method: str = ""
    figures: dict[str, Moments] = field(default_factory=dict)

    def add(self, name: str, values: Array) -> None:
        """Take in one value for each simulated test."""
        self.figures[name] = self[name].joined(Moments.of(values))

    def __getitem__(self, name: str) -> Moments:
        return self.figures.get(name, Moments())

    @property
    def too_few_failures(self) -> bool:
        """Whether a sample is expected to have fewer failures than the bound has been measured on."""
        sampled = self.cell.scenario.model.estimated
        fewest = min(self[f"failures_{sample}"].mean for sample in sampled)
        return self.method != "exact" and fewest < FEWEST_FAILURES

    def succeeds(self, chance: float) -> bool:
        """Whether this test would do."""
        return self["chance"].mean >= chance and not self.too_few_failures

    def row(self) -> dict[str, Any]:
        """This scheme's line of a plan."""
        row: dict[str, Any] = {"scheme": self.cell.scheme}
        row |= {f"n_{role}": n for role, n in self.cell.design.units.items()}
        row |= {f"failures_{role}": self[f"failures_{role}"].mean for role in ROLES}
        for name in ("chance", "lower", "width", "duration_strength", "duration_stress"):
            row |= {name: self[name].mean, f"{name}_error": self[name].error}
        row["lower"] += special.expit(self.cell.scenario.log_odds)
        return row | {"method": self.method, "failed": int(self["failed"].total)}

    def warnings(self) -> Iterator[Finding]:
        """What a user should know of it."""
        scheme, failed = self.cell.scheme, self["failed"]
        if failed.total:
            yield Finding(
                "no-bound",
                f"Under {scheme}, {failed.total:,.0f} of {failed.used:,} simulated tests gave no bound "
                "(too few failures, or no fit). They count as not showing the target.",
            )
        if self.too_few_failures:
            yield Finding(
                "few-failures",
                f"Under {scheme}, a sample is expected to have fewer than {FEWEST_FAILURES} failures. "
                "The confidence level has not been measured on so few, and may not hold.",
            )


@dataclass(frozen=True)
class PlanSimulation:
    """Everything about a plan except its scheme. ``tick`` is told each share of a simulation that is done."""

    scenario: Scenario
    known_stress: bool
    method: str
    level: float
    target: float | None
    replications: int
    draws: int
    seed: int
    tick: Callable[[float], None]

    def _cell(self, scheme: str) -> Cell:
        return Cell(self.scenario, design_of(scheme, known_stress=self.known_stress), scheme, scheme)

    def _method(self, cell: Cell, failures: float = 0) -> Method:
        method = get_method(self.method, self.scenario.model, cell.design)
        if method.name != "auto":
            return method
        return auto.choose(self.scenario.model, cell.design, RELIABILITY, failures)

    def resamples(self, scheme: str) -> bool:
        """Whether the method resamples each data set. Raises if the scheme or the method will not do."""
        return bool(self._method(self._cell(scheme)).default_draws)

    def can_run(self, scheme: str) -> bool:
        """Whether a scheme adds up: ``type2:n:10`` does not for n below 10."""
        try:
            self._cell(scheme)
        except DataError:
            return False
        return True

    def quick(self, scheme: str, *, rough: bool = False, handicap: float | None = None) -> Trial:
        """Only the chance of success. A rough answer takes fewer tests, and spares the resampling.

        So does a `handicap`, which is taken off the profile bound to make it stand in for the method's.
        """
        cell, method = self._cell(scheme), METHODS[self.method]
        spared = handicap is not None or (rough and self.resamples(scheme))
        if spared and not METHODS["profile"].obstacle(self.scenario.model, cell.design, RELIABILITY):
            method = METHODS["profile"]
        count = min(self.replications, 400) if rough else self.replications
        return self._run(cell, method, count, full=False, handicap=handicap or 0.0)

    @quiet
    def handicap(self, scheme: str) -> float | None:
        """How far the calibrated bound lies below the profile bound near the target, in log odds.

        It changes slowly with the size, and the profile bound is a hundred times faster. None if the
        method is another.
        """
        cell, gaps, distances = self._cell(scheme), [], []
        if self._method(cell).name != "calibrated":
            return None
        rng = cell.generator(self.seed, "handicap")
        for batch in self._batches(cell, _PILOT_TESTS, rng, resampled=True):
            if (fitted := batch.take(np.flatnonzero(batch.fit.usable))).size:
                plain, own = (
                    self._limits(fitted, METHODS[name], rng, [1 - self.level])[0]
                    for name in ("profile", self.method)
                )
                known = np.isfinite(plain - own)
                gaps += list((plain - own)[known])
                distances += list(np.abs(plain - self._target_log_odds)[known])
        nearest = np.argsort(distances)[: _PILOT_TESTS // 2]
        return float(np.median(np.take(gaps, nearest))) if gaps else None

    @property
    def _target_log_odds(self) -> float:
        return float(special.logit(self.target or 0.5))

    def full(self, scheme: str) -> Trial:
        """Every figure, from random numbers that no search has seen."""
        return self._run(self._cell(scheme), METHODS[self.method], self.replications, full=True)

    def _batches(self, cell: Cell, count: int, rng: np.random.Generator, resampled: bool) -> Iterator[Batch]:
        step = max(1, _CHUNK_VALUES // (cell.design.width * (self.draws if resampled else 10)))
        for start in range(0, count, step):
            batch = self.scenario.sample(cell.design, min(step, count - start), rng)
            yield batch
            # Beside a simulation that resamples, one that does not takes no time.
            weight = 1.0 if resampled or not self.resamples(cell.scheme) else 0.02
            self.tick(weight * batch.size / self.replications)

    @quiet
    def _run(self, cell: Cell, method: Method, count: int, *, full: bool, handicap: float = 0.0) -> Trial:
        trial, rng = Trial(cell), cell.generator(self.seed, full)
        alpha, resampled = 1 - self.level, method.name != "profile" and self.resamples(cell.scheme)
        tails = [alpha, alpha / 2, 1 - alpha / 2] if full else [alpha]
        for batch in self._batches(cell, count, rng, resampled):
            _add_costs(trial, batch)
            fitted = batch.take(np.flatnonzero(batch.fit.usable))
            met = np.full(batch.size, np.nan)
            if fitted.size:
                bound, *interval = self._limits(fitted, method, rng, tails)
                if full:
                    trial.add("lower", RELIABILITY.scale.difference(bound, self.scenario.log_odds))
                    trial.add("width", RELIABILITY.scale.difference(interval[1], interval[0]))
                bound = bound - handicap
                met[: fitted.size] = np.where(np.isnan(bound), np.nan, bound >= self._target_log_odds)
            trial.add("failed", np.isnan(met))
            if self.target is not None:
                trial.add("chance", met == 1)
        trial.method = self._method(cell, trial["fewest"].mean).name
        return trial

    def _limits(self, batch: Batch, method: Method, rng: np.random.Generator, tails: list[float]) -> Array:
        """Each data set's limits as log odds, or NaN."""
        return method.confidence(batch, RELIABILITY, Options(rng, self.draws)).limits(np.array(tails)).values


def _add_costs(trial: Trial, batch: Batch) -> None:
    """The failures, and the duration: the highest value that a sample's test reaches."""
    trial.add("fewest", batch.fewest_failures)
    ends = [
        family.from_axis(rows.largest())
        for family, rows in zip(batch.structure.families, batch.likelihood.rows, strict=True)
    ]
    if not isinstance(batch.design, Separate):
        ends = [np.maximum(*ends)] * 2
    for role, end in zip(ROLES, ends, strict=True):
        trial.add(f"failures_{role}", batch.failures(role))
        if batch.design.units[role]:
            trial.add(f"duration_{role}", np.broadcast_to(end, batch.size))
