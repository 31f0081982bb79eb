"""One distribution with known parameters."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sscore.common.errors import DataError
from sscore.families import Family, get_family
from sscore.numerics import Array, Seed, quiet
from sscore.numerics.batches import generator
from sscore.numerics.jets import where
from sscore.numerics.logspace import LOG_2, log1mexp, mirror


@dataclass(frozen=True, repr=False)
class Distribution:
    """A member of a family, with the method names of a frozen SciPy distribution.

    Build one with `distribution`. Every method is accurate in both tails.
    """

    family: Family
    theta: tuple[float, ...]

    @property
    @quiet
    def params(self) -> dict[str, float]:
        """The parameters by name."""
        pairs = zip(self.family.parameters, self.theta, strict=True)
        return {parameter.name: float(parameter.natural(value)) for parameter, value in pairs}

    def logpdf(self, x: ArrayLike) -> Any:
        """The log density."""

        def formula(values: Array) -> Array:
            density = self.family.log_pdf(self.family.to_axis(values), self.theta)
            if self.family.positive and not self.family.allows_zero:
                density = np.where(values == 0, -np.inf, density)
            outside = (values < 0) & self.family.positive
            # Far out in a tail the formulas meet ∞ − ∞.
            return np.where(outside | (np.isnan(density) & ~np.isnan(values)), -np.inf, density)

        return _elementwise(formula, x)

    def logcdf(self, x: ArrayLike) -> Any:
        """log P(X ≤ x)."""
        return _elementwise(lambda values: self._log_tails(values)[0], x)

    def logsf(self, x: ArrayLike) -> Any:
        """log P(X > x)."""
        return _elementwise(lambda values: self._log_tails(values)[1], x)

    def _log_tails(self, x: Array) -> tuple[Array, Array]:
        y = self.family.to_axis(x)
        log_cdf, log_sf = self.family.log_cdf(y, self.theta), self.family.log_sf(y, self.theta)
        lower = log_cdf < -LOG_2
        return where(lower, log_cdf, log1mexp(log_sf)), where(lower, log1mexp(log_cdf), log_sf)

    def pdf(self, x: ArrayLike) -> Any:
        """The density."""
        return _elementwise(np.exp, self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Any:
        """P(X ≤ x)."""
        return _elementwise(np.exp, self.logcdf(x))

    def sf(self, x: ArrayLike) -> Any:
        """P(X > x)."""
        return _elementwise(np.exp, self.logsf(x))

    def hazard(self, x: ArrayLike) -> Any:
        """The hazard rate f/S."""
        return _elementwise(lambda values: np.exp(self.logpdf(values) - self.logsf(values)), x)

    def ppf(self, q: ArrayLike) -> Any:
        """The value below which the probability is q."""
        return _elementwise(lambda p: self._at(mirror(np.log(-np.log(p)))), q)

    def isf(self, q: ArrayLike) -> Any:
        """The value above which the probability is q."""
        return _elementwise(lambda p: self._at(np.log(-np.log(p))), q)

    def rvs(self, size: int | tuple[int, ...] | None = None, *, rng: Seed = None) -> Any:
        """Random values."""
        hazards = generator(rng).standard_exponential(size)
        return _elementwise(lambda hazard: self._at(np.log(hazard)), hazards)

    def _at(self, log_hazard: Array) -> Array:
        return self.family.from_axis(self.family.quantile(log_hazard, self.theta))

    def __repr__(self) -> str:
        params = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        return f"{self.family.name}({params})"


@quiet
def _elementwise(formula: Callable[[Array], Array], x: ArrayLike) -> Any:
    values = np.asarray(x, dtype=float)
    return formula(values.ravel()).reshape(values.shape)[()]


def distribution(family: str | Family, /, **params: float) -> Distribution:
    """Return a distribution with known parameters.

    Examples
    --------
    >>> distribution("weibull", shape=4, scale=300)
    weibull(shape=4, scale=300)
    """
    chosen = get_family(family)
    if set(params) != set(chosen.parameter_names):
        raise DataError(
            f"{chosen.name} takes the parameters {', '.join(chosen.parameter_names)}; "
            f"got {', '.join(params) or 'none'}."
        )
    values = (
        one.working(one.check(params[one.name], f"{chosen.name}'s {one.name}")) for one in chosen.parameters
    )
    return Distribution(chosen, tuple(map(float, values)))
