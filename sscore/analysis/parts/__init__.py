"""The parts of an outcome, in the order in which they are shown. To add one, write it and list it here."""

from collections.abc import Callable
from typing import NamedTuple

from sscore.analysis.content import Context, Part
from sscore.analysis.parts import answer, checks, methods, model, posterior, ranking


class Recipe(NamedTuple):
    """How to get one part."""

    title: str
    #: Takes the outcome, ``progress`` and the part's own options.
    compute: Callable[..., Part]
    #: Why the part does not apply to an outcome, or None.
    obstacle: Callable[[Context], str | None] = lambda outcome: None


def _needs_stress(outcome: Context) -> str | None:
    return None if outcome.analysis.has_stress else "There is no stress, so there is no R to estimate."


PARTS = {
    "answer": Recipe("Answer", answer.compute),
    "samples": Recipe("Data", model.samples),
    "parameters": Recipe("Model", model.parameters),
    "gof": Recipe("Goodness of fit", checks.goodness_of_fit),
    "ranking": Recipe("Choice of family", ranking.compute),
    "distribution_free": Recipe(
        "Distribution-free check", checks.distribution_free, checks.distribution_free_obstacle
    ),
    "sharing": Recipe("Shared parameters", methods.sharing, methods.sharing_obstacle),
    "r_check": Recipe("Cross-check in R", checks.r_check),
    "methods": Recipe("All methods", methods.side_by_side, _needs_stress),
    "posterior": Recipe("Bayesian analysis", posterior.compute, posterior.obstacle),
    "plug_in": Recipe(
        "Plug-in estimate",
        posterior.plug_in,
        lambda outcome: posterior.obstacle(outcome) or _needs_stress(outcome),
    ),
}
#: The parts that every outcome has from the start.
QUICK = ("answer", "samples", "parameters")
