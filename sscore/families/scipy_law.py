"""A frozen SciPy distribution, seen as a family with no parameters."""

from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np

from sscore.common.errors import DataError
from sscore.families.base import Family, Held, Theta
from sscore.families.distribution import Distribution
from sscore.families.fixed_load import FixedLoad
from sscore.numerics import Array
from sscore.numerics.jets import Jet
from sscore.numerics.logspace import LOG_2, log_cdf_at
from sscore.numerics.rows import Rows


class FrozenSciPy(Family):
    """Its tails are as accurate as SciPy's own."""

    parameters = ()
    positive = False

    def __init__(self, frozen: Any) -> None:
        self.frozen = frozen
        self.name = self.title = frozen.dist.name
        self.formula = f"scipy.stats.{self.name}"

    def log_pdf(self, y: Array, theta: Theta) -> Array:
        return self.frozen.logpdf(y)

    def log_sf(self, y: Array, theta: Theta) -> Array:
        return self._log_tail(y, self.frozen.logsf, -1.0)

    def log_cdf(self, y: Array, theta: Theta) -> Array:
        return self._log_tail(y, self.frozen.logcdf, 1.0)

    def _log_tail(self, y: Any, log_tail: Callable[[Array], Array], sign: float) -> Any:
        """The points are jets where they move with the other law's threshold."""
        if not isinstance(y, Jet):
            return log_tail(y)
        value = log_tail(y.value)
        slope = sign * np.exp(self.frozen.logpdf(y.value) - value)
        # SciPy has no derivative of the density, and no method for a threshold needs the curvature.
        return y.apply(value, slope, np.full_like(value, np.nan))

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        log_cdf, log_sf = log_cdf_at(log_hazard), -np.exp(log_hazard)
        return np.where(log_cdf < -LOG_2, self.frozen.ppf(np.exp(log_cdf)), self.frozen.isf(np.exp(log_sf)))

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        return [[]]


def as_distribution(law: Any, label: str) -> Distribution:
    """Accept a `Distribution` or a frozen continuous SciPy distribution."""
    if isinstance(law, Distribution):
        return law
    if not hasattr(getattr(law, "dist", None), "pdf"):
        raise DataError(
            f"{label} must be a distribution, from sscore.distribution or a frozen continuous one of SciPy, "
            f"not {type(law).__name__}."
        )
    median = law.median()
    if np.ndim(median) or not np.isfinite(median):
        raise DataError(f"{label}: the SciPy distribution needs one valid value for each parameter.")
    return Distribution(FrozenSciPy(law), ())


def is_known_stress(stress: Any) -> bool:
    """Whether this is a law or a load, and not a sample."""
    return isinstance(stress, Distribution | Real) or hasattr(getattr(stress, "dist", None), "name")


def as_stress(stress: Any) -> Distribution:
    """Accept a distribution, or a number as a fixed load."""
    if isinstance(stress, Real) and not isinstance(stress, bool):
        return Distribution(FixedLoad(), (FixedLoad.parameters[0].check(stress, "The fixed load"),))
    return as_distribution(stress, "stress")
