"""The exponential family."""

from sscore.families.base import Theta
from sscore.families.location_scale import LocationScale
from sscore.families.parameter import Parameter
from sscore.families.standard import SmallestExtreme
from sscore.numerics import Array, Real


class Exponential(LocationScale):
    """F(x) = 1 - exp(-x/scale)."""

    name = "exponential"
    title = "exponential"
    formula = "1 - exp(-x/scale)"
    parameters = (Parameter("scale", "scale"),)
    standard = SmallestExtreme()
    hazard_parameter = "scale"
    constant_hazard = True
    spread_index = None
    allows_zero = True

    def log_pdf(self, y: Array, theta: Theta) -> Real:
        # The general form is ∞ − ∞ at x = 0.
        return self.log_sf(y, theta) - theta[0]
