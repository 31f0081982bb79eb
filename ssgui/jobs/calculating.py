"""The calculator's answer and its plot."""

from matplotlib.figure import Figure

from sscore.analysis import calculator
from sscore.common.errors import DataError, Error, located
from sscore.families.distribution import Distribution
from sscore.plots.densities import known_overlap
from ssgui.calculator.data import LOAD, Calculated, Laws, Refusal
from ssgui.document.draft import OWN, LawDraft
from ssgui.jobs.building import family_of, law_of
from ssgui.jobs.entries import refusal, system_of
from ssgui.jobs.fields import at, number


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
