"""The base of the application's dialogs."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QWidget

from ssgui.session import Session
from ssgui.tasks.task import Task
from ssgui.tasks.workers import QUICK
from ssgui.widgets.layout import Item, button, column, order_tabs, row


class Dialog(QDialog):
    """Show it with ``open``. It has a background `task`. On closing, its jobs end and it is deleted."""

    def __init__(
        self, session: Session, parent: QWidget, title: str, confirm: str, lane: str = QUICK
    ) -> None:
        super().__init__(parent)
        self.session = session
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.task = Task(session.workers, self, lane)
        self.confirm = button(confirm, self.apply, role="primary")
        self.confirm.setDefault(True)
        self.cancel = button("Cancel", self.reject)
        #: Start it after each keystroke, so that a job waits until the typing pauses.
        self.pause = QTimer(self, singleShot=True, interval=250)

    def lay_out(self, *items: Item, size: tuple[int, int], extras: tuple[Item, ...] = ()) -> None:
        """Put ``items`` one above the other, and the buttons below them."""
        self.setLayout(column(*items, row(*extras, None, self.cancel, self.confirm), spacing=10, margin=16))
        room = self.screen().availableSize()
        self.resize(min(size[0], room.width() - 40), min(size[1], room.height() - 60))
        order_tabs(self)

    def apply(self) -> None:
        """Do what the dialog is for, and accept."""
        self.accept()

    def done(self, result: int) -> None:
        self.pause.stop()
        for task in self.findChildren(Task):
            task.reset()
        super().done(result)
