"""The base of every page of the window."""

from PySide6.QtWidgets import QWidget

from ssgui.session import Session
from ssgui.widgets.layout import Item, column, label, row


class Page(QWidget):
    """A page is made from the window's `Session` when it is first shown. List it in `ssgui.window.pages`."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        #: Where the cursor goes when the program turns to the page. (A focus proxy would trap the Tab key.)
        self.first: QWidget | None = None

    def lay_out(self, title: str, *items: Item, actions: tuple[Item, ...] = ()) -> None:
        """Put ``items`` one above the other, under a title that has ``actions`` to its right."""
        heading = row(label(title, "title"), None, *actions)
        self.setLayout(column(heading, *items, spacing=10, margin=(16, 12, 16, 12)))
