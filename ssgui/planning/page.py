"""How many units a test needs, and what each candidate scheme would give."""

from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QWidget

from sscore.reading.notes import as_notes
from ssgui.calculator.data import LOAD, Fit, Refusal
from ssgui.calculator.laws import LawsCard
from ssgui.data.question import REQUIREMENTS
from ssgui.document.exports import EXPORTS, Layout
from ssgui.planning.draft import DEFAULTS, SCHEMES, PlanDraft, Planned
from ssgui.results.part import PartView
from ssgui.results.verdict import VerdictBox
from ssgui.session import Session
from ssgui.study.schemes import SchemeList
from ssgui.tasks.task import Task
from ssgui.tasks.workers import REPORT
from ssgui.tasks.writing import Writing
from ssgui.view_models import Part, Pasted
from ssgui.widgets.asking import ask_to_save
from ssgui.widgets.entries import Entries
from ssgui.widgets.layout import button, card, column, form, holder, label, order_tabs, row, scrolled, tip
from ssgui.widgets.notice import Notice, TaskBar
from ssgui.widgets.page import Page

_INVITATION = (
    "Give the requirement, and the strength and the load that you expect. Or take those from pilot data. "
    "Then click Make the plan."
)
#: The fields under More options. A plan that uses one shows them.
_FURTHER = ("n", "known_stress", "method", "candidates", "shared", "fixed", "replications", "draws", "seed")


