"""The base of the application's dialogs."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from ssgui.session import Session
from ssgui.tasks.task import Task, delayed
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
        self.pause = delayed(self, 250, self.check)

    def lay_out(self, *items: Item, size: tuple[int, int], extras: tuple[Item, ...] = ()) -> None:
        """Put ``items`` one above the other, and the buttons below them."""
        self.setLayout(column(*items, row(*extras, None, self.cancel, self.confirm), spacing=10, margin=16))
        room = self.screen().availableSize()
        self.resize(min(size[0], room.width() - 40), min(size[1], room.height() - 60))
        order_tabs(self)

    def check(self) -> None:
        """Start the job that looks at what was typed, in a dialog that has one."""

    def check_soon(self) -> None:
        """Drop the last check, and make another when the typing pauses. Until then nothing is confirmed."""
        self.confirm.setEnabled(False)
        self.task.reset()
        self.pause.start()

    def apply(self) -> None:
        """Do what the dialog is for, and accept."""
        self.accept()

    def done(self, result: int) -> None:
        self.pause.stop()
        for task in self.findChildren(Task):
            task.reset()
        super().done(result)
