"""The lognormal family."""

from sscore.families.location_scale import LocationScale
from sscore.families.parameter import Parameter, location
from sscore.families.standard import StandardNormal


class Lognormal(LocationScale):
    """F(x) = Phi((log(x) - mu)/sigma)."""

    name = "lognormal"
    title = "lognormal"
    formula = "Phi((log(x) - mu)/sigma)"
    parameters = (location("mu", "log_location"), Parameter("sigma"))
    standard = StandardNormal()
