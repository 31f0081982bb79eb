"""The card of one sample: its label, grid and scheme; or, for the stress, what is known instead."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFrame, QToolButton

from sscore.text.roles import for_role
from ssgui.data.grid import Grid
from ssgui.document.draft import LawDraft
from ssgui.document.schemes import SchemeDraft, offered
from ssgui.document.sheet import SIDES
from ssgui.document.switching import with_scheme
from ssgui.schemes.editor import SchemeEditor, scheme_options
from ssgui.session import Session
from ssgui.widgets.fields import Choice, Option, TextField
from ssgui.widgets.law import LawEditor
from ssgui.widgets.layout import column, form, holder, label, row
from ssgui.widgets.notice import Notice

_STRESSES = (
    Option("sample", "Measured", "A sample of stresses."),
    Option("load", "A fixed load", "One known value."),
    Option("law", "A known distribution", "A family whose parameters are given, and not estimated."),
)


def edit_scheme(session: Session, role: str, scheme: SchemeDraft, typed: str) -> None:
    """Put an edited scheme into the draft."""
    session.edit("change of scheme", with_scheme(session.draft, role, scheme), run=typed and role + typed)


class SampleCard(QFrame):
    """It ends with what was understood of the sample, or what is wrong with it."""

    def __init__(self, session: Session, role: str) -> None:
        super().__init__()
        self._session, self._role = session, role
        self.setProperty("role", "card")
        name = role.capitalize()
        self.label = TextField(f"{name}: label", "Label (optional)", about="What reports and plots call it.")
        self.label.edited.connect(self._relabel)
        self.grid = Grid(session, role)
        self.tools = {key: QToolButton() for key in self.grid.tools}
        for key, tool in self.tools.items():
            tool.setDefaultAction(self.grid.tools[key])
            tool.setAccessibleName(f"{name}: {tool.text()}")
        self.scheme = SchemeEditor(name, offered(), beside_data=True, role=role)
        self.scheme.edited.connect(lambda scheme, typed: edit_scheme(session, role, scheme, typed))
        self.truncation = {
            side: TextField(
                f"{name}: truncated {side}",
                "none",
                about=f"Units {side} this value could not have been in the sample, as after a screening.",
            )
            for side in SIDES
        }
        for side, field in self.truncation.items():
            field.edited.connect(partial(self._truncate, side))
        below, above = self.truncation.values()
        self._truncation = holder(
            row(label("Truncated below"), (below, 1), label("above"), (above, 1), spacing=6)
        )
        self.understood, self.problem = label(role="muted", wrap=True), Notice()
        tools = row(*self.tools.values(), spacing=0)
        self._sampled = holder(
            column(row((self.label, 1), tools), (self.grid, 1), self.scheme, self._truncation)
        )
        self.source = Choice("Kind of stress", _STRESSES)
        self.source.setMinimumContentsLength(15)
        self.load = TextField(
            "Load", about="The load that every unit must bear, in the unit of the strengths."
        )
        self.law = LawEditor("Known stress")
        self._load = holder(column(form(("Load", self.load)), None))
        self._law = holder(column(self.law, None))
        heading = row(label(name, role), None)
        heading.addStrut(self.source.sizeHint().height() + 4)
        parts = [(self._sampled, 1)]
        if role == "stress":
            heading.addWidget(self.source)
            parts += [(self._load, 1), (self._law, 1)]
            self.source.edited.connect(
                lambda kind: session.edit("change of stress", session.draft.with_stress(kind))
            )
            self.law.edited.connect(self._edit_law)
            session.bind(self.load, "load")
        self.setLayout(column(heading, *parts, self.understood, self.problem, spacing=6, margin=12))
        session.watch(self._show_draft)
        session.watch(self._show_check, results=True)

    def _relabel(self, text: str) -> None:
        draft = self._session.draft
        sheet = replace(draft.sheet(self._role), label=text)
        self._session.edit("change of label", draft.with_sheet(self._role, sheet), run=f"{self._role} label")

    def _truncate(self, side: str, text: str) -> None:
        draft = self._session.draft
        sheet = draft.sheet(self._role).truncated(**{side: text})
        self._session.edit("change of truncation", draft.with_sheet(self._role, sheet), run=self._role + side)

    def _edit_law(self, law: LawDraft, typed: str) -> None:
        draft = replace(self._session.draft, known_stress=law)
        self._session.edit("change of stress", draft, run=typed and f"stress {typed}")

    def _show_draft(self) -> None:
        draft = self._session.draft
        sheet, source = draft.sheet(self._role), draft.get("stress")
        self.label.display(sheet.label)
        self.scheme.kind.offer(scheme_options(offered(joint=source == "sample"), self._role))
        self.scheme.setVisible(draft.joint is None)
        self._truncation.setVisible(draft.joint is None or bool(sheet.truncation))
        for side, field in self.truncation.items():
            field.display(sheet.truncation.get(side, ""))
        if draft.joint is None:
            self.scheme.display(sheet.scheme, sheet.units)
        if self._role == "stress":
            self.source.display(source)
            self.law.offer(self._session.families)
            self.law.display(draft.known_stress)
            for kind, part in (("sample", self._sampled), ("load", self._load), ("law", self._law)):
                part.setVisible(kind == source)

    def _show_check(self) -> None:
        checked, draft = self._session.checked, self._session.draft
        known = self._role == "stress" and draft.get("stress") != "sample"
        problem = checked.problems.get(self._role, "") if draft.sheet(self._role).has_data or known else ""
        problem = for_role(problem, self._role)
        # A load that is yet to be typed is no mistake.
        tone = "info" if known and draft.awaits_load else "error" if problem else "warning"
        self.problem.say(problem or checked.doubts.get(self._role, ""), tone)
        unknown = "" if draft.sheet(self._role).has_data else "No values yet"
        self.understood.setText("" if known else checked.samples.get(self._role, unknown))
        self.understood.setVisible(not problem)
