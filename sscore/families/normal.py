"""The normal family."""

from sscore.families.location_scale import LocationScale
from sscore.families.parameter import Parameter, location
from sscore.families.standard import StandardNormal


class Normal(LocationScale):
    """F(x) = Phi((x - mu)/sigma)."""

    name = "normal"
    title = "normal"
    formula = "Phi((x - mu)/sigma)"
    parameters = (location("mu"), Parameter("sigma", "scale"))
    standard = StandardNormal()
    positive = False
