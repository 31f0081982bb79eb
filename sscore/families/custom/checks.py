"""Whether a function is a CDF, tried on a wide grid of points for many values of the parameters."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

import numpy as np

from sscore.common.errors import DataError
from sscore.families.parameter import Parameter
from sscore.numerics import Array, quiet

#: Points x and natural values of the parameters -> F.
Cdf: TypeAlias = Callable[[Array, Sequence[Array]], Array]

# A formula as it is typed may lose ten digits to cancellation.
_SLACK = 1e-6
_HINT = (
    " If only some values of the parameters are meant, narrow their ranges. The support must not depend on "
    "the parameters."
)


def probes(count: int, size: int, reach: float) -> Array:
    """Working values ``(count, size)`` that fill a cube about the origin evenly, starting near it."""
    steps = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19])[:count, None]
    return reach * (2 * ((0.53 + steps * np.arange(size)) % 1) - 1)


def natural_values(parameters: Sequence[Parameter], theta: Iterable[Array]) -> list[Array]:
    """Turn the working value of each parameter into its own."""
    return [parameter.natural(working) for parameter, working in zip(parameters, theta, strict=True)]


def describe(parameters: Sequence[Parameter], theta: Array) -> str:
    """Name one member of a family."""
    pairs = zip(parameters, theta, strict=True)
    return ", ".join(f"{parameter.name} = {parameter.natural(value):.4g}" for parameter, value in pairs)


@quiet
def require_cdf(cdf: Cdf, axis: Parameter, parameters: Sequence[Parameter]) -> None:
    """Raise a `DataError`, with an example, unless ``cdf`` rises from 0 to 1 over the range of ``axis``."""
    theta = np.hstack([probes(len(parameters), 16, 1.0), probes(len(parameters), 80, 3.0)])
    # Between two finite ends, go close to each.
    theta[[np.isfinite(parameter.upper - parameter.lower) for parameter in parameters], 16:] *= 2
    x, table = _tabulate(cdf, axis, parameters, theta)
    for member, column in enumerate(table.T):
        if fault := _fault(x, column, typical=member == 0):
            hint = _HINT if member or fault.startswith(("is", "has")) else ""
            raise DataError(
                f"This is not a CDF: with {describe(parameters, theta[:, member])}, it {fault}.{hint}"
            )


@quiet
def member_fault(cdf: Cdf, axis: Parameter, parameters: Sequence[Parameter], theta: Array) -> str | None:
    """Why one member, perhaps far from those that `require_cdf` tried, is plainly not a CDF."""
    x, table = _tabulate(cdf, axis, parameters, theta[:, None])
    x, values = _unsettled(x, table[:, 0])
    defined = np.isfinite(values)
    # A fit may lie so far out that the plain formula keeps few digits.
    return _shape_fault(x[defined], values[defined], 1e-3) if defined.any() else None


def _tabulate(
    cdf: Cdf, axis: Parameter, parameters: Sequence[Parameter], theta: Array
) -> tuple[Array, Array]:
    u = np.sinh(np.linspace(-7.2, 7.2, 401))
    x = np.concatenate([[axis.lower], axis.natural(u if axis.logarithmic else np.sinh(u)), [axis.upper]])
    values = cdf(x[:, None], natural_values(parameters, theta))
    return x, np.broadcast_to(np.asarray(values, dtype=float), (len(x), theta.shape[1]))


def _fault(x: Array, values: Array, typical: bool) -> str | None:
    ends = (x[0], x[-1])
    x, values = _unsettled(x, values)
    if len(undefined := x[np.isnan(values)]):
        return f"has no value at x = {undefined[np.argmin(np.abs(np.abs(undefined) - 0.5))]:.4g}"
    if fault := _shape_fault(x, values, _SLACK):
        return fault
    for limit, end, outward in ((0, ends[0], values[::-1]), (1, ends[1], values)):
        # An extreme member may have a tail so heavy that it is still on its way at the largest float.
        if abs(outward[-1] - limit) > _SLACK and (typical or np.ptp(outward[-3:]) < 1e-12):
            return f"tends to {outward[-1]:.7g}, not to {limit}, as x goes to {end:g}"
    return None


def _shape_fault(x: Array, values: Array, slack: float) -> str | None:
    outside = np.flatnonzero(np.abs(values - 0.5) > 0.5 + slack)
    if len(outside):
        place = outside[np.argmin(np.abs(np.abs(values[outside] - 0.5) - 0.7))]
        return f"is {values[place]:.7g} at x = {x[place]:.4g}, and a probability lies between 0 and 1"
    if (np.maximum.accumulate(values) - values).max() > slack:
        place = int(np.argmin(np.diff(values)))
        hint = " (if this is the survival function S, give 1 - S)" if values[0] > 0.99 else ""
        return f"falls from {values[place]:.7g} to {values[place + 1]:.7g} after x = {x[place]:.4g}{hint}"
    return None


def _unsettled(x: Array, values: Array) -> tuple[Array, Array]:
    """Leave out the ends: once it has settled at 0 or 1, a formula is free to overflow."""
    middle = len(x) // 2
    kept = slice(middle - _run(values[middle::-1], 0.0), middle + _run(values[middle:], 1.0) + 1)
    return x[kept], values[kept]


def _run(outward: Array, limit: float) -> int:
    """How far to go along values before they stay at ``limit``, or else overflow at the very end."""
    settled = np.abs(outward - limit) < _SLACK
    twice = np.flatnonzero(settled[:-1] & settled[1:])
    if len(twice):
        return int(twice[0])
    defined = np.flatnonzero(~np.isnan(outward))
    return int(defined[-1]) if len(defined) and defined[-1] > 0.6 * len(outward) else len(outward) - 1
