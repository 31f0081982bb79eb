"""What a user hands to a colleague: the report, its tables and figures, and a script that repeats it."""

from sscore.report.document import Document, build, usual_parts
from sscore.report.pages import html, simple_html
from sscore.report.pictures import FIGURE_FORMATS, save_figure
from sscore.report.script import python_script, save_script
from sscore.report.sheets import TABLE_FORMATS, save_tables

__all__ = [
    "FIGURE_FORMATS",
    "TABLE_FORMATS",
    "Document",
    "build",
    "html",
    "python_script",
    "save_figure",
    "save_script",
    "save_tables",
    "simple_html",
    "usual_parts",
]
