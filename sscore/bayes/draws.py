"""What every sampling method returns."""

from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np

from sscore.numerics import Array


class Rule(NamedTuple):
    """A quadrature rule for some parameters: ``theta`` ``(p, B, M)``, ``weights`` ``(B, M)``."""

    slots: list[int]
    theta: Array
    weights: Array

    def padded(self, members: Array, size: int) -> Self:
        """Place the rule's data sets among ``size``, with NaN for the others."""
        theta = np.full((len(self.slots), size, self.weights.shape[1]), np.nan)
        weights = np.full(theta.shape[1:], np.nan)
        theta[:, members], weights[members] = self.theta, self.weights
        return self._replace(theta=theta, weights=weights)

    def times(self, other: Self) -> Self:
        """The product rule, for parameters that are independent of the other's."""
        theta = [
            np.repeat(self.theta, other.theta.shape[2], axis=2),
            np.tile(other.theta, self.theta.shape[2]),
        ]
        weights = self.weights[:, :, None] * other.weights[:, None, :]
        return type(self)(self.slots + other.slots, np.concatenate(theta), weights.reshape(len(weights), -1))


class Draws(NamedTuple):
    """N weighted draws of one block's working values, for each of B data sets.

    Attributes
    ----------
    theta : ndarray, shape (p, B, N)
        A Markov chain's draws are consecutive.
    log_weights : ndarray, shape (B, N), or None
        Up to a constant. None means equal weights.
    diagnostics : mapping
        Arrays ``(B,)``.
    rule : Rule or None
        Where there is one, expectations come from it and have no Monte Carlo error.
    """

    theta: Array
    log_weights: Array | None
    diagnostics: Mapping[str, Array]
    rule: Rule | None = None


def resampled(weights: Array, count: int) -> Array:
    """Pick ``count`` draws systematically: equal weights keep each, and repeats stay side by side."""
    return np.searchsorted(np.cumsum(weights), (np.arange(count) + 0.5) / count)
