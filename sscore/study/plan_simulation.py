"""Simulating a planned test, and analysing each outcome as the real one will be."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial, reduce
from typing import Any

import numpy as np
from scipy import special

from sscore.censoring import Separate
from sscore.common.errors import DataError
from sscore.common.findings import Finding
from sscore.engine.candidates import Candidates
from sscore.engine.structure import ROLES
from sscore.estimands import RELIABILITY
from sscore.intervals import METHODS, auto, get_method
from sscore.intervals.base import Method, Options
from sscore.intervals.counting import FEWEST_FOR_SHAPE
from sscore.intervals.envelope import over_candidates
from sscore.intervals.exact import Exact
from sscore.intervals.rstar import RStar
from sscore.numerics import Array, quiet
from sscore.numerics.rows import Points, Rows
from sscore.study.cells import Cell, Scenario
from sscore.study.predicted_limits import predicted_limits
from sscore.study.schemes import design_of
from sscore.study.scoring import given_limits, refuted
from sscore.study.tally import Moments

FEWEST_FAILURES = auto.FEWEST_MEASURED
_CHUNK_VALUES = 400_000
_PILOT_TESTS = 100
# With open families each test is slow, and progress is told only between chunks.
_MOST_OPEN = 500


@dataclass
class Trial:
    """What the simulations of one scheme gave."""

    cell: Cell
    method: Method
    figures: dict[str, Moments] = field(default_factory=dict)

    def add(self, name: str, values: Array) -> None:
        """Take in one value for each simulated test."""
        self.figures[name] = self[name].joined(Moments.of(values))

    def __getitem__(self, name: str) -> Moments:
        return self.figures.get(name, Moments())

    @property
    def too_few_failures(self) -> bool:
        """Whether a sample is expected to have fewer failures than the bound has been measured on."""
        none, many = ({one.name for one in self.cell.resolved(self.method, count)} for count in (0, np.inf))
        if many == {Exact.name}:
            return False
        sampled = set(self.cell.scenario.models[0].estimated)
        if none | many <= auto.FOR_PROOF_TESTS:
            sampled.discard("strength")
        return any(self[f"failures_{sample}"].mean < FEWEST_FAILURES for sample in sampled)

    @property
    def is_proof_test(self) -> bool:
        """Whether chance decides how many strengths fail, and few are expected to."""
        return not self.cell.design.fixes_failures(0) and self["failures_strength"].mean < FEWEST_FAILURES

    def forgives(self, failures: int) -> bool:
        """Whether most of the tests in which just so many strengths failed showed the target."""
        return self[f"chance_with_{failures}"].mean > 0.5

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
        usual = self.cell.resolved(self.method, round(row["failures_strength"]))
        return row | {"method": " or ".join(one.name for one in usual), "failed": int(self["failed"].total)}

    def warnings(self) -> Iterator[Finding]:
        """What a user should know of it."""
        scheme, failed = self.cell.scheme, self["failed"]
        if failed.total:
            yield Finding(
                "no-bound",
                f"Under {scheme}, {failed.total:,.0f} of {failed.used:,} simulated tests gave no bound "
                "(too few failures, or no fit). They count as not showing the target.",
            )
        if count := self["refuted"].total:
            yield Finding(
                "refuted-bounds",
                f"Under {scheme}, {count:,.0f} of {failed.used:,} simulated tests gave a bound that reached "
                "the target, but that their own data refute. They count as not showing it.",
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

    def resamples(self, scheme: str) -> bool:
        """Whether the method resamples each data set. Raises if the scheme or the method will not do."""
        cell = self._cell(scheme)
        for model in self.scenario.models:
            get_method(self.method, model, cell.design)
        return cell.resamples(METHODS[self.method])

    def can_run(self, scheme: str) -> bool:
        """Whether a scheme adds up: ``type2:n:10`` does not for n below 10."""
        try:
            self._cell(scheme)
        except DataError:
            return False
        return True

    def is_smooth(self, scheme: str) -> bool:
        """Whether the default bound is costly here, and regular enough for `predicted_limits`."""
        cell, model = self._cell(scheme), self.scenario.models[0]
        if self.method != "auto" or self.scenario.specification.is_open or not cell.design.fixed_failures:
            return False
        (method,) = cell.resolved(METHODS[self.method])
        return method.name == RStar.name or (method.name == Exact.name and len(model.estimated) == 1)

    @quiet
    def shortfall(self, scheme: str, count: int, chance: float) -> float:
        """How far below the true R the bound stays with this chance, as a multiple of how far the target is.

        It is for a scheme that `is_smooth`, and is measured in log odds.
        """
        cell, bounds = self._cell(scheme), []
        rng = cell.generator(self.seed, False)
        for tests in self._tests(cell, min(count, self.replications), rng, resampled=False):
            limits = partial(self._limits_of, tests, rng, [1 - self.level])
            (bound,) = predicted_limits(tests.batches[0], limits, None)
            bounds.append(np.where(np.isnan(bound), -np.inf, bound))
        reached, truth = np.quantile(np.concatenate(bounds), 1 - chance), self.scenario.log_odds
        return float((truth - reached) / (truth - self._target_log_odds))

    def quick(self, scheme: str, *, rough: bool = False, handicap: float | None = None) -> Trial:
        """Only the chance of success. A rough answer takes fewer tests, and spares the resampling.

        So does a `handicap`, which is taken off the profile bound to make it stand in for the method's.
        """
        cell, method = self._cell(scheme), METHODS[self.method]
        spared = handicap is not None or (rough and self.resamples(scheme))
        profile, models = METHODS["profile"], self.scenario.models
        if spared and not any(profile.obstacle(model, cell.design, RELIABILITY) for model in models):
            method = profile
        count = min(self.replications, 400) if rough else self.replications
        return self._run(cell, method, count, full=False, handicap=handicap or 0.0)

    @quiet
    def handicap(self, scheme: str) -> float | None:
        """How far the calibrated bound lies below the profile bound near the target, in log odds.

        It changes slowly with the size, and the profile bound is a hundred times faster. None if the
        method is another.
        """
        cell, gaps, distances = self._cell(scheme), [], []
        if self.method != "calibrated":
            return None
        rng = cell.generator(self.seed, "handicap")
        for tests in self._tests(cell, _PILOT_TESTS, rng, resampled=True):
            plain, own = (
                self._limits(tests, METHODS[name], rng, [1 - self.level])[0]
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

    def _tests(
        self, cell: Cell, count: int, rng: np.random.Generator, resampled: bool
    ) -> Iterator[Candidates]:
        copies = self.draws if resampled else 1 if self.is_smooth(cell.scheme) else 10
        step = max(1, _CHUNK_VALUES // (cell.design.width * copies))
        # Beside a simulation that resamples, one that does not takes no time.
        weight = 1.0 if resampled or not self.resamples(cell.scheme) else 0.02
        if self.scenario.specification.is_open:
            step = min(step, _MOST_OPEN)
        for start in range(0, count, step):
            tests = self.scenario.sample(cell.design, min(step, count - start), rng)
            yield tests
            self.tick(weight * tests.size / self.replications)

    @quiet
    def _run(self, cell: Cell, method: Method, count: int, *, full: bool, handicap: float = 0.0) -> Trial:
        trial, rng = Trial(cell, METHODS[self.method]), cell.generator(self.seed, full)
        alpha, resampled = 1 - self.level, method.name != "profile" and self.resamples(cell.scheme)
        tails = [alpha, alpha / 2, 1 - alpha / 2] if full else [alpha]
        for tests in self._tests(cell, count, rng, resampled):
            _add_costs(trial, tests)
            if self.is_smooth(cell.scheme):
                target = None if self.target is None else self._target_log_odds
                limits = partial(self._limits_of, tests, rng, tails)
                bound, *interval = predicted_limits(tests.batches[0], limits, target)
            else:
                bound, *interval = self._limits(tests, method, rng, tails)
            if full:
                trial.add("lower", RELIABILITY.scale.difference(bound, self.scenario.log_odds))
                trial.add("width", RELIABILITY.scale.difference(interval[1], interval[0]))
            trial.add("failed", np.isnan(bound))
            if self.target is not None:
                self._add_successes(trial, tests, bound - handicap)
        return trial

    def _add_successes(self, trial: Trial, tests: Candidates, bound: Array) -> None:
        reached, blocked = bound >= self._target_log_odds, refuted(tests, bound, 1 - self.level)
        shown, failures = reached & ~blocked, tests.batches[0].failures("strength")
        trial.add("chance", shown)
        trial.add("refuted", reached & blocked)
        for count in range(FEWEST_FOR_SHAPE):
            trial.add(f"chance_with_{count}", shown[failures == count])

    def _limits_of(
        self, tests: Candidates, rng: np.random.Generator, tails: list[float], members: Array
    ) -> Array:
        return self._limits(tests.take(members), METHODS[self.method], rng, tails)

    def _limits(
        self, tests: Candidates, method: Method, rng: np.random.Generator, tails: list[float]
    ) -> Array:
        """Each data set's limits as log odds, or NaN."""
        confidence = over_candidates(tests, method, RELIABILITY, Options(rng, self.draws))
        return given_limits(tests, confidence, np.array(tails))


def _add_costs(trial: Trial, tests: Candidates) -> None:
    """The failures, and the duration: the highest value that a sample's test reaches."""
    design, ends = trial.cell.design, [_highest(rows) for rows in tests.data]
    if not isinstance(design, Separate):
        ends = [np.maximum(*ends)] * 2
    for role, end in zip(ROLES, ends, strict=True):
        trial.add(f"failures_{role}", tests.batches[0].failures(role))
        if design.units[role]:
            trial.add(f"duration_{role}", np.broadcast_to(end, tests.size))


def _highest(rows: Rows) -> Array:
    """Where a unit broke between two steps, the test went on to the upper one."""
    return reduce(np.maximum, (Points(term.ends[-1], term.counts).largest() for term in rows.terms))
