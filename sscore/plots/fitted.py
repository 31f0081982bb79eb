"""Each fitted law against its data: the distribution function, and the hazard."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sscore.common.errors import NotApplicableError
from sscore.gof import kaplan_meier
from sscore.models.results import CensoredResults
from sscore.numerics import Array, quiet
from sscore.plots.samples import Subject, subjects, thinned, value_label
from sscore.plots.scales import ValueScale
from sscore.plots.style import LINES, Sheet

# A field study sees few of its units fail. Below this share the plot keeps to the range of the data.
_FEW_FAILED = 0.2


@quiet
def cdf(
    results: CensoredResults, ax: Axes | None = None, *, sample: str | None = None, dark: bool = False
) -> Figure:
    """The Kaplan-Meier and the fitted distribution function, with a cross where units were withdrawn.

    Parameters
    ----------
    sample : {"strength", "stress"}, optional
        Both by default.
    """
    shown = subjects(results, sample)
    scale = ValueScale([one.sample.values if one.sample.n else one.reach(0.005) for one in shown])
    sheet = Sheet.on(ax, dark)
    highest = 0.0
    for one in shown:
        colour, places = sheet.theme.series[one.place], one.grid(scale)
        if one.sample.n:
            highest = max(highest, _draw_steps(sheet, one, scale))
        fitted = one.law.cdf(places)
        sheet.ax.plot(places, fitted, color=colour, linestyle=LINES[one.place], label=one.law_label)
        highest = max(highest, fitted[-1])
    if any(one.sample.n_failures < one.sample.n for one in shown):
        sheet.ax.plot([], [], "+", color=sheet.theme.ink, label="Withdrawn (censored)")
    scale.apply(sheet.ax)
    top = 1.1 * highest if 0 < highest < _FEW_FAILED else 1.0
    sheet.ax.set_ylim(-0.02 * top, 1.02 * top)
    return sheet.finish(
        "Empirical and fitted distribution", value_label(results.model.unit, scale), "Cumulative probability"
    )


def _past_the_data(subject: Subject) -> Array:
    """Values that span the data, and go a little way into the law's tails."""
    reach, values = subject.reach(0.01), subject.sample.values
    if len(values) < 2 or values[0] == values[-1]:
        return reach
    room = 0.4 * (values[-1] - values[0])
    return np.clip(reach, values[0] - room, values[-1] + room)


def _draw_steps(sheet: Sheet, subject: Subject, scale: ValueScale) -> float:
    """Draw the Kaplan-Meier estimate, and return the height that it reaches."""
    table, colour = kaplan_meier(subject.sample), sheet.theme.series[subject.place]
    values, heights = np.maximum(table["value"].to_numpy(), scale.limits[0]), 1 - table["survival"].to_numpy()
    kept = thinned(len(values))
    sheet.ax.step(
        np.append(scale.limits[0], values[kept]),
        np.append(0.0, heights[kept]),
        where="post",
        color=colour,
        linewidth=0.9,
        label=f"{subject.name}: {'Kaplan-Meier' if table['withdrawals'].any() else 'empirical'}",
    )
    marks = np.flatnonzero(table["withdrawals"])
    marks = marks[thinned(len(marks))]
    sheet.ax.plot(values[marks], heights[marks], "+", color=colour, markersize=8 if len(marks) < 100 else 4)
    return float(heights[-1])


@quiet
def hazard(
    results: CensoredResults, ax: Axes | None = None, *, sample: str | None = None, dark: bool = False
) -> Figure:
    """The fitted hazard rate f/S, dotted outside the range of the sample's data.

    Parameters
    ----------
    sample : {"strength", "stress"}, optional
        Both by default.
    """
    shown = [one for one in subjects(results, sample) if not one.is_load]
    if not shown:
        raise NotApplicableError("A fixed load has no hazard rate.")
    scale = ValueScale([_past_the_data(one) for one in shown])
    sheet = Sheet.on(ax, dark)
    seen = []
    for one in shown:
        span = one.sample.values[[0, -1]] if one.sample.n else one.law.ppf(np.array([0.001, 0.999]))
        places = np.union1d(one.grid(scale), span)
        rates = one.law.hazard(places)
        rates[~(rates < 1e300)] = np.nan
        inside = (places >= span[0]) & (places <= span[1])
        colour = sheet.theme.series[one.place]
        sheet.ax.plot(places[inside], rates[inside], color=colour, ls=LINES[one.place], label=one.law_label)
        for outside in (places <= span[0], places >= span[1]):
            sheet.ax.plot(places[outside], rates[outside], ":", color=colour, linewidth=1.1)
        seen.append(rates[inside & (rates > 0)] if (inside & (rates > 0)).sum() > 1 else rates[rates > 0])
    sheet.ax.plot([], [], ":", color=sheet.theme.ink, linewidth=1.1, label="Beyond the data")
    scale.apply(sheet.ax)
    rate_scale = ValueScale(seen)
    low, high = rate_scale.limits
    rate_scale.limits = (low / 2, 2 * high) if rate_scale.logarithmic else (0.0, 1.25 * high)
    rate_scale.apply(sheet.ax, "y")
    unit = results.model.unit
    label = f"Hazard rate{f' (per {unit})' if unit else ''}{', log scale' if rate_scale.logarithmic else ''}"
    return sheet.finish("Fitted hazard rate", value_label(unit, scale), label)
