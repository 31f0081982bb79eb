"""The Weibull family."""

from sscore.families.location_scale import ShapeScale
from sscore.families.parameter import Parameter
from sscore.families.standard import SmallestExtreme


class Weibull(ShapeScale):
    """F(x) = 1 - exp(-(x/scale)^shape)."""

    name = "weibull"
    title = "Weibull"
    formula = "1 - exp(-(x/scale)^shape)"
    parameters = (Parameter("shape"), Parameter("scale", "scale"))
    standard = SmallestExtreme()
    hazard_parameter = "scale"
