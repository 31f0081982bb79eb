"""Opening whatever holds the data: a path, an open file or a DataFrame."""

import os
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, TypeAlias

import numpy as np
import pandas as pd

from sscore.common.errors import DataError, located
from sscore.common.limits import MAX_FILE_BYTES
from sscore.reading.cells import check_decimal
from sscore.reading.decoding import decode
from sscore.reading.delimited import table_from_text
from sscore.reading.header import Header, check_size, table_from_columns
from sscore.reading.messages import quoted
from sscore.reading.table import Column, Table
from sscore.reading.workbook import Workbook, as_cell, is_workbook

Source: TypeAlias = str | os.PathLike[str] | IO[Any] | pd.DataFrame | pd.Series | Table
#: A source whose content has been fetched.
Opened: TypeAlias = bytes | str | Workbook | Table


def load_table(
    source: Source,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: int | str | None = None,
) -> Table:
    """Return the cells of a source under their header, to preview or to pass to `read`.

    The options are those of `read`. Wrap pasted text in `io.StringIO`.
    """
    with located(source_name(source)):
        return table_of(open_source(source), sheet, encoding, delimiter, decimal, header)


def source_name(source: Source) -> str:
    """What messages call a source; empty if it has no name."""
    return Path(source).name if isinstance(source, str | os.PathLike) and "\n" not in str(source) else ""


def open_source(source: Source) -> Opened:
    """Fetch the content of a source, within the limit on size."""
    if isinstance(source, Table):
        return source
    if isinstance(source, pd.DataFrame | pd.Series):
        return _table_from_frame(pd.DataFrame(source))
    if isinstance(source, str | os.PathLike):
        content = _read_path(source)
    elif hasattr(source, "read"):
        try:
            content = source.read(MAX_FILE_BYTES + 1)
        except UnicodeError as error:
            raise DataError(f"the open file cannot be decoded ({error}). Pass its path instead.") from None
    else:
        raise DataError(f"expected a path, an open file or a DataFrame, not {type(source).__name__}.")
    _check_bytes(len(content))
    return Workbook(content) if isinstance(content, bytes) and is_workbook(content) else content


def table_of(
    opened: Opened,
    sheet: str | int | None,
    encoding: str | None,
    delimiter: str | None,
    decimal: str | None,
    header: int | str | None,
) -> Table:
    """Split opened content into cells."""
    if header is not None and not (str(header).isascii() and str(header).isdigit()):
        raise DataError(f"the header must be a row number, or 0 if there is none, not {quoted(header)}.")
    row = None if header is None else int(header)
    if isinstance(opened, Table):
        return opened
    if isinstance(opened, Workbook):
        return opened.table(sheet, row)
    text, notes = decode(opened, encoding) if isinstance(opened, bytes) else (opened, ())
    return table_from_text(text, delimiter, check_decimal(decimal), row).noting(*notes)


def _check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise DataError(f"the file is past the limit of {MAX_FILE_BYTES / 1e6:g} MB.")


def _read_path(source: str | os.PathLike[str]) -> bytes:
    if "\n" in str(source):
        raise DataError("this is text, not the name of a file. To read text, pass io.StringIO(text).")
    path = Path(os.path.expanduser(source))
    try:
        if path.is_dir():
            raise DataError("this is a folder, not a file.")
        size = path.stat().st_size
        _check_bytes(size)
        with path.open("rb") as file:
            # A pipe reports no size.
            return file.read() if size else file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise DataError(f"there is no such file in {path.absolute().parent}.") from None
    except OSError as error:
        raise DataError(f"the file cannot be read: {error.strerror}.") from None


def _table_from_frame(frame: pd.DataFrame) -> Table:
    check_size(*frame.shape)
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    unnamed = list(frame.columns) == list(range(frame.shape[1]))
    labels = [label if isinstance(label, tuple) else (label,) for label in frame.columns]
    names = [" ".join(map(str, label)).strip() for label in labels]
    # pandas gives this name to the row names of a file that R wrote.
    header = Header(tuple("" if unnamed or name.startswith("Unnamed: ") else name for name in names), 0, 0)
    columns = [frame.iloc[:, at] for at in range(frame.shape[1])]
    series = {at: one for at, one in enumerate(columns) if one.dtype.kind not in "iuf"}
    return replace(table_from_columns(header, list(map(_column, columns)), is_frame=True), series=series)


def _column(series: pd.Series) -> Column:
    if series.dtype.kind in "iuf":
        return Column(series.to_numpy(dtype=float, na_value=np.nan))
    try:
        codes, distinct = pd.factorize(series)
    except TypeError:  # Cells that hold lists.
        codes, distinct = pd.factorize(series.map(str))
    cells = [
        as_cell(value.item() if isinstance(value, np.number | np.bool_) else value) for value in distinct
    ]
    return Column.of(np.array([*cells, ""], dtype=object)[codes])
