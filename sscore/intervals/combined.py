"""Confidence distributions that are put together from others."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from sscore.engine.batch import Batch
from sscore.intervals.base import Confidence, Limits, Method
from sscore.numerics import Array


def with_errors(limits: Limits) -> Array:
    """The limits and their Monte Carlo errors as one array, ``(2, Q, B)``."""
    return np.array(np.broadcast_arrays(limits.values, 0.0 if limits.error is None else limits.error))


class Spliced(Confidence):
    """The lower half of one law and the upper half of another. Each is prepared only if it is needed."""

    def __init__(self, lower: Callable[[], Confidence], upper: Callable[[], Confidence]) -> None:
        self.lower, self.upper = cache(lower), cache(upper)

    def limits(self, probabilities: Array) -> Limits:
        low = probabilities <= 0.5
        halves = [
            with_errors(law().limits(probabilities[own]))
            for law, own in ((self.lower, low), (self.upper, ~low))
            if own.any()
        ]
        rank = np.argsort(np.argsort(~low, kind="stable"))
        return Limits(*np.concatenate(halves, axis=1)[:, rank])

    def probability(self, values: Array) -> Array:
        below = self.lower().probability(values)
        if not (below > 0.5).any():
            return below
        return np.where(below > 0.5, np.maximum(self.upper().probability(values), 0.5), below)

    def behind(self, probability: float) -> Confidence:
        return (self.lower if probability <= 0.5 else self.upper)().behind(probability)


def replicate_counts(size: int, groups: Iterable[tuple[Array, Confidence]]) -> tuple[int, Array | None]:
    """The draws of some laws of a batch's data sets, and the most that failed for each data set."""
    draws, failed = 0, np.zeros(size, dtype=int)
    for members, law in groups:
        if law.failed is not None:
            draws, failed[members] = max(draws, law.draws), np.maximum(failed[members], law.failed)
    return draws, failed if draws else None


class ByMember(Confidence):
    """A law for each group of a batch's data sets. Those in no group have none."""

    def __init__(self, size: int, groups: Sequence[tuple[Array, Confidence]]) -> None:
        self.size, self.groups = size, groups
        self.draws, self.failed = replicate_counts(size, groups)

    def limits(self, probabilities: Array) -> Limits:
        every = np.full((2, len(probabilities), self.size), np.nan)
        for members, law in self.groups:
            every[..., members] = with_errors(law.limits(probabilities))
        return Limits(*every)

    def probability(self, values: Array) -> Array:
        pvalues = np.full(self.size, np.nan)
        for members, law in self.groups:
            pvalues[members] = law.probability(values[members])
        return pvalues

    def behind(self, probability: float) -> Confidence:
        return self.groups[0][1].behind(probability) if self.groups else self


def by_method(
    batch: Batch, choices: Iterable[tuple[Array, Method]], prepare: Callable[[Method, Batch], Confidence]
) -> Confidence:
    """Apply each method to those of its data sets, ``(B,)`` flags, for which it can have an answer."""
    groups = []
    for chosen, method in choices:
        members = np.flatnonzero(chosen & (batch.fit.usable | (batch.lacks_maximum & (not method.needs_fit))))
        if len(members) == batch.size:
            return prepare(method, batch)
        if len(members):
            groups.append((members, prepare(method, batch.take(members))))
    return ByMember(batch.size, groups)


def most_cautious(limits: Array, probabilities: Array) -> Array:
    """Which of several laws' limits ``(laws, Q, B)`` is farthest out, ``(Q, B)``. A NaN wins."""
    return np.where(probabilities[:, None] <= 0.5, limits, -limits).argmin(axis=0)


def most_cautious_probability(largest: Array, smallest: Array) -> Array:
    """The distribution function that goes with `most_cautious`, from the extremes of the laws' own."""
    return np.where(largest <= 0.5, largest, np.maximum(smallest, np.nextafter(0.5, 1)))
