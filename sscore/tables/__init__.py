"""Users' files and pasted text into samples.

A source becomes a `Table` of cells (`sources`, `delimited`, `runs`, `workbook`, `header`); its columns get
their jobs (`layout`); they are read as rows of failures and withdrawals (`extract`); and the rows become
samples under a scheme (`schemes`). Each step refuses what it cannot know, and notes what it assumes.
"""

from sscore.tables.cells import parse_cell, parse_status
from sscore.tables.dataset import Dataset
from sscore.tables.layout import guess_columns
from sscore.tables.problems import AmbiguityError
from sscore.tables.reader import read, read_text
from sscore.tables.scheme_text import parse_scheme
from sscore.tables.schemes import Observations, assemble
from sscore.tables.sources import load_table
from sscore.tables.table import Table

__all__ = [
    "AmbiguityError",
    "Dataset",
    "Observations",
    "Table",
    "assemble",
    "guess_columns",
    "load_table",
    "parse_cell",
    "parse_scheme",
    "parse_status",
    "read",
    "read_text",
]
