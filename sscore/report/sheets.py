"""A report's tables as a file."""

import os
import zipfile
from collections.abc import Sequence
from pathlib import Path

from sscore.common.errors import DataError
from sscore.common.files import write_atomically
from sscore.text.formats import exporters
from sscore.text.table import Table

_EXPORTERS = exporters()
TABLE_FORMATS = tuple(_EXPORTERS)


def is_export(path: Path) -> bool:
    """Whether a CSV or xlsx file holds the tables of a report, and so nothing that cannot be made again."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as book:
            listing = book.read("xl/workbook.xml") if "xl/workbook.xml" in book.namelist() else b""
        return b'<sheet name="summary"' in listing and b'<sheet name="samples"' in listing
    with path.open("rb") as file:
        start = file.read(65_536)
    return not start or b"\nAnswer," in start


def save_tables(tables: Sequence[Table], path: str | os.PathLike[str]) -> None:
    """Write tables as CSV, xlsx or LaTeX, according to the end of ``path``."""
    if (write := _EXPORTERS.get(Path(path).suffix.lower())) is None:
        raise DataError(f"The name of a file of tables must end in {' or '.join(TABLE_FORMATS)}: {path}")
    write_atomically(path, write(tables))
