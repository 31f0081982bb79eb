"""The standard laws that location-scale families shift and stretch."""

from abc import ABC, abstractmethod

import numpy as np

from sscore.numerics import Array, Real
from sscore.numerics.jets import Jet, value_of, where
from sscore.numerics.logspace import (
    LOG_ROOT_2PI,
    log_cdf_at,
    log_expm1_exp,
    log_ndtr,
    mirror,
    normal_score,
    softplus,
)
from sscore.numerics.rows import Points, Rows
from sscore.numerics.terms import log_between


class StandardLaw(ABC):
    """A law of z = (y − μ)/σ, and how to guess μ and σ from data."""

    @abstractmethod
    def log_pdf(self, z: Real) -> Real: ...

    @abstractmethod
    def log_sf(self, z: Real) -> Real: ...

    @abstractmethod
    def log_cdf(self, z: Real) -> Real: ...

    @abstractmethod
    def quantile(self, log_hazard: Array) -> Array: ...

    def log_between(self, a: Array, b: Array) -> Array:
        """log(F(b) − F(a))."""
        return log_between(self, a, b)

    def guess_spread(self, rows: Rows) -> Array:
        """Guess σ when μ is free too. For a complete normal sample this is the estimate."""
        mean = rows.failed.sum(rows.failed.values) / rows.failed.total
        beyond = np.maximum(rows.withdrawn.largest() - mean, 0.0)
        squares = rows.failed.sum((rows.failed.values - mean) ** 2) + beyond**2
        return positive_or(np.sqrt(squares / rows.failed.total), np.abs(mean))

    def guess_location(self, rows: Rows, spread: Array) -> Array:
        """Guess μ given σ."""
        failures = rows.failed.total
        share = failures / (failures + rows.withdrawn.total)
        middle = self.quantile(np.log(-np.log1p(-share / 2)))
        return rows.failed.sum(rows.failed.values) / failures - spread * middle


def positive_or(spread: Array, fallback: Array) -> Array:
    """Stand in for the spread of equal values, which a tied model may still be able to fit."""
    return np.where(spread > 0, spread, np.where(fallback > 0, fallback, 1.0))


def _log_mean_exp(points: Points, spread: Array, count: Array) -> Array:
    """σ·log(Σ exp(y/σ)/count)."""
    top = points.largest()
    total = sum(piece.sum(np.exp(np.minimum(piece.values - top, 0) / spread)) for piece in points.pieces())
    return top + spread * np.log(total / count)


class SmallestExtreme(StandardLaw):
    """S = exp(−eᶻ): the logarithm of a Weibull variable."""

    def log_pdf(self, z: Real) -> Real:
        v = value_of(z)
        hazard = np.exp(v)
        return z.apply(v - hazard, 1 - hazard, -hazard) if isinstance(z, Jet) else v - hazard

    def log_sf(self, z: Real) -> Real:
        value = -np.exp(value_of(z))
        return z.apply(value, value, value) if isinstance(z, Jet) else value

    def log_cdf(self, z: Real) -> Real:
        return log_cdf_at(z)

    def quantile(self, log_hazard: Array) -> Array:
        return log_hazard

    def log_between(self, a: Array, b: Array) -> Array:
        if b.min() < -700:
            return super().log_between(a, b)
        hazard = np.exp(a)
        return np.log(-np.expm1(hazard - np.exp(b))) - hazard

    def guess_spread(self, rows: Rows) -> Array:
        # With μ profiled out, b = 1/σ solves b·(E_b[y] − mean failure) = 1, where E_b weights every
        # unit by exp(b·y). Its logarithm is nearly linear in log b, so three Newton steps all but solve it.
        units = rows.units()
        top = units.largest()
        below = Points(np.minimum(units.values - top, 0), units.counts)
        gap = top - rows.failed.sum(rows.failed.values) / rows.failed.total
        slope = 1.3 / gap
        for _ in range(3):
            moments: Real = 0.0
            for piece in below.pieces():
                weights = np.exp(piece.values * slope)
                total = piece.sum(weights)
                weights *= piece.values
                first = piece.sum(weights)
                weights *= piece.values
                moments = moments + np.array([total, first, piece.sum(weights)])
            mean, square = moments[1:] / moments[0]
            excess = mean + gap
            step = -np.log(slope * excess) / (1 + slope * (square - mean**2) / excess)
            slope = slope * np.exp(np.where(excess > 0, step, 1.0))
        return positive_or(1 / slope, np.abs(top))

    def guess_location(self, rows: Rows, spread: Array) -> Array:
        # The exact estimate, which makes this the closed form of the exponential and its kin.
        return _log_mean_exp(rows.units(), spread, rows.failed.total)


class LargestExtreme(StandardLaw):
    """F = exp(−e⁻ᶻ): the Gumbel law."""

    def log_pdf(self, z: Real) -> Real:
        return SmallestExtreme().log_pdf(-z)

    def log_sf(self, z: Real) -> Real:
        return log_cdf_at(-z)

    def log_cdf(self, z: Real) -> Real:
        return -np.exp(-z)

    def quantile(self, log_hazard: Array) -> Array:
        return -mirror(log_hazard)

    def guess_location(self, rows: Rows, spread: Array) -> Array:
        mirrored = Points(-rows.failed.values, rows.failed.counts)
        return -_log_mean_exp(mirrored, spread, expected_minus_log_cdf(rows))


def expected_minus_log_cdf(rows: Rows) -> Array:
    """About what Σ −log F comes to over the failures, when they are the lowest of the units."""
    failures = rows.failed.total
    return failures * (1 + np.log1p(rows.withdrawn.total / failures))


class StandardNormal(StandardLaw):
    """F = Φ(z)."""

    def log_pdf(self, z: Real) -> Real:
        v = value_of(z)
        value = -0.5 * v * v - LOG_ROOT_2PI
        return z.apply(value, -v, np.full_like(v, -1.0)) if isinstance(z, Jet) else value

    def log_sf(self, z: Real) -> Real:
        return log_ndtr(-z)

    def log_cdf(self, z: Real) -> Real:
        return log_ndtr(z)

    def quantile(self, log_hazard: Array) -> Array:
        return normal_score(log_hazard)


class StandardLogistic(StandardLaw):
    """F = 1/(1 + e⁻ᶻ)."""

    def log_pdf(self, z: Real) -> Real:
        return z - 2 * softplus(z)

    def log_sf(self, z: Real) -> Real:
        return -softplus(z)

    def log_cdf(self, z: Real) -> Real:
        return -softplus(-z)

    def quantile(self, log_hazard: Array) -> Array:
        return log_expm1_exp(log_hazard)


class StandardExponential(StandardLaw):
    """S = e⁻ᶻ for z ≥ 0."""

    def log_pdf(self, z: Real) -> Real:
        return where(value_of(z) >= 0, -z, -np.inf)

    def log_sf(self, z: Real) -> Real:
        return where(value_of(z) > 0, -z, 0.0)

    def log_cdf(self, z: Real) -> Real:
        return where(value_of(z) > 0, log_cdf_at(np.log(z)), -np.inf)

    def quantile(self, log_hazard: Array) -> Array:
        return np.exp(log_hazard)
