"""A smooth density on a line, known through a table of its logarithm."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from sscore.numerics import Array
from sscore.numerics.roots import solve_increasing


@cache
def _rules(count: int) -> tuple[Array, Array, Array, Array]:
    """Chebyshev's nodes and the map from values there to coefficients; Gauss's nodes and weights."""
    angles = np.pi * (np.arange(count) + 0.5) / count
    transform = 2 / count * np.cos(np.outer(np.arange(count), angles))
    transform[0] /= 2
    points, weights = special.roots_legendre(count)
    return np.cos(angles), transform, points[:, None], weights[:, None]


class Tabulated:
    """B laws, each with a Chebyshev series for its log density between the ends ``low`` and ``high``.

    ``log_density`` takes points ``(count, B)``, and may leave out a constant. Each tail is integrated from
    its own end, so it keeps its relative accuracy for as long as the mass past that end is negligible.
    """

    def __init__(self, log_density: Callable[[Array], Array], low: Array, high: Array, count: int) -> None:
        nodes, transform, self._points, self._weights = _rules(count)
        self._centre, self._radius = (high + low) / 2, (high - low) / 2
        table = log_density(self._centre + self._radius * nodes[:, None])
        self._coefficients = transform @ (table - table.max(axis=0))
        self._peak = nodes[table.argmax(axis=0)]
        everyone = np.arange(len(low))
        total = sum(self._mass(self._peak, np.full(len(low), end), everyone)[0] for end in (-1.0, 1.0))
        # A table that stops short of the tails, or that the series cannot follow, gives no law.
        covers = np.maximum(table[0], table[-1]) < table.max(axis=0) - 25
        converged = np.abs(self._coefficients[-2:]).sum(axis=0) < 1e-2
        self._coefficients[0] -= np.where(covers & converged, np.log(total), np.nan)

    def _mass(self, point: Array, end: Array, members: Array) -> tuple[Array, Array]:
        """The mass between a point and an end of the range, which is here −1 to 1, and the density there."""
        nodes = np.vstack([(point + end) / 2 + (point - end) / 2 * self._points, point])
        density = np.exp(np.polynomial.chebyshev.chebval(nodes, self._coefficients[:, members], tensor=False))
        return np.abs(point - end) / 2 * (self._weights * density[:-1]).sum(axis=0), density[-1]

    def _score(self, point: Array, members: Array) -> tuple[Array, Array]:
        """The normal score of the distribution function, and its slope."""
        point = np.clip(point, -1 + 1e-9, 1 - 1e-9)
        end = np.where(point < self._peak[members], -1.0, 1.0)
        mass, density = self._mass(point, end, members)
        score = -end * special.ndtri(mass)
        return score, density * np.sqrt(2 * np.pi) * np.exp(score**2 / 2)

    def score(self, values: Array) -> Array:
        """Φ⁻¹ of the distribution function, at one value for each law."""
        return self._score((values - self._centre) / self._radius, np.arange(len(values)))[0]

    def quantile(self, scores: Array) -> Array:
        """The inverse of `score`, ``(Q, B)``."""
        wanted, members = scores.ravel(), np.tile(np.arange(scores.shape[1]), len(scores))

        def gap(point: Array, chosen: Array) -> tuple[Array, Array]:
            # Through tanh the search cannot leave the range.
            score, slope = self._score(np.tanh(point), members[chosen])
            return score - wanted[chosen], slope / np.cosh(point) ** 2

        peak = self._peak[members]
        start = np.arctanh(peak + np.tanh(wanted / 9) * (1 - np.sign(wanted) * peak))
        return self._centre + self._radius * np.tanh(solve_increasing(gap, start, 1e-6)).reshape(scores.shape)
