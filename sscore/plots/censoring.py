"""A diagram of how each sample was censored."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sscore.censoring import JointSample, Sample
from sscore.engine.structure import ROLES
from sscore.models.base import CensoredModel
from sscore.models.results import CensoredResults
from sscore.numerics import Array, quiet
from sscore.plots.samples import sample_name, thinned, value_label
from sscore.plots.scales import ValueScale
from sscore.plots.style import MARKERS, Sheet, wrapped
from sscore.reading import Dataset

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
    for place, (role, label, sample) in enumerate(lanes):
        colour, level = sheet.theme.series[place], -place
        heading = wrapped(sample_name(role, label), 80, 2) + "\n" + wrapped(sample.describe(), 88, 2)
        above = 0.42 if sample.n_failures < sample.n else 0.14
        if place:
            ax.axhline(level + 0.86, color=sheet.theme.grid, linewidth=0.8)
        ax.text(
            0.005,
            level + above,
            heading,
            va="bottom",
            transform=ax.get_yaxis_transform(),
            **sheet.lettering(),
        )
        values = np.maximum(sample.values, scale.limits[0])
        ax.plot([scale.limits[0], values[-1]], [level, level], color=colour, linewidth=1)
        failed = values[sample.failures > 0]
        failed = failed[thinned(len(failed))]
        ax.plot(
            failed, np.full(len(failed), level), MARKERS[place], color=colour, markersize=4, clip_on=False
        )
        left = sample.withdrawals > 0
        _draw_withdrawals(sheet, scale, level, values[left], sample.withdrawals[left])
    ax.plot([], [], "o", color=sheet.theme.ink, markersize=4, label="Failure")
    if any(sample.n_failures < sample.n for sample in samples):
        ax.plot([], [], "^", color=sheet.theme.ink, markersize=4, label="Units withdrawn")
    scale.apply(ax)
    ax.set(ylim=(0.85 - len(lanes), 0.9), yticks=[])
    ax.grid(False)
    ax.spines["left"].set_visible(False)
    return sheet.finish("Censoring scheme", value_label(unit, scale), "")


def _samples(data: Any) -> tuple[tuple[Sample, ...], tuple[str, ...], str]:
    if isinstance(data, CensoredResults):
        data = data.model
    if isinstance(data, CensoredModel):
        return data.samples, data.labels, data.unit
    if isinstance(data, Dataset):
        return (
            (data.strength,) if data.stress is None else (data.strength, data.stress),
            data.labels,
            data.unit,
        )
    if isinstance(data, JointSample):
        return (data.strength, data.stress), ROLES, ""
    return (Sample.coerce(data),), ("sample",), ""


def _draw_withdrawals(sheet: Sheet, scale: ValueScale, level: float, values: Array, counts: Array) -> None:
    if not len(values):
        return
    ax, colour, tip = sheet.ax, sheet.theme.series[-int(level)], level + _ARROW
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
        total = f"{counts[first:stop].sum():,}"
        middle = max((shares[first] + shares[stop - 1]) / 2, free)
        ax.text(
            middle,
            tip + 0.07,
            total,
            ha="center",
            va="bottom",
            transform=ax.get_yaxis_transform(),
            **sheet.lettering(),
        )
        first, free = stop, middle + room
