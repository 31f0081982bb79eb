"""R for two distributions whose parameters are known."""

from typing import Any

import numpy as np
from scipy import special

from sscore.engine.overlap import Law, log_odds
from sscore.errors import FitError
from sscore.families.scipy_law import as_distribution


def known_log_odds(strength: Any, stress: Any) -> float:
    """log(R/(1 − R)) for two distributions."""
    first, second = as_distribution(strength, "strength"), as_distribution(stress, "stress")
    pairs = zip(first.family.parameter_names, first.theta, second.theta, strict=False)
    equal = {name for name, one, other in pairs if one == other}
    laws = (Law(law.family, [np.array([value]) for value in law.theta]) for law in (first, second))
    value = float(log_odds(*laws, equal=equal)[0])
    if np.isnan(value):
        raise FitError(f"R could not be integrated accurately for {first!r} against {second!r}.")
    return value


def reliability(strength: Any, stress: Any) -> float:
    """Return R = P(stress < strength) = ∫ F_stress dF_strength.

    Parameters
    ----------
    strength, stress : Distribution or frozen SciPy distribution
    """
    return float(special.expit(known_log_odds(strength, stress)))


def failure_probability(strength: Any, stress: Any) -> float:
    """Return 1 − R = ∫ S_stress dF_strength, computed directly, so accurate however small it is.

    Parameters
    ----------
    strength, stress : Distribution or frozen SciPy distribution
    """
    return float(special.expit(-known_log_odds(strength, stress)))
