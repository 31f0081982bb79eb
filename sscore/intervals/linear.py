"""Limits of the form estimate + multiple × error."""

from scipy import special

from sscore.estimands.scales import Scale
from sscore.intervals.base import Confidence, Limits
from sscore.numerics import Array, quiet


class StandardNormal(Confidence):
    """The law of a z statistic."""

    def limits(self, probabilities: Array) -> Limits:
        return Limits(special.ndtri(probabilities)[:, None])

    def probability(self, values: Array) -> Array:
        return special.ndtr(values)


class Linear(Confidence):
    """estimate + pivot·error, on the natural scale. ``error`` is in the unit of `Scale.change`."""

    def __init__(self, scale: Scale, centre: Array, error: Array, pivot: Confidence) -> None:
        self.scale, self.centre, self.error, self.pivot = scale, centre, error, pivot
        self.draws, self.failed = pivot.draws, pivot.failed

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        pivots, noise = self.pivot.limits(probabilities)
        values, slope = self.scale.moved(self.centre, pivots * self.error)
        return Limits(values, None if noise is None else noise * self.error / slope)

    @quiet
    def probability(self, values: Array) -> Array:
        return self.pivot.probability(self.scale.change(values, self.centre) / self.error)
