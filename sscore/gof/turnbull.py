"""Turnbull's estimate: the maximum-likelihood law, with no family, of censored and truncated records.

All of its mass lies in the innermost intervals, or *cells*. With H the cumulative hazard at the cells'
edges and g(x) = log(1 − e^−x), a unit in cells i to j that could be seen in cells p to q adds

    −(H_i − H_p) + g(H_j − H_i) − g(H_q − H_p).

That is concave unless units are truncated on both sides. It is climbed by turns with a step of EM, which
suits exact values, and one of the iterative convex minorant, which suits wide intervals. Both take time in
proportion to the rows.
"""

from typing import NamedTuple

import numpy as np
from scipy import linalg, optimize

from sscore.censoring import Records
from sscore.numerics import Array, quiet
from sscore.numerics.logspace import log1mexp

_TOLERANCE = 1e-9
_MOST_ITERATIONS = 2000
#: Overlapping records need the inverse of a matrix with a row for each step.
MOST_STEPS_WITH_ERRORS = 2000


class Turnbull(NamedTuple):
    """The steps of the estimate: it falls to ``survival`` somewhere in (``start``, ``value``]."""

    start: Array
    value: Array
    survival: Array
    se: Array
    converged: bool


@quiet
def turnbull(records: Records) -> Turnbull:
    """The estimate, given a value between the lowest truncation from below and the highest from above."""
    start, value, places = _cells(records)
    size = len(value)
    # Truncation from above alone is truncation from below, seen from the other end.
    mirrored = not places[2].any() and (places[3] < size).any()
    problem = _Problem(size, size - places[[1, 0, 3, 2]] if mirrored else places, records.counts * 1.0)
    hazards, converged = problem.solve()
    beyond = np.exp(-_cumulative(np.where(problem.certain, np.inf, hazards)))
    se = np.where(beyond > 0, beyond * np.sqrt(problem.variances(hazards)), 0.0)
    survival, se = (1 - beyond[::-1], se[::-1]) if mirrored else (beyond, se)
    steps = (np.diff(survival) < 0) & np.isfinite(value)
    return Turnbull(start[steps], value[steps], survival[1:][steps], se[1:][steps], converged)


