"""The profile likelihood of any smooth function u(θ), on batches.

The maximum of ℓ(θ) − ρ/2·(u(θ) − t)² is exactly the constrained maximum for whatever u it ends at.
So the ordinary solver, with its safeguards, does the constrained fit, and an outer search moves the
pull t until u, or the likelihood root, is where it should be.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sscore.engine.batch import Batch
from sscore.engine.coordinates import RidgeCoordinates
from sscore.engine.fit import Status
from sscore.engine.structure import Structure
from sscore.families.base import Theta
from sscore.numerics import Array, Real, jets, quiet
from sscore.numerics.linalg import solve_positive
from sscore.numerics.newton import Ending, maximize
from sscore.numerics.roots import solve_increasing

# ρ times the variance of û. Larger copes with a less concave profile; smaller takes fewer steps.
_STIFFNESS = 5.0
# A limit this far from the estimate, on a log-like scale, is taken to be at infinity.
_HORIZON = 25.0
# A limiting fit is backed off its plateau until the likelihood has fallen by about this much.
_BACK_OFF = 0.02


class Constrained(NamedTuple):
    """Constrained maxima for n members of a batch.

    ``root`` is sign(u − û)·√(2(ℓ̂ − ℓ)), which rises with u, and ``slope`` is its derivative by u.
    ``information`` is minus the Hessian of the Lagrangian, and ``normal`` the gradient of u.
    """

    theta: Array
    value: Array
    root: Array
    slope: Array
    information: Array
    normal: Array
    interior: Array


class Profile:
    """The profile likelihood of ``target(structure, θ)`` for each data set.

    ``precise`` asks for roots to about 1e-6, not 1e-2. ``unbounded`` says that u is on a log-like
    scale, on which a far limit is as good as an infinite one.
    """

    @quiet
    def __init__(
        self,
        batch: Batch,
        target: Callable[[Structure, Theta], Real],
        *,
        precise: bool = True,
        unbounded: bool = True,
    ) -> None:
        self.batch, self.target, self.precise = batch, target, precise
        self.horizon = _HORIZON if unbounded else np.inf
        self.estimate, gradient, _ = self._target(batch.structure, batch.fit.theta)
        self._direction = np.einsum("ijb,jb->ib", batch.covariance, gradient)
        variance = (gradient * self._direction).sum(axis=0)
        self.error = np.sqrt(variance)
        self._stiffness = _STIFFNESS / variance
        self._tolerance = 1e-9 if precise else 1e-4

    def _target(self, structure: Structure, theta: Array) -> tuple[Array, Array, Array]:
        return jets.dense(self.target(structure, jets.variables(theta)), len(theta))

    @quiet
    def at(self, values: Array, members: Array) -> Constrained:
        """The constrained maxima at these values of u."""
        errors = self.error[members]

        def gap(maxima: Constrained, chosen: Array) -> tuple[Array, Array]:
            return (maxima.value - values[chosen]) / errors[chosen], 1 / errors[chosen]

        guess = (values - self.estimate[members]) / errors
        maxima = self._solve(gap, guess, members, 1e-5 if self.precise else 0.03, np.inf)
        return maxima._replace(root=maxima.root + maxima.slope * (values - maxima.value), value=values)

    @quiet
    def where_root_is(
        self, roots: Array, members: Array, adjust: Callable[[Constrained, Array], Array] | None = None
    ) -> Constrained:
        """The constrained maxima at which the root, plus any adjustment, has these values."""
        missed = np.zeros(len(members))
        last_value, last_shift = np.full((2, len(members)), np.nan)

        def gap(maxima: Constrained, chosen: Array) -> tuple[Array, Array]:
            shift = adjust(maxima, members[chosen]) if adjust else 0.0
            # The adjustment has no derivative of its own, so a secant stands in.
            secant = np.nan_to_num((shift - last_shift[chosen]) / (maxima.value - last_value[chosen]))
            last_value[chosen], last_shift[chosen] = maxima.value, shift
            missed[chosen] = maxima.root + shift - roots[chosen]
            return missed[chosen], maxima.slope + np.clip(secant, -maxima.slope / 2, maxima.slope)

        guess = np.where(np.isfinite(roots), roots, np.nan)
        maxima = self._solve(gap, guess, members, 1e-6 if self.precise else 1e-3, self.horizon)
        value = np.where(np.isinf(maxima.value), maxima.value, maxima.value - missed / maxima.slope)
        return maxima._replace(value=np.where(np.isinf(roots), roots, value))

    def _solve(
        self,
        gap: Callable[[Constrained, Array], tuple[Array, Array]],
        guess: Array,
        members: Array,
        tolerance: float,
        horizon: float,
    ) -> Constrained:
        """Move each pull, counted in standard errors from û, until ``gap`` (and its slope by u) is zero."""
        fit, count, size = self.batch.fit.take(members), self.batch.structure.count, len(members)
        estimate, error = self.estimate[members], self.error[members]
        last = Constrained(
            theta=fit.theta.copy(),
            value=np.full(size, np.nan),
            root=np.full(size, np.nan),
            slope=np.full(size, np.nan),
            information=np.full((count, count, size), np.nan),
            normal=np.full((count, size), np.nan),
            interior=np.zeros(size, dtype=bool),
        )
        lever = 1 + 1 / _STIFFNESS
        # Each fit starts from the last, moved along the tangent of the path of maxima.
        starts = fit.theta - fit.drift * np.log(_BACK_OFF / 1e-9)
        tangents = np.where(fit.status == Status.CONVERGED, self._direction[:, members] / error / lever, 0.0)
        pulls, gaps = np.zeros(size), np.full(size, np.nan)

        def residual(pull: Array, chosen: Array) -> tuple[Array, Array]:
            own, step = members[chosen], tangents[:, chosen] * (pull - pulls[chosen])
            maxima, starts[:, chosen], tangent = self._fit(
                estimate[chosen] + pull * error[chosen], own, starts[:, chosen], step
            )
            tangents[:, chosen], pulls[chosen] = tangent * error[chosen], pull
            value, slope = gap(maxima, chosen)
            distance = maxima.value - estimate[chosen]
            endless = (np.abs(distance) > horizon) & (value * distance < 0)
            gaps[chosen] = np.where(endless, 0.0, value)
            for whole, part in zip(
                last, maxima._replace(value=np.where(endless, distance * np.inf, maxima.value)), strict=True
            ):
                whole[..., chosen] = part
            return gaps[chosen], slope * (maxima.normal * tangent).sum(axis=0) * error[chosen]

        solve_increasing(residual, lever * guess, tolerance, max_iterations=40)
        unsolved = ~(np.abs(gaps) <= 10 * tolerance)
        last.value[unsolved] = last.root[unsolved] = np.nan
        return last

    def _fit(
        self, pull: Array, members: Array, start: Array, step: Array
    ) -> tuple[Constrained, Array, Array]:
        """Return the penalised maxima, where to start from next, and dθ/d(pull)."""
        likelihood, structure = self.batch.likelihood.take(members), self.batch.structure
        stiffness, coordinates = self._stiffness[members], RidgeCoordinates(structure)

        def pieces(theta: Array, chosen: Array | slice) -> tuple[Array, Array, Array, Array, Array, Array]:
            own = likelihood.take(chosen)
            loglike, score, hessian = own.derivatives(theta)
            value, normal, curvature = self._target(own.structure, theta)
            multiplier = stiffness[chosen] * (value - pull[chosen])
            return (
                loglike,
                value,
                multiplier,
                score - multiplier * normal,
                multiplier * curvature - hessian,
                normal,
            )

        def objective(theta: Array, chosen: Array | slice) -> tuple[Array, Array, Array]:
            loglike, _, multiplier, gradient, information, normal = pieces(theta, chosen)
            hessian = -information - stiffness[chosen] * normal[:, None] * normal
            return loglike - multiplier**2 / (2 * stiffness[chosen]), gradient, hessian

        # A prediction is trusted only as far as the likelihood stays plausible.
        predicted = coordinates.advance(start, step)
        expected_drop = (pull - self.estimate[members]) ** 2 * stiffness / _STIFFNESS
        plausible = likelihood.value(predicted) > self.batch.fit.loglike[members] - 10 - 2 * expected_drop
        start = np.where(np.isfinite(pull), np.where(plausible, predicted, start), np.nan)
        search = maximize(
            objective,
            start,
            logarithmic=structure.logarithmic,
            coordinates=coordinates,
            tolerance=self._tolerance,
        )

        theta = np.where(search.ending <= Ending.DRIFTING, search.point, np.nan)
        loglike, value, multiplier, _, information, normal = pieces(theta, slice(None))
        drop = np.maximum(self.batch.fit.loglike[members] - loglike, 0.0)
        root = np.sign(value - self.estimate[members]) * np.sqrt(2 * drop)
        slope = np.where(np.abs(root) > 0.02, -multiplier / root, 1 / self.error[members])
        tangent = stiffness * solve_positive(information + stiffness * normal[:, None] * normal, normal)[0]
        interior = search.ending == Ending.MAXIMUM
        drift = search.travel / np.abs(search.travel[structure.logarithmic]).max(axis=0, initial=1e-300)
        restart = np.where(interior, theta, theta - drift * np.log(_BACK_OFF / self._tolerance))
        return Constrained(theta, value, root, slope, information, normal, interior), restart, tangent
