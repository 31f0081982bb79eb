"""A report as PDF. This is the one job that uses Qt: for its typesetting, with no window."""

import sys
from collections.abc import Mapping

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt, QUrl
from PySide6.QtGui import (
    QFont,
    QGuiApplication,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
)

# Pixel sizes in the report's HTML are meant for a screen.
_DOTS_PER_INCH = 96
_FOOTER = 26


def as_pdf(title: str, html: str, images: Mapping[str, bytes]) -> bytes:
    """Lay a report out on numbered A4 pages."""
    if QGuiApplication.instance() is None:
        # On Windows only the native platform finds the fonts.
        QGuiApplication(["ssgui"] if sys.platform == "win32" else ["ssgui", "-platform", "offscreen"])
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setTitle(title)
    writer.setCreator("stress-strength")
    writer.setResolution(_DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(16, 16, 16, 10), QPageLayout.Unit.Millimeter)
    body = QRectF(0, 0, writer.width(), writer.height() - _FOOTER)
    font = QFont()
    font.setPointSize(9)
    document = QTextDocument()
    document.documentLayout().setPaintDevice(writer)
    document.setDefaultFont(font)
    document.setUseDesignMetrics(True)
    document.setHtml(html)
    for name, png in images.items():
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), QImage.fromData(png))
    document.setPageSize(body.size())
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for page in range(document.pageCount()):
            if page:
                writer.newPage()
            painter.save()
            painter.translate(0, -page * body.height())
            document.drawContents(painter, body.translated(0, page * body.height()))
            painter.restore()
            painter.setFont(font)
            footer = QRectF(0, body.height(), body.width(), _FOOTER)
            where = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
            painter.drawText(footer, where, f"Page {page + 1} of {document.pageCount()}")
    return bytes(content.data().data())
