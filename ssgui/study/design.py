"""The design of a study: its truths, its schemes, the model that is fitted, and the methods."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ssgui.calculator.data import LOAD, LOAD_INFO
from ssgui.document.draft import OWN, ROLES
from ssgui.session import Session
from ssgui.study.data import SAME, UNKNOWN, StudyDraft
from ssgui.study.lists import RowsEditor, Ticks
from ssgui.study.schemes import SchemeList
from ssgui.view_models import LawInfo
from ssgui.widgets.entries import Entries
from ssgui.widgets.fields import Option
from ssgui.widgets.law import law_options
from ssgui.widgets.layout import card, column, form, holder, label, order_tabs, reveal, row

_CREDIBLE = {"hpd": "Bayes: highest posterior density", "equal-tailed": "Bayes: equal tails"}
_ESTIMATORS = {"bayes": "Bayes, under each prior and loss", "plug-in": "R at the posterior means"}
_INTERVALS = {
    **{f"boot-{kind}:blu": f"Bootstrap ({kind}) of BLU estimates" for kind in ("percentile", "t")},
    **_CREDIBLE,
    "plug-in-normal": "Normal bootstrap of R at the posterior means",
}
# For each list: its name, its key in the catalogue, and the methods that only a study has.
_METHODS = {
    "estimators": ("Estimators", "estimator", _ESTIMATORS),
    "intervals": ("Intervals for R", "interval", _INTERVALS),
    "parameter_intervals": ("Intervals for the parameters", "parameter_interval", _CREDIBLE),
}
_SIDES = (("two-sided", "Two-sided"), ("lower", "Lower bound"), ("upper", "Upper bound"))
_PRIOR_COLUMNS = {"name": "Name", "prior": "Prior"}
_TRUTH_HINT = f"A list such as 2, 3 is crossed with the others. “{SAME}” follows the strength."
_PRIOR_HINT = (
    "For the Bayesian methods; with none they take the default. Write one for all parameters, as “jeffreys”, "
    "or each its own, as “shape = gamma(2, 1); scale = flat”."
)


class Design(QWidget):
    """Edits a `StudyDraft`. ``entries`` may hold further fields that stand elsewhere on the page."""

    edited = Signal()

    def __init__(self, session: Session, entries: Entries, draft: StudyDraft) -> None:
        super().__init__()
        self._session, self.entries, self.draft = session, entries, draft
        self.truth = RowsEditor("True values of the parameters", "set", fewest=1)
        self.priors = RowsEditor("Priors", "prior", last_is_wide=True)
        self.schemes = SchemeList(session, "Schemes")
        self.methods = {key: Ticks(name) for key, (name, *_) in _METHODS.items()}
        left = column(self._truth_card(), (self._schemes_card(), 1), self._model_card(), spacing=10)
        right = column(self._methods_card(), self._bayes_card(), self._run_card(), None, spacing=10)
        self.setLayout(row((left, 1), (right, 1), spacing=10, margin=(0, 10, 4, 0)))
        for source in (entries, self.truth, self.priors, self.schemes):
            source.edited.connect(self._read)
        for ticks in self.methods.values():
            ticks.edited.connect(self._read)
        self._offered: object = None
        session.watch(self._follow_session)

    def display(self, draft: StudyDraft) -> None:
        """Show a draft, and send ``edited``."""
        self.draft, catalogue, choices = draft, self._session.catalogue, self.entries.choices
        families = law_options(self._families())
        # A formula that has gone stays chosen, and is refused, so that no other is fitted in its place.
        used = {text for key, text in draft.values.items() if key.startswith(("family.", "fitted.")) and text}
        gone = sorted(used - {UNKNOWN, *(one.key for one in families)})
        families += [
            Option(key, key.removeprefix(OWN), obstacle="It is not in this analysis.") for key in gone
        ]
        for role in ROLES:
            usable = [one for one in families if one.key != LOAD or role == "stress"]
            choices[f"family.{role}"].offer(usable)
            choices[f"fitted.{role}"].offer(
                [("", "The true family"), (UNKNOWN, "Unknown: the data choose"), *usable]
            )
        choices["sampler"].offer(catalogue.methods.get("bayes.method", {}).items())
        self.entries.display(draft.values)
        self.truth.display(self._truth_columns(), draft.truth)
        self.priors.display(_PRIOR_COLUMNS, draft.priors)
        self.schemes.display(draft.schemes)
        for key, (_, listed, further) in _METHODS.items():
            self.methods[key].display(
                {**catalogue.methods.get(listed, {}), **further}, draft.methods.get(key, ())
            )
        order_tabs(self)
        self._read()

    def _truth_card(self) -> QWidget:
        hint = label(_TRUTH_HINT, "muted", wrap=True)
        return card(self._family_row("family", "True family"), self.truth, hint, title="What is true")

    def _family_row(self, prefix: str, name: str) -> QWidget:
        fields = (
            form((role.capitalize(), self.entries.choice(f"{prefix}.{role}", f"{name} of the {role}")))
            for role in ROLES
        )
        return holder(row(*((one, 1) for one in fields), spacing=12))

    def _schemes_card(self) -> QWidget:
        about = "Each scheme with an n is run at each size. 10/15 is 10 strength and 15 stress units."
        sizes = self.entries.text("sizes", "Sizes", "for the schemes with an n, such as 10, 20, 10/15", about)
        return card((self.schemes, 1), form(("Sizes, n", sizes)), title="Schemes and sizes")

    def _model_card(self) -> QWidget:
        known = self.entries.tick("known_stress", "The stress law is known: sample strengths only")
        fitted = self._family_row("fitted", "Fitted family")
        return card(fitted, form(*self.entries.ties()), known, self.entries.system(), title="What is fitted")

    def _methods_card(self) -> QWidget:
        entries = self.entries
        level = entries.percentage("level", "Confidence level")
        level.insertWidget(2, entries.choice("side", "Side of the intervals", _SIDES), 2)
        losses = entries.text(
            "losses", "Losses", "squared, stein, linex:0.5", "Any of squared, stein, linex:C."
        )
        lists = [(label(_METHODS[key][0], "muted"), ticks) for key, ticks in self.methods.items()]
        parameters = entries.tick("parameters", "Study the parameters as well as R")
        fields = form(("Confidence", level), ("Losses", losses))
        return card(*lists[0], *lists[1], parameters, *lists[2], fields, title="Methods")

    def _bayes_card(self) -> QWidget:
        sampler = form(("Sampler", self.entries.choice("sampler", "Sampler")))
        return card(label(_PRIOR_HINT, "muted", wrap=True), self.priors, sampler, title="Priors")

    def _run_card(self) -> QWidget:
        entries = self.entries
        draws = entries.text("draws", "Draws", about="Resamples or posterior draws for each data set.")
        cores = entries.text("jobs", "Cores", "all", "The figures are the same on any number of cores.")
        fields = (("Draws", draws), ("Seed", entries.text("seed", "Seed")), ("Cores", cores))
        return card(row(*(form(one) for one in fields), spacing=12), title="Simulation")

    def _families(self) -> dict[str, LawInfo]:
        filed = {
            key: LawInfo(one["title"], tuple(one["parameters"])) for key, one in self.draft.families.items()
        }
        return {LOAD: LOAD_INFO, **self._session.families, **filed}

    def _truth_columns(self) -> dict[str, str]:
        families, columns = self._families(), dict[str, str]()
        for role in ROLES:
            info = families.get(self.entries.choices[f"family.{role}"].key)
            # The values of a family that has gone are kept until another is chosen.
            kept = [key.partition(".")[2] for key in self.draft.truth[0] if key.startswith(role)]
            columns |= {f"{role}.{name}": f"{role}\n{name}" for name in (info.parameters if info else kept)}
        return columns

    def _follow_session(self) -> None:
        offered = self._session.catalogue, self._session.draft.formulas
        if offered != self._offered and self._session.catalogue.families:
            self._offered = offered
            self.display(self.draft)
        reveal(self, self._offered is not None)

    def _read(self) -> None:
        values = self.entries.values
        if (columns := self._truth_columns()).keys() != self.truth.rows[0].keys():
            self.truth.display(columns, self.truth.rows)
        self.methods["parameter_intervals"].setEnabled(bool(values["parameters"]))
        self.entries.texts["candidates"].setEnabled(
            any(values[f"fitted.{role}"] == UNKNOWN for role in ROLES)
        )
        keys = [choice.key for choice in self.entries.choices.values()]
        self.draft = StudyDraft(
            values,
            self.truth.rows,
            self.schemes.texts,
            {key: ticks.chosen for key, ticks in self.methods.items()},
            self.priors.rows,
            self.draft.families,
            self._session.draft.formulas_among(keys),
        )
        self.edited.emit()
