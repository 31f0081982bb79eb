"""The calculator's answer and its plot."""

import math

from matplotlib.figure import Figure

from sscore.analysis import calculator
from sscore.common.errors import DataError, Error, located
from sscore.families import is_built_in
from sscore.families.distribution import Distribution
from sscore.plots.densities import known_overlap
from ssgui.calculator.data import LOAD, Calculated, Fit, Laws, Refusal
from ssgui.document.draft import OWN, Draft, LawDraft
from ssgui.jobs.building import family_of, law_of
from ssgui.jobs.entries import refusal, system_of
from ssgui.jobs.fields import at, number
from ssgui.jobs.results import unpack
from ssgui.tasks.pickled import Pickled


def distributions_of(laws: Laws) -> tuple[Distribution, Distribution | float]:
    """The strength, and the stress or the load."""
    strength = _distribution(laws, "strength", laws.strength)
    if laws.stress.kind != LOAD:
        return strength, _distribution(laws, "stress", laws.stress)
    with at("stress.load"):
        return strength, number(laws.stress.params.get("load", ""), "the load")


def _distribution(laws: Laws, role: str, law: LawDraft) -> Distribution:
    with at(role):
        if law.kind.startswith(OWN) and all(one.key != law.kind for one in laws.formulas):
            raise DataError("Its formula is no longer in the analysis. Choose a family.")
        for name in law.names(family_of(law.kind, laws.formulas).parameter_names):
            with at(f"{role}.{name}"), located(role.capitalize()):
                number(law.params.get(name, ""), name)
        return law_of(law, laws.formulas).distribution()


def fit(draft: Draft, packed: Pickled) -> Fit:
    """The laws that an analysis has fitted, with its known stress and its system."""
    outcome = unpack(packed)
    data, fitted = outcome.analysis.data, outcome.results.distributions
    strength, *sampled = (_typed(law) for law in fitted[: len(data.samples)])
    load = LawDraft(LOAD, {"load": draft.get("load") if draft.get("stress") == "load" else ""})
    if data.stress is not None and fitted[1].family.name == LOAD:  # Every stress had one value.
        sampled = [LawDraft(LOAD, {"load": repr(float(data.stress.values[0]))})]
    stress = sampled[0] if sampled else draft.known_stress if draft.get("stress") == "law" else load
    counts = f"{data.strength.n:,} units" + (f" and {data.stress.n:,} loads" if data.stress else "")
    source = (
        f"The figures{f', in {data.unit},' * bool(data.unit)} are the best fit to pilot data of {counts}, "
        "and are uncertain."
    )
    caveats = [] if outcome.analysis.has_stress else ["The data have no stress, so give the load."]
    if outcome.results.model.structure.dependence:
        caveats.append("The analysis has strength and stress depend on each other. Here they do not.")
    system = {key: draft.get(key) for key in ("system.s", "system.k")}
    formulas = draft.formulas_among((strength.kind, stress.kind))
    return Fit(Laws(strength, stress, system, formulas), source, " ".join(caveats))


def _typed(law: Distribution) -> LawDraft:
    """With five digits, and more where the spread is small beside the values."""
    low, middle, high = law.ppf([0.25, 0.5, 0.75])
    digits = 5 + (int(math.log10(abs(middle) / (high - low))) if 0 < high - low < abs(middle) else 0)
    name = law.family.name
    key = name if is_built_in(law.family) else OWN + name
    return LawDraft(key, {own: f"{value:.{digits}g}" for own, value in law.params.items()})


def calculate(laws: Laws) -> Calculated | Refusal:
    """R and the failure probability, as the command line words them."""
    try:
        part = calculator.calculate(*distributions_of(laws), system=system_of(laws.system))
    except Error as error:
        return refusal(error)
    reliability, failure = ("".join(cell) for cell in part.tables[0].rows[0])
    return Calculated(reliability, failure, part.notes[0])


def draw(figure: Figure, dark: bool, laws: Laws) -> None:
    """The two densities and their overlap."""
    known_overlap(*distributions_of(laws), figure.add_subplot(), system=system_of(laws.system), dark=dark)