def _cells(records: Records) -> tuple[Array, Array, Array]:
    """The ends of each cell, and the edges (i, j, p, q) of each row and of its truncation.

    Mass gains by moving right past a lower end or a truncation from above, and left past the other two.
    """
    lower, upper, _, below, above = records
    ends = np.array([np.maximum(lower, below), np.minimum(upper, above), below, above])
    values, ranks = np.unique(ends, return_inverse=True)
    # Each value has a place just before it and one just after. A truncation includes its ends.
    keys = 2 * ranks.reshape(ends.shape) + 1
    keys[0] -= lower == upper
    keys[2] -= 1
    opens, closes = (
        np.bincount(keys[rows].ravel(), minlength=2 * len(values)) > 0 for rows in ([0, 3], [1, 2])
    )
    marks = np.flatnonzero(opens | closes)
    held = _covering(2 * len(values), keys[0], keys[1], np.ones(len(lower))) > 0
    inner = opens[marks[:-1]] & closes[marks[1:]] & held[marks[:-1]]
    first, last = marks[:-1][inner], marks[1:][inner]
    return values[first // 2], values[last // 2], np.searchsorted(first, keys)


def _cumulative(hazards: Array) -> Array:
    return np.append(0.0, np.cumsum(hazards))


def _covering(size: int, first: Array, last: Array, weights: Array) -> Array:
    """For each cell, the total weight of the runs from edge ``first`` to edge ``last`` that hold it."""
    return np.cumsum(np.bincount(first, weights, size + 1) - np.bincount(last, weights, size + 1))[:-1]


class _Runs(NamedTuple):
    """Terms counts·g(H_last − H_first)."""

    first: Array
    last: Array
    counts: Array

    def rises(self, cumulative: Array) -> Array:
        return cumulative[self.last] - cumulative[self.first]

    def slopes(self, cumulative: Array) -> Array:
        """The derivative by each cell's hazard."""
        odds = self.counts / np.expm1(self.rises(cumulative))
        return _covering(len(cumulative) - 1, self.first, self.last, odds)

    def curvatures(self, cumulative: Array) -> Array:
        """Minus each term's second derivative."""
        return self.counts / (2 * np.sinh(self.rises(cumulative) / 2)) ** 2


class _Problem:
    """The log-likelihood as a function of each cell's hazard."""

    def __init__(self, size: int, places: Array, counts: Array) -> None:
        i, j, p, q = places
        self.size, self.survivors = size, _covering(size, p, i, counts)
        #: The cells whose hazard is infinite, since nothing speaks against it. They are held at zero here.
        self.certain = (self.survivors == 0) & (_covering(size, j, q, counts * (q < size)) == 0)
        self.certain[-1] = True
        passed = _cumulative(self.certain)

        def runs(first: Array, last: Array) -> _Runs:
            # A unit that fills its whole truncation says nothing.
            uncertain = (passed[first] == passed[last]) & ((i > p) | (j < q))
            pairs, owners = np.unique((first * (size + 1) + last)[uncertain], return_inverse=True)
            return _Runs(*np.divmod(pairs, size + 1), np.bincount(owners, counts[uncertain]))

        self.seen, self.windows = runs(i, j), runs(p, q)
        self.failing = _covering(size, *self.seen)

    def loglike(self, hazards: Array) -> float:
        cumulative = _cumulative(hazards)
        seen, windows = (one.counts @ log1mexp(-one.rises(cumulative)) for one in (self.seen, self.windows))
        return seen - windows - self.survivors @ hazards

    def _pulls(self, hazards: Array) -> tuple[Array, Array]:
        """The two parts of the gradient: that which raises each hazard, and that which lowers it."""
        cumulative = _cumulative(hazards)
        return self.seen.slopes(cumulative), self.survivors + self.windows.slopes(cumulative)

    def solve(self) -> tuple[Array, bool]:
        """The hazards at the maximum, and whether it was reached."""
        first, last, counts = self.seen
        shares = _covering(self.size, first, last, counts / (last - first))
        hazards = np.where(self.failing > 0, shares / (self.survivors + self.failing), 0.0)
        for _ in range(_MOST_ITERATIONS if len(counts) else 0):
            up, down = self._pulls(hazards)
            ratios = np.where(self.failing > 0, (up + self.failing) / (down + self.failing), 0.0)
            before, hazards = hazards, self._minorant_step(hazards * ratios)
            change = np.exp(-_cumulative(hazards)) - np.exp(-_cumulative(before))
            if np.abs(change).max() < _TOLERANCE:
                # EM only ever approaches zero.
                return np.where((hazards < 1e3 * _TOLERANCE) & (ratios < 1 - 1e-6), 0.0, hazards), True
        return hazards, not len(counts)

    def _minorant_step(self, hazards: Array) -> Array:
        """Newton's step in H with the diagonal of the Hessian, kept rising, and halved until it gains."""
        free, cumulative = self.failing > 0, _cumulative(hazards)
        gradient = -np.diff(np.subtract(*self._pulls(hazards))[free], append=0.0)
        edges, curvatures = np.append(0, np.cumsum(free)), self.seen.curvatures(cumulative)
        weights = 1e-6 + sum(np.bincount(edges[end], curvatures, edges[-1] + 1)[1:] for end in self.seen[:2])
        target = optimize.isotonic_regression(cumulative[1:][free] + gradient / weights, weights=weights).x
        trial, height = np.zeros(self.size), self.loglike(hazards)
        trial[free] = np.diff(np.maximum(target, 0.0), prepend=0.0)
        for _ in range(8):
            if height < self.loglike(trial) < np.inf:
                return trial
            trial = (trial + hazards) / 2
        return hazards

    def variances(self, hazards: Array) -> Array:
        """Of H at each edge, from the observed information of the cells that have mass; NaN if too many."""
        edges, cumulative = np.append(0, np.cumsum(hazards > 0)), _cumulative(hazards)
        first, last = (edges[np.append(self.seen[end], self.windows[end])] for end in (0, 1))
        weights = np.append(self.seen.curvatures(cumulative), -self.windows.curvatures(cumulative))
        size = edges[-1] + 1
        if (last - first == 1).all():
            # The hazards are independent, and this is Greenwood's formula.
            return _cumulative(1 / np.bincount(first, weights, size - 1))[edges]
        if size > MOST_STEPS_WITH_ERRORS:
            return np.where(edges > 0, np.nan, 0.0)
        links = np.bincount(first * size + last, weights, size * size).reshape(size, size)
        information = np.diag(links.sum(axis=0) + links.sum(axis=1)) - links - links.T
        try:
            covariance = linalg.cho_solve(linalg.cho_factor(information[1:, 1:]), np.eye(size - 1))
        except linalg.LinAlgError:
            return np.where(edges > 0, np.nan, 0.0)
        return np.append(0.0, np.diag(covariance))[edges]
