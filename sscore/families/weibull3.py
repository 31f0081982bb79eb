"""The three-parameter Weibull family."""

from sscore.families.shifted import LOC, Shifted
from sscore.families.weibull import Weibull


class ThreeParameterWeibull(Shifted):
    """F(x) = 1 − exp(−((x − loc)/scale)^shape) for x > loc."""

    name = "weibull3"
    title = "three-parameter Weibull"
    formula = "1 - exp(-((x - loc)/scale)^shape)"
    unshifted = Weibull()
    parameters = (*Weibull.parameters, LOC)
    limit = "the smallest extreme value law (sev), which has no threshold"
    limit_drift = (0.5, 0.5, -1.0)
    without_maximum = "the Weibull shape is below 1 there, or at 1. Fix loc, or use weibull or exponential2"
