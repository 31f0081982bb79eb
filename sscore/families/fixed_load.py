"""A stress that always has the same value."""

import numpy as np

from sscore.common.errors import NotApplicableError
from sscore.families.base import Family, Held, Theta
from sscore.families.parameter import location
from sscore.numerics import Array
from sscore.numerics.rows import Rows


class FixedLoad(Family):
    """All the probability is at ``load``, so R = S_strength(load). It is never estimated."""

    name = "fixed_load"
    title = "fixed load"
    formula = "0 below the load, 1 from it on"
    parameters = (location("load"),)
    positive = False

    def log_pdf(self, y: Array, theta: Theta) -> Array:
        raise NotApplicableError("A fixed load has no density.")

    def log_sf(self, y: Array, theta: Theta) -> Array:
        return np.where(y < theta[0], 0.0, -np.inf)

    def log_cdf(self, y: Array, theta: Theta) -> Array:
        return np.where(y < theta[0], -np.inf, 0.0)

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        return np.zeros(np.shape(log_hazard)) + theta[0]

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        raise NotApplicableError("A fixed load is known, not estimated.")
