"""Drawing a figure for the window: at its size, in its theme, zoomed as asked."""

import io
import pkgutil
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from sscore.common.errors import DataError
from ssgui.view_models import Canvas, Picture

_PIXELS_PER_INCH = 96


def render(job: str, args: tuple[Any, ...], canvas: Canvas) -> Picture:
    """Return what ``job(figure, dark, *args)`` draws, as a PNG."""
    figure, png = _draw(job, args, canvas), io.BytesIO()
    figure.savefig(png, format="png", dpi=figure.dpi, pil_kwargs={"compress_level": 1})
    boxes = tuple((box.x0, box.y0, box.x1, box.y1) for box in (axes.get_position() for axes in figure.axes))
    return Picture(png.getvalue(), canvas.ratio, boxes)


def save(job: str, args: tuple[Any, ...], canvas: Canvas, path: Path) -> None:
    """Write the figure in the format that the file's suffix names."""
    figure = _draw(job, args, canvas)
    if path.suffix[1:].lower() not in figure.canvas.get_supported_filetypes():
        raise DataError(f"A plot cannot be saved as {path.name}. End the name with .png, .svg or .pdf.")
    figure.savefig(path, dpi=300)


def _draw(job: str, args: tuple[Any, ...], canvas: Canvas) -> Figure:
    # Text shrinks a little in a small view, so that it does not crowd out the curves.
    per_inch = _PIXELS_PER_INCH * min(1.25, max(0.85, min(canvas.width / 640, canvas.height / 400)))
    # The extra tenth of a pixel keeps rounding from losing a whole one.
    inches = (canvas.width + 0.1) / per_inch, (canvas.height + 0.1) / per_inch
    figure = Figure(figsize=inches, dpi=per_inch * canvas.ratio, layout="constrained")
    pkgutil.resolve_name(job)(figure, canvas.dark, *args)
    figure.set_facecolor(canvas.background)
    for axes in figure.axes:
        axes.set_facecolor(canvas.background)
    views = []
    for place, (left, bottom, right, top) in canvas.zoom:
        axes = figure.axes[place]
        axes.get_xlim(), axes.get_ylim()  # Settles the automatic limits, which the transform needs.
        to_data = axes.transAxes + axes.transData.inverted()
        views.append((axes, to_data.transform([(left, bottom), (right, top)])))
    for axes, corners in views:
        axes.set(xlim=corners[:, 0], ylim=corners[:, 1])
    return figure
