"""Tables as CSV, xlsx and LaTeX. Users' text stays text in each."""

import csv
import io
import math
import os
import re
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path

from sscore.analysis import Number, Table
from sscore.analysis.laws import format_exactly
from sscore.common.errors import DataError
from sscore.common.files import write_atomically
from sscore.text.escaping import latex_text, spreadsheet_text

_SHEET_ROWS = 1_048_576
_LONG_TEXT, _PAGE_ROWS = 40, 40


def _full_value(cell: str) -> float | None:
    """The number behind a cell, unless its text says more: "1 - 2e-19" is not 1, nor "3e-400" 0."""
    if not isinstance(cell, Number) or not math.isfinite(cell.value) or cell.startswith("1 - "):
        return None
    return None if cell.value == 0 and cell.strip("-0.") else cell.value


def to_csv(tables: Sequence[Table]) -> bytes:
    """One table as it is, or several under their titles. The byte-order mark tells Excel that it is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    for place, table in enumerate(tables):
        heading = [*[()] * (place > 0), (table.title,)] if len(tables) > 1 else []
        for row in (*heading, *filter(None, [table.header]), *table.rows):
            values = zip(row, map(_full_value, row), strict=True)
            writer.writerow(
                spreadsheet_text(cell) if value is None else format_exactly(value) for cell, value in values
            )
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def to_xlsx(tables: Sequence[Table]) -> bytes:
    """A sheet for each table. Numbers keep all their digits, and are shown as in the report."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold, wrapped = book.add_format({"bold": True}), book.add_format({"text_wrap": True, "valign": "top"})
        right, bold_right = (
            book.add_format({"align": "right"}),
            book.add_format({"bold": True, "align": "right"}),
        )
        places = {count: book.add_format({"num_format": f"0.{'0' * count}"}) for count in range(1, 16)}
        for table in tables:
            if len(table.rows) + 2 > _SHEET_ROWS:
                raise DataError(f"{table.title} has more rows than a worksheet holds. Export it as CSV.")
            taken = book.get_worksheet_by_name(table.name)
            sheet, numeric = book.add_worksheet(None if taken else table.name), table.numeric
            sheet.write_string(0, 0, table.title, bold)
            for column, cell in enumerate(table.header):
                sheet.write_string(1, column, cell, bold_right if table.rows and numeric[column] else bold)
            for line, row in enumerate(table.rows, start=2):
                for column, cell in enumerate(row):
                    if (value := _full_value(cell)) is not None:
                        fraction = re.fullmatch(r"-?\d+\.(\d+)", cell)
                        sheet.write_number(line, column, value, fraction and places.get(len(fraction[1])))
                    elif cell:
                        sheet.write_string(line, column, cell, right if numeric[column] else wrapped)
            for column, cells in enumerate(
                zip(*filter(None, [table.header, *table.rows[:1000]]), strict=True)
            ):
                sheet.set_column(column, column, min(100, max(10, *map(len, cells)) + 3))
    return content.getvalue()


def to_latex(tables: Sequence[Table]) -> str:
    """A fragment to ``\\input``. Only a table longer than a page needs a package, longtable."""
    blocks = [_latex_table(table) for table in tables if table.rows]
    if any(len(table.rows) > _PAGE_ROWS for table in tables):
        blocks.insert(0, r"% Needs \usepackage{longtable}.")
    return "\n\n".join(blocks) + "\n"


def _latex_table(table: Table) -> str:
    share = 0.7 if len(table.rows[0]) <= 2 else 0.4 if len(table.rows[0]) <= 4 else 0.22
    columns = "".join(
        "r" if numeric else rf"p{{{share}\linewidth}}" if max(map(len, cells)) > _LONG_TEXT else "l"
        for numeric, cells in zip(table.numeric, zip(*table.rows, strict=True), strict=True)
    )
    kind = "longtable" if len(table.rows) > _PAGE_ROWS else "tabular"
    head = [_latex_row(table.header), r"\hline"] if table.header else []
    return "\n".join(
        [
            rf"\par\medskip\noindent\textbf{{{latex_text(table.title)}}}\par\nopagebreak\smallskip\noindent",
            rf"{{\small\begin{{{kind}}}{{{columns}}}",
            r"\hline",
            *head,
            *map(_latex_row, table.rows),
            r"\hline",
            rf"\end{{{kind}}}}}",
        ]
    )


def _latex_row(row: Sequence[str]) -> str:
    return (
        " & ".join(_latex_number(cell) if isinstance(cell, Number) else latex_text(cell) for cell in row)
        + r" \\"
    )


def _latex_number(cell: str) -> str:
    if not re.fullmatch(r"[-+\d.,e ]+", cell):
        return latex_text(cell)
    powers = re.sub(r"e([-+]\d+)", lambda match: rf" \times 10^{{{int(match[1])}}}", cell)
    return f"${powers.replace(',', '{,}')}$"


_WRITERS: dict[str, Callable[[Sequence[Table]], str | bytes]] = {
    ".csv": to_csv,
    ".xlsx": to_xlsx,
    ".tex": to_latex,
}
TABLE_FORMATS = tuple(_WRITERS)


def is_export(path: Path) -> bool:
    """Whether a CSV or xlsx file holds the tables of a report, and so nothing that cannot be made again."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as book:
            listing = book.read("xl/workbook.xml") if "xl/workbook.xml" in book.namelist() else b""
        return b'<sheet name="summary"' in listing and b'<sheet name="parameters"' in listing
    with path.open("rb") as file:
        start = file.read(65_536)
    return not start or b"\nAnswer," in start


def save_tables(tables: Sequence[Table], path: str | os.PathLike[str]) -> None:
    """Write tables as CSV, xlsx or LaTeX, according to the end of ``path``."""
    if (write := _WRITERS.get(Path(path).suffix.lower())) is None:
        raise DataError(f"The name of a file of tables must end in {' or '.join(TABLE_FORMATS)}: {path}")
    write_atomically(path, write(tables))
