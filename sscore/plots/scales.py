"""Axes for values and for R, with ticks in plain text that stay readable far into the tails."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from scipy import special

from sscore.numerics import Array

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOG_10 = math.log(10)
# Past these log odds, R = 0.97, a plain axis would crowd everything against its end.
_PLAIN_LOG_ODDS = 3.5
_MOST_TICKS = 8


def power_text(decades: float) -> str:
    """10^decades as 0.002, 500 or 2×10⁻⁹, also beyond the range of a float."""
    if -4.001 < decades < 5.001:
        return f"{10**decades:.6g}"
    if abs(decades) > 1e6:
        return f"10^({decades:.3g})"
    exponent = math.floor(decades + 1e-8)
    mantissa = f"{10 ** (decades - exponent):.6g}"
    return f"{'' if mantissa == '1' else mantissa + '×'}10{str(exponent).translate(_SUPERSCRIPTS)}"


def round_decades(low: float, high: float, most: int) -> Array:
    """The common logarithms of about ``most`` round numbers between 10^low and 10^high."""
    span = high - low
    if span > most / 2:
        ticks = np.asarray(
            ticker.MaxNLocator(most, integer=True, steps=[1, 2, 3, 5, 10]).tick_values(low, high)
        )
    elif span > 0.8:
        mantissas = (1, 2, 5) if 3 * span <= most + 1 else (1, 3)
        ticks = np.add.outer(np.arange(math.floor(low), math.ceil(high) + 1), np.log10(mantissas)).ravel()
    else:
        base = math.floor(low)
        plain = ticker.MaxNLocator(most - 1, steps=[1, 2, 5, 10]).tick_values(
            10 ** (low - base), 10 ** (high - base)
        )
        ticks = base + np.log10([tick for tick in plain if tick > 0])
    return ticks[(ticks >= low) & (ticks <= high)]


def _room_for_ticks(axis: Any, width: float) -> int:
    """How many labels fit on an axis as it is now sized, given their width relative to a short number."""
    return int(np.clip(axis.get_tick_space() / (width if axis.axis_name == "x" else 1.2), 2, _MOST_TICKS))


class _PlainTicks(ticker.Locator):
    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        locator = ticker.MaxNLocator(_room_for_ticks(self.axis, 1.6), steps=[1, 2, 5, 10])
        return locator.tick_values(*self.axis.get_view_interval())


class _LogTicks(ticker.Locator):
    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        low, high = np.log10(np.sort(self.axis.get_view_interval()))
        most = _room_for_ticks(self.axis, 1.6 if high - low > 3 else 2)
        return (10.0 ** round_decades(low, high, most)).tolist()


def make_logarithmic(ax: Axes, which: Literal["x", "y"]) -> None:
    """Give one axis a logarithmic scale."""
    (ax.set_xscale if which == "x" else ax.set_yscale)("log")
    axis = ax.xaxis if which == "x" else ax.yaxis
    axis.set_major_locator(_LogTicks())
    axis.set_major_formatter(ticker.FuncFormatter(_log_text))
    axis.set_minor_locator(ticker.NullLocator())


def _log_text(value: float, _: int | None) -> str:
    return power_text(math.log10(value)) if value > 0 else ""


class _LogOddsTicks(ticker.Locator):
    """Round values of the smaller of R and 1 − R."""

    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        low, high = np.sort(self.axis.get_view_interval())
        most = _room_for_ticks(self.axis, 1.8 if max(-low, high) < 200 else 2.3)
        ticks = [0.0] if low <= 0 <= high else []
        for sign, near, far in ((1, max(low, 0), high), (-1, max(-high, 0), -low)):
            if far > near:
                share = max(2, round(most * (far - near) / (high - low)))
                least, greatest = special.log_expit([-far, -near]) / _LOG_10
                log_tails = _LOG_10 * round_decades(least, greatest, share)
                ticks += (sign * (np.log1p(-np.exp(log_tails)) - log_tails))[::-1].tolist()
        kept: list[float] = []
        for tick in ticks:
            if all(abs(tick - other) > (high - low) / (most + 0.5) for other in kept):
                kept.append(tick)
        return sorted(kept)


def _reliability_text(log_odds: float, _: int | None) -> str:
    decades = float(special.log_expit(-abs(log_odds))) / _LOG_10
    if log_odds <= 0:
        return power_text(decades)
    return f"{special.expit(log_odds):.10g}" if decades > -4.001 else f"1 − {power_text(decades)}"


def padded(values: ArrayLike, margin: float = 0.05) -> tuple[float, float]:
    """A range that holds the finite values with a margin, and is never empty."""
    finite = np.asarray(values, dtype=float)
    finite = finite[np.isfinite(finite)]
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)
    room = margin * (high - low) or 0.1 * abs(high) or 1.0
    return low - room, high + room


class ReliabilityScale:
    """An axis of R that covers some log odds: plain near the middle, and in log odds near 0 or 1."""

    def __init__(self, log_odds: ArrayLike) -> None:
        values = np.asarray(log_odds, dtype=float)
        finite = values[np.isfinite(values)]
        self.plain = not len(finite) or bool(abs(np.median(finite)) < _PLAIN_LOG_ODDS)
        if self.plain:
            low, high = padded(special.expit(values))
            self.limits = max(low, -0.01), min(high, 1.01)
        else:
            self.limits = padded(finite, 0.07)
        self.label = "Reliability R" if self.plain else "Reliability R (log-odds scale)"

    def __call__(self, log_odds: ArrayLike) -> Array:
        """The place on the axis of these log odds."""
        return special.expit(log_odds) if self.plain else np.asarray(log_odds, dtype=float)

    def within(self, log_odds: ArrayLike) -> Array:
        """The same, with what lies beyond the axis put at its end."""
        return np.clip(self(log_odds), *self.limits)

    def apply(self, ax: Axes, which: Literal["x", "y"] = "x") -> None:
        """Set the range and ticks of an axis."""
        (ax.set_xlim if which == "x" else ax.set_ylim)(*self.limits)
        axis = ax.xaxis if which == "x" else ax.yaxis
        if self.plain:
            axis.set_major_locator(_PlainTicks())
            axis.set_major_formatter(ticker.ScalarFormatter(useOffset=False, useMathText=False))
        else:
            axis.set_major_locator(_LogOddsTicks())
            axis.set_major_formatter(ticker.FuncFormatter(_reliability_text))


class ValueScale:
    """An axis that covers some values: logarithmic if they are positive and a plain one would crowd them."""

    def __init__(
        self, groups: Sequence[Array], logarithmic: bool | None = None, margin: float = 0.03
    ) -> None:
        groups = [finite for group in groups if len(finite := group[np.abs(group) < 1e300])]
        values = np.concatenate(groups)
        low, high = values.min(), values.max()
        if logarithmic is None:
            # Half of some group would lie in the first thirtieth of a plain axis.
            crowded = any(np.median(group) < high / 30 for group in groups if np.ptp(group))
            logarithmic = bool(low >= 0 and crowded)
        # Over a narrow range the two scales look alike, and a plain one has the better ticks.
        self.logarithmic = logarithmic and bool(high > 1.05 * low)
        if self.logarithmic:
            ends = np.exp(np.clip(padded(np.log(values[values > 0]), margin), -690, 690))
            self.limits = float(ends[0]), float(ends[1])
        else:
            start, end = padded(values, margin)
            self.limits = max(start, 0.0) if low >= 0 else start, end

    def label(self, title: str, unit: str = "") -> str:
        """The title of the axis, with its unit and its scale."""
        return f"{title}{f' ({unit})' if unit else ''}{', log scale' if self.logarithmic else ''}"

    def grid(self, points: int = 400) -> Array:
        """Evenly spaced places along the axis."""
        return (np.geomspace if self.logarithmic else np.linspace)(*self.limits, points)

    def share(self, values: Array) -> Array:
        """How far along the axis values lie, from 0 to 1."""
        if self.logarithmic:
            return np.interp(np.log(np.maximum(values, self.limits[0])), np.log(self.limits), (0, 1))
        return np.interp(values, self.limits, (0, 1))

    def apply(self, ax: Axes, which: Literal["x", "y"] = "x") -> None:
        """Set the scale, range and ticks of an axis."""
        (ax.set_xlim if which == "x" else ax.set_ylim)(*self.limits)
        if self.logarithmic:
            make_logarithmic(ax, which)
        else:
            (ax.xaxis if which == "x" else ax.yaxis).set_major_locator(_PlainTicks())
            ax.ticklabel_format(axis=which, useMathText=False, scilimits=(-4, 6))
