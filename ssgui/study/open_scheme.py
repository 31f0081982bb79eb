"""The editor of a scheme whose size may be left open, as in ``type2:n:60%``."""

import re
from collections.abc import Iterable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from sscore.common.errors import DataError
from ssgui.document.schemes import KINDS, PRESETS, SETTINGS, SchemeDraft
from ssgui.schemes.editor import SchemeEditor
from ssgui.widgets.entries import Entries
from ssgui.widgets.fields import Option
from ssgui.widgets.layout import column, form, holder, label, row

_SIZES = ("n", "n_strength", "n_stress")
_DEFAULTS = {"failures": "60%", "r": "60%", "withdrawn": "40", "where": "first"}
_PATTERN = re.compile(r"(first|last|even)\s*=\s*(.*?)\s*%")


class OpenSchemeEditor(QWidget):
    """Shares of an open size; or, for a size that is given, the editor that the data page has."""

    edited = Signal()

    def __init__(self, name: str, kinds: Iterable[str]) -> None:
        super().__init__()
        self._kinds = tuple(kinds)
        self.is_open = QCheckBox("Leave the number of units open, as n")
        self.is_open.setAccessibleName(f"{name}: leave the number of units open")
        self.written = SchemeEditor(name, self._kinds)
        self.entries = entries = Entries(self)
        options = (Option(key, KINDS[key].title, KINDS[key].about) for key in self._kinds)
        kind = entries.choice("kind", f"{name}: scheme", options)
        self._rows: dict[str, QWidget] = {
            key: entries.text(key, f"{name}: {SETTINGS[key][0]}", hint, SETTINGS[key][1])
            for key, hint in (
                ("failures", "a share such as 60%, or a number"),
                ("r", "a share such as 60%, or a number"),
                ("limit", ""),
                ("group_size", ""),
            )
        }
        places = [(key, PRESETS[key]) for key in ("first", "last", "even")]
        withdrawn = entries.text("withdrawn", f"{name}: percent withdrawn", width=4)
        where = entries.choice("where", f"{name}: when they are withdrawn", places)
        self._rows["removals"] = holder(row(withdrawn, label("%"), (where, 1), spacing=6))
        self._form = form(("Censoring", kind), *((SETTINGS[key][0], one) for key, one in self._rows.items()))
        self._about = label(role="muted", wrap=True)
        self._shares = holder(column(self._form, self._about, spacing=5))
        self.setLayout(column(self.is_open, self._shares, self.written, None))
        self.is_open.clicked.connect(self._switch)
        entries.edited.connect(self._edited)
        self.written.edited.connect(self._edited)
        self.display("complete:n")

    def text(self) -> str:
        """The scheme as the library reads it. Raises `DataError` for what is missing."""
        if not self.is_open.isChecked():
            return self.written.scheme.text()
        values = self.entries.values
        share = values["withdrawn"].strip().removesuffix("%")
        values |= dict.fromkeys(_SIZES, "n") | {"removals": share and f"{values['where']}={share}%"}
        kind = KINDS[values["kind"]]
        for key in kind.settings:
            if not values[key].strip() or {":", "/"} & set(values[key]):
                raise DataError(f"fill in “{SETTINGS[key][0]}” with a number.")
        return ":".join([values["kind"], *(values[key].strip() for key in kind.settings)])

    def display(self, text: str) -> None:
        """Show a scheme, as far as it can be read, without sending ``edited``."""
        if text.partition(":")[0] not in self._kinds:
            return
        scheme = SchemeDraft.parse(text)
        pattern = _PATTERN.fullmatch(scheme.get("removals"))
        is_open = bool(pattern) or any(scheme.get(key) == "n" for key in _SIZES)
        removals = {"where": pattern[1], "withdrawn": pattern[2]} if pattern else {}
        self.is_open.setChecked(is_open)
        self.entries.display(
            {**_DEFAULTS, **(scheme.settings if is_open else {}), **removals, "kind": scheme.kind}
        )
        self.written.display(SchemeDraft(scheme.kind) if is_open else scheme)
        self._arrange()

    def _switch(self, is_open: bool) -> None:
        kind = self.entries.choices["kind"]
        if is_open:
            kind.display(self.written.scheme.kind)
        else:
            self.written.display(SchemeDraft(kind.key, self.written.scheme.settings))
        self._edited()

    def _edited(self) -> None:
        self._arrange()
        self.edited.emit()

    def _arrange(self) -> None:
        kind = KINDS[self.entries.choices["kind"].key]
        for key, field in self._rows.items():
            self._form.setRowVisible(field, key in kind.settings)
        self._about.setText(kind.about)
        self._shares.setVisible(self.is_open.isChecked())
        self.written.setVisible(not self.is_open.isChecked())
