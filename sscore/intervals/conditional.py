"""Exact limits from one sample with a fixed number of failures, given its configuration (Lawless 1978).

They are the quantiles of the posterior under the invariant prior: dμ·dσ/σ in a location-scale family, and
flat in the working value of a lone free parameter. So they take one quadrature, and no simulation.
"""

import numpy as np
from scipy import special

from sscore.engine.batch import Batch
from sscore.engine.likelihood import Likelihood
from sscore.engine.structure import Structure
from sscore.estimands import Estimand
from sscore.families.location_scale import LocationScale
from sscore.families.shifted import LOC, Shifted
from sscore.intervals.base import Confidence, Limits
from sscore.numerics import Array, Real, jets, quiet
from sscore.numerics.batches import chunks
from sscore.numerics.roots import solve_increasing
from sscore.numerics.tabulated import Tabulated

# The table ends where the log density has fallen by half the square of this: by 40, or to 4e-18.
_REACH = 9.0


def has_exact_law(structure: Structure) -> bool:
    """Whether the model is one that `Conditional` covers."""
    if len(structure.estimated) != 1 or structure.thresholds or structure.shifts:
        return False
    (sample,) = structure.estimated
    at_fixed_load = structure.fixed_load is not None and isinstance(
        structure.samples[sample], LocationScale | Shifted
    )
    return at_fixed_load or structure.has_known_shape(sample)


class Conditional(Confidence):
    """The law of an estimand that rises or falls along a line: a parameter, or z = (load − μ)/σ."""

    @quiet
    def __init__(self, batch: Batch, estimand: Estimand) -> None:
        self.batch, self.estimand, self.members = batch, estimand, np.arange(batch.size)
        self.line = line = (_Parameter if batch.structure.count == 1 else _StandardLoad)(batch)
        count = 32 + int(160 / batch.failures().min())
        self.table = Tabulated(
            lambda w: line.log_density(self._on_line(w)) + np.log(np.cosh(w)), *self._ends(), count
        )
        self.sign = np.where(self._target(line.estimate, self.members)[1] < 0, -1.0, 1.0)

    def _ends(self) -> tuple[Array, Array]:
        """Where the density has fallen out of reach, below and above the estimate."""
        line, members = self.line, np.tile(self.members, 2)
        top, centre = line.log_laplace(line.estimate, self.members)[members], self._in_table(line.estimate)
        step = (self._in_table(line.estimate + np.array([[-_REACH], [_REACH]]) * line.error) - centre).ravel()

        def gap(stretch: Array, chosen: Array) -> tuple[Array, Array]:
            own, distance = members[chosen], step[chosen] * np.exp(stretch)
            w = centre[own] + distance
            value, slope, _ = jets.dense(line.log_laplace(jets.variable(self._on_line(w, own)), own), 1)
            drop = np.where(np.isfinite(value), top[chosen] - value, np.inf)
            # Far down a doubly exponential tail, rounding leaves nothing of the slope.
            rise = np.where(np.abs(drop) < 1e6, -slope[0] * line.unit[own] * np.cosh(w) * distance, np.nan)
            return np.arcsinh(drop) - np.arcsinh(_REACH**2 / 2), rise / np.hypot(1, drop)

        low, high = centre + (step * np.exp(solve_increasing(gap, np.zeros(len(step)), 0.1, 40))).reshape(
            2, -1
        )
        return low, high

    def _on_line(self, w: Array, members: Array | slice = slice(None)) -> Array:
        """The table is over w, on which the heavy tail of a very small sample is no longer than the other."""
        return self.line.origin[members] + self.line.unit[members] * np.sinh(w)

    def _in_table(self, points: Array) -> Array:
        return np.arcsinh((points - self.line.origin) / self.line.unit)

    def _working(self, points: Real, members: Array) -> Real:
        theta = self.line.theta(points, members)
        return self.estimand.working(self.batch.structure, theta, self.batch.tolerance)

    def _target(self, points: Array, members: Array) -> tuple[Array, Array]:
        value, slope, _ = jets.dense(
            self.estimand.scale.compress(self._working(jets.variable(points), members)), 1
        )
        return value, slope[0]

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        points = self._on_line(self.table.quantile(special.ndtri(probabilities)[:, None] * self.sign))
        working = self._working(points.ravel(), np.tile(self.members, len(probabilities)))
        return Limits(self.estimand.scale.value(working).reshape(points.shape))

    @quiet
    def probability(self, values: Array) -> Array:
        line, scale = self.line, self.estimand.scale
        wanted, step = scale.compress(scale.working(values)), self.sign * line.error

        def gap(errors: Array, members: Array) -> tuple[Array, Array]:
            value, slope = self._target(line.estimate[members] + errors * step[members], members)
            return value - wanted[members], slope * step[members]

        points = line.estimate + solve_increasing(gap, np.zeros(len(values)), max_iterations=60) * step
        return special.ndtr(self.sign * self.table.score(self._in_table(points)))


