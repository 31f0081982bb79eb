"""The fit statistics of records that are censored on the left, in intervals, or truncated, for a batch.

The fitted law, given a unit's own truncation, turns the unit's ends into probabilities (u, v]. Spread each
unit evenly over these, and let G be the distribution function of them all. Under the true law the mean of
G(t) is t, however the units were looked at. So with n units,

    KS = sup |G − t|,   CvM = n ∫ (G − t)² dt,   AD = n ∫ (G − t)² / (t·(1 − t)) dt.

Without truncation G is one step of Turnbull's iteration from the fitted law. It needs only a sort, where
the estimate itself would need a search in every replicate. Exact values give the classical statistics.
"""

from functools import reduce

import numpy as np

from sscore.engine.reliability import Law
from sscore.numerics import Array
from sscore.numerics.rows import Points, Rows
from sscore.numerics.terms import Between, Term, Truncated

# A unit with less probability than this counts as a point, since its density would swamp the sums.
_NARROW = 1e-9
_EDGE = 2.0**-53


def residual_distances(law: Law, rows: Rows) -> Array:
    """KS, AD and CvM, ``(3, B)``."""
    knots, jumps, bends = _knots(law, rows)
    widths = np.diff(knots, axis=0)
    rises = np.cumsum(bends, axis=0)[:-1] * widths
    reached = np.cumsum(jumps[:-1] + rises, axis=0)
    # G − t runs straight from ``first`` to ``last`` between two knots.
    last = reached / reached[-1] - knots[1:]
    first = np.where(knots[:-1] > 0, (reached - rises) / reached[-1] - knots[:-1], 0.0)
    largest = np.where(widths > 0, np.maximum(np.abs(first), np.abs(last)), 0.0).max(axis=0)
    weighted = _over_t(knots[:-1], widths, first, last) + _over_t(1 - knots[1:], widths, last, first)
    squares = widths * (first * first + first * last + last * last) / 3
    return np.array([largest, rows.n * weighted.sum(axis=0), rows.n * squares.sum(axis=0)])


def _knots(law: Law, rows: Rows) -> list[Array]:
    """The rising values from 0 to 1 at which n·G jumps or bends, each jump, and each change of slope."""
    terms = [term for term in rows.terms if len(term.counts)]
    (low, counts), (high, _) = (
        reduce(Points.join, (Points(_probability(law, term, side), term.counts) for term in terms))
        for side in (0, 1)
    )
    low, high, counts = np.broadcast_arrays(low, high, counts)
    narrow, middle = ~(high - low > _NARROW), np.clip((low + high) / 2, _EDGE, 1 - _EDGE)
    slopes, zero = np.where(narrow, 0.0, counts / (high - low)), np.zeros_like(low[:1])
    knots = np.concatenate([zero, np.where(narrow, middle, low), np.where(narrow, middle, high), zero + 1])
    jumps = np.concatenate([zero, counts * narrow, np.zeros_like(low), zero])
    order = np.argsort(knots, axis=0, kind="stable")
    bends = np.concatenate([zero, slopes, -slopes, zero])
    return [np.take_along_axis(one, order, axis=0) for one in (knots, jumps, bends)]


def _probability(law: Law, term: Term, side: int) -> Array:
    """F at the lower or the upper end of each unit, given its truncation."""
    family, theta = law
    end = np.broadcast_to(term.bounds[side], term.ends[0].shape)
    if isinstance(term, Truncated):
        below, above = term.ends[-2:]
        between = Between(counts=term.counts).formula
        log_cdf = between(family, (below, end), theta) - between(family, (below, above), theta)
        # Below a threshold that is 0/0.
        log_cdf = np.where(np.isneginf(family.log_cdf(end, theta)), -np.inf, log_cdf)
    else:
        below, above, log_cdf = np.array(-np.inf), np.array(np.inf), family.log_cdf(end, theta)
    return np.where(end <= below, 0.0, np.where(end >= above, 1.0, np.exp(np.minimum(log_cdf, 0.0))))


def _over_t(start: Array, width: Array, first: Array, last: Array) -> Array:
    """∫ d²/t dt over a stretch along which d is straight. On a short one the closed form would cancel."""
    at_zero = first - (last - first) * start / width
    logarithm = np.where(start > 0, at_zero * at_zero * np.log1p(width / start), 0.0)
    closed = logarithm + (last - first) * (at_zero + (first + last) / 2)
    simpson = (
        first * first / start + (first + last) ** 2 / (start + width / 2) + last * last / (start + width)
    )
    return np.where(width > 0, np.where(width < 1e-3 * start, width * simpson / 6, closed), 0.0)
