"""Starting points for a family of which nothing is known but its formulas.

The quantiles of a few hundred members are tabulated once. A sample starts from the member whose spread is
closest to its own, moved onto the data by the family's symmetries. So the start follows the data's unit.
"""

from collections.abc import Callable, Sequence
from itertools import product
from typing import TypeAlias

import numpy as np

from sscore.common.errors import DataError
from sscore.families.base import Held, Theta
from sscore.families.custom.checks import probes
from sscore.families.parameter import Parameter, Role
from sscore.families.sketch import sketch
from sscore.numerics import Array
from sscore.numerics.linalg import solve_positive
from sscore.numerics.rows import Rows

#: The log cumulative hazard at points u, or the reverse.
Curve: TypeAlias = Callable[[Array, Theta], Array]

#: The tabulated log hazards. A sample is matched at two of them, this many rows apart.
_LEVELS = np.arange(-12.4, 1.0)
_APART = 2
#: Each of these sizes of cube gives a start of its own, unless one start is enough.
_REACHES = (0.8, 1.6, 3.0, 6.0)
# A start whose log hazards are this close to the sample's is left to the likelihood.
_CLOSE = 0.3
# A step that gains less is heading out along a plateau, where the likelihood could not find its way back.
_SLIGHT = 0.01


class StartFinder:
    """A table of members of one family, and the ways in which its parameters move and stretch the axis u.

    Attributes
    ----------
    shift : ndarray, shape (p, C), or None
        Adding c times this to a member's working parameters adds c to u.
    powers : ndarray, shape (p,), or None
        On the real line, stretching u by k multiplies each parameter by k to this power.
    redundant : bool
        Some change of the parameters leaves the law as it is.
    """

    def __init__(self, parameters: Sequence[Parameter], axis: Parameter, log_hazard: Curve, quantile: Curve):
        count = len(parameters)
        self.log_hazard, self.axis = log_hazard, axis
        self.logarithmic = np.array([parameter.logarithmic for parameter in parameters])
        size = 16 * max(count - 1, 1) ** 2 if count < 5 else 160
        theta = np.hstack([probes(count, size, reach) for reach in _REACHES])
        table = quantile(_LEVELS[:, None], list(theta))
        sound = (np.abs(log_hazard(table, list(theta)) - _LEVELS[:, None]) < 1e-3).all(axis=0)
        if not sound.any():
            raise DataError("This is not a continuous CDF: its quantiles cannot be found.")
        self.theta, table = theta[:, sound], table[:, sound]
        self.group = np.repeat(np.arange(len(_REACHES)), size)[sound]
        self.log_widths = np.log(table[_APART:] - table[:-_APART])
        self.middles = (table[_APART:] + table[:-_APART]) / 2
        self._find_shift(table)
        self.powers = None if axis.logarithmic else self._find_powers()
        if self.shift is not None and count <= 2:
            self.group = np.zeros_like(self.group)

    def _slopes(self, u: Array, theta: Array, steps: Array) -> Array:
        """The slope of the log hazard by each parameter, ``(p, K, n)``, in units of ``steps``."""
        moves = 1e-5 * np.eye(len(theta))[:, :, None, None] * steps[:, None, None, :]
        above, below = (self.log_hazard(u, list(theta[:, None, None, :] + move)) for move in (moves, -moves))
        return np.nan_to_num((above - below) / 2e-5, posinf=0.0, neginf=0.0)

    def _find_shift(self, table: Array) -> None:
        theta, width = self.theta, table[-1] - table[-3]
        slopes = self._slopes(table, theta, np.ones(theta.shape)).T
        above, below = (self.log_hazard(table + step * width, list(theta)) for step in (1e-5, -1e-5))
        along = np.nan_to_num((above - below) / (2e-5 * width), posinf=0.0, neginf=0.0)
        sizes = np.linalg.svd(slopes, compute_uv=False)
        self.redundant = bool(np.quantile(sizes[:, -1] / (sizes[:, 0] + 1e-300), 0.75) < 1e-9)
        shift = -(np.linalg.pinv(slopes, 1e-8) @ along.T[:, :, None])[..., 0].T
        shift = np.where(np.abs(shift - np.round(shift)) < 1e-4, np.round(shift), shift)
        moved = self.log_hazard(table + 5.0, list(theta + 5.0 * shift))
        holds = (np.abs(moved - _LEVELS[:, None]) < 1e-2).all(axis=0)
        self.shift = shift[:, holds] if holds.mean() > 0.5 else None
        if self.shift is not None:
            self.theta, self.group = theta[:, holds], self.group[holds]
            self.log_widths, self.middles = self.log_widths[:, holds], self.middles[:, holds]

    def _find_powers(self) -> Array | None:
        tried = np.array(list(product((0.0, 1.0, -1.0), repeat=len(self.theta)))).T
        member = self.theta.shape[1] // 8
        ends = self.middles[-1, member] + np.exp(self.log_widths[-1, member]) * np.array([[-0.5], [0.5]])
        reached = self.log_hazard(3.0 * ends, list(self._stretched(self.theta[:, [member]], tried, 3.0)))
        holds = (np.abs(reached - _LEVELS[[-1 - _APART, -1], None]) < 1e-6).all(axis=0)
        return tried[:, np.argmax(holds)] if holds.any() else None

    def _stretched(self, theta: Array, powers: Array, factor: Array | float) -> Array:
        return np.where(self.logarithmic[:, None], theta + powers * np.log(factor), theta * factor**powers)

    def role(self, index: int) -> Role:
        """How a parameter follows the data's unit, where that is one of the simple ways."""
        logarithmic = bool(self.logarithmic[index])
        power = 0.0 if self.powers is None else self.powers[index]
        if self.shift is not None and np.ptp(np.quantile(self.shift[index], [0.1, 0.9])) == 0:
            step = np.median(self.shift[index])
            if (self.axis.lower, self.axis.upper) == (0, np.inf):
                power = step
            if step == 1 and not logarithmic:
                return "log_location" if self.axis.logarithmic else "location"
        return "shape" if not logarithmic or abs(power) != 1 else "scale" if power > 0 else "rate"

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        """`Family.starts`, for data on the axis u."""
        picture = sketch(rows)
        late = np.nan_to_num(picture.anchor(0.85)[1])
        row = np.clip(np.round(late - _LEVELS[_APART]), 0, len(self.middles) - 1).astype(int)
        levels = np.array([_LEVELS[row], _LEVELS[row + _APART]])
        anchors = picture.log_scale + picture.spread * levels
        unit = np.ones(len(row)) if self.powers is None else np.broadcast_to(picture.spread, len(row))
        middle, width = anchors.mean(axis=0) / unit, (anchors[1] - anchors[0]) / unit
        distance = (self.log_widths[row] - np.log(width)[:, None]) ** 2
        if self.shift is None:
            distance += np.arcsinh((self.middles[row] - middle[:, None]) / width[:, None]) ** 2
        starts = []
        for group in np.unique(self.group):
            members = np.flatnonzero(self.group == group)
            best = members[np.argmin(distance[:, members[0] : members[-1] + 1], axis=1)]
            theta = self.theta[:, best]
            if self.shift is not None:
                theta = theta + self.shift[:, best] * (middle - self.middles[row, best])
            steps = np.ones(theta.shape)
            if self.powers is not None:
                theta = self._stretched(theta, self.powers[:, None], unit)
                steps = np.where(self.logarithmic[:, None], 1.0, unit ** self.powers[:, None])
            for index, value in enumerate(held):
                if value is not None:
                    theta[index], steps[index] = value, 0.0
            starts.append(list(self._through(anchors, levels, theta, steps)))
        return starts

    def _through(self, anchors: Array, levels: Array, theta: Array, steps: Array) -> Array:
        """Move each law, by the shortest damped Gauss-Newton steps, until it passes near its anchors."""
        miss = self.log_hazard(anchors, list(theta)) - levels
        radius = np.full(theta.shape[1], 2.0)
        for _ in range(60):
            cost = np.hypot(*np.arcsinh(miss))
            going = np.flatnonzero((cost > _CLOSE) & (radius > 1e-3))
            if not len(going):
                break
            u, point, own, gap = (part[:, going] for part in (anchors, theta, steps, miss))
            slopes = self._slopes(u, point, own) / np.hypot(1, gap)
            normal = np.einsum("ikb,jkb->ijb", slopes, slopes)
            normal += np.eye(len(theta))[:, :, None] * (1e-9 * np.trace(normal) + 1e-30)
            move = -solve_positive(normal, np.einsum("ikb,kb->ib", slopes, np.arcsinh(gap)))[0]
            length = np.abs(move).max(axis=0)
            # Where the formulas are flat or have overflowed, head back toward ordinary values.
            lost = ~(length > 0) | ~np.isfinite(cost[going])
            trial = np.where(
                lost,
                np.where(own > 0, point / 2, point),
                point + own * move * np.minimum(1, radius[going] / length),
            )
            reached = self.log_hazard(u, list(trial)) - levels[:, going]
            gain = cost[going] - np.hypot(*np.arcsinh(reached))
            better = (gain > _SLIGHT) | lost
            theta[:, going[better]], miss[:, going[better]] = trial[:, better], reached[:, better]
            shorter = np.minimum(radius[going], length) / 4
            radius[going] = np.where(better, 2 * radius[going], shorter)
            radius[going[~lost & (np.abs(gain) <= _SLIGHT)]] = 0.0
        return theta
