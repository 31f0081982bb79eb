"""Formulas without a result. The library gives them as empty cells, which would pass for padding."""

import re
import struct

from sscore.reading.cells import UNCALCULATED

FAILED = "#ERROR!"

_XLSX_CELL = rb'<(?:\w+:)?c r="([A-Z]{1,3})([0-9]{1,9})"'
_XLSX_ERROR = re.compile(_XLSX_CELL + rb'[^<>]* t="e"')
# A program other than a spreadsheet may store a formula and leave it to be calculated on opening.
_XLSX_UNCALCULATED = re.compile(
    _XLSX_CELL + rb'(?![^<>]* t="str")[^<>]*><(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*>[^<>]*</(?:\w+:)?f>)'
    rb"(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></(?:\w+:)?v>)?</(?:\w+:)?c>"
)
# Or it stores 0 as the result of each, and asks for the whole workbook to be calculated on opening.
_XLSX_STORED = re.compile(
    _XLSX_CELL + rb"[^<>]*><(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*>[^<>]*</(?:\w+:)?f>)<(?:\w+:)?v>([^<>]+)<"
)
_TO_CALCULATE = re.compile(rb'fullCalcOnLoad="(1|true)"')
# Records of the xls format: the start of a worksheet; and a constant or a formula whose value is an error.
_XLS_SHEET = re.compile(rb"\x09\x08[\x08\x10]\x00\x00[\x05\x06]\x10\x00")
_XLS_CODE = rb"[\x00\x07\x0f\x17\x1d\x24\x2a]"
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(.{3}\x00)..%b\x01|\x06\x00..(.{3}\x00)..\x02.%b...\xff\xff" % (_XLS_CODE, _XLS_CODE),
    re.DOTALL,
)


def column_index(letters: bytes) -> int:
    """The number, from 0, of a column such as AB."""
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def in_xlsx(xml: bytes) -> dict[tuple[int, int], str]:
    """What to show in each such cell of a stored sheet, by row and column from 0."""
    kinds = ((_XLSX_ERROR, b't="e"', FAILED), (_XLSX_UNCALCULATED, b"f>", UNCALCULATED))
    return {
        (int(number) - 1, column_index(letters)): marker
        for pattern, sign, marker in kinds
        if sign in xml
        for letters, number in pattern.findall(xml)
    }


def zeros_in_xlsx(xml: bytes, workbook: bytes) -> list[tuple[int, int]]:
    """The formulas whose 0 only stands in for a result. If some have another, the writer supplied them."""
    stored = _XLSX_STORED.findall(xml) if b"f>" in xml and _TO_CALCULATE.search(workbook) else []
    if any(result != b"0" for *_, result in stored):
        return []
    return [(int(number) - 1, column_index(letters)) for letters, number, _ in stored]


def in_xls(content: bytes, sheet: int, sheets: int) -> dict[tuple[int, int], str]:
    """The same for one of the ``sheets`` worksheets of an xls file.

    The sheets lie one after another in the file. Where they do not, the errors of all are returned.
    """
    parts = _XLS_SHEET.split(content)[1:]
    stored = parts[sheet] if len(parts) == sheets else content
    places = (struct.unpack("<HH", constant or formula) for constant, formula in _XLS_ERROR.findall(stored))
    return dict.fromkeys(places, FAILED)
