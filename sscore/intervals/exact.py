"""Exact results for two exponential samples, or two that a known change of axis makes so."""

import numpy as np
from scipy import special

from sscore.censoring import Design
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.intervals.base import NEEDS_FIXED_FAILURES, Confidence, Limits, Method, Options
from sscore.numerics import Array, quiet


def exponential_obstacle(structure: Structure, design: Design) -> str | None:
    """Why the exact theory of the exponential does not hold here, or None if it does."""
    if not structure.has_known_hazard_shape:
        return (
            "it needs two samples whose hazards are unknown multiples of one known curve, such as the "
            "exponential, the Rayleigh, or the OGEE with a known rate"
        )
    return None if design.fixed_failures else NEEDS_FIXED_FAILURES


class Exact(Method):
    """odds(R̂)/odds(R) has the F law with 2m₁ and 2m₂ degrees of freedom."""

    name = "exact"
    title = "exact (F)"

    def obstacle(self, structure: Structure, design: Design) -> str | None:
        return exponential_obstacle(structure, design)

    def confidence(self, batch: Batch, options: Options) -> Confidence:
        return _LogF(batch.log_odds, *batch.failures)


class _LogF(Confidence):
    def __init__(self, centre: Array, strength_failures: Array, stress_failures: Array) -> None:
        self.shapes = (stress_failures, strength_failures)
        self.centre = centre + np.log(strength_failures / stress_failures)

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        p, (a, b) = probabilities[:, None], self.shapes
        return Limits(self.centre + np.log(special.betaincinv(a, b, p) / special.betainccinv(b, a, p)))

    def probability(self, values: Array) -> Array:
        return special.betainc(*self.shapes, special.expit(values - self.centre))


def bias_and_mse(log_odds: float, strength_failures: float, stress_failures: float) -> tuple[float, float]:
    """The exact bias and mean squared error of R̂ when the truth has these log odds."""
    m1, m2 = strength_failures, stress_failures
    # The density of log F is analytic and falls exponentially, so the trapezoid rule is exact to rounding.
    log_f = np.sqrt(1 / m1 + 1 / m2) * np.arange(-80, 80, 0.1)
    weights = special.softmax(m1 * log_f - (m1 + m2) * np.logaddexp(0, log_f + np.log(m1 / m2)))
    sign = -1.0 if log_odds > 0 else 1.0
    error = sign * (special.expit(sign * (log_odds + log_f)) - special.expit(sign * log_odds))
    return float(weights @ error), float(weights @ error**2)
