"""Each fitted law against its data: the distribution function, and the hazard."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sscore.common.errors import NotApplicableError
from sscore.gof import kaplan_meier
from sscore.models.results import CensoredResults
from sscore.numerics import Array, quiet
from sscore.plots.samples import FittedSample, fitted_samples, thin
from sscore.plots.scales import ValueScale
from sscore.plots.style import Sheet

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
    fits = fitted_samples(results, sample)
    scale = ValueScale([fit.sample.values if fit.sample.n else fit.reach(0.005) for fit in fits])
    sheet = Sheet.on(ax, dark)
    highest = 0.0
    for fit in fits:
        (colour, line, _), places = sheet.pen(fit.role), fit.grid(scale)
        if fit.sample.n:
            highest = max(highest, _draw_steps(sheet, fit, scale))
        fitted = fit.law.cdf(places)
        sheet.ax.plot(places, fitted, color=colour, linestyle=line, label=fit.law_label)
        highest = max(highest, fitted[-1])
    if any(fit.sample.n_failures < fit.sample.n for fit in fits):
        sheet.key("Withdrawn (censored)", "+")
    scale.apply(sheet.ax)
    top = 1.1 * highest if 0 < highest < _FEW_FAILED else 1.0
    sheet.ax.set_ylim(-0.02 * top, 1.02 * top)
    return sheet.finish(
        "Empirical and fitted distribution",
        scale.label("Value", results.model.unit),
        "Cumulative probability",
    )


def _past_the_data(fit: FittedSample) -> Array:
    """Values that span the data, and go a little way into the law's tails."""
    reach, values = fit.reach(0.01), fit.sample.values
    if len(values) < 2 or values[0] == values[-1]:
        return reach
    room = 0.4 * (values[-1] - values[0])
    return np.clip(reach, values[0] - room, values[-1] + room)


def _draw_steps(sheet: Sheet, fit: FittedSample, scale: ValueScale) -> float:
    """Draw the Kaplan-Meier estimate, and return the height that it reaches."""
    table, (colour, _, _) = kaplan_meier(fit.sample), sheet.pen(fit.role)
    values, heights = np.maximum(table["value"].to_numpy(), scale.limits[0]), 1 - table["survival"].to_numpy()
    sheet.ax.step(
        np.append(scale.limits[0], thin(values)),
        np.append(0.0, thin(heights)),
        where="post",
        color=colour,
        linewidth=0.9,
        label=f"{fit.name}: {'Kaplan-Meier' if table['withdrawals'].any() else 'empirical'}",
    )
    marks = thin(np.flatnonzero(table["withdrawals"]))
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
    fits = [fit for fit in fitted_samples(results, sample) if not fit.is_load]
    if not fits:
        raise NotApplicableError("A fixed load has no hazard rate.")
    scale = ValueScale([_past_the_data(fit) for fit in fits])
    sheet = Sheet.on(ax, dark)
    seen = []
    for fit in fits:
        span = fit.sample.values[[0, -1]] if fit.sample.n else fit.law.ppf(np.array([0.001, 0.999]))
        places = np.union1d(fit.grid(scale), span)
        rates = fit.law.hazard(places)
        rates[~(rates < 1e300)] = np.nan
        inside = (places >= span[0]) & (places <= span[1])
        colour, line, _ = sheet.pen(fit.role)
        sheet.ax.plot(places[inside], rates[inside], color=colour, ls=line, label=fit.law_label)
        for outside in (places <= span[0], places >= span[1]):
            sheet.ax.plot(places[outside], rates[outside], ":", color=colour, linewidth=1.1)
        seen.append(rates[inside & (rates > 0)] if (inside & (rates > 0)).sum() > 1 else rates[rates > 0])
    sheet.key("Beyond the data", ":", linewidth=1.1)
    scale.apply(sheet.ax)
    rate_scale = ValueScale(seen)
    low, high = rate_scale.limits
    rate_scale.limits = (low / 2, 2 * high) if rate_scale.logarithmic else (0.0, 1.25 * high)
    rate_scale.apply(sheet.ax, "y")
    unit = results.model.unit
    label = rate_scale.label("Hazard rate", unit and f"per {unit}")
    return sheet.finish("Fitted hazard rate", scale.label("Value", unit), label)
