"""Splitting a large, regular text with the C parser of pandas.

This gives the same cells as the plain reader in `delimited`, which takes over at any irregularity and
words the error.
"""

import io
import re
import warnings

import numpy as np
import pandas as pd

from sscore.tables.cells import is_data, read_number
from sscore.tables.header import Header, check_size
from sscore.tables.table import Column

#: Below this many characters the plain reader is as quick.
LARGE = 100_000


def read_large(
    text: str, head: list[list[str]], header: Header, delimiter: str, decimal: str | None
) -> tuple[list[Column], str | None] | None:
    """Return the columns under the header and the decimal mark used; None if the text is not regular."""
    rows = [row for row in head[header.start : -1] if row]
    width = max(len(header.names), 1)
    if len(text) < LARGE or not rows or not delimiter.isascii() or max(map(len, rows)) > width:
        return None
    if any("\n" in cell for row in head for cell in row):
        return None
    samples = [[row[column] for row in rows if column < len(row) and row[column]] for column in range(width)]
    mark = decimal or _evident_mark(samples, delimiter)
    content = text.encode("utf-8", errors="replace")
    for convert in (True, False) if mark and mark != delimiter else (False,):
        kinds = [_kind(cells, mark if convert else None) for cells in samples]
        try:
            frame = _parse(content, header.start, delimiter, mark if convert else None, kinds)
        except (ValueError, pd.errors.ParserWarning):
            continue
        columns = [_column(frame[column]) for column in frame]
        if any(column.codes is None and np.isinf(column.cells).any() for column in columns):
            continue
        if '"' in text and len(frame) != text.count("\n") + (not text.endswith("\n")) - header.start:
            return None
        check_size(len(frame), width)
        return columns, mark if convert and float in kinds else None
    return None


def _evident_mark(samples: list[list[str]], delimiter: str) -> str | None:
    """The decimal mark, if the first rows leave no doubt of it."""
    numbers = [cell for cells in samples if all(map(is_data, cells)) for cell in cells]
    marks = {mark for mark, other in (".,", ",.") if not all(read_number(cell, other) for cell in numbers)}
    if not marks and not any("," in cell for cell in numbers):
        return "." if delimiter == "," else None
    return marks.pop() if len(marks) == 1 else None


def _kind(cells: list[str], mark: str | None) -> object:
    if mark and cells:
        number = re.compile(rf"NA|-?(0|[1-9][0-9]*)([{mark}][0-9]+)?([eE][+-]?[0-9]+)?")
        if all(map(number.fullmatch, cells)):
            return float
    return "category" if len(set(cells)) <= 20 and not any(map(is_data, cells)) else object


def _parse(content: bytes, skip: int, delimiter: str, mark: str | None, kinds: list[object]) -> pd.DataFrame:
    stream = io.BytesIO(content)
    for _ in range(skip):
        stream.readline()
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
            float_precision="round_trip",
            keep_default_na=False,
            na_values={column: ["", "NA"] for column, kind in enumerate(kinds) if kind is float},
            skip_blank_lines=False,
            skipinitialspace=True,
        )


def _column(series: pd.Series) -> Column:
    if series.dtype == float:
        return Column(series.to_numpy())
    if isinstance(series.dtype, pd.CategoricalDtype) and not series.hasnans:
        return Column(series.cat.categories.to_numpy(dtype=object), series.cat.codes.to_numpy(dtype=np.intp))
    return Column.of(series.to_numpy(dtype=object, na_value=""))
