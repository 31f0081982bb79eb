"""The card of a test that both samples ran on together."""

from PySide6.QtWidgets import QFrame

from ssgui.data.sample import edit_scheme
from ssgui.document.schemes import offered
from ssgui.schemes.diagram import Diagram, Mark
from ssgui.schemes.editor import SchemeEditor
from ssgui.session import Session
from ssgui.widgets.layout import column, label, row
from ssgui.widgets.notice import Notice


class JointCard(QFrame):
    """The scheme, and the failures of both samples in their pooled order."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setProperty("role", "card")
        self.scheme = SchemeEditor("Joint test", offered(), beside_data=True)
        self.scheme.edited.connect(lambda scheme, typed: edit_scheme(session, "strength", scheme, typed))
        self.order, self.problem = Diagram("Pooled order of the failures"), Notice()
        key = label("Pooled order:  ● strength   ○ stress   ↑ withdrawn", "muted")
        pooled = column(key, self.order, self.problem, None)
        self.setLayout(row((column(self.scheme, None), 2), (pooled, 3), spacing=20, margin=12))

    def refresh(self) -> None:
        """Show the draft's joint test, or hide if it has none."""
        joint, checked = self._session.draft.joint, self._session.checked
        self.setVisible(joint is not None)
        if joint is not None:
            self.scheme.display(joint)
            roles = {True: "strength", False: "stress"}
            marks = [Mark(removed, f"{value:.4g}", roles[own]) for value, own, removed in checked.pooled]
            self.order.display(marks)
            self.problem.say(checked.problems.get("joint", ""), "error")
