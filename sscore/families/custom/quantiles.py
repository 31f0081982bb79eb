"""Quantiles of a law whose position, spread and tails are all unknown."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from sscore.families.base import Theta
from sscore.numerics import Array, Real
from sscore.numerics.roots import solve_increasing

#: A point u and parameters -> the log cumulative hazard, and its slope by u.
LogHazard: TypeAlias = Callable[[Array, Theta], tuple[Array, Array]]


def solve_quantiles(curve: LogHazard, log_hazard: Array, theta: Theta, guess: Real) -> Array:
    """The u at which ``curve`` reaches ``log_hazard``, given a guess at the middle of each law."""
    members = np.broadcast(guess, *theta)
    if np.broadcast(log_hazard, *theta).size <= 4 * members.size:
        return _solve(curve, log_hazard, theta, guess, 1.0, 0.0)
    # Two points of each law put the many others within a few Newton steps.
    low, high = _solve(curve, np.reshape([-2.0, 0.0], (2,) + (1,) * members.ndim), theta, guess, 1.0, 0.0)
    spread = np.where(high > low, (high - low) / 2, 1.0)
    return _solve(curve, log_hazard, theta, high, spread, np.maximum(log_hazard, -8.0))


def _solve(
    curve: LogHazard, log_hazard: Array, theta: Theta, middle: Real, spread: Real, start: Real
) -> Array:
    """Solve for z in u = middle + spread·z."""
    arrays = np.broadcast_arrays(log_hazard, middle, spread, start, *theta)
    finite = np.isfinite(arrays[0])
    target, middles, spreads, starts, *flat = (array[finite] for array in arrays)
    # On this scale a doubly exponential tail is a straight line too.
    target = np.arcsinh(target)

    def gap(z: Array, members: Array) -> tuple[Array, Array]:
        reached, slope = curve(middles[members] + spreads[members] * z, [row[members] for row in flat])
        # A formula that overflows has been taken too far from the middle.
        value = np.where(np.isnan(reached), z * np.inf, np.arcsinh(reached) - target[members])
        return value, slope * spreads[members] / np.hypot(1, reached)

    quantiles = np.array(arrays[0], dtype=float)
    quantiles[finite] = middles + spreads * solve_increasing(gap, starts)
    return quantiles
