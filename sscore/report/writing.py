"""Writing a document's file."""

import warnings
from pathlib import Path

from sscore.common.files import write_atomically
from sscore.report.document import Document
from sscore.report.pages import html
from sscore.report.typeset import pdf


def write_report(document: Document, path: Path, paper: str, *, as_pdf: bool) -> list[str]:
    """Write a PDF or HTML. Returns what could not be set as it should, such as a character with no font."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        write_atomically(path, pdf(document, paper=paper) if as_pdf else html(document))
    return list(dict.fromkeys(str(one.message) for one in caught if one.category is UserWarning))