class PlanningPage(Page):
    """The question above, and the plan below it. What is typed is the project's `Draft.plan`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._asked: PlanDraft | None = None
        self._planned: tuple[PlanDraft, Planned] | None = None
        self._wants_more = self._awaits_fit = False
        self._pasted = ""
        self.entries = Entries(self)
        self.card = LawsCard(session, side_by_side=True)
        self.pilot = button("Paste pilot data", self.paste, picture="paste")
        self.pilot.setToolTip(tip("Fit the strengths on the clipboard, and any loads beside them."))
        self.card.buttons.insertWidget(0, self.pilot)
        self.schemes = SchemeList(session, "Candidate schemes")
        self.more = button("More options", self._toggle_options, role="link")
        goal, self._options = self._goal_card(), self._options_card()
        self.run = button("Make the plan", self._start, role="primary")
        self.export = button("Report as PDF…", self._ask_for_report)
        self.task, self._reading = Task(session.workers, self, "planning"), Task(session.workers, self)
        self.writing = Writing(session.workers, self, REPORT)
        self.progress = TaskBar(self.task, "Simulating tests…")
        self.problem, self.said = Notice(), Notice(closable=True)
        self.allow = button("Plan for unknown families (minutes)", self._allow_for_families)
        self.state, self.verdict, self.view = Notice(), VerdictBox(), PartView()
        self.reservations = Notice(self.allow)
        self.assumes = label(wrap=True)
        self._assumes = card(self.assumes, title="What it assumes")
        question = row((goal, 2), (self.card, 3), spacing=10)
        answer = self.state, self.verdict, self.reservations, self._assumes, self.view
        body = column(question, self._options, *answer, (QWidget(), 1), spacing=10)
        body.setContentsMargins(0, 0, 4, 0)
        self._area = scrolled(body)
        bars = (
            TaskBar(self._reading, "Reading the paste…"),
            self.progress,
            TaskBar(self.writing, "Exporting…"),
        )
        self.lay_out(
            "How many to test?",
            *bars,
            self.problem,
            self.said,
            (self._area, 1),
            actions=(self.export, self.run),
        )
        self.first = self.entries.texts["target"]
        self.entries.edited.connect(lambda: self._edit(values={**self.draft.values, **self.entries.values}))
        self.schemes.edited.connect(lambda: self._edit(schemes=self.schemes.texts))
        self.card.edited.connect(self._edit_laws)
        self.card.fitted.connect(self._use_fit)
        self._reading.finished.connect(self._use_pilot)
        self.task.finished.connect(self._finished)
        self.task.changed.connect(self._refresh)
        self.writing.finished.connect(self._written)
        session.begun.connect(self._begin)
        session.results_changed.connect(self._take_awaited_fit)
        session.watch(self._show_draft)

    @property
    def draft(self) -> PlanDraft:
        """The page as typed."""
        return PlanDraft.of(self.session.draft)

    def paste(self) -> None:
        """Make the clipboard the project's data, unless it has some, and take their fit."""
        if self.pilot.isHidden():
            return
        if text := QGuiApplication.clipboard().text().strip("\r\n"):
            self._pasted = text
            self._reading.start("ssgui.jobs.reading:read_paste", text)
        else:
            self.said.say(
                "Copy the strengths from your spreadsheet first, with any loads beside them.", "warning"
            )

    def follow_analysis(self) -> None:
        """Plan for the analysis's requirement: from its fit or, where it has none, as a proof test."""
        values = self._requirement()
        if self.session.draft.question == "supplier":  # Its fit pools the suppliers.
            self.said.say("Give the strength that you expect of the supplier, and the load.")
        elif self.card.has_fit:
            self.card.take_fit()
            return
        else:
            values["demonstration"] = "yes"
        self._edit("", values={**self.draft.values, **values})

    def _goal_card(self) -> QWidget:
        entries = self.entries
        target = "The test succeeds if it shows this, with the confidence below. A percentage will do too."
        chance = "How likely the test must be to succeed, if the parts are as you assume."
        kinds = ((key, title) for key, (title, _) in REQUIREMENTS.items())
        required = row(
            (entries.choice("target.as", "Kind of requirement", kinds), 1),
            (entries.text("target", "Requirement", "none", target), 1),
            spacing=6,
        )
        fields = form(
            ("Confidence", entries.percentage("level", "Confidence", "With which it is to be shown.")),
            ("Chance of success", entries.percentage("chance", "Chance of success", chance)),
        )
        unknown = (
            "The data will have to show which kind of distribution holds, which takes more units, and "
            "minutes to plan. Leave this off only if you will be able to vouch for the families."
        )
        offer = (
            "Take every unit to a fixed load, and pass if few break. It needs no distributions, and with "
            "them it gives the chance of passing."
        )
        allowed = "There is a plan for no failure, and for each number up to this."
        shape = "Leave this empty to count the units that held, which is right for any family."
        overload = "The test load as a multiple of the load in service. It needs a known shape."
        self._proof = holder(
            form(
                ("Failures allowed", entries.text("failures", "Failures allowed", "0", allowed)),
                ("Weibull shape", entries.text("shape", "Known Weibull shape", "unknown", shape)),
                ("Overload", entries.text("overload", "Overload", "1", overload)),
            )
        )
        ticks = (
            entries.tick("unknown_families", "The families are not known", unknown),
            entries.tick("demonstration", "Plan a proof test", offer),
        )
        return card(required, fields, *ticks, self._proof, None, row(self.more, None), title="Requirement")

    def _options_card(self) -> QWidget:
        entries = self.entries
        draws = "Resamples of each simulated test, if the method resamples."
        units = "Leave this empty to find the size. A number gives every scheme with an n that size."
        tests = column(
            (self.schemes, 1),
            form(("Units, n", entries.text("n", "Units a sample", "find them", units))),
            entries.tick("known_stress", "The stress law is known: test strengths only"),
        )
        analysis = form(
            ("Method", entries.choice("method", "Method of the bound")),
            *entries.ties(),
            ("Simulated tests", entries.text("replications", "Simulated tests a scheme")),
            ("Draws", entries.text("draws", "Draws", about=draws)),
            ("Seed", entries.text("seed", "Seed")),
        )
        parts = (("Candidate schemes", tests), ("The analysis, and its simulation", analysis))
        return card(
            row(*((column(label(title, "heading"), fields), 1) for title, fields in parts), spacing=24)
        )

    def _toggle_options(self) -> None:
        self._wants_more = not self._wants_more
        self._refresh()

    def _edit(self, run: str = "plan", **changes: object) -> None:
        plan = self.draft._replace(**changes)  # type: ignore[arg-type]
        if plan != self.draft:
            self.session.edit("change of the plan", replace(self.session.draft, plan=plan.texts), run=run)

    def _edit_laws(self) -> None:
        # The card also reports a formula that was changed in the analysis, which is no edit of the plan.
        laws, before = self.card.laws, self.draft
        if laws[:3] != before.laws[:3]:
            is_fit = laws[:1] == before.laws[:1] and laws.stress.kind == before.laws.stress.kind == LOAD
            self._edit(laws=laws, values={**before.values, "source": before.values["source"] * is_fit})

    def _use_fit(self, fit: Fit) -> None:
        analysis = self.session.draft
        values = {"source": fit.source, "known_stress": "yes" * (analysis.get("stress") == "law")}
        values["guessed"] = "yes" * analysis.family_is_open
        self._edit("", laws=fit.laws, values={**self.draft.values, **values, **self._requirement()})

    def _requirement(self) -> dict[str, str]:
        analysis = self.session.draft
        keys = ("target", "target.as", "level") if analysis.get("target").strip() else ()
        return {key: analysis.get(key) for key in keys}

    def _use_pilot(self, pasted: Pasted) -> None:
        self._awaits_fit = True
        if pasted.data is None:
            from ssgui.data.importing import ImportDialog

            dialog = ImportDialog(self.session, self._pasted, self)
            dialog.accepted.connect(lambda: self.session.page_wanted.emit("planning"))
            dialog.rejected.connect(lambda: setattr(self, "_awaits_fit", False))
            dialog.open()
            return
        self.session.source = self._pasted, "strength"
        self.session.edit("paste", self.session.draft.with_data(pasted.data))
        doubts = [pasted.caution, *(note for note in as_notes(pasted.data.notes) if note.severity != "info")]
        self.said.say(
            [*filter(None, doubts), "The pilot data are on the Data page."],
            "warning" if any(doubts) else "info",
        )

    def _take_awaited_fit(self) -> None:
        session = self.session
        if self._awaits_fit and session.draft.strength.has_data and not session.updating:
            self._awaits_fit = False
            if self.card.has_fit:
                self.card.take_fit()
            else:
                self.said.say("The pilot data give no fit. The Data page says why.", "warning")

    def _begin(self) -> None:
        self._planned, self._awaits_fit, self._wants_more = None, False, False
        self._reading.reset()
        self.said.clear()
        self._asked = None
        self._show_draft()

    def _show_draft(self) -> None:
        draft = self.draft
        self.entries.choices["method"].offer(
            self.session.catalogue.methods.get("interval", {"auto": ""}).items()
        )
        self.entries.display(draft.values)
        self.card.display(draft.laws)
        if self.schemes.texts != draft.schemes:
            self.schemes.display(draft.schemes)
        if self._asked is None:
            self._wants_more |= (
                draft.schemes != SCHEMES
                or set(draft.laws.system.values()) != {"1"}
                or any(draft.values[key] != DEFAULTS[key] for key in _FURTHER)
            )
        if draft != self._asked:
            self._asked = draft
            self._refuse(Refusal())
            self.task.reset()
        self._refresh()

    def _start(self) -> None:
        self._refuse(Refusal())
        # A plan of the example that the page opens on is saved with the project too.
        self.session.edit("plan", replace(self.session.draft, plan=self.draft.texts))
        self.task.start("ssgui.jobs.planning:plan", self.draft)

    def _allow_for_families(self) -> None:
        # Each such test is slow to analyse, so fewer are simulated.
        self._edit("", values={**self.draft.values, "unknown_families": "yes", "replications": "200"})
        self._start()

    def _refuse(self, refusal: Refusal) -> None:
        self.problem.say(refusal.message, "error")
        self.card.mark(*refusal)
        self.entries.mark(*refusal)
        self._wants_more |= refusal.place in (*_FURTHER, "schemes", "system.s", "system.k")

    def _finished(self, answer: Planned | Refusal) -> None:
        if isinstance(answer, Refusal):
            self._refuse(answer)
            self._refresh()
            return
        # Any edit drops the job, so the page still holds what was asked.
        self._planned = self.draft, answer
        self._refresh()
        order_tabs(self)
        QTimer.singleShot(0, self, lambda: self._area.ensureWidgetVisible(self.verdict, 0, 150))

    def _refresh(self) -> None:
        draft, session = self.draft, self.session
        more = self._wants_more or session.statistician
        for part in (self._options, self.card.system):
            part.setVisible(more)
        self.more.setText("Fewer options" if more else "More options")
        self.more.setVisible(not session.statistician)
        self.pilot.setVisible(not session.draft.has_data)
        self._proof.setVisible(bool(draft.values["demonstration"]))
        self.run.setEnabled(not self.task.busy)
        self.entries.ticks["known_stress"].setEnabled(draft.laws.stress.kind != LOAD)
        self.entries.texts["candidates"].setEnabled(bool(draft.values["unknown_families"]))
        current = self._planned is not None and self._planned[0] == draft
        for part in (self.export, self.view, self._assumes):
            part.setEnabled(current)
        for part in (self.verdict, self._assumes):
            part.setVisible(self._planned is not None)
        if self._planned is None:
            self.state.say("" if self.task.busy else _INVITATION)
            self.reservations.clear()
            self.view.display(Part())
            return
        plan = self._planned[1]
        shown, verdict = plan.full if more else plan.plain, plan.verdict
        self.state.say("" if current else "This plan is out of date: the question has changed.", "warning")
        self.verdict.display(verdict, current=current)
        self.reservations.say(verdict.findings if current else (), "warning")
        self.allow.setVisible(any(one.code == "families-guessed" for one in verdict.findings))
        self.assumes.setText("\n".join(f"• {text}" for text in verdict.assumes))
        self.view.display(shown if current else Part([replace(table, tones=()) for table in shown.tables]))

    def _ask_for_report(self) -> None:
        from ssgui.window.report import ReportDialog

        ReportDialog(self.session, self, "pdf", self._write, of_plan=True).open()

    def _write(self, layout: Layout) -> bool:
        assert self._planned is not None
        (draft, plan), project = self._planned, self.session.document.path
        name, parent = f"{project.stem} plan" if project else "plan", QApplication.activeModalWidget() or self
        if path := ask_to_save(parent, "Export: the plan as PDF", name, EXPORTS["pdf"].kinds):
            self.said.clear()
            self.writing.start("ssgui.jobs.planning:export", plan.packed, draft.values, layout, path)
        return path is not None

    def _written(self, flaws: list[str]) -> None:
        self.said.say("\n".join([f"Wrote {self.writing.path}", *flaws]), "warning" if flaws else "info")
