"""Columns of numbers: their decimal mark, their values and their counts."""

from collections.abc import Sequence

import numpy as np

from sscore.censoring.checks import LARGEST_COUNT
from sscore.common.errors import DataError, located
from sscore.common.findings import Finding, info
from sscore.numerics import Array
from sscore.reading.cells import as_text, is_missing, plain, read_number, refusal, two_readings
from sscore.reading.messages import flag, quoted
from sscore.reading.table import Table


def decimal_mark(table: Table, values: Sequence[int], counts: Sequence[int], notes: list[Finding]) -> str:
    """Find the decimal mark of these columns of values and of counts.

    A number such as 12,5 or 1,234.5 proves the mark for the whole table. Where nothing does, 1,234 and
    1.234 are unclear.
    """
    proofs: dict[str, tuple[int, int]] = {}
    unclear: dict[str, tuple[int, int]] = {}
    largest_whole = 0.0
    for column in (*values, *counts):
        if table.columns[column].codes is None:
            continue
        for code, cell in enumerate(table.columns[column].distinct[0]):
            text = plain(cell) if isinstance(cell, str) else ""
            if "," not in text and "." not in text:
                if column in values and not proofs and (number := read_number(as_text(cell), ".")):
                    largest_whole = max(largest_whole, abs(number[0]))
            elif "," in text or "." not in proofs or text.count(".") > 1:
                marks = [mark for mark in ".," if read_number(text, mark)]
                if len(marks) == 1:
                    proofs.setdefault(marks[0], (column, code))
                elif marks:
                    unclear.setdefault("," if "," in text else ".", (column, code))
                    if column in counts:
                        largest_whole = np.inf

    def where(column: int, code: int) -> tuple[str, str]:
        cells, codes = table.columns[column].distinct
        return table.place(int(np.argmax(codes == code)), column), as_text(cells[code]).strip()

    if len(proofs) == 2:
        (point_place, point), (comma_place, comma) = where(*proofs["."]), where(*proofs[","])
        raise DataError(
            f"{comma_place}: {quoted(comma)} has a decimal comma, but {quoted(point)} in {point_place} has a "
            "decimal point. Use one mark throughout."
        )
    if proofs or table.decimal or not unclear:
        mark = next(iter(proofs), table.decimal or ".")
        for other in unclear.keys() - {mark}:
            place, text = where(*unclear[other])
            note = (
                f"The {other!r} in numbers such as {quoted(text)} ({place}) was read as grouping thousands."
            )
            notes.append(info("thousands-mark", note))
        return mark
    mark = max(unclear, key=lambda each: each == ",")
    place, text = where(*unclear[mark])
    # Between commas a point is decimal. Elsewhere, 1.020 beside 950 is probably a thousand and twenty.
    if mark == "." and table.delimiter == ",":
        return mark
    usual = mark == "." or table.delimiter == ";"
    if len(unclear) == 2 or not usual or largest_whole >= 100:
        with located(place):
            raise two_readings(text)
    notes.append(decimal_note(mark, text))
    return mark


def decimal_note(mark: str, example: str) -> Finding:
    """The note for a table in which every number is like 1.234, so that nothing proves the mark."""
    return info(
        "decimal-mark",
        f"The {mark!r} in numbers such as {quoted(example)} was read as a decimal mark. If it groups "
        f"thousands, give the other mark as {flag('decimal')}.",
    )


def read_values(table: Table, column: int, decimal: str) -> tuple[Array, Array]:
    """Return the numbers of a column, NaN where missing, and which are marked as censored."""
    source = table.columns[column]
    if source.codes is None:
        values, marked = source.cells, np.zeros(len(source.cells), dtype=bool)
    else:
        cells, codes = source.distinct
        # Infinity stands for a bad cell, until the first of them is named below.
        numbers = [
            read_number(cell, decimal) or (np.nan if is_missing(cell) else np.inf, False)
            if isinstance(cell, str)
            else (cell, False)
            for cell in cells
        ]
        both = np.array(numbers, dtype=float).reshape(-1, 2)[codes]
        values, marked = both[:, 0], both[:, 1] > 0
    table.refuse(np.isinf(values), column, lambda cell: refusal(cell, decimal))
    return values, marked


def read_counts(table: Table, column: int, decimal: str) -> Array:
    """Return a column of numbers of units, with zero where a cell is empty."""
    values, marked = read_values(table, column, decimal)
    values = np.nan_to_num(values)
    bad = marked | (values < 0) | (values > LARGEST_COUNT) | (values != np.floor(values))
    table.refuse(bad, column, lambda cell: f"{quoted(cell)} is not a whole number of units from 0 up.")
    return values.astype(np.int64)
