"""Numerical integration on a grid that follows the ridge.

Each cell of the spine has Gauss-Legendre nodes, and each leaf a trapezoid rule in asinh(score/2).
Where ridges overlap, each takes its share of the proposal's density, and the shares add up to one.
"""

import numpy as np

from sscore.bayes.draws import Draws, Rule
from sscore.bayes.proposal import Proposal, normalized, pick
from sscore.numerics import Array, Progress, quiet
from sscore.numerics.batches import chunks

MAX_BLOCK = 3
# The grid ends 55 standard errors out.
_REACH = 4.0
_NODES_AT_ONCE = 300_000
# Multiples of its first two inverse powers fill the unit square unusually evenly.
_PLASTIC = 1.324717957244746


class _Grid:
    """The nodes of one cell, and the box that each stands for. Coordinate 0 runs along the spine."""

    def __init__(self, leaves: int, fine: bool) -> None:
        nodes, weights = np.polynomial.legendre.leggauss(3 if fine else 2)
        across, spacing = np.linspace(-_REACH, _REACH, 33 if fine else 25, retstep=True)
        index = np.indices((len(nodes), *[len(across)] * leaves)).reshape(leaves + 1, -1)
        self.size = index.shape[1]
        self.nodes = np.vstack([(nodes[index[0]] + 1) / 2, across[index[1:]]])
        self.corners = np.vstack([(np.cumsum(weights) - weights)[index[0]] / 2, self.nodes[1:] - spacing / 2])
        self.sides = np.vstack([weights[index[0]] / 2, np.full((leaves, self.size), spacing)])
        #: Weights that turn the rule into one of twice the spacing, and the nodes on its outer edge.
        self.halved = (index[1:] % 2 == 0).all(axis=0) * 2.0**leaves
        self.outer = (np.abs(self.nodes[1:]) == _REACH).any(axis=0)


@quiet
def quadrature(proposal: Proposal, draws: int, rng: np.random.Generator, progress: Progress) -> Draws:
    """Integrate, then spread ``draws`` points evenly over the grid's boxes, for limits and plots.

    Nothing here is random, so ``rng`` is not used.
    """
    block = proposal.block
    grid = _Grid(block.count - 1, fine=draws >= 4000)
    theta, log_weights = np.empty((block.count, block.size, draws)), np.empty((block.size, draws))
    error, rule = np.empty(block.size), None
    at_once = max(1, _NODES_AT_ONCE // (grid.size * len(proposal.owner) // block.size + draws))
    for start in range(0, block.size, at_once):
        part = slice(start, min(start + at_once, block.size))
        cells = np.arange(*np.searchsorted(proposal.owner, [part.start, part.stop]))
        cell, node = np.repeat(cells, grid.size), np.tile(np.arange(grid.size), len(cells))
        groups = proposal.owner[cell] - start
        z, log_mass = _masses(proposal, grid, cell, node, None)
        mass = normalized(log_mass, groups)
        halving = np.abs(np.bincount(groups, mass * grid.halved[node]) - 1)
        error[part] = halving**2 + np.bincount(groups, mass * grid.outer[node])
        if block.size == 1:
            kept = mass > 1e-15
            rule = Rule(block.slots, block.theta(z[:, kept], groups[kept])[:, None], mass[None, kept])

        # A box is chosen a little more evenly than by its mass, since its node may sit low on a steep slope.
        shares = normalized(0.9 * log_mass, groups)
        members = np.arange(start, part.stop)
        wanted, within = np.repeat(members - start, draws), _even_points(block.slots, members, draws)
        box = pick(shares, groups, wanted, within[0])
        z, log_mass = _masses(proposal, grid, cell[box], node[box], within[1:])
        theta[:, part] = block.theta(z, wanted + start).reshape(block.count, -1, draws)
        log_weights[part] = (log_mass - np.log(shares[box])).reshape(-1, draws)
        if progress is not None:
            progress(part.stop, block.size)
    return Draws(theta, log_weights, {"grid_error": error}, rule)


def _masses(
    proposal: Proposal, grid: _Grid, cell: Array, node: Array, within: Array | None
) -> tuple[Array, Array]:
    """Points, and the log mass of their boxes as judged there: at the nodes, or ``within`` the boxes."""
    z, log_mass = np.empty((proposal.block.count, len(cell))), np.empty(len(cell))
    for part in chunks(len(cell), 1):
        cells, boxes, owners = cell[part], node[part], proposal.owner[cell[part]]
        sides = grid.sides[:, boxes]
        place = grid.nodes[:, boxes] if within is None else grid.corners[:, boxes] + sides * within[:, part]
        scores = 2 * np.sinh(place[1:])
        z[:, part], log_volume = proposal.point(cells, place[0], scores)
        log_size = np.log(proposal.width[cells] * sides[0] * np.cosh(place[1:]).prod(axis=0)) + log_volume
        log_mass[part] = proposal.block.evaluate(z[:, part], owners) + log_size
        if proposal.mode_count.max() > 1:
            own = proposal.log_mode_density(cells, place[0], scores, log_volume)
            log_mass[part] += own - np.fmax(own, proposal.log_proposal(z[:, part], owners))
    return z, log_mass


def _even_points(slots: list[int], members: Array, count: int) -> Array:
    """``count`` points a data set that fill the unit cube of p + 1 dimensions evenly.

    They do so jointly with the other block's too. Each data set's points have a shift of their own, so that
    the small errors do not all lean one way in a study.
    """
    block = int(0 not in slots)
    steps = [_PLASTIC ** -(block + 1), *np.sqrt([(2, 3, 7), (11, 13, 19)][block])][: len(slots) + 1]
    shifts = np.sqrt([(23, 29, 31, 41), (43, 47, 53, 59)][block])[: len(steps)]
    points = np.outer(steps, np.arange(count) + 0.5)[:, None, :] + np.outer(shifts, members)[:, :, None]
    return points.reshape(len(steps), -1) % 1
