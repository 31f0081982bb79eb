"""The Wald interval on the logit scale."""

from scipy import special

from sscore.engine.batch import Batch
from sscore.intervals.base import Confidence, Limits, Options
from sscore.intervals.wald import Wald
from sscore.numerics import Array, quiet


class Logit(Wald):
    """ψ̂ ± z·se(ψ̂), with ψ = log(R/(1 − R)). It stays inside (0, 1)."""

    name = "logit"
    title = "Wald on the logit scale"

    def confidence(self, batch: Batch, options: Options) -> Confidence:
        return _Normal(batch.log_odds, batch.log_odds_error)


class _Normal(Confidence):
    def __init__(self, centre: Array, error: Array) -> None:
        self.centre, self.error = centre, error

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        return Limits(self.centre + special.ndtri(probabilities)[:, None] * self.error)

    @quiet
    def probability(self, values: Array) -> Array:
        return special.ndtr((values - self.centre) / self.error)
