"""Which family each sample has, and which parameters are free, shared or fixed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from sscore.common.errors import DataError
from sscore.engine.reliability import EXACT, Law, log_odds
from sscore.families import Family, get_family
from sscore.families.base import Theta
from sscore.families.parameter import Parameter
from sscore.families.system import SINGLE_COMPONENT, check_system
from sscore.numerics import Array, Real, quiet
from sscore.numerics.batches import chunks, take

ROLES = ("strength", "stress")
_T = TypeVar("_T")


@dataclass(frozen=True)
class Structure:
    """A model without its data. Build one with `of`.

    ``theta``, throughout the engine, is the free parameters' working values, ``(p, B)``.

    Attributes
    ----------
    families : tuple of Family
        One for each sample: strength then stress, or a single one.
    sources : tuple of tuple
        For each sample and each parameter of its family: the index of a free parameter (an int),
        or a fixed natural value (a float).
    names, parameters : tuple
        The free parameters. A name is dotted unless it is shared or there is one sample.
    system : (s, k)
        R is the chance that at least s of k strengths exceed one common stress.
    """

    families: tuple[Family, ...]
    sources: tuple[tuple[int | float, ...], ...]
    names: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    system: tuple[int, int] = SINGLE_COMPONENT

    @classmethod
    def of(
        cls,
        families: Sequence[str | Family],
        shared: str | Iterable[str] | None = None,
        fixed: Mapping[str, float] | None = None,
        system: tuple[int, int] | None = None,
    ) -> Structure:
        """Check a user's description of a model, and lay out its parameters."""
        found = tuple(get_family(family) for family in families)
        shared = [shared] if isinstance(shared, str) else list(dict.fromkeys(shared or ()))
        values = by_parameter(found, fixed, "fixed")
        for name in shared:
            _check_shared(name, found, values)
        free: dict[str, Parameter] = {}
        for is_shared in (False, True):
            for sample, family in enumerate(found):
                for one in family.parameters:
                    if (sample, one.name) not in values and (one.name in shared) == is_shared:
                        free.setdefault(one.name if is_shared else dotted(found, sample, one.name), one)
        names = tuple(free)

        def source(sample: int, one: Parameter) -> int | float:
            label = dotted(found, sample, one.name)
            if (sample, one.name) in values:
                return one.check(values[sample, one.name], f"The fixed {label}")
            return names.index(one.name if one.name in shared else label)

        sources = tuple(tuple(source(i, one) for one in family.parameters) for i, family in enumerate(found))
        return cls(found, sources, names, tuple(free.values()), check_system(system))

    @property
    def count(self) -> int:
        """The number of free parameters, p."""
        return len(self.names)

    @property
    def roles(self) -> tuple[str, ...]:
        """What to call each sample."""
        return ROLES if len(self.families) == 2 else ("sample",)

    def slots(self, sample: int) -> list[int]:
        """The free parameters that a sample's law depends on."""
        return [source for source in self.sources[sample] if isinstance(source, int)]

    @cached_property
    def estimated(self) -> list[int]:
        """The samples whose law has a free parameter."""
        return [sample for sample in range(len(self.families)) if self.slots(sample)]

    @cached_property
    def shared_slots(self) -> list[int]:
        """The free parameters that both samples depend on."""
        return sorted(set(self.slots(0)) & set(self.slots(1))) if len(self.families) == 2 else []

    @property
    def shared(self) -> tuple[str, ...]:
        """The names of the shared parameters."""
        return tuple(self.names[slot] for slot in self.shared_slots)

    @property
    def fixed(self) -> dict[str, float]:
        """The fixed parameters by full name."""
        return {
            dotted(self.families, sample, name): source
            for sample, family in enumerate(self.families)
            for name, source in zip(family.parameter_names, self.sources[sample], strict=True)
            if isinstance(source, float)
        }

    @cached_property
    def equal(self) -> frozenset[str]:
        """The parameters that two samples of one family have in common, shared or fixed alike."""
        if len(self.families) != 2 or self.families[0] != self.families[1]:
            return frozenset()
        triples = zip(self.families[0].parameter_names, *self.sources, strict=True)
        return frozenset(name for name, one, other in triples if type(one) is type(other) and one == other)

    @cached_property
    def thresholds(self) -> list[int]:
        """The free parameters at which a support begins. A model with any is not regular."""
        sources = (
            own[family.threshold]
            for family, own in zip(self.families, self.sources, strict=True)
            if family.threshold is not None
        )
        return sorted({source for source in sources if isinstance(source, int)})

    @property
    def has_known_hazard_shape(self) -> bool:
        """Whether this is two exponential samples on a known common axis, so exact methods exist."""
        unknown = self.families[0].hazard_parameter
        others = set(self.families[0].parameter_names) - {unknown}
        same_family = len(self.families) == 2 and self.families[0] == self.families[1]
        two_rates = self.names == tuple(f"{role}.{unknown}" for role in ROLES)
        return same_family and two_rates and others <= self.equal and self.system == SINGLE_COMPONENT

    @cached_property
    def logarithmic(self) -> Array:
        """Which working values are logarithms."""
        return np.array([one.logarithmic for one in self.parameters], dtype=bool)

    def laws(self, theta: Theta | Array) -> list[Law]:
        """Each sample's law, given the free parameters as arrays or as jets."""
        return [
            Law(
                family,
                [
                    theta[source] if isinstance(source, int) else np.array([one.working(source)])
                    for one, source in zip(family.parameters, own, strict=True)
                ],
            )
            for family, own in zip(self.families, self.sources, strict=True)
        ]

    @quiet
    def natural(self, theta: Array) -> Array:
        """Turn working values ``(p, ...)`` into the parameters that users see."""
        found = [one.natural(row) for one, row in zip(self.parameters, theta, strict=True)]
        return np.array(found).reshape(np.shape(theta))

    @quiet
    def working(self, params: Array) -> Array:
        """The inverse of `natural`."""
        found = [one.working(row) for one, row in zip(self.parameters, params, strict=True)]
        return np.array(found).reshape(np.shape(params))

    def log_odds(self, theta: Theta | Array, tolerance: float = EXACT) -> Real:
        """ψ = log(R/(1 − R)): an array ``(B,)``, or a `Jet` if ``theta`` is a list of jets.

        Everything that estimates R goes through here.
        """
        if isinstance(theta, np.ndarray) and theta.shape[1] > 4096:
            parts = [self.log_odds(take(theta, part), tolerance) for part in chunks(theta.shape[1], 20)]
            return np.concatenate(parts)
        strength, stress = self.laws(theta)
        return log_odds(strength.in_system(self.system), stress, equal=self.equal, tolerance=tolerance)

    def bend(self, theta: Array) -> Array:
        """The families' `Family.bend`, for the free parameters."""
        bends = np.zeros(theta.shape)
        for law, own in zip(self.laws(theta), self.sources, strict=True):
            for source, bend in zip(own, law.family.bend(law.theta) or (), strict=False):
                if isinstance(source, int):
                    bends[source] = np.maximum(bends[source], bend)
        return bends

    def sharing(self, shared: Iterable[str]) -> Structure:
        """The same model with other parameters shared."""
        return Structure.of(self.families, shared, self.fixed, self.system)

    def part(self, sample: int) -> Structure:
        """The model of one sample alone. Its free parameters are `slots`, in that order."""
        slots = self.slots(sample)
        own = tuple(
            slots.index(source) if isinstance(source, int) else source for source in self.sources[sample]
        )
        parameters = tuple(self.parameters[slot] for slot in slots)
        return Structure((self.families[sample],), (own,), tuple(one.name for one in parameters), parameters)


