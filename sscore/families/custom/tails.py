"""A far tail as the integral of the density, for a CDF that cancels there.

1 − F keeps no digits once it is below 1e-16, but the density is usually a product and keeps them all.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from sscore.families.base import Theta
from sscore.numerics import Array, Real, jets
from sscore.numerics.batches import chunks
from sscore.numerics.jets import Jet, value_of
from sscore.numerics.logspace import log_sum_exp

#: The log density of u, the point on the whole real line.
LogDensity: TypeAlias = Callable[[Real, Theta], Real]

# Down to here, a difference from 1 still has ten digits.
_FAR = np.log(1e-6)
# Such a difference is off by less than this, so an integral that is further from it has missed something.
_ROUNDING = 1e-11
# The exp-sinh rule on (0, ∞), which suits any decay from a power law to a double exponential.
_GRID = np.arange(-28, 29)[:, None] / 8
_NODES = np.exp(np.pi / 2 * np.sinh(_GRID))
_LOG_WEIGHTS = np.log(_NODES * np.pi / 2 * np.cosh(_GRID) / 8)


def integrate_tail(log_density: LogDensity, u: Real, theta: Theta, upper: bool, stretch: float = 1.0) -> Real:
    """The log probability beyond points ``(n,)`` that lie far out. ``stretch`` only moves the nodes."""
    sign = 1.0 if upper else -1.0
    length = stretch * _decay_length(log_density, value_of(u), [value_of(row) for row in theta], sign)
    terms = log_density(u + sign * length * _NODES, theta) + (_LOG_WEIGHTS + np.log(length))
    # The outer nodes are so far out that formulas overflow there.
    values = np.where(value_of(terms) < np.inf, value_of(terms), -np.inf)
    total = log_sum_exp(values)
    if not isinstance(terms, Jet):
        return total
    shares = np.exp(jets.where(values - total > -60, terms - total, -np.inf))
    return np.log(shares.map(lambda term: term.sum(axis=0))) + total


def _decay_length(log_density: LogDensity, u: Array, theta: Theta, sign: float) -> Array:
    """Roughly the distance over which the density falls to 1/e of itself, in any unit."""
    level = log_density(u, theta) - 1
    log_length = np.zeros(len(u))
    for step in 256 / 2.0 ** np.arange(11):
        reached = log_density(u + sign * np.exp(log_length), theta)
        log_length += np.where((reached > level) & (reached < np.inf), step, -step)
    return np.exp(log_length)


def mend_tail(direct: Real, log_density: LogDensity, u: Real, theta: Theta, upper: bool) -> Real:
    """Return the log tail probability ``direct``, with its far values replaced by integrals."""
    shape = np.shape(value_of(direct))
    far = np.flatnonzero(value_of(direct) < _FAR)
    if not len(far):
        return direct
    mended = jets.linear(lambda term: np.array(np.broadcast_to(term, shape), order="C"), direct)
    for part in chunks(len(far), len(_NODES)):
        places = far[part]
        point, *own = (_gather(quantity, shape, places) for quantity in (u, *theta))
        integral, before = integrate_tail(log_density, point, own, upper), _gather(direct, shape, places)
        trusted = np.abs(np.exp(value_of(integral)) - np.exp(value_of(before))) < _ROUNDING
        _scatter(mended, places, jets.where(trusted, integral, before))
    return mended


def _gather(quantity: Real, shape: tuple[int, ...], places: Array) -> Real:
    return jets.linear(lambda term: np.broadcast_to(term, shape).flat[places], quantity)


def _scatter(whole: Real, places: Array, part: Real) -> None:
    value_of(whole).flat[places] = value_of(part)
    if isinstance(whole, Jet):
        for old, new in ((whole.first, part.first), (whole.second, part.second)):
            for key, term in new.items():
                old.setdefault(key, np.zeros(whole.value.shape)).flat[places] = term
