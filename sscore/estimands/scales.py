"""The scales on which limits are put.

An estimand has three forms. Its *working* value may be any real number, and its estimate is nearly normal.
Its *natural* value is what users see. Its *value*, in which estimates and limits travel, is the natural one,
except that a probability stays as its log odds, so that 1 − 1e-20 keeps its digits.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from sscore.families.parameter import Parameter
from sscore.numerics import Array, Real, jets, quiet
from sscore.numerics.logspace import logit_from_log

_PROBABILITY = Parameter("probability", upper=1.0)


@dataclass(frozen=True)
class Scale:
    """The scale of a quantity with the range of ``parameter``: the logarithm, if that is positive."""

    parameter: Parameter
    is_probability = False

    @quiet
    def value(self, working: Real) -> Real:
        """From the working value to the value."""
        return self.parameter.natural(working)

    @quiet
    def working(self, value: Real) -> Real:
        """The inverse of `value`."""
        return self.parameter.working(value)

    def natural(self, value: Real) -> Real:
        """What users see."""
        return value

    def compress(self, working: Real) -> Real:
        """The scale on which the likelihood is profiled."""
        return working

    def expand(self, compressed: Array) -> tuple[Array, Array]:
        """The value at a point of that scale, and its derivative there."""
        return self.value(compressed), self.slope(compressed)

    def slope(self, working: Array) -> Array:
        """The derivative of the natural value by the working one, in the unit of `change` at that point."""
        return self.value(jets.variable(working)).first[0] + np.zeros(np.shape(working))

    def change(self, values: Array, centre: Array) -> Array:
        """The difference of the natural values, in a unit that may depend on ``centre``."""
        return values - centre

    def moved(self, centre: Array, change: Array) -> tuple[Array, Array]:
        """The inverse of `change`, and the derivative of `change` there."""
        return centre + change, np.ones(1)

    def difference(self, values: Array | float, others: Array | float) -> Array:
        """The difference of the natural values."""
        return np.subtract(values, others)

    def width(self, lower: Array, upper: Array) -> Array:
        """Something that rises with the natural length of an interval."""
        return upper - lower


@dataclass(frozen=True)
class LogOdds(Scale):
    """The scale of a probability. Changes are multiples of the smaller of it and its complement."""

    parameter: Parameter = _PROBABILITY
    is_probability = True

    def value(self, working: Real) -> Real:
        return working

    def working(self, value: Real) -> Real:
        return value

    def natural(self, value: Real) -> Real:
        return special.expit(value)

    def compress(self, working: Real) -> Real:
        # Far out the log odds grow like a power, and this like their logarithm.
        return np.arcsinh(working * 0.25)

    def expand(self, compressed: Array) -> tuple[Array, Array]:
        return 4 * np.sinh(compressed), 4 * np.cosh(compressed)

    def slope(self, working: Array) -> Array:
        return np.where(np.isinf(working), np.nan, special.expit(np.abs(working)))

    @quiet
    def change(self, values: Array, centre: Array) -> Array:
        sign = np.where(centre > 0, -1.0, 1.0)
        return sign * np.expm1(special.log_expit(sign * values) - special.log_expit(sign * centre))

    @quiet
    def moved(self, centre: Array, change: Array) -> tuple[Array, Array]:
        # A probability outside [0, 1] becomes the end of the range.
        sign, log_unit = np.where(centre > 0, -1.0, 1.0), special.log_expit(-np.abs(centre))
        values = sign * logit_from_log(np.minimum(log_unit + np.log1p(np.maximum(sign * change, -1)), 0.0))
        return values, np.exp(special.log_expit(values) + special.log_expit(-values) - log_unit)

    @quiet
    def difference(self, values: Array | float, others: Array | float) -> Array:
        sign = np.where(np.add(values, others) > 0, -1.0, 1.0)
        return sign * (special.expit(sign * values) - special.expit(sign * others))

    @quiet
    def width(self, lower: Array, upper: Array) -> Array:
        gap = np.where(lower == upper, 0.0, lower - upper)
        return special.log_expit(upper) + special.log_expit(-lower) + np.log(-np.expm1(gap))
