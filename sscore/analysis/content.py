"""What an outcome shows: tables of finished text, which keep their numbers for export."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from scipy import special

from sscore.analysis.description import Description
from sscore.common.errors import Error
from sscore.common.findings import Finding, as_findings, info
from sscore.numerics import Progress
from sscore.text.formatting import format_failure_probability, format_number, format_reliability
from sscore.text.table import Number, Table

#: The header over rows that start with `both`.
R_HEADER = ("", "R", "failure probability")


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


def by_severity(findings: Iterable[Finding]) -> dict[str, Any]:
    """Findings as the ``notes`` and ``warnings`` of a `Part`, each said once."""
    every = dict.fromkeys(findings)
    notes = [finding for finding in every if finding.severity == "info"]
    return {"notes": notes, "warnings": [finding for finding in every if finding.severity != "info"]}


def grouped(code: str, form: str, texts: Mapping[str, str | None]) -> list[Finding]:
    """Notes on rows, with each text said once for all the ``names`` that have it."""
    groups = defaultdict(list)
    for name, text in texts.items():
        if text:
            groups[text].append(name)
    subjects = {text: ", ".join(names) for text, names in groups.items()}
    return [info(code, form.format(names=names, text=text), names) for text, names in subjects.items()]


@dataclass(frozen=True, eq=False)
class Part:
    """One part of an outcome, ready to show.

    Attributes
    ----------
    notes, warnings : sequence of Finding
        What explains the tables, and what casts doubt on them.
    value : object
        What the library returned, for plots and scripts.
    record : mapping
        The same as plain values, for JSON.
    error : Error or None
        Why the part could not be computed. It then has no tables.
    verdict : Finding or None
        What a check comes to: one of the notes if it passed, or else one of the warnings.
    """

    name: str = ""
    title: str = ""
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    value: Any = None
    record: Mapping[str, Any] = field(default_factory=dict)
    error: Error | None = None
    verdict: Finding | None = None

    def __post_init__(self) -> None:
        # What the library warns of is only a note where the answer does not rest on it.
        notes = [info(text.code, text, text.subject) for text in as_findings(self.notes)]
        vars(self).update(notes=notes, warnings=as_findings(self.warnings))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()  # Older pickles hold bare sentences.


class Context(Protocol):
    """What the parts and the plots may know of an outcome."""

    results: Any
    family: Any
    parts: dict[str, Part]

    @property
    def analysis(self) -> Description: ...

    def part(self, name: str, *, progress: Progress = None) -> Part: ...


def json_safe(value: Any) -> Any:
    """Return plain JSON values: None stands for NaN, infinity and whatever is missing."""
    if isinstance(value, Mapping):
        return {str(key): json_safe(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [json_safe(entry) for entry in value]
    if hasattr(value, "tolist"):
        return json_safe(value.tolist())
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return str(value) if isinstance(value, str) else value if isinstance(value, int) else None
