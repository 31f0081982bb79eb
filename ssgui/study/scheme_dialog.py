"""Asking for one entry of a list of schemes."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from sscore.common.errors import DataError
from ssgui.document.schemes import offered
from ssgui.session import Session
from ssgui.study.open_scheme import OpenSchemeEditor
from ssgui.tasks.worker import for_window
from ssgui.widgets.dialog import Dialog
from ssgui.widgets.fields import TextField
from ssgui.widgets.layout import card, form, label, row, scrolled
from ssgui.widgets.notice import Notice


class SchemeDialog(Dialog):
    """The editors and the scheme's text follow each other. Only what the library reads can be accepted."""

    chosen = Signal(str)

    def __init__(self, session: Session, parent: QWidget, text: str = "") -> None:
        super().__init__(session, parent, "Edit the scheme" if text else "Add a scheme", "Use this scheme")
        self.editors = (
            OpenSchemeEditor("Strength", offered(beside_data=False)),
            OpenSchemeEditor("Stress", offered(joint=False, beside_data=False)),
        )
        self.differs = QCheckBox("The stress has a scheme of its own")
        self.notation = TextField("The scheme as text", about="As in a study file. You may type here too.")
        self.verdict, self._heading = Notice(), label(role="heading")
        self._stress = card(self.editors[1], title="Stress")
        for signal in (self.differs.clicked, *(editor.edited for editor in self.editors)):
            signal.connect(self._write)
        self.notation.edited.connect(self._read)
        self.task.finished.connect(self._accepted)
        self.task.failed.connect(lambda failure: self.verdict.say(failure.message, "error"))
        cards = row((card(self._heading, self.editors[0]), 1), (self._stress, 1), spacing=10)
        self.lay_out(
            (scrolled(cards), 1),
            self.differs,
            form(("As text", self.notation)),
            self.verdict,
            size=(820, 560),
        )
        self.notation.display(text or "type2:n:60%")
        self._read(self.notation.text())

    def apply(self) -> None:
        self.chosen.emit(self.notation.text().strip())
        self.accept()

    def _read(self, text: str) -> None:
        parts = [part.strip() for part in text.split("/")]
        self.differs.setChecked(len(parts) > 1)
        self.editors[0].display(parts[0])
        self.editors[1].display(parts[-1])
        self._wait()

    def _write(self) -> None:
        used = self.editors[: 1 + self.differs.isChecked()]
        try:
            self.notation.display("/".join(editor.text() for editor in used))
        except DataError as error:
            self.notation.display("")
            self._wait(for_window(str(error)))
        else:
            self._wait()

    def _wait(self, unfinished: str = "") -> None:
        self._stress.setVisible(self.differs.isChecked())
        self._heading.setText("Strength" if self.differs.isChecked() else "Strength and stress")
        self.check_soon()
        self.verdict.say(unfinished or "Checking the scheme…")
        if unfinished:
            self.pause.stop()

    def check(self) -> None:
        self.task.start("ssgui.jobs.studying:describe_scheme", self.notation.text().strip())

    def _accepted(self, description: str) -> None:
        self.verdict.say(description, "good")
        self.confirm.setEnabled(True)
