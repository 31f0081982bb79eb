"""Splitting a large, regular text with the C parser of pandas.

This gives the same cells as the plain reader in `delimited`, which takes over at any irregularity and
words the error.
"""

import io
import re
import warnings
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from sscore.reading.cells import is_data, read_number
from sscore.reading.header import Header, check_size, table_from_columns
from sscore.reading.numeric import decimal_note
from sscore.reading.table import Column, Table

#: Below this many characters the plain reader is as quick.
LARGE = 100_000


def count_lines(content: bytes) -> int:
    """Count the lines of a text, and refuse more than the limit."""
    lines = int(np.count_nonzero(np.frombuffer(content, np.uint8) == ord("\n"))) + (
        not content.endswith(b"\n")
    )
    check_size(lines)
    return lines


def read_large(
    text: str, head: list[list[str]], header: Header, delimiter: str, decimal: str | None
) -> Table | None:
    """Return the table under the header; None if the text is not regular."""
    if len(text) < LARGE:
        return None
    content = text.encode(errors="replace")
    lines = count_lines(content)
    rows = [row for row in head[header.start : -1] if row]
    width = max(len(header.names), 1)
    check_size(lines, width)
    if not rows or delimiter == " " or not delimiter.isascii() or max(map(len, rows)) > width:
        return None
    if any("\n" in cell for row in head for cell in row):
        return None
    samples = [[row[column] for row in rows if column < len(row) and row[column]] for column in range(width)]
    numbers = [cell for cells in samples if all(map(is_data, cells)) for cell in cells]
    mark = decimal or _evident_mark(numbers, delimiter)
    proven = mark is not None
    # Three decimals throughout, as rigs print them, prove nothing, but are read in the usual way.
    usual = "," if delimiter == ";" and any("," in cell for cell in numbers) else "."
    marked = [cell for cell in numbers if usual in cell and mark is None]
    if marked or not any("." in cell or "," in cell for cell in numbers):
        mark = mark or usual
    start = 0
    for _ in range(header.start):
        start = content.index(b"\n", start) + 1
    for convert in (True, False) if mark and mark != delimiter else (False,):
        kinds = [_kind(cells, mark if convert else None) for cells in samples]
        try:
            frame = _parse(content, start, delimiter, mark if convert else None, kinds)
        except (ValueError, pd.errors.ParserWarning):
            continue
        columns = [_column(frame[column]) for column in frame]
        if any(column.codes is None and np.isinf(column.cells).any() for column in columns):
            continue
        if len(frame) != lines - header.start:  # A quote has joined lines.
            return None
        table = replace(table_from_columns(header, columns), delimiter=delimiter)
        if not convert or float not in kinds:
            return table
        if not proven:
            # The plain reader asks about 1.020 beside 950, so each column must have the mark always or never.
            floats = [at for at, kind in enumerate(kinds) if kind is float]
            expected = sum((~columns[at].missing).sum() for at in floats if usual in samples[at][0])
            if content.count(usual.encode(), start) != expected:
                continue
        table = replace(table, decimal=mark)
        return table.noting(decimal_note(usual, marked[0])) if marked else table
    return None


def _evident_mark(numbers: list[str], delimiter: str) -> str | None:
    """The decimal mark, if the first numbers leave no doubt of it."""
    marks = {mark for mark, other in (".,", ",.") if not all(read_number(cell, other) for cell in numbers)}
    if not marks and delimiter == "," and not any("," in cell for cell in numbers):
        return "."
    return marks.pop() if len(marks) == 1 else None


def _kind(cells: list[str], mark: str | None) -> object:
    if mark and cells:
        number = re.compile(rf"NA|-?(0|[1-9][0-9]*)([{mark}][0-9]+)?([eE][+-]?[0-9]+)?")
        if all(map(number.fullmatch, cells)):
            return float
    return "category" if len(set(cells)) <= 20 and not any(map(is_data, cells)) else object


def _parse(content: bytes, start: int, delimiter: str, mark: str | None, kinds: list[object]) -> pd.DataFrame:
    stream = io.BytesIO(content)
    stream.seek(start)
    with warnings.catch_warnings():
        # pandas only warns when it drops the cells of a first row that is too long.
        warnings.simplefilter("error", pd.errors.ParserWarning)
        return pd.read_csv(
            stream,
            sep=delimiter,
            header=None,
            names=range(len(kinds)),
            index_col=False,
            dtype=dict(enumerate(kinds)),
            decimal=mark or ".",
            keep_default_na=False,
            na_values={column: ["", "NA"] for column, kind in enumerate(kinds) if kind is float},
            skip_blank_lines=False,
            skipinitialspace=True,
            **_exact_floats(),
        )


@cache
def _exact_floats() -> dict[str, str]:
    """Older pandas gets the last digit wrong unless asked not to; newer pandas objects to being asked."""
    hard = ["0.30000000000000004", "0.00012345678901234567", "123.45678901234567", "2.2250738585072014e-308"]
    parsed = pd.read_csv(io.StringIO("\n".join(hard)), header=None)[0].tolist()
    return {} if parsed == list(map(float, hard)) else {"float_precision": "round_trip"}


def _column(series: pd.Series) -> Column:
    if series.dtype == float:
        return Column(series.to_numpy())
    if isinstance(series.dtype, pd.CategoricalDtype) and not series.hasnans:
        return Column(series.cat.categories.to_numpy(dtype=object), series.cat.codes.to_numpy(dtype=np.intp))
    return Column.of(series.to_numpy(dtype=object, na_value=""))
