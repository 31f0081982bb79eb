"""The smallest extreme value family: the logarithm of a Weibull variable."""

from sscore.families.location_scale import LocationScale
from sscore.families.parameter import Parameter, location
from sscore.families.standard import SmallestExtreme


class SmallestExtremeValue(LocationScale):
    """F(x) = 1 - exp(-exp((x - loc)/scale))."""

    name = "sev"
    title = "smallest extreme value"
    formula = "1 - exp(-exp((x - loc)/scale))"
    parameters = (location("loc"), Parameter("scale", "scale"))
    standard = SmallestExtreme()
    positive = False
    compared_by_default = False
