"""The notes on the columns that a layout left unused. One that could change the answer gets a warning."""

from collections.abc import Iterator

import numpy as np

from sscore.common.findings import Finding, info
from sscore.reading.cells import as_text, is_date, is_missing
from sscore.reading.column_kinds import (
    first_numbers,
    holds_counts,
    holds_numbers,
    may_be_status,
    may_say_all_held,
    remarks_survival,
)
from sscore.reading.columns import Columns
from sscore.reading.extract import Layout
from sscore.reading.messages import flag, listed, quoted, rows_named
from sscore.reading.names import ROLES, key
from sscore.reading.notes import caution

_CENSORING_STEMS = ("cens", "suspen", "remov", "withdr", "surviv", "runout", "durchläufer")
# Whole numbers with a median up to this may well count units.
_SMALL = 20
#: What a column may be, with the advice on it and the options whose "" says that it is not.
_ADVICE = {
    "groups": (
        f"two-valued code. If it tells two samples apart, give {flag('by')}; if it says which units failed, "
        "give --status; and if neither, give '' as one of them.",
        ("by", "status"),
    ),
    "counts": (
        f"small whole numbers. If they count units, give {flag('count')} or --removed; if not, give '' as "
        "one of them.",
        ("count", "removed"),
    ),
    "measurements": (
        f"other measurements. If they are the stress, give {flag('stress')}; if not, say which column is "
        "wanted with --value or --strength.",
        ("stress",),
    ),
}


def ignored_columns(columns: Columns, layout: Layout) -> Iterator[Finding]:
    """Name the columns that are still free, and say what each may be for."""
    table, free = columns.table, columns.free
    if free:
        yield info("ignored-columns", f"Ignored column{'s' * (len(free) > 1)} {listed(table.titles(free))}.")
    settled = layout.shows_censoring or columns.choices.get("status") == ""
    suspects: dict[str, list[int]] = {}
    for at in free:
        if not settled and (censoring := _overlooked_censoring(columns, at)):
            yield censoring
        elif kind := _kind(columns, at):
            suspects.setdefault(kind, []).append(at)
    if columns.chosen.keys() & {"value", *ROLES}:
        suspects.pop("measurements", None)
    for kind, own in suspects.items():
        advice, options = _ADVICE[kind]
        if "" not in map(columns.choices.get, options):
            named = f"column{'s' * (len(own) > 1)} {listed(table.titles(own))}"
            verbs = "were ignored, but hold" if len(own) > 1 else "was ignored, but holds"
            yield caution(f"ignored-{kind}", f"{named} {verbs} {'a ' * (kind == 'groups')}{advice}")


def _kind(columns: Columns, at: int) -> str:
    """The key in `_ADVICE` of what a column may be; empty for names, dates, serial numbers and constants."""
    column = columns.table.columns[at]
    cells, numbers = column.distinct[0], first_numbers(column)
    # An empty cell and "NA" are among the cells too.
    labels = {as_text(cell).strip().casefold() for cell in cells[:6] if not is_missing(cell)}
    numeric = holds_numbers(column)
    if not labels or all(map(is_date, labels)) or (len(numbers) > 2 and (np.diff(numbers) == 1).all()):
        return ""
    if len(labels) == 1 and len(cells) <= 6:
        # A mark such as "x" in some rows is a code too.
        if not column.missing.any():
            return ""
        return "measurements" if numeric and numbers[0] != 1 else "groups" * (len(labels.pop()) <= 3)
    small = holds_counts(column) and np.median(numbers) <= _SMALL
    two_valued = len(labels) == 2 and len(cells) <= 6 and np.count_nonzero(~column.missing) > 2
    if two_valued and (not numeric or (small and numbers.max() <= 2)):
        return "groups"
    if columns.jobs[at] in ("id", "by") and len(set(numbers)) == len(numbers):
        return ""
    return "counts" if small else "measurements" * numeric


def _overlooked_censoring(columns: Columns, at: int) -> Finding | None:
    """Say so if an ignored column may show that not every unit failed."""
    table, column = columns.table, columns.table.columns[at]
    ignored = f"column {quoted(table.title(at))} was ignored"
    if (rows := remarks_survival(column)).any():
        return caution(
            "ignored-survivors",
            f"{ignored}, but says that the unit did not fail in {rows_named(table.row_numbers[rows])}. "
            "Such a value needs a plus sign, as in 120+.",
        )
    if may_be_status(column) or may_say_all_held(column, table.names[at]):
        return caution("ignored-status", f"{ignored}. If it says which units failed, give {flag('status')}.")
    named = any(word.startswith(_CENSORING_STEMS) for word in key(table.names[at]).split())
    if named and not column.missing.all() and columns.choices.get("removed") != "":
        text = f"{ignored}. If it shows censoring, give {flag('status')} or --removed."
        return caution("ignored-censoring", text)
    return None