def dotted(families: Sequence[Family], sample: int, name: str) -> str:
    """The full name of one sample's parameter."""
    return f"{ROLES[sample]}.{name}" if len(families) == 2 else name


def by_parameter(
    families: Sequence[Family], given: Mapping[str, _T] | None, option: str
) -> dict[tuple[int, str], _T]:
    """Spread a user's mapping over (sample, parameter name).

    A bare name applies to each sample that has it, and a dotted name overrides it.
    """
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise DataError(f"{option} must map parameter names to values, not be {given!r}.")
    known = [(sample, name) for sample, family in enumerate(families) for name in family.parameter_names]
    found = {}
    for key in sorted(given, key=lambda key: "." in str(key)):
        matches = [(sample, name) for sample, name in known if key in (name, dotted(families, sample, name))]
        if not matches:
            names = ", ".join(dotted(families, sample, name) for sample, name in known)
            raise DataError(f"{option} names {key!r}, which is not a parameter. The parameters are: {names}.")
        found.update(dict.fromkeys(matches, given[key]))
    return found


def _check_shared(name: str, families: Sequence[Family], fixed: Mapping[tuple[int, str], float]) -> None:
    owners = [one for family in families for one in family.parameters if one.name == name]
    if len(owners) != 2:
        common = [one for one in families[0].parameter_names if one in families[-1].parameter_names]
        raise DataError(
            f"shared names {name!r}, which is not a parameter of both samples. "
            f"They have in common: {', '.join(common) or 'none'}."
        )
    if (owners[0].lower, owners[0].upper) != (owners[1].lower, owners[1].upper):
        raise DataError(f"{name!r} cannot be shared: it has a different range in the two families.")
    values = [fixed.get((sample, name)) for sample in (0, 1)]
    if values[0] != values[1]:
        raise DataError(f"{name!r} cannot be shared and also be fixed differently for the two samples.")
