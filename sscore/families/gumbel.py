"""The Gumbel family, of largest extremes."""

from sscore.families.location_scale import LocationScale
from sscore.families.parameter import Parameter, location
from sscore.families.standard import LargestExtreme


class Gumbel(LocationScale):
    """F(x) = exp(-exp(-(x - loc)/scale))."""

    name = "gumbel"
    title = "Gumbel"
    formula = "exp(-exp(-(x - loc)/scale))"
    parameters = (location("loc"), Parameter("scale", "scale"))
    standard = LargestExtreme()
    positive = False
