"""Coordinates in which a posterior is nearly normal, and a heavy-tailed proposal on them.

Each mode has a ridge. Between two of its nodes lies a *cell*, in which a point is a fraction
of the way along the spine and a standard score for each leaf.
"""

import numpy as np
from scipy import special

from sscore.bayes.density import Block
from sscore.bayes.ridge import Modes, Nodes, choose_spine, follow, growth, log_determinant
from sscore.numerics import Array, quiet

# The proposal's marginal on the spine is Laplace's to this power, and its scores are multivariate t.
_TEMPER = 0.85
_FREEDOM = 4
_SMALLEST_SHARE = 0.03
# A ridge left before its log mass fell by this much may hide mass beyond its end.
_CLOSED = 7.0


class Proposal:
    """The ridges of one block, for B data sets that each have a mode.

    Attributes
    ----------
    unexplored : ndarray of bool, shape (B,)
        Where a ridge could not be followed to its end.
    """

    @quiet
    def __init__(self, block: Block, modes: Modes) -> None:
        block, points = block.sheared(modes.points)
        self.block, self.spine = block, choose_spine(block)
        modes = modes._replace(points=points)
        #: Where each mode lies on the spine, and its standard error there.
        self.origin, self.unit = points[self.spine], modes.spreads[self.spine]
        ridges = follow(block, modes, self.spine)
        counts = np.bincount(modes.owners, minlength=block.size)
        self.first_mode, self.mode_count = np.cumsum(counts) - counts, counts
        # Where there are several modes, one can merge into another, which ends its ridge.
        open_ended = np.bincount(modes.owners, ridges.left_at.min(axis=0) < _CLOSED, minlength=block.size)
        self.unexplored = open_ended == counts

        nodes, mode = _with_margins(ridges.nodes, ridges.from_mode, self.unit)
        starts = np.flatnonzero(mode[1:] == mode[:-1])
        self.left, self.right, self.mode = nodes.take(starts), nodes.take(starts + 1), mode[starts]
        self.owner = modes.owners[self.mode]
        self.width = self.right.position - self.left.position
        self.bend = growth(self.left.slope, self.right.slope)
        self.rise = _TEMPER * (self.right.height - self.left.height)
        self.share = self._shares()
        self._level = np.log(self.share / (self.width * special.exprel(self.rise)))
        self._keys = self._key(self.left.position, self.mode)
        self._first_cell = np.searchsorted(self.mode, np.arange(len(modes.owners) + 1))

    def _shares(self) -> Array:
        """The chance that the proposal picks each cell."""
        log_mass = _TEMPER * self.left.height + np.log(self.width * special.exprel(self.rise))
        mass = normalized(log_mass, self.owner)
        of_mode = np.bincount(self.mode, mass)[self.mode]
        return normalized(np.log(mass * np.maximum(_SMALLEST_SHARE / of_mode, 1.0)), self.owner)

    def stretched(self, position: Array, mode: Array) -> Array:
        """The spine in standard errors from a mode, with the tails pulled in by asinh."""
        return np.arcsinh((position - self.origin[mode]) / self.unit[mode])

    def _key(self, position: Array, mode: Array) -> Array:
        return 200.0 * mode + np.clip(self.stretched(position, mode), -99, 99)

    def locate(self, position: Array, mode: Array) -> tuple[Array, Array]:
        """The cell of each position, and the fraction along it, which is outside [0, 1] off the ridge."""
        cell = np.searchsorted(self._keys, self._key(position, mode), side="right") - 1
        cell = np.clip(cell, self._first_cell[mode], self._first_cell[mode + 1] - 1)
        return cell, (position - self.left.position[cell]) / self.width[cell]

    def _frame(self, cell: Array, fraction: Array) -> tuple[Array, Array]:
        """The leaves' centre and Cholesky factor."""
        fraction, bend = np.clip(fraction, 0, 1), self.bend.take(cell, -1)
        curved = np.where(bend == 0, fraction, np.expm1(bend * fraction) / np.expm1(bend))
        centre, factor = self.left.centre.take(cell, -1), self.left.factor.take(cell, -1)
        centre += curved * (self.right.centre.take(cell, -1) - centre)
        factor += fraction * (self.right.factor.take(cell, -1) - factor)
        return centre, factor

    def point(self, cell: Array, fraction: Array, scores: Array) -> tuple[Array, Array]:
        """The points ``(p, n)``, and the logarithm of the leaves' volume per unit of score."""
        centre, factor = self._frame(cell, fraction)
        offsets = scores.copy()
        for i in reversed(range(len(scores))):
            offsets[i] = (scores[i] - (factor[i + 1 :, i] * offsets[i + 1 :]).sum(axis=0)) / factor[i, i]
        position, leaves = self.left.position[cell] + fraction * self.width[cell], centre + offsets
        z = np.concatenate([leaves[: self.spine], position[None], leaves[self.spine :]])
        return z, -log_determinant(factor)

    def scores(self, z: Array, cell: Array, fraction: Array) -> tuple[Array, Array]:
        """The inverse of `point`."""
        centre, factor = self._frame(cell, fraction)
        offsets = np.delete(z, self.spine, axis=0) - centre
        return np.einsum("jib,jb->ib", factor, offsets), -log_determinant(factor)

    def log_mode_density(self, cell: Array, fraction: Array, scores: Array, log_volume: Array) -> Array:
        """One mode's part of the proposal's log density, up to a constant."""
        tails = -(_FREEDOM + len(scores)) / 2 * np.log1p((scores**2).sum(axis=0) / _FREEDOM)
        density = self._level[cell] + self.rise[cell] * fraction + tails - log_volume
        return np.where((np.abs(fraction - 0.5) < 0.5 + 1e-9) & ~np.isnan(density), density, -np.inf)

    def log_proposal(self, z: Array, owners: Array) -> Array:
        """The proposal's log density, up to the same constant."""
        total = np.full(len(owners), -np.inf)
        for rank in range(self.mode_count.max()):
            has = np.flatnonzero(self.mode_count[owners] > rank)
            cell, fraction = self.locate(z[self.spine, has], self.first_mode[owners[has]] + rank)
            part = self.log_mode_density(cell, fraction, *self.scores(z[:, has], cell, fraction))
            total[has] = np.logaddexp(total[has], part)
        return total

    def propose(self, owners: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        """Draw one point for each of ``owners``; also return `log_proposal` there."""
        cell = pick(self.share, self.owner, owners, rng.random(len(owners)))
        uniform, rise = rng.random(len(owners)), self.rise[cell]
        fraction = np.where(rise == 0, uniform, np.log1p(uniform * np.expm1(rise)) / rise)
        scores = rng.standard_normal((self.block.count - 1, len(owners)))
        scores *= np.sqrt(_FREEDOM / rng.chisquare(_FREEDOM, len(owners)))
        z, _, log_proposal = self.place(owners, cell, fraction, scores)
        return z, log_proposal

    def place(self, owners: Array, cell: Array, fraction: Array, scores: Array) -> tuple[Array, Array, Array]:
        """`point`, followed by `log_proposal` there."""
        z, log_volume = self.point(cell, fraction, scores)
        if self.mode_count.max() > 1:
            return z, log_volume, self.log_proposal(z, owners)
        return z, log_volume, self.log_mode_density(cell, fraction, scores, log_volume)


def _with_margins(nodes: Nodes, mode: Array, unit: Array) -> tuple[Nodes, Array]:
    """Go on past both ends of each ridge, so that any mass there shows up in the weights."""
    every_mode = np.arange(len(unit))
    parts = [nodes]
    for sign, end in (
        (-1, np.searchsorted(mode, every_mode)),
        (1, np.searchsorted(mode, every_mode, "right") - 1),
    ):
        last = nodes.take(end)
        parts += [
            last._replace(
                position=last.position + sign * unit * 3**step,
                height=last.height - 2 * (step + 1),
                factor=last.factor / 1.5 ** (step + 1),
            )
            for step in range(2)
        ]
    joined, mode = Nodes.join(parts), np.concatenate([mode, np.tile(every_mode, len(parts) - 1)])
    order = np.lexsort((joined.position, mode))
    return joined.take(order), mode[order]


def normalized(log_mass: Array, groups: Array) -> Array:
    """Turn log masses into shares that add up to one in each group. ``groups`` is sorted."""
    first = np.flatnonzero(np.diff(groups, prepend=-1))
    lengths = np.diff(first, append=len(groups))
    mass = np.nan_to_num(np.exp(log_mass - np.repeat(np.fmax.reduceat(log_mass, first), lengths)))
    return mass / np.repeat(np.add.reduceat(mass, first), lengths)


def pick(shares: Array, groups: Array, wanted: Array, uniform: Array) -> Array:
    """For each group in ``wanted``, the item at which its shares add up to ``uniform``."""
    cumulative = np.cumsum(np.nan_to_num(shares))
    bounds = np.searchsorted(groups, np.arange(groups[-1] + 2))
    before = np.concatenate([[0.0], cumulative])[bounds]
    items = np.searchsorted(cumulative, before[wanted] + uniform * np.diff(before)[wanted], side="right")
    return np.clip(items, bounds[wanted], bounds[wanted + 1] - 1)
