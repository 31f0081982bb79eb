"""The tables of a summary that are about R."""

from __future__ import annotations

from sscore.intervals import METHODS
from sscore.intervals.result import Interval
from sscore.text.formatting import (
    format_event,
    format_failure_probability,
    format_level,
    format_number,
    format_reliability,
)
from sscore.text.table import Table


def reliability_section(
    log_odds: float, error: float, system: tuple[int, int], intervals: list[Interval]
) -> Table:
    """R and the failure probability, with each interval for both."""
    rows = [
        (
            "Estimate",
            f"R = {format_reliability(log_odds)}",
            f"failure probability = {format_failure_probability(log_odds)}",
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
    rows.append(("Standard error", format_number(error, 4), ""))
    return Table(f"Reliability, R = P({format_event(system)})", rows)


def method_section(intervals: list[Interval]) -> Table:
    """How the limits were made."""
    rows = [(name, METHODS[name].title) for name in dict.fromkeys(one.method for one in intervals)]
    if intervals and (first := intervals[0]).draws:
        noise = format_number(max(max(one.mc_error) for one in intervals), 2)
        rows.append(
            ("simulation", f"{first.draws:,} draws, {first.failed:,} failed; Monte Carlo error {noise}")
        )
    return Table("Interval method", rows)
