"""The manual, which ships with the program."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextBlockFormat, QTextCursor, QTextTable
from PySide6.QtWidgets import QListWidget, QTextBrowser

from sscore.common.resources import resource_path
from ssgui.session import Session
from ssgui.widgets.layout import row
from ssgui.widgets.page import Page


class HelpPage(Page):
    """Each second-level heading of resources/help.md is a topic."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        manual = resource_path("help.md").read_text(encoding="utf-8")
        self._topics = re.split(r"^(?=## )", manual, flags=re.MULTILINE)[1:]
        self.list = QListWidget()
        self.list.setAccessibleName("Topics")
        self.list.addItems([topic.partition("\n")[0].removeprefix("## ") for topic in self._topics])
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setFixedWidth(self.list.sizeHintForColumn(0) + 44)
        self.text = QTextBrowser()
        self.text.setAccessibleName("Help")
        self.text.setMaximumWidth(900)
        self.text.document().setDocumentMargin(20)
        self.list.currentRowChanged.connect(self._show)
        self.list.setCurrentRow(0)
        self.lay_out("Help", (row(self.list, (self.text, 100), None, spacing=10), 1))

    def _show(self, place: int) -> None:
        self.text.setMarkdown(self._topics[place])
        # Markdown is set tight, and takes no style sheet.
        cursor, spacing = QTextCursor(self.text.document()), QTextBlockFormat()
        cursor.select(QTextCursor.SelectionType.Document)
        spacing.setLineHeight(125, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
        cursor.mergeBlockFormat(spacing)
        for table in self.text.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setCellPadding(5)
                look.setTopMargin(8)
                look.setBottomMargin(8)
                table.setFormat(look)
