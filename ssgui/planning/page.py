"""How many units a test needs, and what each candidate scheme would give."""

from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from ssgui.calculator.data import LOAD, PlanDraft, Refusal
from ssgui.calculator.laws import LawsCard
from ssgui.results.part import PartView
from ssgui.session import Session
from ssgui.study.schemes import SchemeList
from ssgui.tasks.task import Task
from ssgui.view_models import Part
from ssgui.widgets.entries import Entries
from ssgui.widgets.layout import button, card, column, form, label, order_tabs, row, scrolled
from ssgui.widgets.notice import Notice, TaskBar
from ssgui.widgets.page import Page

_DEFAULTS = {
    "target": "0.9",
    "level": "95",
    "chance": "80",
    "method": "auto",
    "replications": "2000",
    "draws": "399",
    "seed": "1",
    "failures": "2",
}
_INVITATION = (
    "Give the laws that you expect and the reliability that you must show, then click Make the plan."
)


class PlanningPage(Page):
    """The question above, and the plan below it."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._planned: PlanDraft | None = None
        self._plan = Part()
        self.entries = entries = Entries(self)
        known = entries.tick("known_stress", "The stress law is known: test strengths only")
        self.card = LawsCard(session, known, side_by_side=True)
        self.schemes = SchemeList(session, "Candidate schemes")
        self.schemes.display(("complete:n", "type2:n:50%"))
        self.more = button("More options", self._toggle_options, role="link")
        goal, self._options = self._goal_card(), self._options_card()
        self._options.hide()
        self.run = button("Make the plan", self._start, role="primary")
        self.task = Task(session.workers, self, "planning")
        self.progress = TaskBar(self.task, "Simulating tests…")
        self.problem, self.state, self.view = Notice(), Notice(), PartView()
        question = row(
            (self.card, 9), (goal, 4), (card((self.schemes, 1), title="Candidate schemes"), 6), spacing=10
        )
        body = column(
            question,
            self._demonstration_card(),
            self._options,
            self.state,
            self.view,
            (QWidget(), 1),
            spacing=10,
        )
        body.setContentsMargins(0, 0, 4, 0)
        self._area = scrolled(body)
        self.lay_out("Planning", self.progress, self.problem, (self._area, 1), actions=(self.run,))
        session.watch(self._offer_methods)
        entries.display(_DEFAULTS)
        for source in (entries, self.card, self.schemes):
            source.edited.connect(self._edited)
        self.task.finished.connect(self._finished)
        self.task.changed.connect(self._refresh)
        self._refresh()

    @property
    def draft(self) -> PlanDraft:
        """The page as typed."""
        values = self.entries.values
        return PlanDraft(self.card.laws, self.schemes.texts, values | {"method": values["method"] or "auto"})

    def _goal_card(self) -> QWidget:
        entries = self.entries
        target = "The test succeeds if its lower confidence bound for R reaches this."
        chance = "How likely the test must be to succeed, if the laws are as you assume."
        units = "Leave this empty to find the size. A number gives every scheme with an n that size."
        fields = form(
            ("Show R ≥", entries.text("target", "Target for R", "no target", target)),
            ("Confidence", entries.percentage("level", "Confidence", "Of the lower bound.")),
            ("Chance", entries.percentage("chance", "Chance of success", chance)),
            ("Units, n", entries.text("n", "Units a sample", "find them", units)),
        )
        unknown = (
            "Plan for the bound that holds when the data have to choose the families, which takes more "
            "units. Leave this off only if you will be able to vouch for them."
        )
        tick = entries.tick("unknown_families", "Families unknown", unknown)
        return card(fields, tick, None, self.more, title="Goal")

    def _demonstration_card(self) -> QWidget:
        entries = self.entries
        offer = (
            "Take every unit to a fixed load, and pass if few break. It needs no laws, and with them it "
            "gives the chance of passing."
        )
        allowed = "There is a plan for no failure, and for each number up to this."
        shape = "Leave this empty to count the units that held, which is right for any family."
        overload = "The test load as a multiple of the load in service. It needs a known shape."
        fields = (
            ("Failures allowed", entries.text("failures", "Failures allowed", "0", allowed)),
            ("Weibull shape", entries.text("shape", "Known Weibull shape", "unknown", shape)),
            ("Overload", entries.text("overload", "Overload", "1", overload)),
        )
        tick = entries.tick("demonstration", "Plan a demonstration", offer)
        return card(row(tick, *((form(field), 1) for field in fields), spacing=16))

    def _options_card(self) -> QWidget:
        entries = self.entries
        draws = "Resamples of each simulated test, if the method resamples."
        analysis = form(("Method", entries.choice("method", "Method of the bound")), *entries.ties())
        simulation = form(
            ("Simulated tests", entries.text("replications", "Simulated tests a scheme")),
            ("Draws", entries.text("draws", "Draws", about=draws)),
            ("Seed", entries.text("seed", "Seed")),
        )
        parts = (("The analysis that you will make", analysis), ("Simulation", simulation))
        return card(
            row(*((column(label(title, "heading"), fields, None), 1) for title, fields in parts), spacing=24)
        )

    def _offer_methods(self) -> None:
        choice = self.entries.choices["method"]
        chosen = choice.key or _DEFAULTS["method"]
        choice.offer(self.session.catalogue.methods.get("interval", {}).items())
        choice.display(chosen)

    def _toggle_options(self) -> None:
        self._options.setVisible(self._options.isHidden())
        self.more.setText("More options" if self._options.isHidden() else "Fewer options")

    def _edited(self) -> None:
        self._refuse(Refusal())
        self.task.reset()

    def _start(self) -> None:
        self._refuse(Refusal())
        self.task.start("ssgui.jobs.planning:plan", self.draft)

    def _refuse(self, refusal: Refusal) -> None:
        self.problem.say(refusal.message, "error")
        self.card.mark(*refusal)
        self.entries.mark(*refusal)
        field = self.entries.texts.get(refusal.place)
        if field and self._options.isHidden() and self._options.isAncestorOf(field):
            self._toggle_options()

    def _finished(self, answer: Part | Refusal) -> None:
        if isinstance(answer, Refusal):
            self._refuse(answer)
            return
        # Any edit drops the job, so the page still holds what was asked.
        self._planned, self._plan = self.draft, answer
        self._refresh()
        order_tabs(self)
        QTimer.singleShot(0, self, lambda: self._area.ensureWidgetVisible(self.view.verdict, 0, 150))

    def _refresh(self) -> None:
        current = self._planned == self.draft
        self.run.setEnabled(not self.task.busy)
        self.entries.ticks["known_stress"].setEnabled(self.card.laws.stress.kind != LOAD)
        self.entries.texts["candidates"].setEnabled(self.entries.ticks["unknown_families"].isChecked())
        for key in ("failures", "shape", "overload"):
            self.entries.texts[key].setEnabled(self.entries.ticks["demonstration"].isChecked())
        self.view.setEnabled(current)
        if self._planned is None:
            self.state.say("" if self.task.busy else _INVITATION)
            return
        self.state.say("" if current else "This plan is out of date: the question has changed.", "warning")
        tables = [replace(table, tones=()) for table in self._plan.tables]
        self.view.display(self._plan if current else Part(tables))
