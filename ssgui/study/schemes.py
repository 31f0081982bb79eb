"""A list of schemes, for a study's grid or a plan's candidates."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QWidget

from sscore.censoring import SCHEMES
from ssgui.session import Session
from ssgui.study.scheme_dialog import SchemeDialog
from ssgui.widgets.layout import button, column, row


class _List(QListWidget):
    def sizeHint(self) -> QSize:
        return QSize(200, 4 * (self.fontMetrics().height() + 16))


class SchemeList(QWidget):
    """Edits ``texts``, each a scheme as the library writes it."""

    edited = Signal()

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session = session
        self.texts: tuple[str, ...] = ()
        self.list = _List()
        self.list.setAccessibleName(name)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setWordWrap(True)
        self.add = button("Add…", lambda: self._ask(len(self.texts)))
        self.change = button("Edit…", lambda: self._ask(self.list.currentRow()))
        self.remove = button("Remove", lambda: self._put(self.list.currentRow()))
        for action in (self.add, self.change, self.remove):
            action.setAccessibleName(f"{action.text().rstrip('…')} a scheme")
        self.list.activated.connect(lambda index: self._ask(index.row()))
        self.setLayout(column((self.list, 1), row(self.add, self.change, self.remove, None, spacing=6)))

    def display(self, texts: Iterable[str], current: int = 0) -> None:
        """Show these schemes, without sending ``edited``."""
        self.texts = tuple(dict.fromkeys(texts))
        self.list.clear()
        self.list.addItems([_titled(text) for text in self.texts])
        self.list.setCurrentRow(min(current, len(self.texts) - 1))
        for action in (self.change, self.remove):
            action.setEnabled(bool(self.texts))

    def _ask(self, place: int) -> None:
        dialog = SchemeDialog(self._session, self, self.texts[place] if place < len(self.texts) else "")
        dialog.chosen.connect(partial(self._put, place))
        dialog.open()

    def _put(self, place: int, *texts: str) -> None:
        self.display([*self.texts[:place], *texts, *self.texts[place + 1 :]], place)
        self.edited.emit()


def _titled(text: str) -> str:
    kinds = dict.fromkeys(part.partition(":")[0].strip() for part in text.split("/"))
    titles = " and ".join(SCHEMES[kind].title for kind in kinds if kind in SCHEMES)
    return f"{titles}  ·  {text}" if titles else text
