"""What the library offers, for the window's lists."""

from dataclasses import fields

from sscore.bayes.priors import KINDS
from sscore.families import FAMILIES
from sscore.intervals import METHODS
from sscore.intervals.estimators import ESTIMATORS
from sscore.intervals.parameters import PARAMETER_METHODS
from ssgui.view_models import Catalogue, LawInfo


def capital(text: str) -> str:
    """The text with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def prior_parameters(kind: str) -> tuple[str, ...]:
    """The names of the numbers that a kind of prior takes."""
    return tuple(one.name for one in fields(KINDS[kind]))  # type: ignore[arg-type]


def catalogue() -> Catalogue:
    """The families, priors and methods."""
    from sscore.bayes.methods import TITLES

    methods = {
        "interval": {name: one.title for name, one in METHODS.items()},
        "estimator": {name: one.title for name, one in ESTIMATORS.items()},
        "parameter_interval": {
            name: METHODS[name].title if name in METHODS else name for name in PARAMETER_METHODS
        },
        "bayes.method": dict(TITLES),
    }
    methods["parameter_interval"]["log-wald"] = "Wald on the log scale"
    methods["interval"]["auto"] = "Automatic (best calibrated)"
    methods["bayes.method"]["auto"] = "Automatic"
    return Catalogue(
        {
            name: LawInfo(capital(one.title), one.parameter_names, one.formula)
            for name, one in FAMILIES.items()
        },
        {name: LawInfo(capital(name.replace("_", " ")), prior_parameters(name)) for name in KINDS},
        {
            setting: {name: capital(title) for name, title in titles.items()}
            for setting, titles in methods.items()
        },
    )
