"""Choosing the families that the automatic bound allows for."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from ssgui.session import Session
from ssgui.widgets.dialog import Dialog
from ssgui.widgets.layout import button, label


class CandidatesDialog(Dialog):
    """A box for each family, the user's own among them."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent, "Candidate families", "Use these")
        self.boxes, grid = {}, QGridLayout()
        for place, (key, info) in enumerate(session.families.items()):
            box = self.boxes[key] = QCheckBox(info.title.replace("&", "&&"))
            box.toggled.connect(lambda: self.confirm.setEnabled(bool(self._ticked())))
            grid.addWidget(box, *divmod(place, 2))
        self._tick(*session.draft.candidates or session.catalogue.standard)
        self.standard = button("The standard ones", lambda: self._tick(*session.catalogue.standard))
        about = "The bound holds under each of these that fits plausibly. To untick one is to rule it out."
        self.lay_out(label(about, wrap=True), grid, None, size=(560, 360), extras=(self.standard,))

    def apply(self) -> None:
        draft, ticked = self.session.draft, self._ticked()
        # With no list, the standard ones change to suit values that are not all positive.
        keys = [] if set(ticked) == set(self.session.catalogue.standard) else ticked
        if set(keys) != set(draft.candidates):
            self.session.edit("change of candidates", draft.with_candidates(keys))
        self.accept()

    def _ticked(self) -> list[str]:
        return [key for key, box in self.boxes.items() if box.isChecked()]

    def _tick(self, *keys: str) -> None:
        for key, box in self.boxes.items():
            box.setChecked(key in keys)
