"""Writing a report's file, for the commands that make one."""

from pathlib import Path
from typing import TYPE_CHECKING

from sscore.analysis.sections import PAPERS
from sscore.common.errors import DataError

if TYPE_CHECKING:
    from sscore.report import Document


def check_paper(paper: str) -> None:
    """Refuse a wrong size before the work, and not after it."""
    if paper.lower() not in PAPERS:
        raise DataError(f"--paper takes {' or '.join(PAPERS)}, not {paper!r}.")


def write_report(document: "Document", path: Path, paper: str) -> list[str]:
    """Write a PDF or HTML, as the suffix says. Returns what could not be set as it should."""
    from sscore.report import writing

    return writing.write_report(document, path, paper, as_pdf=path.suffix.lower() == ".pdf")