def _loglike(likelihood: Likelihood, theta: list[Array]) -> Array:
    """The log-likelihood at a grid of points for each data set, ``(..., B)``."""
    grid = np.array(np.broadcast_arrays(*theta))
    points, values = grid.reshape(len(grid), -1), np.empty(grid[0].size)
    for part in chunks(len(values), likelihood.width):
        members = np.arange(part.start, part.stop) % grid.shape[-1]
        values[part] = likelihood.take(members).value(points[:, part])
    return values.reshape(grid.shape[1:])


class _Parameter:
    """The line of the one free parameter."""

    def __init__(self, batch: Batch) -> None:
        self.likelihood, self.estimate = batch.likelihood, batch.fit.theta[0]
        self.error = np.sqrt(batch.covariance[0, 0])
        self.origin, self.unit = self.estimate, 4 * self.error

    def theta(self, points: Real, members: Array) -> list[Real]:
        return [points]

    def log_laplace(self, points: Real, members: Array) -> Real:
        return self.likelihood.take(members).value([points])

    def log_density(self, points: Array) -> Array:
        return _loglike(self.likelihood, [points])


class _StandardLoad:
    """The line of z = (load − μ)/σ. As dμ = σ·dz, its density is the integral of L·σ over log σ."""

    def __init__(self, batch: Batch) -> None:
        family, theta = batch.structure.law("strength", jets.variables(batch.fit.theta))
        # A known threshold is the origin of the axis on which the family has a location and a spread.
        self.start = 0.0
        if isinstance(family, Shifted):
            family, self.start = family.unshifted, batch.structure.source("strength", LOC.name)
        assert isinstance(family, LocationScale)
        self.likelihood, self.family = batch.likelihood, family
        self.load = family.to_axis(np.array(batch.structure.fixed_load) - self.start)
        location, log_spread = family.location_and_log_spread(theta)
        z, slope, _ = jets.dense((self.load - location) * np.exp(-log_spread), 2)
        self.estimate, self.log_spread = z, log_spread.value
        self.error = np.sqrt(np.einsum("ib,ijb,jb->b", slope, batch.covariance, slope))
        self.origin, self.unit = np.zeros(batch.size), np.ones(batch.size)
        self.failures = batch.failures("strength").min()

    def theta(self, z: Real, members: Array, log_spread: Real = None) -> list[Real]:
        log_spread = self.log_spread[members] if log_spread is None else log_spread
        return self.family.theta_from(self.load - z * np.exp(log_spread), log_spread)

    def _log_joint(self, z: Real, members: Array, log_spread: Real) -> Real:
        return self.likelihood.take(members).value(self.theta(z, members, log_spread)) + log_spread

    def _mode(self, z: Array, members: Array) -> tuple[Array, Array]:
        """The most likely log σ at each z, and its standard deviation there."""
        failed = self.likelihood.rows_of("strength").failed
        values = failed.values
        if isinstance(self.likelihood.structure.families[0], Shifted):
            values = np.log(values - self.start)
        mean = np.broadcast_to(failed.sum(values) / failed.total, len(self.estimate))[members]
        # The start is the mode for a normal law: a root of a quadratic in σ̂/σ.
        gap = (mean - self.load) * np.exp(-self.log_spread[members])
        shift, square = gap * (z - self.estimate[members] - gap), 1 + gap**2
        start = self.log_spread[members] - np.log((np.sqrt(shift**2 + 4 * square) - shift) / (2 * square))
        curvatures = np.empty(len(z))

        def fall(log_spread: Array, chosen: Array) -> tuple[Array, Array]:
            joint = self._log_joint(z[chosen], members[chosen], jets.variable(log_spread))
            _, slope, curvature = jets.dense(joint, 1)
            # Newton's step in 1/σ, in which the density is log-concave.
            curvatures[chosen] = information = -(curvature[0, 0] + slope[0])
            root = np.sqrt(information)
            deviations = -slope[0] / root
            # Only too small a σ overflows.
            return np.where(np.isfinite(root), np.arcsinh(deviations), -np.inf), root / np.hypot(
                1, deviations
            )

        return solve_increasing(fall, start, 0.05, max_iterations=60), curvatures**-0.5

    def log_laplace(self, z: Real, members: Array) -> Real:
        """Roughly `log_density`, at one point each, and roughly its slope."""
        mode, deviation = self._mode(jets.value_of(z), members)
        return self._log_joint(z, members, mode) + np.log(deviation)

    def log_density(self, z: Array) -> Array:
        members = np.tile(np.arange(z.shape[1]), len(z))
        parts = [self._mode(z.ravel()[part], members[part]) for part in chunks(z.size, self.likelihood.width)]
        mode, deviation = np.concatenate(parts, axis=1).reshape(2, *z.shape)
        # The trapezoid rule, on a scale that stretches toward large σ, where the tail of a small sample is
        # long.
        few = (self.failures - 1) ** -0.5
        step = 0.7 / (1 + 1.5 * few)
        scores = np.arange(-6.0, 6.0 + 7 * few, step)[:, None, None]
        log_spread = mode + deviation * 5 * np.sinh(scores / 5)
        joint = _loglike(self.likelihood, self.theta(z, members, log_spread)) + log_spread
        joint = np.nan_to_num(joint, nan=-np.inf) + np.log(deviation * np.cosh(scores / 5))
        return special.logsumexp(joint, axis=0)
