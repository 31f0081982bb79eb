"""The answer first, and then all that stands behind it."""

from functools import partial

from PySide6.QtWidgets import QTabWidget

from ssgui.document.exports import EXPORTS
from ssgui.results.figure import show_figure
from ssgui.results.headline import Headline
from ssgui.results.part import PartView, SlowPart
from ssgui.results.status import Status, warnings_of
from ssgui.session import Session
from ssgui.view_models import Part
from ssgui.widgets.layout import button, card, column, holder, label, menu_button, row, scrolled
from ssgui.widgets.page import Page
from ssgui.widgets.plot import PlotView

# For each tab its parts, each with what to say while it is computed. Only the first explains its absence.
_TABS = {
    "All methods": {"methods": "Computing every method…"},
    "Goodness of fit": {"gof": "Testing the fit…", "sharing": "Testing the shared parameters…"},
    "Families": {"ranking": "Ranking the families…"},
    "Bayes": {"posterior": "Computing the posterior…", "plug_in": "Bootstrapping…"},
    "Distribution-free": {"distribution_free": "Computing…"},
    "Basis values": {"basis": "Checking the batches…"},
    "Groups": {"groups": "Comparing the groups…"},
    "R cross-check": {"r_check": "Running R…"},
}
_ON_REQUEST = {"plug_in": "Add the plug-in estimate and its bootstrap interval"}


class ResultsPage(Page):
    """The slower parts are computed when their tab is opened."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.headline, self.status = Headline(session), Status(session)
        export = session.commands["export"]
        self.report = button("Export the report…", partial(export, "html"), role="primary")
        exports = {f"{kind.title}…": partial(export, key) for key, kind in EXPORTS.items()}
        self.exports = menu_button("Export as", exports)
        self.sentence = label(role="lead", wrap=True)
        self.plot = PlotView(session.workers, "Plot")
        self.plot.setMinimumWidth(340)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Parts of the results")
        self.design_values = SlowPart(
            session, "design_values", "Finding the design values…", quiet=True, plot=False
        )
        self.details = PartView(self.design_values)
        words = column(card(self.sentence), self.details, None, spacing=10, margin=(0, 0, 4, 0))
        summary = row((scrolled(words), 11), (card(self.plot), 9), spacing=6, margin=(0, 10, 0, 0))
        self._summary = holder(summary)
        self.tabs.addTab(self._summary, "Summary")
        self.parts: dict[str, SlowPart] = {}
        for title, parts in _TABS.items():
            for place, (name, doing) in enumerate(parts.items()):
                self.parts[name] = SlowPart(
                    session, name, doing, offer=_ON_REQUEST.get(name, ""), quiet=place > 0
                )
            layout = column(*(self.parts[name] for name in parts), None, spacing=10, margin=(0, 10, 4, 0))
            self.tabs.addTab(scrolled(layout), title)
        self.lay_out(
            "Results", self.status, self.headline, (self.tabs, 100), None, actions=(self.exports, self.report)
        )
        session.watch(self._show, results=True)

    def _show(self) -> None:
        session, result = self.session, self.session.result
        for part in (self.report, self.exports, self._summary):
            part.setEnabled(session.current)
        self.tabs.setVisible(result is not None)
        summary = result.summary if result else Part()
        self.design_values.setVisible(result is not None and not result.obstacles["design_values"])
        self.sentence.setText(result.sentence if result else "")
        verdict = summary.verdict if session.current else ("", "info")
        self.details.display(summary._replace(verdict=verdict, warnings=warnings_of(session)))
        show_figure(self.plot, session)
