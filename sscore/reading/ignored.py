"""The notes on the columns that a layout left unused."""

from collections.abc import Iterator

from sscore.common.findings import Finding, info
from sscore.reading.column_kinds import may_be_status, may_say_all_held, remarks_survival
from sscore.reading.columns import Columns
from sscore.reading.extract import Layout
from sscore.reading.messages import flag, listed, quoted, rows_named
from sscore.reading.names import key
from sscore.reading.notes import caution

_CENSORING_STEMS = ("cens", "suspen", "remov", "withdr", "surviv", "runout", "durchläufer")


def ignored_columns(columns: Columns, layout: Layout) -> Iterator[Finding]:
    """Name the columns that are still free, and say what each may be for."""
    table, free = columns.table, columns.free
    if free:
        yield info("ignored-columns", f"Ignored column{'s' * (len(free) > 1)} {listed(table.titles(free))}.")
    settled = layout.shows_censoring or columns.choices.get("status") == ""
    one_sample = layout.by is None and len(layout.parts) == 1
    for at in free:
        cells = columns.cells(at)
        if not settled and (censoring := _overlooked_censoring(columns, at)):
            yield censoring
        elif one_sample and len(set(cells)) == 2 < len(cells) and not may_be_status(table.columns[at]):
            text = f"If column {quoted(table.title(at))} tells two samples apart, give {flag('by')}."
            yield info("ignored-groups", text)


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
