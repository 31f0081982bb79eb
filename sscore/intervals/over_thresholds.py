"""Limits that allow for every threshold that the data allow."""

import numpy as np
from scipy import special

from sscore.censoring import Design
from sscore.engine.batch import Batch
from sscore.engine.fit import Fit, Status, fit, profiled_slots
from sscore.engine.structure import Structure
from sscore.engine.thresholds import GRID, ThresholdProfile, mesh
from sscore.estimands import Estimand, FreeParameter
from sscore.intervals.base import Confidence, Limits, Method, Options
from sscore.intervals.combined import most_cautious_probability
from sscore.intervals.rstar import ModifiedRoot
from sscore.numerics import Array, quiet
from sscore.numerics.batches import chunks

# The thresholds within this deviance get a finer grid, of so many places for one threshold and for two.
_REFINED = 10.0
_NODES = {1: 40, 2: 16}
# At this place the law is its limit to four digits, and constrained fits are not yet troubled by rounding.
_FARTHEST = -1e-4
# A threshold that misses a p-value's own deviance by this much cannot set it.
_FAR = 100.0


class OverThresholds(Method):
    """The profile over the threshold, with r* in place of the likelihood root of the other parameters.

    At a known threshold the model is regular. A threshold with deviance d has used up that much of z², so
    it offers its r* limit at √(z² − d), and the most cautious offer is taken. Past z² it offers its estimate
    of a probability, with the odds divided by (1 + (d − z²)/4)². That begins as the likelihood does, but
    falls so slowly that a lower limit stays short of 1, however far below the data the load is.

    The deviance is that of the likelihood times (x₁ − loc)/(x̄ − loc). That factor takes away the pole at
    the first failure, and with it the pull that makes the estimate of a threshold too high.
    """

    name = "rstar-threshold"
    title = "modified likelihood root r*, profiled over the threshold"

    def obstacle(self, structure: Structure, design: Design, estimand: Estimand) -> str | None:
        if isinstance(estimand, FreeParameter):
            return "it is not for a parameter"
        if structure.thresholds or not (structure.shifts or structure.load_is_below_shift):
            return "it is for a weibull3 or lognormal3 whose loc is estimated, with no exponential2 beside it"
        return None

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        return _Profiled(batch, estimand)


