"""The editor of a distribution or a prior: its kind, and a field for each parameter."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ssgui.document.draft import MOMENTS, LawDraft
from ssgui.view_models import LawInfo
from ssgui.widgets.fields import Choice, Option, TextField
from ssgui.widgets.layout import caption, column, form, holder, label, row

_MOST_PARAMETERS = 12


def law_options(kinds: Mapping[str, LawInfo]) -> list[Option]:
    """The entries of a list of these families or priors."""
    return [Option(key, info.title, info.formula) for key, info in kinds.items()]


class LawEditor(QWidget):
    """Edits a `LawDraft`, which is ``law``. With ``inline`` it takes one line and shows no formula."""

    #: The new law, and the name of the parameter that was typed in (empty for a change of kind).
    edited = Signal(object, str)

    def __init__(self, name: str, *, inline: bool = False) -> None:
        super().__init__()
        self._name, self._inline, self.law = name, inline, LawDraft()
        self._kinds: Mapping[str, LawInfo] = {}
        self.kind = Choice(name)
        self.kind.edited.connect(self._choose)
        self.given_by = Choice(f"{name}: given by")
        self.given_by.offer([Option("", "Its parameters"), Option("moments", "Mean and standard deviation")])
        self.given_by.edited.connect(self._give_by)
        self._formula = label(role="muted", wrap=True)
        # Made once and then only shown or hidden, so that they keep their place in the tab order.
        self._fields = [TextField(name, width=5 * inline) for _ in range(2 if inline else _MOST_PARAMETERS)]
        self._captions = [caption() for _ in self._fields]
        for place, field in enumerate(self._fields):
            field.edited.connect(partial(self._type, place))
        pairs = list(zip(self._captions, self._fields, strict=True))
        self._form = form()
        if inline:
            self._lines = [holder(row(*pair, spacing=4)) for pair in pairs]
            self.setLayout(row((self.kind, 1), *self._lines))
        else:
            self._form.addRow(caption("Family"), self.kind)
            self._form.addRow(caption("Given by"), self.given_by)
            for pair in pairs:
                self._form.addRow(*pair)
            self.setLayout(column(self._form, self._formula))
        self.display(self.law)

    @property
    def fields(self) -> dict[str, TextField]:
        """The field of each parameter of the chosen kind."""
        return dict(zip(self._names, self._fields, strict=False))

    @property
    def _names(self) -> tuple[str, ...]:
        return self.law.names(self._info.parameters)

    @property
    def _info(self) -> LawInfo:
        return self._kinds.get(self.law.kind, LawInfo("", ()))

    def offer(self, kinds: Mapping[str, LawInfo]) -> None:
        """Offer these kinds, such as `Session.families`."""
        self._kinds = kinds
        self.kind.offer(law_options(kinds))
        self.display(self.law)

    def display(self, law: LawDraft) -> None:
        """Show a law, without sending ``edited``."""
        self.law = law
        self.kind.display(law.kind)
        names = self._names
        if not self._inline:
            self.given_by.display("moments" * (names != self._info.parameters))
            self._form.setRowVisible(
                self.given_by, len(names) == 2 and set(self._info.parameters) != set(MOMENTS)
            )
        for place, field in enumerate(self._fields):
            if self._inline:
                self._lines[place].setVisible(place < len(names))
            else:
                self._form.setRowVisible(field, place < len(names))
        for name, text, field in zip(names, self._captions, self._fields, strict=False):
            text.setText(name)
            field.setAccessibleName(f"{self._name}: {name}")
            field.display(law.params.get(name, ""))
        self._formula.setText(self._info.formula and f"F(x) = {self._info.formula}")

    def _choose(self, kind: str) -> None:
        if kind != self.law.kind:
            # A mean and a standard deviation are the same under any family that can take them.
            both = self._names != self._info.parameters and len(self._kinds[kind].parameters) == 2
            self.display(LawDraft(kind, self.law.params if both else {}))
            self.edited.emit(self.law, "")

    def _give_by(self, moments: str) -> None:
        if bool(moments) == (self._names == self._info.parameters):
            self.display(LawDraft(self.law.kind, dict.fromkeys(MOMENTS, "") if moments else {}))
            self.edited.emit(self.law, "")

    def _type(self, place: int, text: str) -> None:
        name = self._names[place]
        self.law = LawDraft(self.law.kind, {**self.law.params, name: text})
        self.edited.emit(self.law, name)
