"""What an outcome shows: tables of finished text, which keep their numbers for export."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from scipy import special

from sscore.common.errors import Error
from sscore.text import table
from sscore.text.formatting import format_failure_probability, format_number, format_reliability
from sscore.text.table import Number


def number(value: float, digits: int = 6) -> Number:
    """A parameter or a statistic."""
    return Number(format_number(value, digits), value)


def is_missing(value: Any) -> bool:
    """Whether a cell of one of the library's tables is empty."""
    return json_safe(value) is None and not (isinstance(value, float) and math.isinf(value))


def optional(value: Any, digits: int = 6) -> str:
    """A number that a row may lack."""
    return "" if is_missing(value) else number(value, digits)


def decimals(value: float, places: int = 4) -> Number:
    """A log-likelihood or a criterion, of which only differences matter."""
    return Number(f"{value:.{places}f}" if math.isfinite(value) else format_number(value), value)


def count(value: int) -> Number:
    """A number of units or of draws."""
    return Number(f"{int(value):,}", value)


def reliability(log_odds: float) -> Number:
    """R."""
    return Number(format_reliability(log_odds), special.expit(log_odds))


def failure(log_odds: float) -> Number:
    """1 − R."""
    return Number(format_failure_probability(log_odds), special.expit(-log_odds))


def both(name: str, log_odds: float) -> tuple[str, ...]:
    """A row of a name, R and 1 − R."""
    return name, reliability(log_odds), failure(log_odds)


def probabilities(log_odds: float) -> dict[str, Any]:
    """R in each of its forms, for a record."""
    return {
        "reliability": special.expit(log_odds),
        "failure_probability": special.expit(-log_odds),
        "log_failure_probability": special.log_expit(-log_odds),
        "log_odds": log_odds,
    }


def grouped(form: str, texts: Iterable[tuple[str, str | None]]) -> list[str]:
    """Notes on rows, with each text said once for all the ``names`` that have it."""
    names = defaultdict(list)
    for name, text in texts:
        if text:
            names[text].append(name)
    return [form.format(names=", ".join(group), text=text) for text, group in names.items()]


class Table(table.Table):
    """The table, with its arguments in the order that the calculator and the examples still use."""

    def __init__(self, name: str, title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        super().__init__(title, rows, header, name=name)


@dataclass(frozen=True, eq=False)
class Part:
    """One part of an outcome, ready to show.

    Attributes
    ----------
    notes, warnings : sequence of str
        Sentences that explain the tables, and what is doubtful.
    value : object
        What the library returned, for plots and scripts.
    record : mapping
        The same as plain values, for JSON.
    error : Error or None
        Why the part could not be computed. It then has no tables.
    """

    name: str = ""
    title: str = ""
    tables: Sequence[table.Table] = ()
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    value: Any = None
    record: Mapping[str, Any] = field(default_factory=dict)
    error: Error | None = None


def json_safe(value: Any) -> Any:
    """Return plain JSON values: None stands for NaN, infinity and whatever is missing."""
    if isinstance(value, Mapping):
        return {str(key): json_safe(one) for key, one in value.items()}
    if isinstance(value, list | tuple):
        return [json_safe(one) for one in value]
    if hasattr(value, "tolist"):
        return json_safe(value.tolist())
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if isinstance(value, str | int) else None