class _Profiled(Confidence):
    """Each data set has G nodes, each with its thresholds held. Arrays over them are ``(G, B)``."""

    @quiet
    def __init__(self, batch: Batch, estimand: Estimand) -> None:
        self.batch, self.estimand = batch, estimand
        self.profile = ThresholdProfile(batch.likelihood, profiled_slots(batch.likelihood), fit)
        self.deviance, self.theta = _nodes(self.profile)
        self.estimates = np.full(self.deviance.shape, np.nan)
        nodes, members = np.nonzero(np.isfinite(self.deviance))
        for part in chunks(len(nodes), batch.likelihood.width):
            self.estimates[nodes[part], members[part]] = estimand.estimate(
                self._held(nodes[part], members[part])
            )

    def _held(self, nodes: Array, members: Array) -> Batch:
        theta, profile = self.theta[:, nodes, members], self.profile
        fitted = Fit.missing(len(profile.rest), len(nodes))._replace(theta=theta[profile.rest])
        fitted.status[:] = Status.CONVERGED
        likelihood = profile.holding(theta[profile.slots], members)
        return Batch(likelihood, self.batch.design, fitted, self.batch.tolerance)

    def _regular(self, wanted: Array) -> tuple[Array, ModifiedRoot | None]:
        """Those of some nodes that have anything left to be uncertain of, and their law."""
        wanted = wanted & np.isfinite(self.estimates) & bool(self.profile.rest)
        return wanted, ModifiedRoot(self._held(*np.nonzero(wanted)), self.estimand) if wanted.any() else None

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        return Limits(np.array([self._limit(score) for score in special.ndtri(probabilities)]))

    def _limit(self, score: float) -> Array:
        inward, spare = (1.0 if score <= 0 else -1.0), score**2 - self.deviance
        discount = 2 * np.log1p(-spare / 4) if self.estimand.scale.is_probability else np.inf
        offers = inward * self.estimates + np.where(spare < 0, discount, 0.0)
        offers[np.isnan(offers) & ~(spare >= 0)] = np.inf
        wanted, law = self._regular(spare > 0)
        if law:
            roots, members = -inward * np.sqrt(spare[wanted]), np.arange(law.size)
            values = law.profile.where_root_is(roots, members, law.adjustment).value
            if len(lost := np.flatnonzero(np.isnan(values))):
                values[lost] = law.profile.where_root_is(roots[lost], lost).value
            offers[wanted] = np.minimum(offers[wanted], inward * law.scale.expand(values)[0])
        return np.where(np.isfinite(self.deviance).any(axis=0), inward * offers.min(axis=0), np.nan)

    @quiet
    def probability(self, values: Array) -> Array:
        below = special.ndtr(-self._reach(values, 1.0))
        above = special.ndtr(self._reach(values, -1.0)) if (below == 0.5).any() else below
        return most_cautious_probability(np.where(below == 0.5, 1.0, below), above)

    def _reach(self, values: Array, inward: float) -> Array:
        """The least z at which the limit on one side gets as far out as these values."""
        beyond = inward * (values - self.estimates)
        excess = 4 * np.expm1(beyond / 2) if self.estimand.scale.is_probability else 0.0
        squares = np.where(beyond >= 0, np.maximum(self.deviance - excess, 0.0), np.inf)
        wanted, law = self._regular((beyond < 0) & (self.deviance < np.minimum(squares.min(axis=0), _FAR)))
        if law:
            scores = special.ndtri(law.probability(np.broadcast_to(values, wanted.shape)[wanted]))
            squares[wanted] = self.deviance[wanted] + np.minimum(inward * scores, 0.0) ** 2
        return np.sqrt(np.fmin.reduce(squares, axis=0))


def _nodes(profile: ThresholdProfile) -> tuple[Array, Array]:
    """The deviance ``(G, B)`` and the parameters ``(p, G, B)`` on a grid that is fine where it matters."""
    count, size = profile.edges.shape
    members = np.arange(size)
    axes = np.broadcast_to(np.minimum(GRID, _FARTHEST)[:, None], (count, len(GRID), size))
    # The more units there are, the narrower the peak.
    units = sum(rows.n.max() for rows in profile.likelihood.rows)
    heights, thetas = [], []
    for finer in range(max(int(np.log(units) / np.log(30)), 2) if count else 1)[::-1]:
        places = mesh(axes)
        loglike, theta = profile.at(places, members)
        height = np.where(np.isfinite(loglike), 2 * (loglike + places.sum(axis=0)), -np.inf)
        if finer:
            low, high = _bracket(axes, places, height >= height.max(axis=0) - _REFINED)
            axes = np.linspace(low, high, _NODES[count], axis=1)
            height[((places >= low[:, None]) & (places <= high[:, None])).all(axis=0)] = -np.inf
        heights.append(height)
        thetas.append(theta)
    every = np.concatenate(heights)
    return np.where(np.isfinite(every), every.max(axis=0) - every, np.inf), np.concatenate(thetas, axis=1)


def _bracket(axes: Array, places: Array, close: Array) -> tuple[Array, Array]:
    """On each axis, the places ``(k, B)`` just outside the ``close`` nodes, or the axis's own ends."""
    lowest = np.where(close, places, np.inf).min(axis=1, keepdims=True)
    highest = np.where(close, places, -np.inf).max(axis=1, keepdims=True)
    low = np.where(axes < lowest, axes, axes[:, :1]).max(axis=1)
    return low, np.where(axes > highest, axes, axes[:, -1:]).min(axis=1)
