"""A sample along each row, which is refused."""

from sscore.common.errors import DataError
from sscore.reading.cells import as_text
from sscore.reading.columns import Columns
from sscore.reading.names import ROLES, job


def refuse(columns: Columns) -> None:
    """Refuse a table without a header whose rows begin with "strength" and "stress"."""
    first = [job(as_text(cell)) for cell in columns.table.columns[0].first(3)]
    if len(columns.jobs) > 3 and not columns.table.header_row and sorted(first) == sorted(ROLES):
        raise DataError(
            "each sample runs along a row. Put each in a column, or in a file of its own. A spreadsheet "
            "does that with Paste Special, Transpose."
        )
