"""How far estimates and limits fall from the truth, replicate by replicate."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from sscore.intervals.result import both_ends
from sscore.numerics import Array, quiet
from sscore.study.losses import Loss
from sscore.study.tally import Figure, Moments, Tally

RELIABILITY = "R"


@quiet
def reliability_gap(log_odds: Array | float, other: Array | float) -> Array:
    """R − R′ from their log odds, with its digits intact when both are close to 1."""
    sign = np.where(np.add(log_odds, other) > 0, -1.0, 1.0)
    return sign * (special.expit(sign * log_odds) - special.expit(sign * other))


class Quantity(NamedTuple):
    """R or a parameter. Like its estimates, ``truth`` is on the scale of log odds for R."""

    name: str
    truth: float

    @property
    def true_value(self) -> float:
        """The truth as users see it."""
        return float(special.expit(self.truth)) if self.name == RELIABILITY else self.truth

    def gap(self, values: Array, others: Array | float) -> Array:
        """The difference, on the scale that users see."""
        return reliability_gap(values, others) if self.name == RELIABILITY else values - others


class Scores:
    """The tally of one chunk, as it is built. Values are ``(B,)``, with NaN where a method failed."""

    def __init__(self, losses: Sequence[Loss], side: str) -> None:
        self.losses, self.side = losses, side
        self.tally: Tally = {}

    def add(self, quantity: str, kind: str, method: str, measure: str, values: Array) -> None:
        """Record one figure, for some or all of the chunk's data sets."""
        figure = Figure(quantity, kind, method, measure)
        self.tally[figure] = self.tally.get(figure, Moments()).joined(Moments.of(values))

    @quiet
    def estimates(self, quantity: Quantity, method: str, values: Array) -> None:
        """Score a point estimator."""
        error = quantity.gap(values, quantity.truth)
        found = {"bias": error, "mse": error**2}
        for loss in self.losses:
            if loss.kind != "squared" and loss.applies(quantity.true_value):
                found[f"risk:{loss}"] = loss.of(error, quantity.true_value)
        for measure, terms in found.items():
            self.add(quantity.name, "estimator", method, measure, terms)

    @quiet
    def limits(self, quantity: Quantity, method: str, limits: Array, lost: Array | None = None) -> None:
        """Score an interval from its finite limits ``(Q, B)``, and the share of its draws that failed."""
        lower, upper = both_ends(limits, self.side)
        high, low = lower > quantity.truth, upper < quantity.truth
        found = {"coverage": ~(high | low)}
        if self.side == "two-sided":
            found["length"] = np.where(upper == lower, 0.0, quantity.gap(upper, lower))
        # The limits are tallied less the truth, which keeps their digits when R is close to 1.
        if self.side != "upper":
            found |= {"lower_too_high": high, "lower": quantity.gap(lower, quantity.truth)}
        if self.side != "lower":
            found |= {"upper_too_low": low, "upper": quantity.gap(upper, quantity.truth)}
        if lost is not None:
            found["lost_draws"] = lost
        failed = np.isnan(limits).any(axis=0)
        for measure, terms in found.items():
            self.add(quantity.name, "interval", method, measure, np.where(failed, np.nan, terms))
