"""A study's tables and its plots."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QWidget

from sscore.text.table import Table
from ssgui.session import Session
from ssgui.study.data import Findings
from ssgui.widgets.fields import Choice
from ssgui.widgets.layout import button, card, column, label, row
from ssgui.widgets.notice import Notice
from ssgui.widgets.plot import PlotView
from ssgui.widgets.table import TableView, copy_rows

_MARGIN = (0, 10, 0, 0)
_MEASURES = {"mse": "Mean squared error", "coverage": "Coverage"}


class TablesTab(QWidget):
    """One table at a time, as large as the page: a study's may have hundreds of rows."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._tables: Sequence[Table] = ()
        self._numbers: Mapping[str, Sequence[Sequence[str]]] = {}
        self.which, self.view = Choice(name), TableView(fit=False)
        self.which.setMinimumContentsLength(36)
        self.which.edited.connect(self._show)
        self.copy_button = button("Copy the table", self._copy, picture="copy")
        self.warnings, self._note = Notice(closable=True), label(role="muted", wrap=True)
        self._title = label(role="heading")
        heading = row(self.which, self._title, None, self.copy_button)
        self.setLayout(column(self.warnings, (card(heading, (self.view, 1), self._note), 1), margin=_MARGIN))

    def display(self, tables: Sequence[Table], findings: Findings | None = None) -> None:
        """Offer these tables, and stay on the one that was chosen if it is among them."""
        self._tables, self._numbers = tables, findings.numbers if findings else {}
        self.warnings.say(findings.warnings if findings else "", "warning")
        self.which.offer((table.title, table.title) for table in tables)
        self.which.setVisible(len(tables) > 1)
        self._title.setVisible(len(tables) == 1)
        self._show()

    def _copy(self) -> None:
        table = self.view.table
        copy_rows(self._numbers.get(table.title) or table.lines)

    def _show(self) -> None:
        table = self._tables[self.which.currentIndex()]
        self.view.display(table)
        self._title.setText(table.title)
        self._note.setText(table.note)
        self._note.setVisible(bool(table.note))


class PlotsTab(QWidget):
    """The MSE and the coverage side by side, for one quantity and one set of true values."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._findings: Findings | None = None
        self.quantity, self.truth = Choice("Quantity to plot"), Choice("True values to plot")
        self.against = Choice("Plot against", (("units", "Units"), ("failures", "Failures")))
        for choice in (self.quantity, self.truth, self.against):
            choice.edited.connect(self._draw)
        self.plots = {key: PlotView(session.workers, title) for key, title in _MEASURES.items()}
        self._cards = {key: card(plot) for key, plot in self.plots.items()}
        choices = row(
            *(label("Quantity"), (self.quantity, 1), label("Truth"), (self.truth, 4)),
            *(label("Against"), (self.against, 1)),
        )
        plots = row(*((frame, 1) for frame in self._cards.values()), spacing=10)
        self.setLayout(column(choices, (plots, 1), margin=_MARGIN))

    def display(self, findings: Findings | None) -> None:
        """Draw these findings; or, given none, fade what is there as out of date."""
        self._findings = findings
        if findings:
            self.quantity.offer((name, name) for name in findings.plots)
            self.truth.offer((str(place), text) for place, text in enumerate(findings.truths))
        self._draw()

    def _draw(self) -> None:
        findings, quantity = self._findings, self.quantity.key
        for measure, plot in self.plots.items():
            if findings is None:
                plot.fade()
                continue
            present = measure in findings.plots.get(quantity, ())
            self._cards[measure].setVisible(present)
            if present:
                chosen = quantity, int(self.truth.key), self.against.key
                plot.draw("ssgui.jobs.studying:draw", findings.packed, measure, *chosen)
