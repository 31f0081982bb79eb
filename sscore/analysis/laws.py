"""A named law with its parameters, as plain data."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Self

from sscore.analysis.kinds import FrozenMapping as FrozenMapping  # Stored pickles look for it here.
from sscore.analysis.kinds import as_number, as_numbers, parse_numbers
from sscore.common.errors import DataError
from sscore.families import AUTO, Family, get_family, is_auto, is_built_in
from sscore.families.distribution import Distribution, distribution
from sscore.text.formatting import format_exactly

_CALL = re.compile(r"\s*([A-Za-z][\w -]*?)\s*(?:\((.*)\)|:(.*))?\s*", re.DOTALL)


def plain_family(family: str | Family) -> str | Family:
    """The proper name of a built-in family; any other family stands for itself."""
    family = get_family(family)
    return family.name if is_built_in(family) else family


def as_families(family: Any) -> str | Family | tuple[str | Family, ...] | None:
    """Check one family or a pair. Two that are the same are one, and "auto" for both is None."""
    given = family if isinstance(family, list | tuple) else [family] * 2
    if len(given) != 2:
        raise DataError(f"family must be one family or a pair (strength, stress), not {len(family)} of them.")
    pair = tuple(AUTO if is_auto(one) else plain_family(one) for one in given)
    return pair if pair[0] != pair[1] else None if pair[0] == AUTO else pair[0]


@dataclass(frozen=True)
class Law:
    """A name and parameters, written ``weibull(shape=4, scale=300)``."""

    name: str | Family
    params: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str | Family):
            raise DataError(f"The name of a law must be text, not {self.name!r:.60}.")
        object.__setattr__(self, "params", as_numbers(self.params, "the parameter"))

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read ``weibull(shape=4, scale=300)``, or ``weibull:shape=4,scale=300``, which needs no quotes."""
        if not (match := _CALL.fullmatch(text)):
            raise DataError(f"{text!r} is not of the form name(parameter=number, ...).")
        return cls(match[1], parse_numbers(match[2] or match[3] or ""))

    @classmethod
    def of_distribution(cls, given: Any) -> Self:
        """Check a distribution that is given as a `Law`, as its text, or by `sscore.distribution`."""
        if isinstance(given, Distribution):
            # A distribution keeps logarithms, which turn the 300 that was typed into 299.99999999999994.
            given = cls(given.family, {name: float(f"{one:.14g}") for name, one in given.params.items()})
        law = cls.parse(given) if isinstance(given, str) else given
        if not isinstance(law, Law):
            raise DataError(f"Expected a number or a distribution from sscore.distribution, not {law!r:.60}.")
        family = law.distribution().family
        if set(law.params) != set(family.parameter_names):
            return cls.of_distribution(law.distribution())  # It was given by its moments.
        return cls(plain_family(family), {name: law.params[name] for name in family.parameter_names})

    def distribution(self) -> Distribution:
        """This law as a distribution of one of the families."""
        return distribution(self.name, **self.params)

    def __str__(self) -> str:
        name = self.name if isinstance(self.name, str) else self.name.name
        settings = ", ".join(f"{key}={format_exactly(value)}" for key, value in self.params.items())
        return f"{name}({settings})" if settings else name


def as_known_stress(stress: Any) -> float | Law:
    """Check a fixed load or a distribution, either of which may be given as text."""
    if isinstance(stress, str):
        with suppress(ValueError):
            stress = float(stress)
    return as_number(stress, "The load") if isinstance(stress, Real) else Law.of_distribution(stress)
