"""R, the lower bound and the failure probability, in large type."""

from PySide6.QtWidgets import QFrame, QLabel

from ssgui.session import Session
from ssgui.widgets.layout import card, column, holder, label, reveal, row

_CAPTIONS = ("Reliability R", "Lower bound", "Failure probability", "At most")
_NOTHING = "—"


class Headline(QFrame):
    """Four cards in a row; or, if ``narrow``, three figures in a column. Stale ones are grey, and say so."""

    def __init__(self, session: Session, *, narrow: bool = False) -> None:
        super().__init__()
        self._session = session
        roles = ("figure", "key figure", "figure", "figure")[: 3 if narrow else 4]
        self.captions = [label(role="muted") for _ in roles]
        self.figures: list[QLabel] = [label(role=role) for role in roles]
        pairs = [column(*pair, spacing=0) for pair in zip(self.captions, self.figures, strict=True)]
        if narrow:
            self.setLayout(column(*map(holder, pairs), spacing=6))
        else:
            self.setLayout(row(*((card(pair), 1) for pair in pairs), spacing=10))
        session.watch(self._show, results=True)

    def _show(self) -> None:
        result, current = self._session.result, self._session.current
        headline = result.headline if result else [(caption, _NOTHING) for caption in _CAPTIONS]
        reveal(self, bool(headline))
        self.setEnabled(current)
        for caption, figure, (name, text) in zip(self.captions, self.figures, headline, strict=False):
            caption.setText(name if current or not result else f"{name.partition(',')[0]} (out of date)")
            figure.setText(text)
            figure.setAccessibleName(f"{caption.text()}: {text}")
