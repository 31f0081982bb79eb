"""A report as HTML: for a browser, or for a rich-text widget that knows little CSS."""

import base64
import re
from collections.abc import Callable
from typing import Any

from sscore.report.document import Document
from sscore.report.pictures import Picture, render
from sscore.text.formatting import unbroken

_POWER = re.compile(r"\b\d+(?:\.\d+)?e-\d+\b")


def html(document: Document) -> str:
    """One self-contained page, with no script and no link to anything outside it."""

    def embedded(picture: Picture) -> str:
        return f"data:image/svg+xml;base64,{base64.b64encode(render(picture.figure, '.svg')).decode()}"

    return _fill(document, embedded, simple=False)


def simple_html(document: Document) -> tuple[str, dict[str, bytes]]:
    """The same in the HTML that Qt's QTextDocument understands, and the PNG for each image's ``src``."""
    images = {f"{one.name}.png": render(one.figure, ".png", dpi=200) for one in document.pictures}
    return _fill(document, lambda picture: f"{picture.name}.png", simple=True), images


def _unbroken(text: str) -> str:
    """Escaped text in which no number wraps. A browser would otherwise break 6e-09 at its minus sign."""
    from markupsafe import Markup, escape

    return Markup(_POWER.sub(r'<span class="word">\g<0></span>', str(escape(unbroken(text)))))


def _fill(document: Document, source: Callable[[Picture], str], **settings: Any) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("sscore.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["unbroken"] = _unbroken
    return environment.get_template("report.html").render(document=document, source=source, **settings)
