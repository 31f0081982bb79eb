"""Finding a posterior's modes, and following its ridge away from each.

One coordinate, the *spine*, is moved in steps. At each step the others, the *leaves*, are put at their
conditional mode, and the curvature there gives their spread and Laplace's approximation to the spine's
marginal density. Curved ridges, funnels and long tails are all straight and even when seen this way.
"""

from typing import NamedTuple, Self

import numpy as np

from sscore.bayes.density import Block
from sscore.engine.coordinates import RidgeCoordinates
from sscore.families.location_scale import LocationScale
from sscore.numerics import Array, quiet
from sscore.numerics.linalg import inverse_positive, solve_positive
from sscore.numerics.newton import Ending, maximize

#: A ridge is followed until its log mass has fallen by this much.
DEPTH = 20.0
_MAX_NODES = 80
_MAX_EVALUATIONS = 500


class Modes(NamedTuple):
    """Distinct modes ``(p, n)``, in order of the data set that owns them and then of mass."""

    points: Array
    spreads: Array
    owners: Array

    def take(self, members: Array | slice) -> Self:
        """Select modes."""
        return type(self)(*(field[..., members] for field in self))


class Nodes(NamedTuple):
    """Points on ridges. With q leaves, ``centre`` and ``slope`` are ``(q, n)`` and ``factor`` ``(q, q, n)``.

    ``height`` is the spine's log marginal density, ``slope`` the derivative of ``centre`` along the spine,
    and ``factor`` the lower Cholesky factor of the leaves' conditional precision.
    """

    position: Array
    height: Array
    centre: Array
    slope: Array
    factor: Array

    def take(self, members: Array | slice) -> Self:
        """Select nodes."""
        return type(self)(*(field[..., members] for field in self))

    @classmethod
    def join(cls, parts: list[Self]) -> Self:
        """Put runs of nodes end to end."""
        return cls(*(np.concatenate(field, axis=-1) for field in zip(*parts, strict=True)))


class Ridges(NamedTuple):
    """The nodes of every ridge, in order of the mode that they come ``from_mode`` and then of position.

    ``left_at`` is ``(2, modes)``: how far the log mass had fallen where each end was left.
    """

    nodes: Nodes
    from_mode: Array
    left_at: Array


@quiet
def find_modes(block: Block) -> Modes:
    """Climb from every start, and keep the distinct modes that carry any mass. A data set may have none."""
    starts = block.starts()
    tries, count, size = starts.shape
    owners = np.tile(np.arange(size), tries)
    logarithmic = block.structure.logarithmic.copy()
    logarithmic[list(block.edges)] = True
    search = maximize(
        lambda z, members: block.derivatives(z, owners[members]),
        np.concatenate(list(starts), axis=1),
        logarithmic=logarithmic,
        coordinates=None if block.edges else RidgeCoordinates(block.structure),
        tolerance=1e-6,
    )
    factor = cholesky(-search.hessian)
    mass = search.value - log_determinant(factor)
    mass = np.where((search.ending == Ending.MAXIMUM) & np.isfinite(mass), mass, -np.inf).reshape(tries, size)
    spreads = np.sqrt(np.einsum("iib->ib", inverse_positive(-search.hessian)))
    ranked = np.argsort(-mass, axis=0) * size + np.arange(size)
    points, mass = search.point[:, ranked], mass.ravel()[ranked]
    kept = mass > mass[0] - DEPTH
    for rank in range(1, tries):
        gaps = np.abs(points[:, :rank] - points[:, rank, None]) / spreads[:, ranked[:rank]]
        kept[rank] &= (gaps.max(axis=0) > 0.3).all(axis=0)
    chosen = ranked.T[kept.T]
    return Modes(search.point[:, chosen].reshape(count, -1), spreads[:, chosen], owners[chosen])


def choose_spine(block: Block) -> int:
    """The parameter given which the others are closest to normal: the spread, or what ties two samples."""
    structure = block.structure

    def merit(index: int) -> tuple[bool, ...]:
        parameter = structure.parameters[index]
        spread = any(
            isinstance(family, LocationScale)
            and family.spread_index is not None
            and family.parameters[family.spread_index] is parameter
            for family in structure.families
        )
        # Given its k, Burr XII is a location-scale family.
        power = parameter.role == "shape" and parameter.name == structure.families[0].hazard_parameter
        return index in structure.shared_slots, spread, parameter.role == "rate", power, parameter.logarithmic

    return max(range(block.count), key=merit)


def cholesky(matrix: Array) -> Array:
    """The lower factors of matrices ``(q, q, n)``; NaN for one that is not positive definite."""
    factor = np.zeros_like(matrix)
    for j in range(len(matrix)):
        column = matrix[j:, j] - np.einsum("ikb,kb->ib", factor[j:, :j], factor[j, :j])
        factor[j:, j] = column / np.sqrt(column[0])
    return factor


