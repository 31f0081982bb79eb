"""A family from a continuous distribution of SciPy."""

from collections.abc import Hashable
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import stats

from sscore.common.errors import DataError
from sscore.families.custom.checks import probes
from sscore.families.custom.ranges import POSITIVE, REAL_LINE, Range
from sscore.families.custom.subclass import CustomFamily
from sscore.families.parameter import Parameter
from sscore.numerics import Array


class SciPyFamily(CustomFamily):
    """What `Family.from_scipy` returns. ``scipy_name`` rebuilds it."""

    def __init__(self, distribution: Any) -> None:
        law = getattr(stats, distribution, None) if isinstance(distribution, str) else distribution
        if not isinstance(law, stats.rv_continuous):
            raise DataError(
                "from_scipy takes a continuous distribution of scipy.stats, or its name, without values for "
                f"its parameters: scipy.stats.fisk or 'fisk'. Got {distribution!r:.80}."
            )
        self._law, self.scipy_name = law, str(law.name)
        self.name, self.formula = f"scipy.{self.scipy_name}", f"scipy.stats.{self.scipy_name}.cdf"
        shapes = _shape_ranges(law)
        self.support = _support(law, shapes)
        # Only what leaves the support where it is can be estimated in the regular way.
        self.params = dict(shapes)
        if self.support == REAL_LINE:
            self.params["loc"] = REAL_LINE
        if self.support in (REAL_LINE, POSITIVE, (-np.inf, 0.0)):
            self.params["scale"] = POSITIVE
        if not self.params:
            raise DataError(f"{self.name} has no parameter that leaves its support where it is.")
        super().__init__()

    def _named(self, params: tuple[Array, ...]) -> dict[str, Array]:
        return dict(zip(self.params, params, strict=True))

    def cdf(self, x: Array, *params: Any) -> Array:
        return self._law.cdf(x, **self._named(params))

    def pdf(self, x: Array, *params: Any) -> Array:
        return self._law.pdf(x, **self._named(params))

    def logpdf(self, x: Array, *params: Any) -> Array:
        return self._law.logpdf(x, **self._named(params))

    # SciPy's logcdf and logsf solve for the median at each point, unless a distribution has its own.
    def logcdf(self, x: Array, *params: Any) -> Array:
        return np.log(self._law.cdf(x, **self._named(params)))

    def logsf(self, x: Array, *params: Any) -> Array:
        return np.log(np.maximum(self._law.sf(x, **self._named(params)), 0.0))

    def _identity(self) -> Hashable:
        return self.scipy_name if is_stock(self._law) else super()._identity()

    def __getstate__(self) -> dict[str, Any]:
        # SciPy's own distributions are stored by name, which holds in any version of it.
        return {"_law": self.scipy_name if self._law is getattr(stats, self.scipy_name, None) else self._law}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(_declared(state["_law"])))


# A worker process unpickles the same family for every job.
_declared = lru_cache(maxsize=32)(SciPyFamily)


def is_stock(law: Any) -> bool:
    """Whether a distribution is of the class that SciPy itself has under its name."""
    return type(getattr(stats, str(law.name), None)) is type(law)


def shape_names(law: Any) -> list[str]:
    """The names of a distribution's parameters, other than ``loc`` and ``scale``."""
    return (law.shapes or "").replace(",", " ").split()


def _shape_ranges(law: Any) -> dict[str, Range]:
    """SciPy has no public list of ranges. Without its private one, shapes are taken to be positive."""
    listed = {info.name: info for info in getattr(law, "_shape_info", list)()}
    ranges = dict.fromkeys(shape_names(law), POSITIVE)
    for name in listed.keys() & ranges.keys():
        if listed[name].integrality:
            raise DataError(f"scipy.{law.name} has a whole-number parameter, {name}, which cannot be fitted.")
        # An open end is listed as the next float inside it.
        lower, upper = (
            np.sign(end) * np.inf if abs(end) > 1e300 else round(end, 12) for end in listed[name].domain
        )
        ranges[name] = (float(lower), float(upper))
    return ranges


def _support(law: Any, shapes: dict[str, Range]) -> Range:
    tried = zip(shapes.items(), probes(len(shapes), 16, 2.0), strict=True)
    ends = law.support(*(Parameter(name, "shape", *limits).natural(row) for (name, limits), row in tried))
    lower, upper = (np.unique(end) for end in ends)
    if len(lower) > 1 or len(upper) > 1 or np.isnan(lower[0]):
        raise DataError(
            f"The support of scipy.{law.name} depends on its shape parameters, so the usual intervals do not "
            "hold for it."
        )
    return float(lower[0]), float(upper[0])
