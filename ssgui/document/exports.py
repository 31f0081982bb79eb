"""What an analysis can be exported as."""

from typing import NamedTuple


class Export(NamedTuple):
    """One kind of export. The job of the same key in `ssgui.jobs.exporting` writes it."""

    title: str
    #: The kinds of file, as a Qt filter.
    kinds: str
    shortcut: str = ""


EXPORTS = {
    "html": Export("Report as HTML", "Web page (*.html)", "Ctrl+E"),
    "pdf": Export("Report as PDF", "PDF (*.pdf)", "Ctrl+P"),
    "tables": Export("Tables", "Excel workbook (*.xlsx);;CSV (*.csv);;LaTeX (*.tex)"),
    "python": Export("Python script", "Python script (*.py)"),
    "r": Export("R script", "R script (*.R)"),
}
