"""A multiple of a variable from any family."""

import numpy as np

from sscore.common.errors import NotApplicableError
from sscore.families.base import Family, Held, Theta
from sscore.families.fixed_load import FixedLoad
from sscore.families.location_scale import LocationScale
from sscore.numerics import Array, Real
from sscore.numerics.rows import Rows


def scaled(family: Family, theta: Theta, factor: float) -> tuple[Family, Theta]:
    """The law of ``factor``·X: in the same family where that is simple, so that closed forms still apply."""
    if isinstance(family, FixedLoad):
        return family, [theta[0] * factor]
    if not isinstance(family, LocationScale):
        return Scaled(family, factor), theta
    location, log_spread = family.location_and_log_spread(theta)
    if family.positive:
        return family, family.theta_from(location + np.log(factor), log_spread)
    return family, family.theta_from(location * factor, log_spread + np.log(factor))


class Scaled(Family):
    """F(x) = F₀(x/factor), with the parameters of F₀."""

    def __init__(self, base: Family, factor: float) -> None:
        self.base, self.factor = base, factor
        self.name, self.title, self.formula = base.name, base.title, base.formula
        self.parameters, self.positive, self.threshold = base.parameters, base.positive, base.threshold

    @property
    def support(self) -> tuple[float, float]:
        return self.base.support[0] * self.factor, self.base.support[1] * self.factor

    def take(self, members: Array | slice) -> Family:
        return Scaled(self.base.take(members), self.factor)

    def _unscaled(self, y: Array) -> Array:
        return y - np.log(self.factor) if self.positive else y * (1 / self.factor)

    def log_pdf(self, y: Array, theta: Theta) -> Real:
        return self.base.log_pdf(self._unscaled(y), theta) - np.log(self.factor)

    def log_sf(self, y: Array, theta: Theta) -> Real:
        return self.base.log_sf(self._unscaled(y), theta)

    def log_cdf(self, y: Array, theta: Theta) -> Real:
        return self.base.log_cdf(self._unscaled(y), theta)

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        y = self.base.quantile(log_hazard, theta)
        return y + np.log(self.factor) if self.positive else y * self.factor

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        raise NotApplicableError("It is the stress as it was measured that is fitted, not a multiple of it.")
