"""Which family each sample has, and which parameters are free, shared or fixed."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Sequence, Sized
from copy import copy
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from sscore.common.errors import DataError
from sscore.engine.reliability import EXACT, Law, log_odds
from sscore.families import Family, get_family
from sscore.families.base import Theta
from sscore.families.fixed_load import FixedLoad
from sscore.families.parameter import Parameter
from sscore.families.scaled import scaled
from sscore.families.shifted import LOC, Shifted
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
        One for each sample, in the order of `roles`.
    sources : tuple of tuple
        For each sample and each parameter of its family: the index of a free parameter (an int),
        or a fixed natural value (a float).
    names, parameters : tuple
        The free parameters. A name is dotted unless it is shared or there is one sample.
    system : (s, k)
        R is the chance that at least s of k strengths exceed one common stress.
    groups : tuple of str
        The samples' names, where they are not the usual ones.
    """

    families: tuple[Family, ...]
    sources: tuple[tuple[int | float, ...], ...]
    names: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    system: tuple[int, int] = SINGLE_COMPONENT
    groups: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        families: Sequence[str | Family] | Mapping[str, str | Family],
        shared: str | Iterable[str] | None = None,
        fixed: Mapping[str, float] | None = None,
        system: tuple[int, int] | None = None,
    ) -> Structure:
        """Check a user's description of a model, and lay out its parameters.

        ``families`` is by the samples' names. A list is of one sample, or of the strength and the stress.
        """
        if not isinstance(families, Mapping):
            families = dict(zip(_usual_roles(len(families)), families, strict=True))
        samples = {sample: get_family(family) for sample, family in families.items()}
        shared = [shared] if isinstance(shared, str) else list(dict.fromkeys(shared or ()))
        values = by_parameter(samples, fixed, "fixed")
        for name in shared:
            _check_shared(name, samples, values)

        def label(sample: str, name: str) -> str:
            return name if name in shared else _dotted(samples, sample, name)

        every = [(sample, parameter) for sample, family in samples.items() for parameter in family.parameters]
        free: dict[str, Parameter] = {}
        for sample, parameter in sorted(every, key=lambda pair: pair[1].name in shared):
            if (sample, parameter.name) not in values:
                free.setdefault(label(sample, parameter.name), parameter)
        names = tuple(free)

        def source(sample: str, parameter: Parameter) -> int | float:
            if (key := (sample, parameter.name)) in values:
                return parameter.check(values[key], f"The fixed {_dotted(samples, *key)}")
            return names.index(label(*key))

        sources = tuple(
            tuple(source(sample, p) for p in family.parameters) for sample, family in samples.items()
        )
        groups = () if tuple(samples) == _usual_roles(len(samples)) else tuple(samples)
        return cls(
            tuple(samples.values()), sources, names, tuple(free.values()), check_system(system), groups
        )

    @property
    def settings(self) -> dict[str, Any]:
        """The arguments from which `of` builds this model again."""
        return {
            "families": dict(self.samples),
            "shared": self.shared,
            "fixed": self.fixed,
            "system": self.system,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        # What another release had cached may have had another form.
        vars(self).update({field.name: state[field.name] for field in fields(self) if field.name in state})

    @property
    def count(self) -> int:
        """The number of free parameters, p."""
        return len(self.names)

    @cached_property
    def roles(self) -> tuple[str, ...]:
        """The samples' names."""
        return self.groups or _usual_roles(len(self.families))

    @cached_property
    def samples(self) -> dict[str, Family]:
        """Each sample's family, by the sample's name."""
        return dict(zip(self.roles, self.families, strict=True))

    @property
    def has_reliability(self) -> bool:
        """Whether there is a strength and a stress, and so an R."""
        return self.roles == ROLES

    def index(self, sample: str) -> int:
        """A sample's place in whatever has an entry for each."""
        return self.roles.index(sample)

    def source(self, sample: str, parameter: str) -> int | float:
        """The slot of one of a sample's parameters, or its fixed value."""
        index = self.index(sample)
        return self.sources[index][self.families[index].parameter_names.index(parameter)]

    def slots(self, sample: str) -> list[int]:
        """The free parameters that a sample's law depends on."""
        return [source for source in self.sources[self.index(sample)] if isinstance(source, int)]

    def users(self, slot: int) -> list[str]:
        """The samples whose law depends on a free parameter."""
        return [sample for sample in self.roles if slot in self.slots(sample)]

    @cached_property
    def estimated(self) -> list[str]:
        """The samples whose law has a free parameter."""
        return [sample for sample in self.roles if self.slots(sample)]

    @cached_property
    def shared_slots(self) -> list[int]:
        """The free parameters that several samples depend on."""
        return [slot for slot in range(self.count) if len(self.users(slot)) > 1]

    @property
    def blocks(self) -> list[list[int]]:
        """The free parameters, in groups whose likelihoods are separate."""
        return [list(range(self.count))] if self.shared_slots else list(map(self.slots, self.estimated))

    @property
    def shared(self) -> tuple[str, ...]:
        """The names of the shared parameters."""
        return tuple(self.names[slot] for slot in self.shared_slots)

    @property
    def fixed(self) -> dict[str, float]:
        """The fixed parameters by full name."""
        return {
            _dotted(self.roles, sample, name): source
            for sample, family in self.samples.items()
            for name in family.parameter_names
            if isinstance(source := self.source(sample, name), float)
        }

    def equal(self, strength: str = "strength", stress: str = "stress") -> set[str]:
        """The parameters that two samples of one family have in common, shared or fixed alike."""
        first, second = self.index(strength), self.index(stress)
        if self.families[first] != self.families[second]:
            return set()
        triples = zip(
            self.families[first].parameter_names, self.sources[first], self.sources[second], strict=True
        )
        return {name for name, one, other in triples if type(one) is type(other) and one == other}

    def own_slots(self, sample: str) -> list[int]:
        """The free parameters that one sample's law alone depends on."""
        return [slot for slot in self.slots(sample) if slot not in self.shared_slots]

    def has_known_shape(self, sample: str) -> bool:
        """Whether a sample has one free parameter of its own, and that only moves its law up or down."""
        own, family = self.own_slots(sample), self.samples[sample]
        return len(own) == 1 and family.is_ordered_by(self.parameters[own[0]].name)

    @property
    def fixed_load(self) -> float | None:
        """The stress, if it is always the same."""
        is_fixed = isinstance(self.samples.get("stress"), FixedLoad)
        return self.source("stress", "load") if is_fixed else None

    def threshold(self, sample: str) -> int | None:
        """The free parameter at which a sample's density jumps up from zero, if there is one."""
        index = self.index(sample)
        place = None if isinstance(self.families[index], Shifted) else self.families[index].threshold
        return slot if place is not None and isinstance(slot := self.sources[index][place], int) else None

    @cached_property
    def thresholds(self) -> list[int]:
        """Every such parameter. A model with any is not regular."""
        return sorted({slot for slot in map(self.threshold, self.roles) if slot is not None})

    @cached_property
    def shifts(self) -> list[int]:
        """The free thresholds of `Shifted` families. A model with any has an unbounded likelihood."""
        shifted = (sample for sample, family in self.samples.items() if isinstance(family, Shifted))
        return sorted({slot for one in shifted if isinstance(slot := self.source(one, LOC.name), int)})

    @property
    def load_is_below_shift(self) -> bool:
        """Whether a fixed load does not pass the fixed threshold of a `Shifted` strength, so that R is 1."""
        if self.fixed_load is None or self.shifts or not isinstance(self.families[0], Shifted):
            return False
        return self.fixed_load <= self.source("strength", LOC.name)

    @cached_property
    def has_known_hazard_shape(self) -> bool:
        """Whether this is two exponential samples on a known common axis, so exact methods exist."""
        if not self.has_reliability or len(set(self.families)) > 1 or self.system != SINGLE_COMPONENT:
            return False
        family = self.samples["strength"]
        two_rates = self.names == tuple(f"{role}.{family.hazard_parameter}" for role in ROLES)
        return two_rates and set(family.parameter_names) - self.equal() == {family.hazard_parameter}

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

    def law(self, sample: str, theta: Theta | Array) -> Law:
        """One sample's law."""
        return self.laws(theta)[self.index(sample)]

    @quiet
    def natural(self, theta: Array) -> Array:
        """Turn working values ``(p, ...)`` into the parameters that users see."""
        return np.reshape(
            [p.natural(row) for p, row in zip(self.parameters, theta, strict=True)], theta.shape
        )

    @quiet
    def working(self, params: Array) -> Array:
        """The inverse of `natural`."""
        return np.reshape(
            [p.working(row) for p, row in zip(self.parameters, params, strict=True)], params.shape
        )

    def log_odds(
        self,
        theta: Theta | Array,
        tolerance: float = EXACT,
        strength: str = "strength",
        stress: str = "stress",
        factor: float = 1.0,
    ) -> Real:
        """ψ = log(R/(1 − R)): an array ``(B,)``, or a `Jet` if ``theta`` is a list of jets."""
        if isinstance(theta, np.ndarray) and theta.shape[1] > 4096:
            return np.concatenate(
                [
                    self.take(part).log_odds(take(theta, part), tolerance, strength, stress, factor)
                    for part in chunks(theta.shape[1], 20)
                ]
            )
        laws = dict(zip(self.roles, self.laws(theta), strict=True))
        equal = self.equal(strength, stress)
        if factor != 1:
            # A factor changes the spread of x, but not that of log x.
            laws[stress] = Law(*scaled(*laws[stress], factor))
            equal = equal if laws[stress].family.positive else set()
        return log_odds(laws[strength].in_system(self.system), laws[stress], equal=equal, tolerance=tolerance)

    def bend(self, theta: Array) -> Array:
        """The families' `Family.bend`, for the free parameters."""
        bends = np.zeros(theta.shape)
        for law, own in zip(self.laws(theta), self.sources, strict=True):
            for source, bend in zip(own, law.family.bend(law.theta) or (), strict=False):
                if isinstance(source, int):
                    bends[source] = np.maximum(bends[source], bend)
        return bends

    def take(self, members: Array | slice) -> Structure:
        """The model of these members of a batch. See `Family.take`."""
        families = tuple(family.take(members) for family in self.families)
        if all(map(operator.is_, families, self.families)):
            return self
        # A copy keeps the cached properties.
        taken = copy(self)
        vars(taken).update(
            vars(self), families=families, samples=dict(zip(self.roles, families, strict=True))
        )
        return taken

    def sharing(self, shared: Iterable[str]) -> Structure:
        """The same model with other parameters shared."""
        return Structure.of(self.samples, shared, self.fixed, self.system)

    def part(self, sample: str) -> Structure:
        """The model of one sample alone. Its free parameters are `slots`, in that order."""
        index, slots = self.index(sample), self.slots(sample)
        own = tuple(
            slots.index(source) if isinstance(source, int) else source for source in self.sources[index]
        )
        parameters = tuple(self.parameters[slot] for slot in slots)
        return Structure((self.families[index],), (own,), tuple(one.name for one in parameters), parameters)


def _usual_roles(samples: int) -> tuple[str, ...]:
    return ROLES if samples == len(ROLES) else ("sample",)


def _dotted(samples: Sized, sample: str, name: str) -> str:
    """The full name of one sample's parameter."""
    return f"{sample}.{name}" if len(samples) > 1 else name


def by_parameter(
    samples: Mapping[str, Family], given: Mapping[str, _T] | None, option: str
) -> dict[tuple[str, str], _T]:
    """Spread a user's mapping over (sample, parameter name).

    A bare name applies to each sample that has it, and a dotted name overrides it.
    """
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise DataError(f"{option} must map parameter names to values, not be {given!r}.")
    known = {
        _dotted(samples, sample, name): (sample, name)
        for sample, family in samples.items()
        for name in family.parameter_names
    }
    values = {}
    for key in sorted(given, key=lambda key: "." in str(key)):
        matches = [(sample, name) for full, (sample, name) in known.items() if key in (name, full)]
        if not matches:
            names = ", ".join(known)
            raise DataError(f"{option} names {key!r}, which is not a parameter. The parameters are: {names}.")
        values.update(dict.fromkeys(matches, given[key]))
    return values


def _check_shared(name: str, samples: Mapping[str, Family], fixed: Mapping[tuple[str, str], float]) -> None:
    families = list(samples.values())
    owners = [parameter for family in families for parameter in family.parameters if parameter.name == name]
    if len(owners) < max(len(samples), 2):
        common = [
            one for one in families[0].parameter_names if all(one in f.parameter_names for f in families)
        ]
        raise DataError(
            f"shared names {name!r}, which is not a parameter of both samples. "
            f"They have in common: {', '.join(common) or 'none'}."
        )
    if len({(owner.lower, owner.upper) for owner in owners}) > 1:
        raise DataError(f"{name!r} cannot be shared: it has a different range in the two families.")
    if name == LOC.name and len({isinstance(family, Shifted) for family in families}) > 1:
        raise DataError(f"{name!r} can be shared by a weibull3 or lognormal3 only with one of those two.")
    first, *others = (fixed.get((sample, name)) for sample in samples)
    if any(value != first for value in others):
        raise DataError(f"{name!r} cannot be shared and also be fixed differently for the two samples.")
