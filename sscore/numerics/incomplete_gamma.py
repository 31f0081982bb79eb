"""The gamma law on the log scale, for tails and shapes past the reach of SciPy's functions.

The arguments are log a and the offset d = log(x/a). In those the law changes slowly with the
shape, and nothing cancels when the shape is in the millions.
"""

import numpy as np
from scipy import special

from sscore.numerics import Array, Real
from sscore.numerics.jets import Jet, any_jet, chain, value_of
from sscore.numerics.logspace import LOG_ROOT_2PI, log1mexp

_NODES, _WEIGHTS = (column[:, None] for column in np.polynomial.laguerre.laggauss(32))
_SHAPE_STEP = 5e-3


def log_density(log_shape: Real, offset: Real) -> Real:
    """The log density of log X."""
    d = value_of(offset)
    gap: Real = np.expm1(d) - d
    if isinstance(offset, Jet):
        gap = offset.apply(gap, np.expm1(d), np.exp(d))
    return _log_peak(log_shape) - np.exp(log_shape) * gap


def _log_peak(log_shape: Real) -> Real:
    """a·log a − a − log Γ(a), by Stirling's series where the terms would cancel."""
    t = value_of(log_shape)
    a = np.exp(t)
    large = a > 100
    series = t / 2 - LOG_ROOT_2PI - 1 / (12 * a) + 1 / (360 * a**3) - 1 / (1260 * a**5)
    value = np.where(large, series, a * t - a - special.gammaln(a))
    if not isinstance(log_shape, Jet):
        return value
    slope = np.where(large, 0.5 + 1 / (12 * a) - 1 / (120 * a**3), a * (t - special.digamma(a)))
    curvature = np.where(large, 1 / (40 * a**3) - 1 / (12 * a), slope + a - a * a * special.zeta(2, a))
    return log_shape.apply(value, slope, curvature)


def log_tail(log_shape: Real, offset: Real, *, upper: bool) -> Real:
    """log Q(a, x) if ``upper``, else log P(a, x)."""
    t, d = value_of(log_shape), value_of(offset)
    value = _log_tail(t, d, upper)
    if not any_jet((log_shape, offset)):
        return value
    density = log_density(Jet(t, {0: 1.0}, {}), Jet(d, {1: 1.0}, {}))
    by_offset = np.exp(density.value - value) * (-1 if upper else 1)
    by_shape: Real = 0.0
    by_shape_twice: Real = 0.0
    if isinstance(log_shape, Jet):
        # The derivative by the shape has no closed form; five points give it to about 1e-10.
        low2, low, high, high2 = (_log_tail(t + k * _SHAPE_STEP, d, upper) for k in (-2, -1, 1, 2))
        by_shape = (8 * (high - low) - (high2 - low2)) / (12 * _SHAPE_STEP)
        by_shape_twice = (16 * (high + low) - (high2 + low2) - 30 * value) / (12 * _SHAPE_STEP**2)
    curvatures = {
        (0, 0): by_shape_twice,
        (0, 1): by_offset * (density.first[0] - by_shape),
        (1, 1): by_offset * (density.first[1] - by_offset),
    }
    return chain(value, (log_shape, offset), (by_shape, by_offset), curvatures)


def _log_tail(log_shape: Array, offset: Array, upper: bool) -> Array:
    log_shape, offset = np.broadcast_arrays(log_shape, offset)
    a, log_x = np.exp(log_shape), log_shape + offset
    x = np.exp(log_x)
    # Compute the tail on the far side of the mean; the other follows without cancellation.
    above = offset > 0
    far_side = np.empty(a.shape)
    far_side[above] = np.log(special.gammaincc(a[above], x[above]))
    far_side[~above] = np.log(special.gammainc(a[~above], x[~above]))
    # SciPy underflows far out, and loses digits past 4.5 sigma when the shape is large.
    hard = ((far_side < -600) | ((a > 1e4) & (far_side < -10)) | (log_x < -600)) & np.isfinite(x + offset)
    for side in (True, False):
        chosen = hard & (above == side)
        if chosen.any():
            far_side[chosen] = _laguerre_tail(log_shape[chosen], offset[chosen], side)
    return np.where(above == upper, far_side, log1mexp(far_side))


def _laguerre_tail(log_shape: Array, offset: Array, upper: bool) -> Array:
    """A far tail as the density times an integral that is nearly exponential."""
    a, x = np.exp(log_shape), np.exp(log_shape + offset)
    if upper:
        rate = a * np.expm1(offset) + 1
        step = _NODES / rate
        rest = (a - 1) * (np.log1p(step) - step)
    else:
        rate = -a * np.expm1(offset)
        step = _NODES / rate
        rest = -x * (np.expm1(-step) + step)
    return log_density(log_shape, offset) + np.log((_WEIGHTS * np.exp(rest)).sum(axis=0) / rate)
