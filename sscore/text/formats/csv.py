"""Rows as CSV, with no cell that a spreadsheet would run."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from sscore.text.formatting import format_exactly
from sscore.text.table import Table, full_value

SUFFIX, IS_SPREADSHEET = ".csv", True

_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|inf)")


def write(
    rows: Iterable[Iterable[str]], *, delimiter: str = ",", newline: str = "\n", exact: bool = False
) -> str:
    """A line for each row. If ``exact``, a `Number` has all its digits, and not those that it shows."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=newline)
    writer.writerows(map(_exactly if exact else _escape, row) for row in rows)
    return text.getvalue()


def export(tables: Sequence[Table]) -> bytes:
    """One table as it is, or several under their titles. The byte-order mark tells Excel that it is UTF-8."""
    blocks = ([[table.title], *table.lines] if len(tables) > 1 else table.lines for table in tables)
    text = "\r\n".join(write(rows, newline="\r\n", exact=True) for rows in blocks)
    return text.encode("utf-8-sig", "backslashreplace")


def _escape(cell: str) -> str:
    """A formula gets a leading apostrophe."""
    risky = cell.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell)
    return f"'{cell}" if risky else cell


def _exactly(cell: str) -> str:
    return _escape(cell) if (value := full_value(cell)) is None else format_exactly(value)
