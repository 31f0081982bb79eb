"""A parameter of a family, and its map to the whole real line."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from sscore.common.errors import DataError
from sscore.numerics import Real
from sscore.numerics.logspace import softplus

#: How a parameter follows the data's unit: not at all, as the unit, as its inverse, or by a shift.
Role: TypeAlias = Literal["shape", "scale", "rate", "location", "log_location"]


@dataclass(frozen=True)
class Parameter:
    """A name and an open range.

    The engine computes with the *working* value, which is free to be any real number: the logarithm
    of a positive parameter, or a location itself. A shape of e¹³⁰⁰ is then no trouble.
    """

    name: str
    role: Role = "shape"
    lower: float = 0.0
    upper: float = np.inf

    @property
    def logarithmic(self) -> bool:
        """Whether the working value is a logarithm (or a logit), as opposed to the value itself."""
        return self.lower > -np.inf or self.upper < np.inf

    def working(self, value: Real) -> Real:
        """Map from the natural range to the real line."""
        if self.upper == np.inf:
            return np.log(value - self.lower) if self.logarithmic else value
        from_above = -np.log(self.upper - value)
        return from_above if self.lower == -np.inf else from_above + np.log(value - self.lower)

    def natural(self, working: Real) -> Real:
        """Map from the real line to the natural range."""
        if self.upper == np.inf:
            return self.lower + np.exp(working) if self.logarithmic else working
        if self.lower == -np.inf:
            return self.upper - np.exp(-working)
        return self.lower + (self.upper - self.lower) * np.exp(-softplus(-working))

    def check(self, value: Real, label: str) -> float:
        """Return a user's value as a float, or say why it is out of range."""
        try:
            number = float(value)
        except (TypeError, ValueError):
            raise DataError(f"{label} must be a number, not {value!r}.") from None
        if not self.lower < number < self.upper:
            allowed = {(0, np.inf): "positive and finite", (-np.inf, np.inf): "finite"}.get(
                (self.lower, self.upper), f"between {self.lower:g} and {self.upper:g}"
            )
            raise DataError(f"{label} must be {allowed}, not {number:g}.")
        return number


def location(name: str, role: Role = "location") -> Parameter:
    """A parameter that may be any real number."""
    return Parameter(name, role, lower=-np.inf)