def log_determinant(factor: Array) -> Array:
    """The log determinant of triangular matrices ``(q, q, n)``."""
    return np.log(np.einsum("iib->ib", factor)).sum(axis=0)


def growth(slope: Array, later: Array) -> Array:
    """log(later/slope): the centre is taken to be a + b·exp(c·position), which tight data make exact."""
    return np.clip(np.nan_to_num(np.log(later / slope), nan=0.0, posinf=0.0, neginf=0.0), -3, 3)


def _node_at(block: Block, spine: int, position: Array, guess: Array, owners: Array) -> tuple[Nodes, Array]:
    """The node one Newton step from ``guess``, and twice the rise that the step is expected to give."""
    leaves = np.delete(np.arange(block.count), spine)
    value, gradient, hessian = block.derivatives(np.insert(guess, spine, position, axis=0), owners)
    precision = -hessian[leaves[:, None], leaves]
    solved = solve_positive(precision, np.stack([gradient[leaves], hessian[leaves, spine]], axis=1))[0]
    gain, factor = (gradient[leaves] * solved[:, 0]).sum(axis=0), cholesky(precision)
    height = value + gain / 2 - log_determinant(factor)
    node = Nodes(position, height, guess + solved[:, 0], solved[:, 1], factor)
    return node, np.where(np.isfinite(height + node.slope.sum(axis=0)), gain, np.inf)


@quiet
def follow(
    block: Block, modes: Modes, spine: int, depth: float = DEPTH, reach: Array | float = np.inf
) -> Ridges:
    """Walk both ways from each mode, until the log mass is down by ``depth`` or ``reach`` is covered.

    Steps lengthen while the height is nearly linear, and are retaken shorter when it is not or when
    the leaves lose their mode. All walkers take their steps together.
    """
    count = len(modes.owners)
    origin = _node_at(block, spine, modes.points[spine], np.delete(modes.points, spine, 0), modes.owners)[0]
    mode = np.tile(np.arange(count), 2)
    last, unit, reach = origin.take(mode), modes.spreads[spine, mode], np.broadcast_to(reach, count)[mode]
    step = np.repeat([-0.6, 0.6], count) * unit
    tilt, curl, guess = np.zeros(2 * count), np.zeros(last.centre.shape), last.centre + step * last.slope
    peak, fallen = last.height + np.log(unit), np.zeros(2 * count)
    corrections, taken = np.zeros((2, 2 * count), dtype=int)
    reached, sources, active = [origin], [np.arange(count)], np.arange(2 * count)

    for _ in range(_MAX_EVALUATIONS):
        position = last.position[active] + step[active]
        node, gain = _node_at(block, spine, position, guess[:, active], modes.owners[mode[active]])
        # How far the height is off a straight line, in units that grow as the mass left shrinks.
        surprise = np.abs(node.height - last.height[active] - tilt[active] * step[active])
        surprise /= 0.4 + fallen[active] / 5
        settled = gain < 0.02
        accepted = settled & (surprise < 3)
        again = ~settled & (gain < 30) & (corrections[active] < 4)

        moved, new = active[accepted], node.take(accepted)
        reached.append(new)
        sources.append(mode[moved])
        tilt[moved] = (new.height - last.height[moved]) / step[moved]
        curl[:, moved] = growth(last.slope[:, moved], new.slope) / step[moved]
        for field, value in zip(last, new, strict=True):
            field[..., moved] = value
        distance = np.abs(last.position - origin.position[mode])
        mass = new.height + np.log(np.maximum(distance, unit)[moved])
        peak[moved] = np.maximum(peak[moved], mass)
        fallen[moved] = peak[moved] - mass
        taken[moved] += 1
        longest = np.where(corrections[moved] > 2, 1.0, 2.0)
        step[moved] *= np.clip(surprise[accepted] ** -0.5, 0.6, longest)
        step[active[~accepted & ~again]] /= 3

        bend = np.clip(curl * step, -3, 3)
        guess = last.centre + last.slope * step * np.where(bend == 0, 1.0, np.expm1(bend) / bend)
        guess[:, active[again]] = node.centre[:, again]
        corrections[active] = np.where(again, corrections[active] + 1, 0)
        stalled = np.abs(step) < 1e-4 * np.maximum(unit, distance)
        active = active[~((fallen > depth) | (distance > reach) | (taken >= _MAX_NODES) | stalled)[active]]
        if not len(active):
            break
    nodes, from_mode = Nodes.join(reached), np.concatenate(sources)
    order = np.lexsort((nodes.position, from_mode))
    return Ridges(nodes.take(order), from_mode[order], fallen.reshape(2, count))
