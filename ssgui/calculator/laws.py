"""A strength and a stress whose laws are given, and the system that they make."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from ssgui.calculator.data import LOAD, LOAD_INFO, Laws
from ssgui.document.draft import ROLES, LawDraft
from ssgui.session import Session
from ssgui.widgets.entries import Entries
from ssgui.widgets.law import LawEditor
from ssgui.widgets.layout import Item, column, label, row

_EXAMPLE = (
    LawDraft("weibull", {"shape": "4", "scale": "300"}),
    LawDraft("weibull", {"shape": "4", "scale": "120"}),
)


class LawsCard(QFrame):
    """It opens on an example. ``extras`` go below the system."""

    #: `laws` has changed: by an edit here, or because a formula that it uses was changed in the analysis.
    edited = Signal()

    def __init__(self, session: Session, *extras: Item, side_by_side: bool = False) -> None:
        super().__init__()
        self._session = session
        self.setProperty("role", "card")
        self.editors = {role: LawEditor(role.capitalize()) for role in ROLES}
        for editor, law in zip(self.editors.values(), _EXAMPLE, strict=True):
            editor.display(law)
            editor.edited.connect(self._follow)
        self.entries = Entries(self)
        system = self.entries.system()
        self.entries.display({"system.s": "1", "system.k": "1"})
        self.entries.edited.connect(self._follow)
        parts = [column(label(role.capitalize(), role), self.editors[role]) for role in ROLES]
        if side_by_side:
            for part in parts:
                part.addStretch()
            laws: list[Item] = [row(*((part, 1) for part in parts), spacing=16)]
        else:
            laws = [*parts, label("System", "heading")]
        self.setLayout(column(*laws, system, *extras, None, spacing=10, margin=12))
        self.laws = self._read()
        session.watch(self._offer)

    def mark(self, place: str = "", problem: str = "") -> None:
        """Mark one field as wrong, such as "stress.scale", and the others as right."""
        self.entries.mark(place, problem)
        for role, editor in self.editors.items():
            for name, field in editor.fields.items():
                field.mark(problem if place == f"{role}.{name}" else "")

    def _offer(self) -> None:
        families = self._session.families
        self.editors["strength"].offer(families)
        self.editors["stress"].offer({LOAD: LOAD_INFO, **families})
        self._follow()

    def _read(self) -> Laws:
        strength, stress = (editor.law for editor in self.editors.values())
        used = self._session.draft.formulas_among((strength.kind, stress.kind))
        return Laws(strength, stress, self.entries.values, used)

    def _follow(self) -> None:
        if (laws := self._read()) != self.laws:
            self.laws = laws
            self.edited.emit()
