"""A diagram of how each sample was censored."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sscore.censoring import JointSample, Records, Sample
from sscore.models.base import CensoredModel
from sscore.models.results import CensoredResults
from sscore.numerics import Array, quiet
from sscore.plots.samples import draw_bars, named_values, sample_name, thin
from sscore.plots.scales import ValueScale
from sscore.plots.style import Sheet, wrapped
from sscore.reading import Dataset
from sscore.reading.names import ROLES

# The share of the axis that one digit takes, and the height of an arrow as a share of a lane.
_DIGIT = 0.017
_ARROW = 0.18
# The depth that bars add to a lane, and how many of them have room for their counts.
_BARS = 0.9
_NUMBERED = 12


@quiet
def scheme(data: Any, ax: Axes | None = None, *, dark: bool = False) -> Figure:
    """A line for each sample, with a dot at each failure and an arrow where units were withdrawn.

    Arrows too close to number one by one share a bracket with their total. A failure that is known only
    to lie in a range is a bar under the line, with its count if there is room.

    Parameters
    ----------
    data : results, model, Dataset, JointSample or Sample
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.
    dark : bool
        Draw for a dark background.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import sscore as ss
    >>> figure = ss.plots.scheme(ss.datasets.load("jute_progressive"))
    """
    samples, labels, unit = _samples(data)
    roles = ROLES if len(samples) == 2 else ("sample",)
    lanes = [lane for lane in zip(roles, labels, samples, strict=False) if lane[2].n]
    scale = ValueScale([np.append(named_values(sample), _truncations(sample)) for _, _, sample in lanes])
    has_bars = any(sample.records.has_intervals for sample in samples)
    pitch = 1 + _BARS * has_bars
    sheet = Sheet.on(ax, dark, 1.4 + 1.55 * pitch * len(lanes))
    ax = sheet.ax
    for lane, (role, label, sample) in enumerate(lanes):
        (colour, _, marker), level = sheet.pen(role), -lane * pitch
        heading = wrapped(sample_name(role, label), 80, 2) + "\n" + wrapped(sample.describe(role), 88, 2)
        if lane:
            ax.axhline(level + 0.86, color=sheet.theme.grid, linewidth=0.8)
        sheet.write(0.005, level + (0.42 if sample.n_failures < sample.n else 0.14), heading)
        records = sample.records
        values = np.maximum(records.finite_ends, scale.limits[0])
        ax.plot([scale.limits[0], values.max()], [level, level], color=colour, linewidth=1)
        failed = thin(values[records.lower == records.upper])
        ax.plot(failed, np.full(len(failed), level), marker, color=colour, markersize=4, clip_on=False)
        if (left := np.isinf(records.upper)).any():
            _draw_withdrawals(sheet, scale, colour, level, values[left], records.counts[left])
        _draw_ranges(sheet, scale, colour, level, records.take((records.lower < records.upper) & ~left))
        if len(limits := thin(_truncations(sample))):
            ax.plot(limits, np.full(len(limits), level), "x", color=sheet.theme.ink, markersize=6)
    if any((sample.records.lower == sample.records.upper).any() for sample in samples):
        sheet.key("Failure" if len(samples) == 1 else "Failure or observed stress", "o", markersize=4)
    if has_bars:
        sheet.bar_key("Failed in this range")
    if any(sample.records.is_truncated for sample in samples):
        sheet.key("Truncation", "x", markersize=6)
    if any(sample.n_failures < sample.n for sample in samples):
        sheet.key(
            "Units withdrawn" if any(one.n_failures for one in samples) else "Units that held",
            "^",
            markersize=4,
        )
    scale.apply(ax)
    ax.set(ylim=(0.85 - pitch * len(lanes), 0.9), yticks=[])
    ax.grid(False)
    ax.spines["left"].set_visible(False)
    return sheet.finish("Censoring scheme", scale.label("Value", unit), "")


def _samples(data: Any) -> tuple[tuple[Sample, ...], tuple[str, ...], str]:
    if isinstance(data, CensoredResults):
        data = data.model
    if isinstance(data, CensoredModel):
        return data.samples, data.labels, data.unit
    if isinstance(data, Dataset):
        return tuple(data.samples.values()), data.labels, data.unit
    if isinstance(data, JointSample):
        return (data.strength, data.stress), ROLES, ""
    return (Sample.coerce(data),), ("sample",), ""


def _truncations(sample: Sample) -> Array:
    limits = np.unique(sample.records[3:])
    return limits[np.isfinite(limits)]


def _draw_ranges(sheet: Sheet, scale: ValueScale, colour: str, level: float, records: Records) -> None:
    lower, upper, counts, *_ = records.take(thin(np.lexsort((records.lower, records.upper))))
    heights = level - 0.04 - _BARS * np.arange(1, len(counts) + 1) / max(len(counts), _NUMBERED)
    draw_bars(sheet.ax, scale, lower, upper, heights, colour)
    if len(counts) <= _NUMBERED:
        for share, height, count in zip(scale.share(upper), heights, counts, strict=True):
            sheet.write(share + 0.006, height - 0.04, f"{count:,}")


def _draw_withdrawals(
    sheet: Sheet, scale: ValueScale, colour: str, level: float, values: Array, counts: Array
) -> None:
    ax, tip = sheet.ax, level + _ARROW
    shares, room = scale.share(values), _DIGIT * (len(f"{counts.sum():,}") + 0.2)
    # Arrows closer than their own width would only blot out the failures.
    drawn = values[np.unique(np.floor(shares * 120), return_index=True)[1]]
    ax.vlines(drawn, level, tip, color=colour, linewidth=0.8)
    ax.plot(drawn, np.full(len(drawn), tip), "^", color=colour, markersize=4, clip_on=False)
    first, free = 0, -np.inf
    while first < len(values):
        # Groups start a number's width apart, so there is always a free place above each.
        stop = int(np.searchsorted(shares, shares[first] + room, side="right"))
        if stop - first > 1:
            ax.plot(values[[first, stop - 1]], [tip + 0.055] * 2, color=sheet.theme.muted, linewidth=0.8)
        middle = max((shares[first] + shares[stop - 1]) / 2, free)
        sheet.write(middle, tip + 0.07, f"{counts[first:stop].sum():,}", ha="center")
        first, free = stop, middle + room
