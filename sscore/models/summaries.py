"""The parts of a results summary."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sscore.intervals import METHODS
from sscore.intervals.result import Interval
from sscore.text.formatting import (
    format_event,
    format_failure_probability,
    format_level,
    format_number,
    format_reliability,
)
from sscore.text.summary import Section

if TYPE_CHECKING:
    from sscore.models.base import CensoredModel
    from sscore.models.results import CensoredResults
    from sscore.models.stress_strength_results import StressStrengthResults


def samples_section(model: CensoredModel) -> Section:
    """What was understood of each sample."""
    structure = model.structure
    samples = [
        (role if label.lower() == role else f"{role} ({label})", family.name, sample.describe())
        for role, label, family, sample in zip(
            structure.roles, model.labels, model.families, model.samples, strict=True
        )
    ]
    return Section(f"Samples (in {model.unit})" if model.unit else "Samples", samples)


def model_sections(results: CensoredResults, alpha: float) -> list[Section]:
    """The samples, the parameters and the measures of fit."""
    model, structure = results.model, results.model.structure
    limits, level = results.conf_int(alpha), format_level(1 - alpha)
    params, errors = results.params, results.bse
    parameters = [
        (
            f"{name} (shared)" if name in structure.shared else name,
            *map(format_number, (params[name], errors[name], *limits.loc[name])),
        )
        for name in structure.names
    ]
    parameters += [(name, format_number(value), "fixed", "", "") for name, value in structure.fixed.items()]
    measures = {"log-likelihood": results.llf, "AIC": results.aic, "AICc": results.aicc, "BIC": results.bic}
    return [
        samples_section(model),
        Section("Parameters", parameters, ("", "estimate", "std. error", f"{level} lower", f"{level} upper")),
        Section("Fit", [(name, f"{value:.4f}") for name, value in measures.items()]),
    ]


def reliability_section(results: StressStrengthResults, intervals: list[Interval]) -> Section:
    """R and the failure probability, with each interval for both."""
    rows = [
        (
            "Estimate",
            f"R = {format_reliability(results.log_odds)}",
            f"failure probability = {format_failure_probability(results.log_odds)}",
        )
    ]
    for one in intervals:
        level, ends = format_level(one.level), (one.log_odds_lower, one.log_odds_upper)
        low, high = map(format_reliability, ends)
        most, least = map(format_failure_probability, ends)
        rows.append(
            {
                "two-sided": (f"{level} interval", f"{low} to {high}", f"{least} to {most}"),
                "lower": (f"{level} lower bound", f"R >= {low}", f"failure probability <= {most}"),
                "upper": (f"{level} upper bound", f"R <= {high}", f"failure probability >= {least}"),
            }[one.side]
        )
    rows.append(("Standard error", format_number(results.reliability_se, 4), ""))
    return Section(f"Reliability, R = P({format_event(results.model.structure.system)})", rows)


def method_section(intervals: list[Interval]) -> Section:
    """How the limits were made."""
    rows = [(name, METHODS[name].title) for name in dict.fromkeys(one.method for one in intervals)]
    if intervals and (first := intervals[0]).draws:
        noise = format_number(max(max(one.mc_error) for one in intervals), 2)
        rows.append(
            ("simulation", f"{first.draws:,} draws, {first.failed:,} failed; Monte Carlo error {noise}")
        )
    return Section("Interval method", rows)
