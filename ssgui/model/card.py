"""The base of the cards of the model page."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtWidgets import QFormLayout, QFrame

from sscore.analysis import kinds
from sscore.analysis.options import Group, ordered
from ssgui.document.draft import PLAIN_OPTIONS
from ssgui.session import Session
from ssgui.widgets.fields import Choice, Option, TextField
from ssgui.widgets.layout import Item, column, form, label, row
from ssgui.widgets.notice import Notice


def keys_of(group: Group, *first: str) -> list[str]:
    """The plain options of a group: these ``first``, and then the others as they were declared."""
    return [key for key, option in ordered(PLAIN_OPTIONS, first).items() if option.group == group]


class SettingsCard(QFrame):
    """Fields that are bound to settings of the draft, with the mistakes in them shown below."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.setProperty("role", "card")
        self.texts: dict[str, TextField] = {}
        self.choices: dict[str, Choice] = {}
        self.problems = Notice()
        self._keys: list[str] = []

    def text(
        self, setting: str, name: str, placeholder: str = "", about: str = "", width: int = 0
    ) -> TextField:
        """A field for a setting that is typed."""
        self.texts[setting] = TextField(name, placeholder, about=about, width=width)
        self.session.bind(self.texts[setting], setting)
        return self.texts[setting]

    def editors(self, keys: Iterable[str]) -> QFormLayout:
        """The card's form, with a row for each of these options as its declaration has it."""
        self._keys = list(keys)
        self._editors = form(*map(self._editor, self._keys))
        return self._editors

    def lay_out(self, title: str, *items: Item) -> None:
        """Put ``items`` under a title, and start to follow the session."""
        self.setLayout(column(label(title, "heading"), *items, self.problems, None, margin=12))
        self.session.watch(self._follow, results=True)

    def owns(self, place: str) -> bool:
        """Whether a problem at this place is to be shown here."""
        return place in self.texts or place in self.choices

    def refresh(self) -> None:
        """Show whatever is not bound."""

    def _editor(self, key: str) -> tuple[str, Any]:
        kind, editor = PLAIN_OPTIONS[key].kind, PLAIN_OPTIONS[key].editor
        assert editor is not None
        name = editor.name or editor.label
        if isinstance(kind, kinds.Choice | kinds.Switch):
            choice = self.choices[key] = Choice(name)
            self.session.watch(lambda: choice.offer(self._offered(key)), results=True)
            self.session.bind(choice, key)
            return editor.label, choice
        in_percent = isinstance(kind, kinds.Percentage)
        field = self.text(key, name, editor.placeholder, editor.tooltip, width=7 * in_percent)
        return editor.label, row(field, label("%"), None) if in_percent else field

    def _offered(self, key: str) -> list[Option]:
        """The entries of a list. The library's methods come from a worker, which also says which apply."""
        option, session = PLAIN_OPTIONS[key], self.session
        source = option.kind.source if isinstance(option.kind, kinds.Choice) else {"": "No", "yes": "Yes"}
        titles = {"": "None"} if option.default is None else {}
        titles |= session.catalogue.methods.get(key, {}) if callable(source) else source
        obstacles = session.checked.obstacles.get(key, {})
        return [Option(name, title, obstacle=obstacles.get(name) or "") for name, title in titles.items()]

    def _follow(self) -> None:
        self.refresh()
        for line, key in enumerate(self._keys):
            self._editors.setRowVisible(line, self.session.draft.offers(key))
        problems = self.session.checked.problems
        self.problems.say((text for place, text in problems.items() if self.owns(place)), "error")


class OptionsCard(SettingsCard):
    """Plain options, and nothing else. A method that does not apply is grey, and its tooltip says why."""

    def __init__(self, session: Session, title: str, keys: Iterable[str]) -> None:
        super().__init__(session)
        self.lay_out(title, self.editors(keys))
