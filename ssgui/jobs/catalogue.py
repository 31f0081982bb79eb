"""What the library offers, for the window's lists."""

from dataclasses import fields

from sscore.analysis.description import OPTIONS
from sscore.analysis.kinds import Choice
from sscore.bayes.priors import KINDS
from sscore.families import FAMILIES, STANDARD
from ssgui.jobs.fields import capital
from ssgui.view_models import Catalogue, LawInfo


def prior_parameters(kind: str) -> tuple[str, ...]:
    """The names of the numbers that a kind of prior takes."""
    return tuple(parameter.name for parameter in fields(KINDS[kind]))  # type: ignore[arg-type]


def catalogue() -> Catalogue:
    """The families, priors and methods."""
    return Catalogue(
        {
            name: LawInfo(capital(family.title), family.parameter_names, family.formula)
            for name, family in FAMILIES.items()
        },
        {name: LawInfo(capital(name.replace("_", " ")), prior_parameters(name)) for name in KINDS},
        {
            key: {name: capital(title) for name, title in option.kind.source().items()}
            for key, option in OPTIONS.items()
            if isinstance(option.kind, Choice) and callable(option.kind.source)
        },
        tuple(family.name for family in STANDARD[True]),
    )
