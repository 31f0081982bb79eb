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
    QTextCursor,
    QTextDocument,
    QTextFormat,
)

# Pixel sizes in the report's HTML are meant for a screen.
_DOTS_PER_INCH = 96
_FOOTER, _ROOM_FOR_ROWS = 26, 130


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
    _keep_headings_with_their_text(document)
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


def _keep_headings_with_their_text(document: QTextDocument) -> None:
    """Start a new page at a heading that would be left at the foot of one. Qt has no rule for this."""
    layout, height = document.documentLayout(), document.pageSize().height()
    block = document.begin()
    while block.isValid():
        look, text = block.blockFormat(), block.next()
        while text.isValid() and text.blockFormat().headingLevel():
            text = text.next()
        if look.headingLevel() and text.isValid():
            top, bottom = layout.blockBoundingRect(block).top(), layout.blockBoundingRect(text).bottom()
            if top % height > height / 2 and top // height < max(bottom, top + _ROOM_FOR_ROWS) // height:
                look.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
                QTextCursor(block).setBlockFormat(look)
                # Qt's partial layout, after a change, drops text from the pages that follow.
                document.markContentsDirty(0, document.characterCount())
        block = block.next()
