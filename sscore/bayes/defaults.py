"""A prior for every free parameter: the user's, or else the default."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from sscore.bayes.priors import BetaPrime, Flat, Jeffreys, Prior, parse
from sscore.common.errors import DataError, located
from sscore.engine.structure import Structure, by_parameter, dotted

#: What ``prior=`` accepts: priors by parameter name, or one for every parameter.
PriorSpec: TypeAlias = Mapping[str, Prior | str] | Prior | str | None

# These likelihoods level off toward a limiting law, where 1/θ would leave infinite mass. Each prior
# falls off toward the plateau. Toward the other end it stays 1/θ, since tight data need shapes like e^±1000.
_ON_PLATEAUS = {
    ("poisson_exponential", "shape"): BetaPrime(1, 0),
    ("ogee", "shape"): BetaPrime(0, 1),
    ("burr12", "k"): BetaPrime(2, 2),
}


def default_prior(structure: Structure, slot: int) -> Prior:
    """1/θ for a positive parameter and flat for any other, except where the likelihood has a plateau."""
    parameter = structure.parameters[slot]
    if parameter.lower < 0 or parameter.upper < np.inf:
        return Flat()
    for sample, family in enumerate(structure.families):
        own = structure.slots(sample)
        conjugate = own == [slot] and parameter.name == family.hazard_parameter
        if slot in own and not conjugate and (family.name, parameter.name) in _ON_PLATEAUS:
            return _ON_PLATEAUS[family.name, parameter.name]
    return Jeffreys()


def resolve(structure: Structure, prior: PriorSpec = None) -> dict[str, Prior]:
    """Check a user's ``prior=``, and return the prior of each free parameter, in order."""
    given = chosen(structure, prior)
    return {name: given.get(name) or default_prior(structure, i) for i, name in enumerate(structure.names)}


def chosen(structure: Structure, prior: PriorSpec) -> dict[str, Prior]:
    """The priors that the user gave, by the name of the free parameter."""
    if prior is None:
        return {}
    if not isinstance(prior, Mapping):
        return {name: _checked(structure, slot, prior) for slot, name in enumerate(structure.names)}
    for key in prior:
        if not _slots(structure, by_parameter(structure.families, {key: None}, "prior")):
            raise DataError(f"prior names {key!r}, which is fixed and so takes no prior.")
    found: dict[str, Prior] = {}
    spread = by_parameter(structure.families, prior, "prior")
    for (sample, name), slot in _slots(structure, spread).items():
        one = _checked(structure, slot, spread[sample, name])
        if found.setdefault(structure.names[slot], one) != one:
            label = dotted(structure.families, sample, name)
            raise DataError(f"{name} is shared, so {label} cannot have a prior of its own.")
    return found


def _slots(structure: Structure, keys: Mapping[tuple[int, str], object]) -> dict[tuple[int, str], int]:
    sources = {
        (sample, name): structure.sources[sample][structure.families[sample].parameter_names.index(name)]
        for sample, name in keys
    }
    return {key: source for key, source in sources.items() if isinstance(source, int)}


def _checked(structure: Structure, slot: int, given: object) -> Prior:
    with located(f"The prior of {structure.names[slot]}"):
        prior = given if isinstance(given, Prior) else parse(given)  # type: ignore[arg-type]
        if prior.positive and structure.parameters[slot].lower < 0:
            if isinstance(prior, Jeffreys):
                return Flat()
            raise DataError(
                f"{prior} is for a positive parameter, and this one may be negative: use normal or flat."
            )
    return prior
