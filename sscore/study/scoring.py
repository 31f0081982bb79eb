"""How far estimates and limits fall from the truth, replicate by replicate."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

import sscore.estimands as estimands
from sscore.bayes.losses import Loss
from sscore.engine.candidates import Candidates
from sscore.intervals.base import Confidence
from sscore.intervals.refutation import ceiling
from sscore.intervals.result import both_ends
from sscore.numerics import Array, quiet
from sscore.study.tally import Figure, Moments, Tally

RELIABILITY = estimands.RELIABILITY.name


class Quantity(NamedTuple):
    """An estimand and its true value, which for R is the log odds."""

    estimand: estimands.Estimand
    truth: float


def given_limits(candidates: Candidates, confidence: Confidence, probabilities: Array) -> Array:
    """The limits of R that users get, ``(Q, B)``. A sampled stress with no failure gets none."""
    batch = candidates.batches[0]
    refused = batch.lacks_maximum & (batch.failures("stress") == 0) & bool(batch.structure.slots("stress"))
    return np.where(refused, np.nan, confidence.limits(probabilities).values)


def refuted(candidates: Candidates, lower: Array, alpha: float) -> Array:
    """Which lower limits of R, in log odds, their own data refute, so that a user may not sign them."""
    return (lower > ceiling(candidates.batches[0].structure, candidates.data, alpha)) & (alpha <= 0.5)


class Scores:
    """The tally of one chunk, as it is built. Values are ``(B,)``, with NaN where a method failed."""

    def __init__(self, losses: Sequence[Loss], side: str) -> None:
        self.losses, self.side = losses, side
        self.tally: Tally = {}

    def add(self, quantity: str, kind: str, method: str, measure: str, values: Array) -> None:
        """Record one figure, for some or all of the chunk's data sets."""
        figure = Figure(quantity, kind, method, measure)
        self.tally[figure] = self.tally.get(figure, Moments()).joined(Moments.of(values))

    def count(self, measure: str, values: Array, method: str = "") -> None:
        """Record what happened to each data set, which is of no one quantity."""
        self.add("", "data", method, measure, values)

    @quiet
    def estimates(self, quantity: Quantity, method: str, values: Array) -> None:
        """Score a point estimator."""
        estimand, truth = quantity
        error, true_value = estimand.scale.difference(values, truth), float(estimand.scale.natural(truth))
        measures = {"bias": error, "mse": error**2}
        for loss in self.losses:
            if loss.kind != "squared" and loss.applies(true_value):
                measures[f"risk:{loss}"] = loss.of(error, true_value)
        for measure, terms in measures.items():
            self.add(estimand.name, "estimator", method, measure, terms)

    @quiet
    def limits(self, quantity: Quantity, method: str, limits: Array, lost: Array | None = None) -> None:
        """Score an interval from its finite limits ``(Q, B)``, and the share of its draws that failed."""
        (estimand, truth), gap = quantity, quantity.estimand.scale.difference
        lower, upper = both_ends(limits, self.side)
        high, low = lower > truth, upper < truth
        measures = {"coverage": ~(high | low)}
        if self.side == "two-sided":
            measures["length"] = np.where(upper == lower, 0.0, gap(upper, lower))
        # The limits are tallied less the truth, which keeps their digits when R is close to 1.
        if self.side != "upper":
            measures |= {"lower_too_high": high, "lower": gap(lower, truth)}
        if self.side != "lower":
            measures |= {"upper_too_low": low, "upper": gap(upper, truth)}
        if lost is not None:
            measures["lost_draws"] = lost
        failed = np.isnan(limits).any(axis=0)
        for measure, terms in measures.items():
            self.add(estimand.name, "interval", method, measure, np.where(failed, np.nan, terms))
