"""The Fréchet (inverse Weibull) family."""

from sscore.families.location_scale import ShapeScale
from sscore.families.parameter import Parameter
from sscore.families.standard import LargestExtreme


class Frechet(ShapeScale):
    """F(x) = exp(-(x/scale)^(-shape))."""

    name = "frechet"
    title = "Fréchet"
    formula = "exp(-(x/scale)^(-shape))"
    parameters = (Parameter("shape"), Parameter("scale", "scale"))
    standard = LargestExtreme()
