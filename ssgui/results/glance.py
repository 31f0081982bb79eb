"""The answer at a glance, beside the editors."""

from PySide6.QtWidgets import QFrame

from ssgui.results.figure import show_figure
from ssgui.results.headline import Headline
from ssgui.results.status import Status, warnings_of
from ssgui.session import Session
from ssgui.widgets.layout import button, card, column, label, scrolled
from ssgui.widgets.notice import Blocking, Notice, TaskBar
from ssgui.widgets.plot import PlotView
from ssgui.widgets.table import TableView


class Glance(QFrame):
    """It follows every edit."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.status, self.headline = Status(session, whole=False), Headline(session, narrow=True)
        self.basis, self.verdict, self.warnings = label(role="muted", wrap=True), Notice(), Notice()
        self.blocking, self.claims, self.reach = Blocking(), TableView(), label(role="muted", wrap=True)
        self.plot = PlotView(session.workers, "The fitted distributions", tools=False)
        self.plot.setMinimumHeight(220)
        self.plot.setMaximumHeight(380)
        self.progress = TaskBar(session.computing, "Updating…")
        self.more = button("Full results", lambda: session.page_wanted.emit("results"), role="primary")
        body = column(
            self.status,
            self.headline,
            self.blocking,
            self.verdict,
            self.warnings,
            self.claims,
            self.basis,
            (self.plot, 100),
            self.reach,
            None,
        )
        answer = card((scrolled(body), 1), self.progress, self.more, title="Answer")
        self.setLayout(column(answer, margin=(0, 12, 12, 12)))
        self.setMinimumWidth(260)
        session.watch(self._show, results=True)

    def _show(self) -> None:
        session = self._session
        result = session.result
        claims = result.claims if result else None
        if claims and claims != self.claims.table:
            self.claims.display(claims)
        self.reach.setText(claims.note if claims else "")
        for part in (self.claims, self.reach):
            part.setVisible(claims is not None)
            part.setEnabled(session.current)
        self.basis.setText("" if result is None else result.basis if result.headline else result.sentence)
        self.basis.setEnabled(session.current)
        self.verdict.say(*(result.summary.verdict if result and session.current else ("",)))
        texts = self.blocking.pick(warnings_of(session) if session.current else [])
        count = len(texts)
        if sum(map(len, texts)) > 190:
            texts = [f"{count} warning{'s' * (count > 1)}. Read the full results before you rely on this."]
        if result and session.current and result.summary.error:
            self.warnings.say([result.summary.error, *texts], "error")
        else:
            self.warnings.say(texts, "warning")
        self.more.setEnabled(result is not None)
        show_figure(self.plot, session, small=True)
