"""The fields of a page that is no part of the analysis, read and shown together as text by key."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout

from ssgui.widgets.fields import Choice, Option, TextField
from ssgui.widgets.layout import label, row, tip


class Entries(QObject):
    """Makes fields, and keeps each in `texts`, `choices` or `ticks`. A tick's text is "yes" or empty."""

    edited = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.texts: dict[str, TextField] = {}
        self.choices: dict[str, Choice] = {}
        self.ticks: dict[str, QCheckBox] = {}

    def text(self, key: str, name: str, placeholder: str = "", about: str = "", width: int = 0) -> TextField:
        """A field that is typed in."""
        self.texts[key] = TextField(name, placeholder, about=about, width=width)
        self.texts[key].edited.connect(self.edited)
        return self.texts[key]

    def choice(self, key: str, name: str, options: Iterable[Option | tuple[str, str]] = ()) -> Choice:
        """A drop-down list."""
        self.choices[key] = Choice(name, options)
        self.choices[key].edited.connect(self.edited)
        return self.choices[key]

    def tick(self, key: str, name: str, about: str = "") -> QCheckBox:
        """A check box."""
        self.ticks[key] = QCheckBox(name)
        self.ticks[key].setToolTip(tip(about))
        self.ticks[key].clicked.connect(self.edited)
        return self.ticks[key]

    def percentage(self, key: str, name: str, about: str = "") -> QHBoxLayout:
        """A short field with a percent sign after it."""
        return row(self.text(key, f"{name}, percent", about=about, width=5), label("%"), None, spacing=6)

    def system(self) -> QHBoxLayout:
        """The s and k of an s-out-of-k system, in a sentence."""
        about = "Like components under one common stress. One of one is a single component."
        needed = self.text("system.s", "Components that must hold", about=about, width=3)
        components = self.text("system.k", "Components in the system", about=about, width=3)
        words = label("At least"), needed, label("of"), components, label("components must hold.")
        return row(*words, None, spacing=6)

    def ties(self) -> list[tuple[str, TextField]]:
        """The rows of a form for the fitted model's candidate families, and what it shares or fixes."""
        candidates = "What an unknown family may be, such as weibull, lognormal, gamma."
        shared = "Parameters that are fitted with one value for both samples."
        fixed = "Parameters that the fit takes as known, such as shape = 2; stress.scale = 1."
        return [
            (
                "Candidates",
                self.text("candidates", "Candidate families", "the five standard families", candidates),
            ),
            ("Shared", self.text("shared", "Shared parameters", "none, or such as shape", shared)),
            ("Fixed", self.text("fixed", "Fixed parameters", "none, or such as shape = 2", fixed)),
        ]

    @property
    def values(self) -> dict[str, str]:
        """What every field holds."""
        return {
            **{key: field.text() for key, field in self.texts.items()},
            **{key: choice.key for key, choice in self.choices.items()},
            **{key: "yes" * tick.isChecked() for key, tick in self.ticks.items()},
        }

    def display(self, values: Mapping[str, str]) -> None:
        """Fill in every field, without sending ``edited``. One that is not named is emptied."""
        for fields in (self.texts, self.choices):
            for key, field in fields.items():
                field.display(values.get(key, ""))
        for key, tick in self.ticks.items():
            tick.setChecked(bool(values.get(key)))

    def mark(self, place: str = "", problem: str = "") -> None:
        """Mark the field with this key as wrong, and the others as right."""
        for key, field in self.texts.items():
            field.mark(problem if key == place else "")
