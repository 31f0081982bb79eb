"""A family of the user's own, from its CDF."""

from dataclasses import replace

from PySide6.QtWidgets import QGridLayout, QWidget

from ssgui.document.draft import ROLES, Formula
from ssgui.session import Session
from ssgui.widgets.dialog import Dialog
from ssgui.widgets.fields import Choice, TextField
from ssgui.widgets.layout import card, clear, form, label, order_tabs, row
from ssgui.widgets.notice import Notice
from ssgui.widgets.plot import PlotView

_EXAMPLE = Formula("custom", "(1 - exp(-b*x))^a")
_SYNTAX = (
    "Write x, your parameters, pi, e, + - * / ^, and exp, log, sqrt, expm1, log1p, erf, erfc, Phi or the "
    "trigonometric and hyperbolic functions. The end of a range may be inf or -inf."
)
_USES = (("both", "Both samples"), ("strength", "The strength"), ("stress", "The stress"))


class FormulaDialog(Dialog):
    """Checks the formula as it is typed, and plots it. Only a CDF can be accepted."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent, "Your own family", "Use this family")
        draft = session.draft
        in_use = [one for one in draft.formulas_among(draft.families.values()) if not one.scipy]
        self._formula = first = in_use[0] if in_use else _EXAMPLE
        self.name, self.text = TextField("Name"), TextField("Formula of the CDF")
        self.support = TextField("Lowest x", width=7), TextField("Highest x", width=7)
        texts = first.name, first.text, *first.support
        for field, text in zip((self.name, self.text, *self.support), texts, strict=True):
            field.display(text)
            field.edited.connect(self._typed)
        self.use = Choice("Use it for", _USES)
        self.use.setMinimumContentsLength(12)
        roles = [role for role, key in draft.families.items() if key == first.key]
        self.use.display(roles[0] if len(roles) == 1 else "both")
        #: For each parameter: the two ends of its range, and the value to plot.
        self.rows: dict[str, tuple[TextField, ...]] = {}
        self._grid, self.verdict = QGridLayout(), Notice()
        self.plot = PlotView(session.workers, "The formula", tools=False)
        self.task.finished.connect(self._show)
        self.task.failed.connect(lambda failure: self.verdict.say(failure.message, "error"))
        ends = row(self.support[0], label("to"), self.support[1], None)
        self.lay_out(
            form(("Name", self.name), ("F(x) =", self.text), ("x runs from", ends)),
            label(_SYNTAX, "muted", wrap=True),
            (row(card(self._grid, None, title="Parameters"), (card(self.plot), 1), spacing=10), 1),
            self.verdict,
            size=(920, 560),
            extras=(label("Use it for"), self.use),
        )
        self._build({})
        self.text.setFocus()
        self._typed()

    def apply(self) -> None:
        draft, key = self.session.draft, self._formula.key
        users = [role for role in ROLES if self.use.key in (role, "both")]
        keys = draft.families | dict.fromkeys(users, key)
        others = [one for one in draft.formulas if one.name != self._formula.name]
        before = [tuple(one.ranges) for one in draft.formulas if one not in others]
        if before != [tuple(self._formula.ranges)]:  # Ties and priors would name parameters that have gone.
            draft = draft.with_families(
                *("" if draft.families[role] == key else keys[role] for role in ROLES)
            )
        if keys != draft.families:
            draft = draft.with_families(keys["strength"], keys["stress"])
        self.session.edit("change of family", replace(draft, formulas=(*others, self._formula)))
        self.accept()

    def _typed(self) -> None:
        self.check_soon()
        self.plot.fade()
        self.verdict.say("Checking the formula…")

    def check(self) -> None:
        ranges = {name: (low.text(), high.text()) for name, (low, high, _) in self.rows.items()}
        support = tuple(field.text() for field in self.support)
        formula = Formula(self.name.text().strip(), self.text.text(), ranges, support)
        self.task.start("ssgui.jobs.sketches:inspect_formula", formula)

    def _show(self, inspected: tuple[Formula, dict[str, str], str]) -> None:
        self._formula, example, problem = inspected
        if list(self._formula.ranges) != list(self.rows):
            self._build({name: fields[2].text() for name, fields in self.rows.items()})
        for name, value in example.items():
            self.rows[name][2].setPlaceholderText(value)
        self.confirm.setEnabled(not problem)
        self.verdict.say(problem or "This is a distribution function.", "error" if problem else "good")
        self._draw()

    def _draw(self) -> None:
        if self.confirm.isEnabled():
            values = {
                name: fields[2].text() or fields[2].placeholderText() for name, fields in self.rows.items()
            }
            self.plot.draw("ssgui.jobs.sketches:draw_formula", self._formula, values)

    def _build(self, tried: dict[str, str]) -> None:
        clear(self._grid)
        titles = ("Above", "Below", "Plot at")
        for place, title in enumerate(titles, start=1):
            self._grid.addWidget(label(title, "muted"), 0, place)
        self.rows = {}
        for line, (name, ends) in enumerate(self._formula.ranges.items(), start=1):
            self.rows[name] = tuple(TextField(f"{name}: {title}", width=5) for title in titles)
            self._grid.addWidget(label(name), line, 0)
            texts = *ends, tried.get(name, "")
            for place, (field, text) in enumerate(zip(self.rows[name], texts, strict=True), start=1):
                field.display(text)
                field.edited.connect(self._draw if place == len(titles) else self._typed)
                self._grid.addWidget(field, line, place)
        order_tabs(self)
