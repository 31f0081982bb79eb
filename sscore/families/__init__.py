"""Families of distributions, found by name. To add one, write its file and list it here."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any

from sscore.common.errors import DataError
from sscore.families.base import Family
from sscore.families.burr12 import BurrXII
from sscore.families.exponential import Exponential
from sscore.families.exponential2 import TwoParameterExponential
from sscore.families.frechet import Frechet
from sscore.families.gamma import Gamma
from sscore.families.generalized_exponential import GeneralizedExponential
from sscore.families.gumbel import Gumbel
from sscore.families.logistic import Logistic
from sscore.families.loglogistic import LogLogistic
from sscore.families.lognormal import Lognormal
from sscore.families.lognormal3 import ThreeParameterLognormal
from sscore.families.normal import Normal
from sscore.families.ogee import OGEE
from sscore.families.poisson_exponential import PoissonExponential
from sscore.families.rayleigh import Rayleigh
from sscore.families.sev import SmallestExtremeValue
from sscore.families.weibull import Weibull
from sscore.families.weibull3 import ThreeParameterWeibull

FAMILIES: dict[str, Family] = {
    family.name: family
    for family in (
        Exponential(),
        TwoParameterExponential(),
        GeneralizedExponential(),
        OGEE(),
        PoissonExponential(),
        Weibull(),
        Frechet(),
        LogLogistic(),
        Gamma(),
        Rayleigh(),
        Normal(),
        Lognormal(),
        Gumbel(),
        BurrXII(),
        SmallestExtremeValue(),
        Logistic(),
        ThreeParameterWeibull(),
        ThreeParameterLognormal(),
    )
}
AUTO = "auto"
#: What ``"auto"`` chooses from, by whether the values are all positive.
STANDARD = {
    True: tuple(FAMILIES[name] for name in ("weibull", "lognormal", "normal", "loglogistic", "gumbel")),
    False: tuple(FAMILIES[name] for name in ("normal", "logistic", "gumbel", "sev")),
}
#: The families that are compared when the user lists none.
COMPARED = {name: family for name, family in FAMILIES.items() if family.compared_by_default}
_ALIASES = {"gompertz": "ogee"}


def is_built_in(family: Family) -> bool:
    """Whether its name stands for it. A user's own family may have the name of a built-in one."""
    return FAMILIES.get(family.name) == family


def get_family(family: str | Family) -> Family:
    """Return the family of this name. A `Family` stands for itself."""
    if isinstance(family, Family):
        return family
    if not isinstance(family, str):
        raise DataError(f"A family is a name or a Family, not {family!r}.")
    name = family.strip().lower().replace("-", "_").replace(" ", "_")
    name = _ALIASES.get(name, name)
    if name not in FAMILIES:
        close = get_close_matches(name, [*FAMILIES, *_ALIASES], n=1)
        hint = f" Did you mean {close[0]!r}?" if close else ""
        raise DataError(f"There is no family {family!r}.{hint} The families are: {', '.join(FAMILIES)}.")
    return FAMILIES[name]


def is_auto(family: object) -> bool:
    """Whether a user's family is the word that leaves it open."""
    return isinstance(family, str) and family.strip().lower() == AUTO


def as_candidates(given: Any) -> tuple[Family, ...]:
    """Check a user's list of families."""
    listed = [given] if isinstance(given, str | Family) or not isinstance(given, Iterable) else given
    families = tuple(dict.fromkeys(map(get_family, listed)))
    if not families:
        raise DataError("candidates is empty, so there is no family to choose.")
    if len({family.name for family in families}) < len(families):
        raise DataError("Two of the candidates have the same name. Give each its own.")
    return families
