"""The table that summaries, reports, studies, the terminal and the window all show."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self


class Number(str):
    """A cell's text, with the number behind it as ``value``."""

    value: float

    def __new__(cls, text: str, value: float) -> Self:
        cell = super().__new__(cls, text)
        cell.value = float(value)
        return cell

    def __getnewargs__(self) -> tuple[str, float]:  # type: ignore[override]
        return str(self), self.value


def full_value(cell: str) -> float | None:
    """The number behind a cell, unless its text says more: "1 - 2e-19" is not 1, nor "3e-400" 0."""
    if not isinstance(cell, Number) or not math.isfinite(cell.value) or cell.startswith("1 - "):
        return None
    return None if cell.value == 0 and cell.strip("-0.") else cell.value


@dataclass(frozen=True)
class Table:
    """Rows of plain text under an optional header. Each writer escapes the text for its own format.

    Attributes
    ----------
    name : str
        Fit for a file or a sheet.
    note : str
        What the window says under it.
    groups : sequence of str
        For each column, a heading that it shares with its neighbours in a journal; or "".
    highlight : int or None
        The row to stress: the recommended method, or the family in use.
    tones : tuple of (int, str)
        For any row that passes or fails, its number and "good" or "error".
    """

    title: str
    rows: Sequence[Sequence[str]]
    header: Sequence[str] = ()
    _: KW_ONLY
    name: str = ""
    note: str = ""
    groups: Sequence[str] = ()
    highlight: int | None = None
    tones: tuple[tuple[int, str], ...] = ()

    def __new__(cls, *fields: Any, **options: Any) -> Self:
        # Stored summaries hold their tables as named tuples, whose fields a pickle hands to this alone.
        table = super().__new__(cls)
        vars(table).update(zip(("title", "rows", "header"), fields, strict=False))
        return table

    @property
    def lines(self) -> list[Sequence[str]]:
        """The header, if there is one, and the rows."""
        return [self.header, *self.rows] if self.header else list(self.rows)

    @property
    def numeric(self) -> list[bool]:
        """Which columns hold a `Number`."""
        return [any(isinstance(cell, Number) for cell in column) for column in zip(*self.rows, strict=True)]
