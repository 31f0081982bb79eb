"""Limits for a quantile that need no family: the counting limits, read along the loads."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from sscore.intervals.base import Confidence, Limits
from sscore.intervals.combined import most_cautious_probability
from sscore.numerics import Array, quiet
from sscore.numerics.points import Points
from sscore.numerics.rows import Rows


def units_needed(failure_probability: float, alpha: float) -> int:
    """The units that show a failure probability if none fails: the least n with (1 − p)ⁿ ≤ alpha."""
    return math.ceil(math.log(alpha) / math.log1p(-failure_probability) - 1e-9)


class OrderStatistics(Confidence):
    """The ``p`` quantile is above the j-th lowest of n values unless fewer than j fall below it.

    That has the chance P(Binomial(n, p) < j). A unit counts at its lower end for a lower limit, and at its
    upper end for an upper one. ``natural`` turns the rows' values into the data's own.
    """

    @quiet
    def __init__(self, rows: Rows, p: float, natural: Callable[[Array], Array] = np.asarray) -> None:
        self.p, self.n, self.open_end = p, rows.n, natural(np.array(-np.inf))
        self.lower, self.upper = (_cumulated(natural(values), counts) for values, counts in rows.bounds())

    def _at_most(self, count: Array) -> Array:
        """P(Binomial(n, p) ≤ count)."""
        inside = special.betaincc(np.maximum(count, 0) + 1, np.maximum(self.n - count, 1), self.p)
        return np.where(count < 0, 0.0, np.where(count >= self.n, 1.0, inside))

    def limits(self, probabilities: Array) -> Limits:
        limits = []
        for probability in probabilities:
            values, cumulative = self.lower if probability <= 0.5 else self.upper
            before = np.vstack([np.zeros_like(cumulative[:1]), cumulative[:-1]])
            if probability <= 0.5:
                shown = (self._at_most(before) <= probability * (1 + 1e-9)) & (cumulative > before)
                limits.append(np.where(shown, values, self.open_end).max(axis=0))
            else:
                limits.append(
                    np.where(self._at_most(cumulative - 1) >= probability, values, np.inf).min(axis=0)
                )
        return Limits(np.array(limits))

    def probability(self, values: Array) -> Array:
        not_held = np.where(self.lower.values < values, self.lower.counts, 0.0).max(axis=0)
        broken = np.where(self.upper.values <= values, self.upper.counts, 0.0).max(axis=0)
        return most_cautious_probability(self._at_most(not_held), self._at_most(broken - 1))


def _cumulated(values: Array, counts: Array) -> Points:
    """The values in rising order, each with the number of units up to it."""
    (values, counts), _ = Points(*np.broadcast_arrays(values, counts)).in_order()
    return Points(values, counts.cumsum(axis=0))
