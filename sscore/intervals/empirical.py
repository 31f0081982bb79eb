"""A confidence distribution given by simulated draws."""

import numpy as np

from sscore.intervals.base import Confidence, Limits
from sscore.numerics import Array, quiet


class Empirical(Confidence):
    """Limits are order statistics, at rank p·(D + 1) rounded outward, so that few draws err safe.

    Takes ownership of ``values`` ``(B, D)``, in which NaN marks a failed replicate.
    """

    failed: Array

    def __init__(self, values: Array, *, are_replicates: bool = False) -> None:
        values.sort(axis=1)
        self.values = values
        self.draws = values.shape[1]
        self.failed = np.zeros(len(values), dtype=int)
        if np.isnan(values[:, -1]).any():
            self.failed = np.isnan(values).sum(axis=1)
        self.valid = self.draws - self.failed
        if are_replicates:
            self.replicates = values

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        tail = np.minimum(probabilities, 1 - probabilities)[:, None]
        depth = np.floor(tail * (self.valid + 1) + 1e-9).astype(int)
        rank = np.where(probabilities[:, None] <= 0.5, depth, self.valid + 1 - depth)
        # A rank is binomial; one standard deviation of it either way spans two standard errors.
        spread = np.ceil(np.sqrt(self.valid * tail * (1 - tail))).astype(int)
        above, below = self._at(rank + spread), self._at(rank - spread)
        error = np.where(above == below, 0.0, (above - below) / 2)
        beyond = np.where(probabilities[:, None] <= 0.5, -np.inf, np.inf)
        return Limits(np.where((depth == 0) & (self.valid > 0), beyond, self._at(rank)), error)

    def _at(self, rank: Array) -> Array:
        return self.values[np.arange(len(self.values)), np.clip(rank, 1, np.maximum(self.valid, 1)) - 1]

    def probability(self, values: Array) -> Array:
        below = (self.values <= values[:, None]).sum(axis=1)
        share = (below + (below < self.valid / 2)) / (self.valid + 1)
        return np.where(np.isnan(values) | (self.valid == 0), np.nan, share)
