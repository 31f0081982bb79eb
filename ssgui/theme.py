"""The light and dark themes. The rules are in resources/style.qss; only the colours are here."""

from string import Template
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from sscore.common.resources import resource_path

MODES = ("system", "light", "dark")


class Colours(NamedTuple):
    """The colours of a theme, by what they are for."""

    window: str
    card: str
    field: str
    stripe: str
    border: str
    text: str
    muted: str
    faint: str
    accent: str
    on_accent: str
    accent_soft: str
    good: str
    good_soft: str
    warning: str
    warning_soft: str
    error: str
    error_soft: str
    strength: str
    stress: str


# fmt: off
LIGHT = Colours(
    window="#f2f4f7", card="#ffffff", field="#ffffff", stripe="#f7f8fa", border="#d5dae1",
    text="#1b2430", muted="#586374", faint="#9aa3b0",
    accent="#1565c0", on_accent="#ffffff", accent_soft="#e1edfb",
    good="#1b6e3c", good_soft="#e2f4e8", warning="#7d5200", warning_soft="#fdf2d7",
    error="#b3261e", error_soft="#fce8e6", strength="#0072b2", stress="#d55e00",
)
DARK = Colours(
    window="#16191e", card="#20242b", field="#191c22", stripe="#262b33", border="#39404b",
    text="#e5e9ef", muted="#a0aab8", faint="#667080",
    accent="#62a8f5", on_accent="#0b1624", accent_soft="#22384f",
    good="#74d39a", good_soft="#1b3427", warning="#f0c46b", warning_soft="#3a301a",
    error="#ff9088", error_soft="#432322", strength="#56b4e9", stress="#e69f00",
)
# fmt: on

_ROLES = {
    "window": ("Window",),
    "card": ("Button", "ToolTipBase", "Light"),
    "field": ("Base",),
    "stripe": ("AlternateBase",),
    "border": ("Mid", "Midlight", "Dark"),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText", "HighlightedText"),
    "faint": ("PlaceholderText",),
    "accent": ("Link", "LinkVisited", "Accent"),
    "accent_soft": ("Highlight",),
}


class Theme(QObject):
    """The theme of the whole application. There is one, `theme`."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.mode = ""
        self.colours = LIGHT

    @property
    def dark(self) -> bool:
        """Whether the dark colours are in use."""
        return self.colours is DARK

    def apply(self, mode: str) -> None:
        """Switch to one of `MODES`."""
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        hints = application.styleHints()
        first, before = not self.mode, self.colours
        self.mode = mode if mode in MODES else "system"
        system_is_dark = hints.colorScheme() == Qt.ColorScheme.Dark
        self.colours = DARK if mode == "dark" or (mode != "light" and system_is_dark) else LIGHT
        if first:
            application.setStyle("Fusion")
            hints.colorSchemeChanged.connect(lambda: self.apply(self.mode))
        elif self.colours is before:
            return
        application.setPalette(self._palette())
        points = max(application.font().pointSizeF(), 9.0)
        sizes = {"large": 1.15, "title": 1.6, "figure": 2.1}
        rules = Template(resource_path("style.qss").read_text(encoding="utf-8"))
        application.setStyleSheet(
            rules.substitute(
                self.colours._asdict() | {name: f"{points * size:.1f}pt" for name, size in sizes.items()},
                icons=resource_path("icons").as_posix(),
            )
        )
        self.changed.emit()

    def _palette(self) -> QPalette:
        palette = QPalette(QColor(self.colours.card), QColor(self.colours.window))
        for colour, roles in _ROLES.items():
            for name in roles:
                role = QPalette.ColorRole[name]
                palette.setColor(role, QColor(getattr(self.colours, colour)))
                if colour == "text":
                    palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(self.colours.faint))
        return palette


theme = Theme()
