"""Users' files and pasted text into samples.

A source becomes a `Table` of cells (`sources`, `delimited`, `runs`, `workbook`, `header`); one of the
`layouts` gives its columns their jobs (`choices`, `columns`, `companions`); they are read as rows of failures
and withdrawals (`extract`); and the rows become samples under a scheme (`schemes`). Each step refuses what it
cannot know, and notes what it assumes (`notes`).

Names load on first use, so that a window can parse single cells without loading NumPy or pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sscore.reading.cells import parse_cell as parse_cell
    from sscore.reading.cells import parse_status as parse_status
    from sscore.reading.dataset import Dataset as Dataset
    from sscore.reading.layouts import guess_columns as guess_columns
    from sscore.reading.messages import AmbiguityError as AmbiguityError
    from sscore.reading.reader import read as read
    from sscore.reading.reader import read_text as read_text
    from sscore.reading.scheme_text import format_scheme as format_scheme
    from sscore.reading.scheme_text import parse_scheme as parse_scheme
    from sscore.reading.schemes import Observations as Observations
    from sscore.reading.schemes import assemble as assemble
    from sscore.reading.sources import load_table as load_table
    from sscore.reading.table import Table as Table

# Name -> the module that defines it.
_NAMES = {
    "AmbiguityError": "messages",
    "Dataset": "dataset",
    "Observations": "schemes",
    "Table": "table",
    "assemble": "schemes",
    "format_scheme": "scheme_text",
    "guess_columns": "layouts",
    "load_table": "sources",
    "parse_cell": "cells",
    "parse_scheme": "scheme_text",
    "parse_status": "cells",
    "read": "reader",
    "read_text": "reader",
}

__all__ = sorted(_NAMES)


def __getattr__(name: str) -> Any:
    if name not in _NAMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_NAMES[name]}"), name)
