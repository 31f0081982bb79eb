"""The three-parameter lognormal family."""

from sscore.families.lognormal import Lognormal
from sscore.families.shifted import LOC, Shifted


class ThreeParameterLognormal(Shifted):
    """F(x) = Φ((log(x − loc) − mu)/sigma) for x > loc."""

    name = "lognormal3"
    title = "three-parameter lognormal"
    formula = "Phi((log(x - loc) - mu)/sigma)"
    unshifted = Lognormal()
    parameters = (*Lognormal.parameters, LOC)
    limit = "the normal law, which has no threshold"
    limit_drift = (0.5, -0.5, -1.0)
    without_maximum = "the values are too few or too skewed to place a threshold. Fix loc, or use lognormal"
