"""A safeguarded Newton maximiser that works on a whole batch of problems at once."""

from collections.abc import Callable
from enum import IntEnum
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from sscore.numerics import Array
from sscore.numerics.linalg import solve_positive

#: Points ``(p, n)`` and the members they belong to -> value, gradient and Hessian there.
Objective: TypeAlias = Callable[[Array, Array | slice], tuple[Array, Array, Array]]

_MAX_ITERATIONS = 300
_FIRST_RADIUS = 2.0
# A gain this small is within the noise of the value, so the step is taken on trust.
_TRUSTED_GAIN = 1e-7
_MAX_IDLE = 12
_REVIEW_EVERY = 25


class Ending(IntEnum):
    """How the search ended for one member."""

    MAXIMUM = 0
    #: The value has levelled off, but the point keeps moving toward infinity.
    DRIFTING = 1
    ABANDONED = 2
    STUCK = 3


class Search(NamedTuple):
    """The end of a search. ``travel`` is how far the point has gone since the value last rose by much."""

    point: Array
    value: Array
    hessian: Array
    travel: Array
    ending: Array


class Coordinates:
    """The coordinates in which steps are straight. In this base class they are the problem's own."""

    def information(self, point: Array, gradient: Array, hessian: Array) -> Array:
        """Minus the second derivative of the value along the paths that `advance` takes."""
        return -hessian

    def advance(self, point: Array, step: Array) -> Array:
        """Take a step that starts out in the direction ``step``."""
        return point + step


def maximize(
    objective: Objective,
    start: Array,
    *,
    logarithmic: Array,
    coordinates: Coordinates | None = None,
    hopeless: Callable[[Array, Array | slice], Array] | None = None,
    tolerance: float = 1e-9,
) -> Search:
    """Maximise each member's objective.

    Steps are limited by a trust radius and shortened until the value rises. Every test is on the
    value or on a logarithm, so the search does not depend on the units of the coordinates.

    Parameters
    ----------
    start : ndarray, shape (p, B)
    logarithmic : ndarray of bool, shape (p,)
        The coordinates that are logarithms. Only they have a trust radius, and only they can drift.
    coordinates : Coordinates, optional
        Lets the steps follow a curved ridge.
    hopeless : callable, optional
        Marks points from which the search should be abandoned.
    tolerance : float
        The search stops when a full step would gain less than this.
    """
    count, size = start.shape
    coordinates = coordinates or Coordinates()
    final_stride = min(0.05, 30 * np.sqrt(tolerance))
    result = Search(
        start.copy(),
        np.full(size, np.nan),
        np.full((count, count, size), np.nan),
        np.zeros((count, size)),
        np.full(size, Ending.STUCK, dtype=np.int8),
    )
    members: Array | slice = slice(None)
    point, landmark, reviewed = start, start, np.full(size, -np.inf)
    value, gradient, hessian = objective(point, members)
    radius, length, idle = np.full(size, _FIRST_RADIUS), np.ones(size), np.zeros(size, dtype=int)

    for iteration in range(_MAX_ITERATIONS + 1):
        step, definite = solve_positive(coordinates.information(point, gradient, hessian), gradient)
        gain = (gradient * step).sum(axis=0)
        stride = np.abs(step[logarithmic]).max(axis=0, initial=0.0)

        level = definite & (gain < tolerance)
        stalled = idle >= _MAX_IDLE
        crawling = np.zeros_like(stalled)
        if iteration % _REVIEW_EVERY == 0:
            # Along a ridge that the coordinates do not straighten, the gains shrink without ever vanishing.
            crawling = (value - reviewed[members] < 100 * tolerance) & (idle < 4) & (gain < 1e-3)
            reviewed[members] = value
        settled = (level & (stride < final_stride)) | (stalled & definite & (gain < 1e-6) & (stride < 0.05))
        drifting = (level & (stride > 0.2)) | (stalled & (gain < 1e-6)) | crawling
        abandoned = hopeless(point, members) if hopeless is not None and iteration else False
        done = settled | drifting | abandoned | stalled | ~np.isfinite(value + gain)
        if iteration == _MAX_ITERATIONS:
            done[:] = True
        if done.any():
            ending = np.where(abandoned, Ending.ABANDONED, Ending.STUCK)
            ending = np.where(settled, Ending.MAXIMUM, np.where(drifting, Ending.DRIFTING, ending))
            ending[~np.isfinite(value)] = Ending.STUCK
            # The last step squares the error, and needs no further evaluation.
            final = np.where(settled, coordinates.advance(point, step), point)
            travel = point - landmark + step / np.maximum(stride, 1)
            reached = Search(final, np.where(settled, value + gain / 2, value), hessian, travel, ending)
            if isinstance(members, slice):
                if done.all():
                    return reached
                members = np.arange(size)
            for whole, part in zip(result, reached, strict=True):
                whole[..., members[done]] = part[..., done]
            if done.all():
                break
            keep = partial(np.compress, ~done, axis=-1)
            members, point, landmark, value = map(keep, (members, point, landmark, value))
            gradient, hessian, step, gain, stride = map(keep, (gradient, hessian, step, gain, stride))
            radius, length, idle = map(keep, (radius, length, idle))

        fraction = length * np.minimum(1, radius / stride)
        trial = coordinates.advance(point, fraction * step)
        new_value, new_gradient, new_hessian = objective(trial, members)
        rise = new_value - value
        noise = _TRUSTED_GAIN + 1e-13 * np.abs(value)
        accepted = (rise > 1e-4 * fraction * gain) | ((gain < noise) & (rise > -noise))
        accepted &= np.isfinite(new_value + new_hessian.sum(axis=(0, 1)))
        radius = np.where(accepted & (length == 1) & (stride > radius), 2 * radius, radius)
        length = np.where(accepted, np.minimum(1, 3 * length), length / 4)
        idle = np.where(accepted & (rise > 0.01 * tolerance), 0, idle + 1)
        landmark = np.where(accepted & (rise > 1e4 * tolerance), trial, landmark)
        if accepted.all():
            point, value, gradient, hessian = trial, new_value, new_gradient, new_hessian
        else:
            point, value = np.where(accepted, trial, point), np.where(accepted, new_value, value)
            gradient = np.where(accepted, new_gradient, gradient)
            hessian = np.where(accepted, new_hessian, hessian)
    return result
