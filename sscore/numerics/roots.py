"""Batched inversion of an increasing function."""

from collections.abc import Callable

import numpy as np

from sscore.numerics import Array


def solve_increasing(
    function: Callable[[Array, Array], tuple[Array, Array]],
    start: Array,
    tolerance: float = 1e-9,
    max_iterations: int = 200,
) -> Array:
    """Find where each member's increasing function is zero, by Newton steps kept inside a bracket.

    Parameters
    ----------
    function : callable
        Points and the members they belong to -> value and slope there.
    start : ndarray, shape (B,)
    tolerance : float
        A member stops, after one more step, when its value is this close to zero.
    """
    roots = np.array(start, dtype=float)
    members = np.arange(len(roots))
    point, low, high = roots.copy(), np.full(len(roots), -np.inf), np.full(len(roots), np.inf)
    reach = np.ones(len(roots))
    for _ in range(max_iterations):
        value, slope = function(point, members)
        low, high = np.where(value < 0, point, low), np.where(value > 0, point, high)
        newton = point - value / slope
        bracketed = np.isfinite(high - low)
        inside = (newton >= low) & (newton <= high) & np.isfinite(newton + slope)
        # In a bracket, a step that fails to halve the last one is crawling; outside, a long one is wild.
        trusted = inside & (np.abs(newton - point) <= np.where(bracketed, reach / 2, 4 * reach))
        close = np.abs(value) <= tolerance
        fallback = np.where(bracketed, (low + high) / 2, point - np.sign(value) * 4 * reach)
        moved = np.where(trusted | (close & inside), newton, np.where(close, point, fallback))
        reach = np.where(bracketed, np.abs(moved - point), np.maximum(reach, np.abs(moved - point)))
        roots[members] = moved
        going = ~close & (np.abs(moved - point) > 1e-3 * tolerance) & np.isfinite(moved)
        if not going.any():
            break
        members, point, low, high, reach = (part[going] for part in (members, moved, low, high, reach))
    return roots
