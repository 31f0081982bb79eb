"""The Rayleigh family: a Weibull law of shape 2."""

from sscore.families.location_scale import LocationScale
from sscore.families.parameter import Parameter
from sscore.families.standard import SmallestExtreme
from sscore.numerics.logspace import LOG_2


class Rayleigh(LocationScale):
    """F(x) = 1 - exp(-x^2/(2*scale^2))."""

    name = "rayleigh"
    title = "Rayleigh"
    formula = "1 - exp(-x^2/(2*scale^2))"
    parameters = (Parameter("scale", "scale"),)
    standard = SmallestExtreme()
    hazard_parameter = "scale"
    location_offset = LOG_2 / 2
    spread_index = None
    known_log_spread = -LOG_2
