"""Tables as an Excel workbook, in which text is never a formula."""

import io
import re
from collections.abc import Sequence

from sscore.common.errors import DataError
from sscore.text.table import Table, full_value

SUFFIX, IS_SPREADSHEET = ".xlsx", True

_SHEET_ROWS = 1_048_576


def export(tables: Sequence[Table]) -> bytes:
    """A sheet for each table. Numbers keep all their digits, and are shown as in the report."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold, wrapped = book.add_format({"bold": True}), book.add_format({"text_wrap": True, "valign": "top"})
        right = book.add_format({"align": "right"})
        bold_right = book.add_format({"bold": True, "align": "right"})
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
                    if (value := full_value(cell)) is not None:
                        fraction = re.fullmatch(r"-?\d+\.(\d+)", cell)
                        sheet.write_number(line, column, value, fraction and places.get(len(fraction[1])))
                    elif cell:
                        sheet.write_string(line, column, cell, right if numeric[column] else wrapped)
            for column, cells in enumerate(zip(*table.lines[:1001], strict=True)):
                sheet.set_column(column, column, min(100, max(10, *map(len, cells)) + 3))
    return content.getvalue()
