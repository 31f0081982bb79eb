"""The profile-likelihood interval, and the likelihood root on which better ones build."""

import numpy as np

from sscore.censoring import Design
from sscore.common.errors import FitError
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.intervals.base import NOT_REGULAR, UNDERCOVERS, Confidence, Limits, Method, Options
from sscore.intervals.linear import StandardNormal
from sscore.intervals.profile_likelihood import Constrained, Profile
from sscore.numerics import Array, Real, quiet

_FAR_ROOT = 5.0


def compress(log_odds: Real) -> Real:
    """The scale on which R is profiled. Far out ψ grows like a power, and this like its logarithm."""
    return np.arcsinh(log_odds * 0.25)


def reliability_profile(batch: Batch, *, precise: bool = True) -> Profile:
    """The profile likelihood of `compress` (ψ)."""

    return Profile(
        batch, lambda theta: compress(batch.structure.log_odds(theta, batch.tolerance)), precise=precise
    )


@quiet
def likelihood_curve(batch: Batch, points: int) -> tuple[Array, Array]:
    """ψ and its likelihood root for a batch of one, at evenly spaced roots, wherever ψ exists."""
    roots = np.linspace(-3.5, 3.5, points)
    found = reliability_profile(batch).where_root_is(roots, np.zeros(points, dtype=int))
    exists = np.isfinite(found.value)
    if exists.sum() < points / 2:
        raise FitError(
            "The likelihood curve of R could not be traced: the constrained fits did not converge."
        )
    return 4 * np.sinh(found.value[exists]), roots[exists]


class RootConfidence(Confidence):
    """Limits at which the likelihood root reaches the quantiles of its law, the ``pivot``."""

    def __init__(self, batch: Batch, pivot: Confidence) -> None:
        self.profile, self.pivot = reliability_profile(batch), pivot
        self.size, self.draws, self.failed = batch.size, pivot.draws, pivot.failed

    def adjustment(self, found: Constrained, members: Array) -> Array:
        """What to add to the root."""
        return np.zeros(len(members))

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        shape = (len(probabilities), self.size)
        roots, error = self.pivot.limits(probabilities)
        members = np.tile(np.arange(self.size), len(probabilities))
        found = self.profile.where_root_is(np.broadcast_to(roots, shape).ravel(), members, self.adjustment)
        value = found.value.reshape(shape)
        if error is not None:
            error = error / found.slope.reshape(shape) * 4 * np.cosh(value)
        return Limits(4 * np.sinh(value), error)

    @quiet
    def probability(self, values: Array) -> Array:
        members = np.arange(self.size)
        found = self.profile.at(compress(values), members)
        roots = found.root + self.adjustment(found, members)
        lost = np.flatnonzero(np.isnan(found.root) & self.profile.batch.fit.usable)
        if len(lost):
            # A value too far out to be reached is at least as far as one on the way to it.
            wanted = compress(values[lost])
            far = np.sign(wanted - self.profile.estimate[lost]) * _FAR_ROOT
            edge = self.profile.where_root_is(far, lost, self.adjustment).value
            roots[lost] = np.where((wanted - edge) * far > 0, far, np.nan)
        return self.pivot.probability(roots)


class ProfileLikelihood(Method):
    """The values of R at which r = ±√(2(ℓ̂ − ℓ_R)) reaches the normal quantiles."""

    name = "profile"
    title = "profile likelihood"
    caution: str | None = UNDERCOVERS

    def obstacle(self, structure: Structure, design: Design) -> str | None:
        return NOT_REGULAR if structure.thresholds else None

    def confidence(self, batch: Batch, options: Options) -> Confidence:
        return RootConfidence(batch, StandardNormal())
