"""Batches of values, each with the number of units that it stands for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sscore.numerics import Array, Real
from sscore.numerics.batches import CHUNK_ELEMENTS, take


class Points(NamedTuple):
    """Values ``(K, B)`` and how many units each stands for, ``(K, B)`` or ``(K, 1)``.

    Data sets of unequal length are padded with a count of zero. Padding repeats a value that the
    data set could hold, so that every formula is finite there.
    """

    values: Array
    counts: Array

    @property
    def total(self) -> Array:
        """The number of units in each data set."""
        return self.counts.sum(axis=0)

    def sum(self, terms: Real) -> Array:
        """Return Σ count·term over the points of each data set."""
        if getattr(terms, "ndim", 0) < 2:
            return self.total * terms
        return np.einsum("kb,kb->b", self.counts, terms)

    def largest(self) -> Array:
        """The largest counted value of each data set, or −∞."""
        return self._counted(-np.inf).max(axis=0, initial=-np.inf)

    def smallest(self) -> Array:
        """The smallest counted value of each data set, or +∞."""
        return self._counted(np.inf).min(axis=0, initial=np.inf)

    def _counted(self, padding: float) -> Array:
        return self.values if self.counts.all() else np.where(self.counts > 0, self.values, padding)

    def take(self, index: Array | slice) -> Points:
        """Select data sets."""
        return Points(take(self.values, index), take(self.counts, index))

    def in_order(self) -> tuple[Points, Array]:
        """The points of each data set in rising order, ties as they stand, and the place that each had."""
        order = np.argsort(self.values, axis=0, kind="stable")
        return Points(*(np.take_along_axis(one, order, axis=0) for one in self)), order

    def join(self, other: Points) -> Points:
        """Pool two sets of points, data set by data set."""
        return Points(_stack(self.values, other.values), _stack(self.counts, other.counts))

    def pieces(self) -> Iterator[Points]:
        """Cut a very long sample into runs that fit in cache; an empty one yields nothing."""
        length = CHUNK_ELEMENTS // 8
        for start in range(0, len(self.values), length):
            yield Points(self.values[start : start + length], self.counts[start : start + length])


def _stack(top: Array, bottom: Array) -> Array:
    if not (len(top) and len(bottom)):
        return top if len(top) else bottom
    if top.shape[1] != bottom.shape[1]:
        size = max(top.shape[1], bottom.shape[1])
        top, bottom = (np.broadcast_to(part, (len(part), size)) for part in (top, bottom))
    return np.concatenate([top, bottom])
