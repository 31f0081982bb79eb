"""The sheets of xlsx, xls and ods workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from sscore.common.errors import DataError, located
from sscore.common.findings import info
from sscore.common.limits import MAX_FILE_BYTES
from sscore.reading import formulas
from sscore.reading.cells import UNCALCULATED, Cell, is_data
from sscore.reading.header import HEAD_ROWS, check_size, find_header, table_from_rows
from sscore.reading.messages import AmbiguityError, listed, quoted
from sscore.reading.names import ROLES, fold, job
from sscore.reading.notes import caution
from sscore.reading.table import Table

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "the workbook cannot be opened: it is damaged, protected by a password, or not xlsx, xls or ods"
_ODS_ERROR = b'value-type="error"'
_EXTENT = re.compile(rb'<(?:\w+:)?dimension ref="(?:[A-Z]+[0-9]+:)?([A-Z]{1,3})([0-9]{1,9})"')


def is_workbook(content: bytes) -> bool:
    """Judge by the content, since rigs often write text under the name .xls."""
    return content.startswith((_ZIP, _COMPOUND))


def as_cell(value: Any) -> Cell:
    """Keep a number as a float, and show anything else, such as a date, as text."""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return float(value) if isinstance(value, int | float) else str(value)


class Workbook:
    """An open workbook, checked against the limits."""

    def __init__(self, content: bytes) -> None:
        self._rows: dict[str, list[list[Cell]]] = {}
        self._content = content
        with _parsing():
            self._zip = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(_ZIP) else None
            if self._zip and (size := sum(part.file_size for part in self._zip.infolist())) > MAX_FILE_BYTES:
                raise DataError(
                    f"the workbook unpacks to {size / 1e6:,.0f} MB, "
                    f"past the limit of {MAX_FILE_BYTES / 1e6:g} MB."
                )
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = tuple(sheet.name for sheet in sheets)
        self._visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def pair(self) -> tuple[str, str] | None:
        """The sheets named strength and stress, if there are both."""
        named = {job(name): name for name in self._visible}
        return (named["strength"], named["stress"]) if set(ROLES) <= set(named) else None

    def table(self, sheet: str | int | None, header: int | None) -> Table:
        """Read the sheet of this name or number, or else the only one with data."""
        name = self._only_sheet() if sheet is None else self._find(sheet)
        with located(f"sheet {quoted(name)}" if len(self.names) > 1 else ""):
            table = replace(table_from_rows(self._cells(name), header), sheet=name, sheets=self.names)
        if _ODS_ERROR in self._stored("content.xml"):
            text = "the workbook has formulas that failed, and their cells may have been read as empty."
            table = table.noting(caution("failed-formulas", text))
        if waiting := [at for at, column in enumerate(table.columns) if UNCALCULATED in column.distinct[0]]:
            text = (
                f"the formulas in column{'s' * (len(waiting) > 1)} {listed(table.titles(waiting))} have not "
                "been calculated. Open the workbook in a spreadsheet program, and save it."
            )
            table = table.noting(caution("uncalculated-formulas", text))
        others = [other for other in self._rows if other != name and self._rows[other]]
        if sheet is None and others:
            text = f"Read sheet {quoted(name)}, and not {listed(others, 'or')}."
            return table.noting(info("other-sheets", text))
        return table

    def _find(self, sheet: str | int) -> str:
        matching = [name for name in self.names if isinstance(sheet, str) and fold(name) == fold(sheet)]
        matching += [name for number, name in enumerate(self.names, start=1) if str(number) == str(sheet)]
        if not matching:
            raise DataError(f"there is no sheet {quoted(sheet)}. The sheets are {listed(self.names)}.")
        return matching[0]

    def _only_sheet(self) -> str:
        heads = {name: self._cells(name)[:HEAD_ROWS] for name in self._visible}
        rows = {name: sum(any(map(is_data, row)) for row in head) for name, head in heads.items()}
        candidates = [name for name in heads if rows[name]] or [name for name in heads if heads[name]]
        if not candidates:
            raise DataError("there are no data: the workbook is empty.")
        # A cover sheet holds a number or two, but no table with known headings.
        tables = [name for name in candidates if rows[name] > 2 or find_header(heads[name]).recognised]
        if len(tables or candidates) > 1:
            raise AmbiguityError("several sheets hold data.", "sheet", candidates)
        return (tables or candidates)[0]

    def _cells(self, name: str) -> list[list[Cell]]:
        if name not in self._rows:
            with _parsing():
                self._rows[name] = self._load(name)
        return self._rows[name]

    def _load(self, name: str) -> list[list[Cell]]:
        xml = self._xml(name)
        if extent := _EXTENT.search(xml[:4096]):
            check_size(int(extent[2]), formulas.column_index(extent[1]) + 1)
        sheet = self._book.get_sheet_by_name(name)
        if sheet.end is None:
            return []
        check_size(sheet.end[0] + 1, sheet.end[1] + 1)
        rows = [[as_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        unresolved = (
            formulas.in_xlsx(xml)
            if self._zip
            else formulas.in_xls(self._content, self.names.index(name), len(self.names))
        )
        for (line, column), marker in unresolved.items():
            # A formula that was never calculated may lie beyond the cells that the library found.
            if line >= len(rows) or column >= len(rows[line]):
                check_size(line + 1, column + 1)
                rows += [[] for _ in range(line + 1 - len(rows))]
                rows[line] += [""] * (column + 1 - len(rows[line]))
            if rows[line][column] == "":
                rows[line][column] = marker
        for line, column in formulas.zeros_in_xlsx(xml, self._stored("xl/workbook.xml")):
            rows[line][column] = UNCALCULATED
        # A label that is merged down several rows belongs to each of them.
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            if top < len(rows) and left < len(rows[top]) and not is_data(rows[top][left]):
                for row in rows[top + 1 : bottom + 1]:
                    if left < len(row):
                        row[left] = rows[top][left] if any(map(is_data, row)) else ""
        return rows

    def _stored(self, path: str) -> bytes:
        """One file of a zipped workbook; empty if there is none."""
        return self._zip.read(path) if self._zip and path in self._zip.namelist() else b""

    def _xml(self, name: str) -> bytes:
        """The stored form of a sheet of an xlsx workbook; empty for other formats."""
        book, links = self._stored("xl/workbook.xml"), self._stored("xl/_rels/workbook.xml.rels")
        if not (self._zip and book and links):
            return b""
        sheets = ElementTree.fromstring(book).iterfind(".//{*}sheet")
        ids = [value for s in sheets if s.get("name") == name for k, value in s.items() if k.endswith("}id")]
        for link in ElementTree.fromstring(links):
            if link.get("Id") in ids:
                target = link.get("Target", "")
                return self._zip.read(target[1:] if target.startswith("/") else f"xl/{target}")
        return b""


@contextmanager
def _parsing() -> Iterator[None]:
    """Reword a failure to parse. A panic in the library's Rust code is not an `Exception`."""
    malformed = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, KeyError, ValueError)
    try:
        yield
    except BaseException as error:
        failed = isinstance(error, (*malformed, OSError, EOFError, RuntimeError))
        if (failed or type(error).__name__ == "PanicException") and not isinstance(error, DataError):
            raise DataError(f"{_DAMAGED} ({error}).") from None
        raise
