"""Figures as files."""

from __future__ import annotations

import io
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from sscore.common.errors import DataError
from sscore.common.files import write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIGURE_FORMATS = (".png", ".svg", ".pdf")


class Picture(NamedTuple):
    """A figure of a report. ``name`` is fit for a file."""

    name: str
    title: str
    figure: Figure


def render(figure: Figure, suffix: str, *, dpi: int = 300) -> bytes:
    """Return the bytes of a figure's file."""
    if suffix not in FIGURE_FORMATS:
        raise DataError(f"A figure's file name must end in {' or '.join(FIGURE_FORMATS)}, not {suffix!r}.")
    undated: dict[str, Any] = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
    content = io.BytesIO()
    figure.savefig(content, format=suffix[1:], dpi=dpi, metadata=undated.get(suffix))
    return content.getvalue()


def save_figure(figure: Figure, path: str | os.PathLike[str]) -> None:
    """Write a figure as PNG, SVG or PDF, according to the end of ``path``."""
    write_atomically(path, render(figure, Path(path).suffix.lower()))
