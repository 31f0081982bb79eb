"""Entering a proof test: so many units tested to one load, of which so many broke."""

from PySide6.QtWidgets import QWidget

from ssgui.document.draft import Draft
from ssgui.session import Session
from ssgui.widgets.dialog import Dialog
from ssgui.widgets.fields import TextField
from ssgui.widgets.layout import form, label
from ssgui.widgets.notice import TaskBar


class ProofDialog(Dialog):
    """Fills the strength's grid, and sets the service load."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent, "Enter a proof test", "Enter")
        draft = session.draft
        service = "the stress that is entered already" if draft.stress_is_entered else "the proof load"
        self.fields = {
            "units": TextField("Units tested", "such as 59"),
            "proof": TextField("Proof load", "the load that each was taken to"),
            "broke": TextField("Units that broke", "0"),
            "loads": TextField("Loads at which they broke", "if known, such as 455 480"),
            "service": TextField("Service load", service),
            "shape": TextField(
                "Known Weibull shape",
                "not known",
                about="A shape known from like parts gives credit for a service load below the proof load.",
            ),
        }
        if draft.families["strength"] == "weibull":
            self.fields["shape"].display(draft.get("fixed.strength.shape"))
        self.task.finished.connect(self._take)
        about = "Every unit was taken to the proof load, unless it broke on the way."
        about += " This replaces the strength; Undo brings it back." * draft.strength.has_data
        self.lay_out(
            label(about, wrap=True),
            form(*((field.accessibleName(), field) for field in self.fields.values())),
            TaskBar(self.task, "Checking…"),
            None,
            size=(580, 350),
        )

    def apply(self) -> None:
        entries = {key: field.text().strip() for key, field in self.fields.items()}
        self.task.start("ssgui.jobs.proof:with_proof_test", self.session.draft, entries)

    def _take(self, draft: Draft) -> None:
        self.session.edit("proof test", draft)
        self.accept()
