"""Whether a posterior is proper, and which expectations exist.

Draws cannot tell, since they never go far enough. So each parameter's marginal density is followed far
into both tails (see `ridge`), to see whether the integrand is still falling there.
"""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from sscore.bayes.density import Block
from sscore.bayes.ridge import Modes, follow
from sscore.numerics import Array, quiet

_DEPTH = 3000.0


class Divergence(NamedTuple):
    """An integral is infinite toward one end of a parameter's range.

    ``valley`` is how far the log integrand falls before it levels off or rises. Behind a deep valley the
    divergence is a formality: any finite computation gives the same answer without it.
    """

    upward: bool
    valley: float
    #: The working values of the mode and of the valley's floor.
    mode: float = np.nan
    floor: float = np.nan

    def trimmed(self, working: Array, weights: Array) -> Array:
        """The weights without those beyond the valley's floor."""
        kept = np.where((working - self.floor) * (self.floor - self.mode) > 0, 0.0, weights)
        return kept / kept.sum()


class Marginal(NamedTuple):
    """Laplace's approximation to one parameter's marginal, from far below its mode to far above."""

    working: Array
    log_mass: Array
    #: From the mode, with its sign, in standard errors.
    distance: Array

    @classmethod
    @quiet
    def of_each(cls, block: Block, modes: Modes, index: int) -> dict[int, Self]:
        """Follow the parameter from the main mode of each data set that has one."""
        members, first = np.unique(modes.owners, return_index=True)
        if not len(members):
            return {}
        modes = modes.take(first)
        origin, unit = modes.points[index], modes.spreads[index]
        reach = abs(origin) + 100 + 30 * unit if block.structure.logarithmic[index] else 1e6 * unit
        nodes, mode, _ = follow(block, modes, index, _DEPTH, 25.0 if index in block.edges else reach)
        z = np.insert(nodes.centre, index, nodes.position, axis=0)
        distance = (nodes.position - origin[mode]) / unit[mode]
        # The mass of a stretch as long as its distance from the mode: it must fall for a sum to converge.
        log_mass = nodes.height + np.log(np.maximum(np.abs(distance), 1))
        rows = np.array([block.theta(z, members[mode])[index], log_mass, distance])
        parts = np.split(rows, np.flatnonzero(np.diff(mode)) + 1, axis=1)
        return {int(member): cls(*part) for member, part in zip(members, parts, strict=True)}

    @quiet
    def divergence(self, log_factor: Callable[[Array], Array] = np.zeros_like) -> Divergence | None:
        """Where the mean of exp(``log_factor``(working value)) is infinite, if anywhere."""
        integrand, divergences = self.log_mass + log_factor(self.working), []
        for sign in (-1, 1):
            outward = np.flatnonzero(sign * self.distance >= 0)[::sign]
            distance, logs = np.abs(self.distance[outward]), integrand[outward]
            if distance[-1] > 5 and logs[-1] > logs[distance <= 0.8 * distance[-1]][-1] - 0.05:
                falls = np.nan_to_num(np.maximum.accumulate(logs) - logs)
                mode, floor = self.working[outward[[0, falls.argmax()]]]
                divergences.append(Divergence(sign > 0, float(falls.max()), mode, floor))
        return min(divergences, key=lambda one: one.valley, default=None)
