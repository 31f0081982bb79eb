"""A diagram of how each sample was censored."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sscore.censoring import JointSample, Sample
from sscore.models.base import CensoredModel
from sscore.models.results import CensoredResults
from sscore.numerics import Array, quiet
from sscore.plots.samples import sample_name, thin
from sscore.plots.scales import ValueScale
from sscore.plots.style import Sheet, wrapped
from sscore.reading import Dataset
from sscore.reading.names import ROLES

# The share of the axis that one digit takes, and the height of an arrow as a share of a lane.
_DIGIT = 0.017
_ARROW = 0.18


@quiet
def scheme(data: Any, ax: Axes | None = None, *, dark: bool = False) -> Figure:
    """A line for each sample, with a dot at each failure and an arrow where units were withdrawn.

    Arrows too close to number one by one share a bracket with their total.

    Parameters
    ----------
    data : results, model, Dataset, JointSample or Sample
    """
    samples, labels, unit = _samples(data)
    roles = ROLES if len(samples) == 2 else ("sample",)
    lanes = [lane for lane in zip(roles, labels, samples, strict=False) if lane[2].n]
    scale = ValueScale([sample.values for _, _, sample in lanes])
    sheet = Sheet.on(ax, dark, 1.4 + 1.55 * len(lanes))
    ax = sheet.ax
    for lane, (role, label, sample) in enumerate(lanes):
        (colour, _, marker), level = sheet.pen(role), -lane
        heading = wrapped(sample_name(role, label), 80, 2) + "\n" + wrapped(sample.describe(), 88, 2)
        if lane:
            ax.axhline(level + 0.86, color=sheet.theme.grid, linewidth=0.8)
        sheet.write(0.005, level + (0.42 if sample.n_failures < sample.n else 0.14), heading)
        values = np.maximum(sample.values, scale.limits[0])
        ax.plot([scale.limits[0], values[-1]], [level, level], color=colour, linewidth=1)
        failed = thin(values[sample.failures > 0])
        ax.plot(failed, np.full(len(failed), level), marker, color=colour, markersize=4, clip_on=False)
        if (left := sample.withdrawals > 0).any():
            _draw_withdrawals(sheet, scale, colour, level, values[left], sample.withdrawals[left])
    sheet.key("Failure", "o", markersize=4)
    if any(sample.n_failures < sample.n for sample in samples):
        sheet.key("Units withdrawn", "^", markersize=4)
    scale.apply(ax)
    ax.set(ylim=(0.85 - len(lanes), 0.9), yticks=[])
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
