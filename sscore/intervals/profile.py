"""The profile-likelihood interval, and the likelihood root on which better ones build."""

import numpy as np

from sscore.censoring import Design
from sscore.common.errors import FitError
from sscore.engine.batch import Batch
from sscore.engine.reliability import ROUGH
from sscore.engine.structure import Structure
from sscore.estimands import Estimand
from sscore.families.base import Theta
from sscore.intervals.base import NOT_REGULAR, UNBOUNDED, UNDERCOVERS, Confidence, Limits, Method, Options
from sscore.intervals.linear import StandardNormal
from sscore.intervals.profile_likelihood import Constrained, Profile
from sscore.numerics import Array, Real, quiet

_FAR_ROOT = 5.0


def profile_of(batch: Batch, estimand: Estimand, *, precise: bool = True) -> Profile:
    """The profile likelihood of an estimand, on its compressed scale."""
    scale = estimand.scale

    def target(structure: Structure, theta: Theta) -> Real:
        return scale.compress(estimand.working(structure, theta, batch.tolerance))

    return Profile(batch, target, precise=precise, unbounded=scale.parameter.logarithmic)


@quiet
def likelihood_curve(batch: Batch, estimand: Estimand, points: int) -> tuple[Array, Array]:
    """Values and their likelihood roots for a batch of one, at evenly spaced roots, wherever they exist."""
    roots = np.linspace(-3.5, 3.5, points)
    maxima = profile_of(batch, estimand).where_root_is(roots, np.zeros(points, dtype=int))
    exists = np.isfinite(maxima.value)
    if exists.sum() < points / 2:
        raise FitError(
            f"The likelihood curve of {estimand.name} could not be traced: the constrained fits did not "
            "converge."
        )
    return estimand.scale.expand(maxima.value[exists])[0], roots[exists]


class RootConfidence(Confidence):
    """Limits at which the likelihood root reaches the quantiles of its law, the ``pivot``."""

    def __init__(self, batch: Batch, estimand: Estimand, pivot: Confidence) -> None:
        self.profile, self.pivot = profile_of(batch, estimand, precise=batch.tolerance < ROUGH), pivot
        self.scale, self.at_limit = estimand.scale, estimand.at_limit(batch)
        self.size, self.draws, self.failed = batch.size, pivot.draws, pivot.failed

    def adjustment(self, maxima: Constrained, members: Array) -> Array:
        """What to add to the root."""
        return np.zeros(len(members))

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        shape = (len(probabilities), self.size)
        roots, error = self.pivot.limits(probabilities)
        members = np.tile(np.arange(self.size), len(probabilities))
        maxima = self.profile.where_root_is(np.broadcast_to(roots, shape).ravel(), members, self.adjustment)
        values, slope = self.scale.expand(np.where(self.at_limit, np.nan, maxima.value.reshape(shape)))
        return Limits(values, None if error is None else error / maxima.slope.reshape(shape) * slope)

    @quiet
    def probability(self, values: Array) -> Array:
        members, compressed = np.arange(self.size), self.scale.compress(self.scale.working(values))
        maxima = self.profile.at(compressed, members)
        roots = maxima.root + self.adjustment(maxima, members)
        lost = np.flatnonzero(np.isnan(maxima.root) & self.profile.batch.fit.usable)
        if len(lost):
            # A value too far out to be reached is at least as far as one on the way to it.
            wanted = compressed[lost]
            far = np.sign(wanted - self.profile.estimate[lost]) * _FAR_ROOT
            edge = self.profile.where_root_is(far, lost, self.adjustment).value
            roots[lost] = np.where((wanted - edge) * far > 0, far, np.nan)
        return self.pivot.probability(roots)


class ProfileLikelihood(Method):
    """The values u at which r = ±√(2(ℓ̂ − ℓ_u)) reaches the normal quantiles."""

    name = "profile"
    title = "profile likelihood"
    caution: str | None = UNDERCOVERS

    def screening(self, batch: Batch, estimand: Estimand) -> Method | None:
        return self

    def obstacle(self, structure: Structure, design: Design, estimand: Estimand) -> str | None:
        return NOT_REGULAR if structure.thresholds else UNBOUNDED if structure.shifts else None

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        return RootConfidence(batch, estimand, StandardNormal())
