"""A named law with its parameters, as plain data."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, TypeVar

from sscore.common.errors import DataError
from sscore.families import FAMILIES, Family, get_family
from sscore.families.distribution import Distribution, distribution

_T = TypeVar("_T")
_CALL = re.compile(r"\s*([A-Za-z][\w -]*?)\s*(?:\((.*)\)|:(.*))?\s*", re.DOTALL)


class FrozenMapping(Mapping[str, _T]):
    """A mapping that cannot change, and that hashes and pickles."""

    def __init__(self, items: Mapping[str, _T]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> _T:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


def as_number(value: object, name: str) -> float:
    """Return a finite float, or say that ``name`` is not one."""
    try:
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
            return float(value)
    except OverflowError:
        pass
    raise DataError(f"{name} must be a finite number, not {value!r:.60}.")


def as_numbers(values: object, name: str) -> FrozenMapping[float]:
    """Return a mapping of parameter names to finite floats."""
    if not isinstance(values, Mapping) or not all(isinstance(key, str) for key in values):
        raise DataError(f"{name} must map parameter names to numbers, not be {values!r:.60}.")
    return FrozenMapping({key: as_number(value, f"{name} {key}") for key, value in values.items()})


def parse_numbers(text: str) -> dict[str, float]:
    """Read ``"shape=2, scale=300"``."""
    found = {}
    for item in filter(str.strip, text.split(",")):
        name, _, value = (part.strip() for part in item.partition("="))
        if name in found:
            raise DataError(f"{text!r} gives {name} twice.")
        try:
            found[name] = float(value)
        except ValueError:
            raise DataError(
                f"{item.strip()!r} is not of the form name=number, as in shape=2.5 (with a decimal point)."
            ) from None
    return found


def format_exactly(value: float) -> str:
    """The shortest text that reads back as this very number."""
    return repr(float(value)).removesuffix(".0")


def plain_family(family: str | Family) -> str | Family:
    """The proper name of a built-in family; any other family stands for itself."""
    found = get_family(family)
    return found.name if FAMILIES.get(found.name) == found else found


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
    def parse(cls, text: str) -> Law:
        """Read ``weibull(shape=4, scale=300)``, or ``weibull:shape=4,scale=300``, which needs no quotes."""
        if not (match := _CALL.fullmatch(text)):
            raise DataError(f"{text!r} is not of the form name(parameter=number, ...).")
        return cls(match[1], parse_numbers(match[2] or match[3] or ""))

    @classmethod
    def of_distribution(cls, given: Any) -> Law:
        """Check a distribution that is given as a `Law`, as its text, or by `sscore.distribution`."""
        if isinstance(given, Distribution):
            # A distribution keeps logarithms, which turn the 300 that was typed into 299.99999999999994.
            given = cls(given.family, {name: float(f"{one:.14g}") for name, one in given.params.items()})
        law = cls.parse(given) if isinstance(given, str) else given
        if not isinstance(law, Law):
            raise DataError(f"Expected a number or a distribution from sscore.distribution, not {law!r:.60}.")
        family = law.distribution().family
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
