"""The log-logistic family."""

from sscore.families.location_scale import ShapeScale
from sscore.families.parameter import Parameter
from sscore.families.standard import StandardLogistic


class LogLogistic(ShapeScale):
    """F(x) = 1 / (1 + (x/scale)^(-shape))."""

    name = "loglogistic"
    title = "log-logistic"
    formula = "1 / (1 + (x/scale)^(-shape))"
    parameters = (Parameter("shape"), Parameter("scale", "scale"))
    standard = StandardLogistic()
