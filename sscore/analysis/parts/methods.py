"""Every estimator and interval side by side, and the test of shared parameters."""

from __future__ import annotations

import math
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from sscore.analysis import content
from sscore.analysis.content import Part
from sscore.analysis.samples import samples_of
from sscore.common.errors import NotApplicableError
from sscore.intervals import METHODS
from sscore.intervals.estimators import ESTIMATORS
from sscore.numerics import Progress
from sscore.text.formatting import format_level, format_number
from sscore.text.table import Table

if TYPE_CHECKING:
    from sscore.analysis.description import Analysis
    from sscore.analysis.outcome import Outcome

_REJECTED = 0.05


def side_by_side(outcome: Outcome, progress: Progress) -> Part:
    """The part "methods". Its value is the library's ``interval_table``."""
    analysis, results = outcome.analysis, outcome.results
    options = {"draws": analysis.draws, "rng": analysis.seed}
    intervals = results.interval_table(alpha=analysis.alpha, side=analysis.side, progress=progress, **options)
    estimates = results.estimate_table(progress=progress, **options)
    points = [
        (*content.both(name, one), ESTIMATORS[name].title) for name, one in estimates["log_odds"].items()
    ]
    rows = intervals.to_dict("index")
    recommended = [place for place, row in enumerate(rows.values()) if row["recommended"]]
    side = {"two-sided": "intervals", "lower": "lower bounds", "upper": "upper bounds"}[analysis.side]
    tables = [
        Table("Estimates of R", points, ("", "R", "failure probability", "estimator"), name="estimates"),
        Table(
            f"{format_level(analysis.level)} {side} for R",
            [_interval_row(name, row) for name, row in rows.items()],
            ("", "lower", "upper", "draws", "failed", "MC error", "remark"),
            name="intervals",
            highlight=next(iter(recommended), None),
        ),
    ]
    notes = [
        "Sign the recommended limits. Those that may undercover can hold far less often than their level "
        "says on small or censored samples; they are here for comparison."
    ]
    notes += content.grouped(
        "{names}: {text}", ((name, _own_note(name, row["note"])) for name, row in rows.items())
    )
    notes += content.grouped("Not applicable, {names}: {text}.", results.interval_methods.items())
    record = {"estimates": estimates.to_dict("index"), "intervals": rows}
    try:
        bias, mse = results.exact_bias_mse()
    except NotApplicableError:
        pass
    else:
        record["exact"] = {"bias": bias, "mse": mse}
        notes.append(
            f"If the true R equals its estimate, the maximum-likelihood estimate has an exact bias of "
            f"{format_number(bias, 4)} and a mean squared error of {format_number(mse, 4)}."
        )
    return Part(tables=tables, notes=notes, value=intervals, record=record)


def _interval_row(name: str, row: dict[str, Any]) -> tuple[str, ...]:
    if math.isnan(row["log_odds_lower"]):
        return name, "", "", "", "", "", "no answer"
    limits = map(content.reliability, (row["log_odds_lower"], row["log_odds_upper"]))
    simulation: tuple[str, ...] = ("", "", "")
    if row["draws"]:
        simulation = (
            content.count(row["draws"]),
            content.count(row["failed"]),
            content.number(row["mc_error"], 2),
        )
    remark = "recommended" if row["recommended"] else "may undercover" if METHODS[name].caution else ""
    return name, *limits, *simulation, remark


def _own_note(name: str, note: str) -> str:
    """A row's note without its method's standing caution, which the remark has said."""
    caution = METHODS[name].caution
    return note.rpartition(f"{caution}.")[2].strip() if caution else note


def _testable(outcome: Outcome) -> list[tuple[str, ...]]:
    """The shared parameters together; or, if there are none, each that one family has free in both."""
    structure = outcome.results.model.structure
    if structure.shared:
        return [structure.shared]
    first, second = structure.families
    free = set(structure.names)
    return [
        (name,)
        for name in first.parameter_names
        if first == second and {f"strength.{name}", f"stress.{name}"} <= free
    ]


def sharing_obstacle(outcome: Outcome) -> str | None:
    """Why no parameter can be tested."""
    if outcome.analysis.data.stress is None:
        return "It takes two samples to test that they share a parameter."
    return (
        None
        if _testable(outcome)
        else "The model shares no parameter, and its two samples have no free one of one family."
    )


def sharing_draws(analysis: Analysis) -> int | None:
    """The chi-squared law is too hopeful on few failures, and there simulating costs little."""
    few = min(sample.n_failures for sample in samples_of(analysis.data).values()) < 20
    return analysis.draws or (2000 if few else None)


def sharing(outcome: Outcome, progress: Progress) -> Part:
    """The part "sharing": likelihood-ratio tests."""
    analysis, rows, warnings, tests = outcome.analysis, [], [], {}
    draws = sharing_draws(analysis)
    for names in _testable(outcome):
        label = ", ".join(names)
        test = tests[label] = outcome.results.test_shared(
            names, draws=draws, rng=analysis.seed, progress=progress
        )
        rows.append(
            (
                label,
                content.number(test.statistic, 4),
                content.count(test.df),
                content.number(test.pvalue, 3),
                test.method,
            )
        )
        warnings += test.warnings
        if analysis.shared and test.pvalue < _REJECTED:
            warnings.append(
                f"The data speak against a common {label} (p = {format_number(test.pvalue, 2)}), which this "
                "model assumes. Fit it without sharing too."
            )
    header = ("parameter", "likelihood ratio", "df", "p-value", "p-value from")
    return Part(
        tables=[Table("Is the parameter the same in both samples?", rows, header, name="sharing")],
        notes=["A small p-value speaks against sharing the parameter."],
        warnings=warnings,
        value=tests,
        record={label: asdict(test) for label, test in tests.items()},
    )
