"""The family of each sample."""

from functools import partial

from ssgui.document.draft import OWN, ROLES
from ssgui.document.examples import PAPER_MODELS
from ssgui.model.best import BestFitDialog
from ssgui.model.card import SettingsCard
from ssgui.model.formula import FormulaDialog
from ssgui.session import Session
from ssgui.widgets.fields import Choice, Option
from ssgui.widgets.law import law_options
from ssgui.widgets.layout import button, column, form, holder, label, row

_BEST = Option(
    "", "The best fit, found automatically", "The regular family with the lowest AICc, for both samples."
)
_CHOSEN = Option("chosen", "My own choice of families")


class FamiliesCard(SettingsCard):
    """A paper's model in one step, or any family for each sample."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        papers = [
            Option(key, model.title, f"The model of {model.authors}") for key, model in PAPER_MODELS.items()
        ]
        self.preset = Choice("Model", [_BEST, *papers, _CHOSEN])
        self.preset.edited.connect(self._use_preset)
        self.families = {role: Choice(f"Family of the {role}") for role in ROLES}
        self.formulas = {role: label(role="muted", wrap=True) for role in ROLES}
        self._rows = {
            role: holder(column(self.families[role], self.formulas[role], spacing=2)) for role in ROLES
        }
        for role, choice in self.families.items():
            choice.edited.connect(partial(self._use_family, role))
        self.best = button("Find the best fit…", lambda: BestFitDialog(session, self).open())
        self.own = button("Own formula…", lambda: FormulaDialog(session, self).open())
        self._form = form(
            ("Model", self.preset), *((role.capitalize(), one) for role, one in self._rows.items())
        )
        self.lay_out("Distributions", self._form, row(self.best, self.own, None))

    def owns(self, place: str) -> bool:
        return place == "model"

    def refresh(self) -> None:
        session, draft = self.session, self.session.draft
        known, keys = session.families, list(draft.families.values())
        best = self._best_fit()
        automatic = Option("", f"Best fit: {known[best].title}" if best in known else "Best fit")
        for role, key in draft.families.items():
            self.families[role].offer([automatic, *law_options(known)])
            self.families[role].display(key)
            info = known.get(key or best)
            self.formulas[role].setText(f"F(x) = {info.formula}" if info and info.formula else "")
        self._form.setRowVisible(self._rows["stress"], draft.get("stress") == "sample")
        paper = PAPER_MODELS.get(keys[0])
        is_paper = paper and keys[0] == keys[1] and set(paper.shared) == set(draft.named("shared."))
        self.preset.display(keys[0] if is_paper or not keys[0] else _CHOSEN.key)
        self.best.setEnabled(all(role in session.checked.samples for role in draft.sampled))
        self.own.setText("Edit the formula…" if any(key.startswith(OWN) for key in keys) else "Own formula…")

    def _best_fit(self) -> str:
        """The family that the data chose, if they were left to."""
        session = self.session
        chose = session.result and session.current and not session.draft.get("family.strength")
        return session.result.families[0] if chose and session.result else ""

    def _use_preset(self, key: str) -> None:
        draft = self.session.draft
        if key != _CHOSEN.key:
            draft = draft.with_families(key, key, shared=PAPER_MODELS[key].shared if key else ())
        elif not draft.get("family.strength"):
            draft = draft.with_families(*[self._best_fit() or "weibull"] * 2)
        self.session.edit("change of model", draft)

    def _use_family(self, role: str, key: str) -> None:
        draft = self.session.draft
        keys = draft.families
        if key != keys[role]:
            # The best fit is one family for both. And the stress follows the strength until it is set apart.
            both = not key or not keys[role] or (role == "strength" and keys["strength"] == keys["stress"])
            keys |= dict.fromkeys(ROLES if both else [role], key)
            self.session.edit("change of family", draft.with_families(keys["strength"], keys["stress"]))
