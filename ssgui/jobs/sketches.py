"""The live plots of the model page: a typed formula, and the priors."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure
from scipy import integrate

from sscore.bayes.priors import Normal
from sscore.common.errors import DataError
from sscore.families.custom.formula import names_in
from sscore.plots.style import Sheet
from ssgui.document.draft import Formula, LawDraft
from ssgui.jobs.building import formula_family, law_of, prior_of
from ssgui.tasks.worker import for_window

_POSITIVE = ("0", "inf")


def inspect_formula(formula: Formula) -> tuple[Formula, dict[str, str], str]:
    """The formula with a range for each parameter that it uses, values to try, and why it is no CDF."""
    try:
        ranges = {name: formula.ranges.get(name, _POSITIVE) for name in names_in(formula.text)}
        formula = replace(formula, ranges=ranges)
        example = formula_family(formula).example  # type: ignore[attr-defined]
    except DataError as error:
        return formula, {}, for_window(str(error))
    return formula, {name: f"{value:.4g}" for name, value in example.items()}, ""


def draw_formula(figure: Figure, dark: bool, formula: Formula, values: Mapping[str, str]) -> None:
    """F and the density that was derived from it, at these values of the parameters."""
    law = law_of(LawDraft(formula.key, values), [formula]).distribution()
    x = np.linspace(law.ppf(0.002), law.ppf(0.99), 300)
    curves = (("Distribution function F(x)", law.cdf(x)), ("Density f(x), derived from it", law.pdf(x)))
    for place, (axes, (title, y)) in enumerate(zip(figure.subplots(1, 2), curves, strict=True)):
        sheet = Sheet.on(axes, dark)
        axes.plot(x, y, color=sheet.theme.series[place])
        axes.set_ylim(bottom=0)
        sheet.finish(title, "x", "")


def draw_priors(figure: Figure, dark: bool, priors: Mapping[str, LawDraft]) -> None:
    """The density of each prior, side by side. Parameters with one prior share a panel."""
    names: dict[str, list[str]] = {}
    made = {name: prior_of(law) for name, law in priors.items()}
    for name, prior in made.items():
        names.setdefault(str(prior), []).append(name)
    panels = figure.subplots(1, len(names), squeeze=False)[0]
    for axes, (text, group) in zip(panels, names.items(), strict=True):
        prior, sheet = made[group[0]], Sheet.on(axes, dark)
        if isinstance(prior, Normal):
            x = prior.mu + prior.sigma * np.linspace(-4, 4, 300)
        else:
            wide = np.geomspace(1e-30, 1e30, 30_001)
            mass = integrate.cumulative_trapezoid(prior.pdf(wide) * wide, np.log(wide), initial=0)
            end = wide[np.searchsorted(mass, 0.97 * mass[-1])] if prior.proper and mass[-1] > 0 else 10
            x = np.linspace(end / 300, 1.2 * end, 300)
        density = prior.pdf(x)
        axes.plot(x, density, color=sheet.theme.series[0])
        axes.fill_between(x, density, color=sheet.theme.series[0], alpha=0.15, lw=0)
        axes.set(ylim=(0, None), yticks=[])
        axes.locator_params("x", nbins=4)
        sheet.finish(text + ", improper" * (not prior.proper), "", "")
        axes.set_xlabel("\n".join(", ".join(group[at : at + 2]) for at in range(0, len(group), 2)))
