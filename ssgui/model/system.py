"""An s-out-of-k system."""

from ssgui.model.card import SettingsCard
from ssgui.session import Session
from ssgui.widgets.layout import label, row


class SystemCard(SettingsCard):
    """One of one is a single component."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        needed = self.text("system.s", "Components that must hold", width=3)
        components = self.text("system.k", "Components in the system", width=3)
        self._meaning = label(role="muted", wrap=True)
        words = row(label("At least"), needed, label("of"), components, label("must hold."), None, spacing=6)
        self.lay_out("System", words, self._meaning)

    def refresh(self) -> None:
        single = self.session.draft.get("system.k").strip() == "1"
        self._meaning.setText(
            "R is that of a single component."
            if single
            else "R is that of like components under one common stress."
        )
