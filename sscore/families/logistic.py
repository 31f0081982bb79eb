"""The logistic family."""

from sscore.families.location_scale import LocationScale
from sscore.families.parameter import Parameter, location
from sscore.families.standard import StandardLogistic


class Logistic(LocationScale):
    """F(x) = 1 / (1 + exp(-(x - loc)/scale))."""

    name = "logistic"
    title = "logistic"
    formula = "1 / (1 + exp(-(x - loc)/scale))"
    parameters = (location("loc"), Parameter("scale", "scale"))
    standard = StandardLogistic()
    positive = False
    compared_by_default = False
