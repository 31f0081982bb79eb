"""Tables and paragraphs as plain text."""

import textwrap
import unicodedata
from collections.abc import Sequence

from sscore.text.formatting import unbroken
from sscore.text.table import Table


def write(table: Table, *, right: Sequence[bool] | None = None, terminal: int | None = None) -> str:
    """The title, and the rows in columns.

    Parameters
    ----------
    right : sequence of bool, optional
        Which columns to align to the right. By default, the numeric ones.
    terminal : int, optional
        Fit a terminal of this width: keep each cell to one line, but wrap a last column of text, and allow
        for wide characters.
    """
    right, measure = right or table.numeric, _columns_taken if terminal else len
    rows = table.lines
    if terminal:
        rows = [[" ".join(cell.split()) for cell in row] for row in rows if any(row)]
    widths = [max(map(measure, column)) for column in zip(*rows, strict=True)]
    lines = [table.title]
    for row in rows:
        gaps = (" " * (width - measure(cell)) for cell, width in zip(row, widths, strict=True))
        cells = [
            gap + cell if flush else cell + gap for cell, gap, flush in zip(row, gaps, right, strict=True)
        ]
        start = "  ".join(["", *cells[:-1], ""])
        if terminal and not right[-1]:
            lines.append(paragraph(row[-1], terminal, start, " " * measure(start)))
        else:
            lines.append((start + cells[-1]).rstrip())
    return "\n".join(lines)


def paragraph(text: str, width: int, first: str, indent: str) -> str:
    """Text wrapped between words and never in a number. ``first`` starts its first line."""
    lines = textwrap.wrap(
        unbroken(text),
        max(width, len(first) + 30),
        initial_indent=first,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return "\n".join(lines).replace("\N{NO-BREAK SPACE}", " ") or first.rstrip()


def _columns_taken(text: str) -> int:
    letters = (letter for letter in text if not unicodedata.combining(letter))
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in letters)
