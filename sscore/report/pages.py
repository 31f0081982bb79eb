"""A report as HTML: for a browser, or for a rich-text widget that knows little CSS."""

import base64
from collections.abc import Callable

from sscore.analysis.severity import blocks, heading
from sscore.report.document import Document
from sscore.report.pictures import Picture, render
from sscore.text.formats.html import paragraph, write


def html(document: Document) -> str:
    """One self-contained page, with no script and no link to anything outside it."""

    def embedded(picture: Picture) -> str:
        return f"data:image/svg+xml;base64,{base64.b64encode(render(picture.figure, '.svg')).decode()}"

    return _fill(document, embedded, simple=False)


def simple_html(document: Document) -> tuple[str, dict[str, bytes]]:
    """The same in the HTML that Qt's QTextDocument understands, and the PNG for each image's ``src``."""
    images = {f"{name}.png": render(figure, ".png", dpi=200) for name, _, figure in document.pictures}
    return _fill(document, lambda picture: f"{picture.name}.png", simple=True), images


def _fill(document: Document, source: Callable[[Picture], str], *, simple: bool) -> str:
    import jinja2
    from markupsafe import Markup

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("sscore.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["unbroken"] = lambda text: Markup(paragraph(text))
    environment.filters["grid"] = lambda table: Markup(write(table, styled=True))
    environment.globals.update(blocks=blocks, heading=heading)
    return environment.get_template("report.html").render(document=document, source=source, simple=simple)
