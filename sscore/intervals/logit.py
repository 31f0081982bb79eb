"""The Wald interval on the logit scale."""

from scipy import special

from sscore.engine.batch import Batch
from sscore.estimands import Estimand
from sscore.estimands.scales import Scale
from sscore.intervals.base import Confidence, Limits, Options
from sscore.intervals.wald import Wald
from sscore.numerics import Array, quiet


class Logit(Wald):
    """The Wald interval of the working value, such as ψ̂ ± z·se(ψ̂). It stays inside the range."""

    name = "logit"
    title = "Wald on the logit scale"

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        return _Normal(
            estimand.scale, estimand.working_estimate(batch), estimand.working_error(batch, batch.fit.theta)
        )


class _Normal(Confidence):
    def __init__(self, scale: Scale, centre: Array, error: Array) -> None:
        self.scale, self.centre, self.error = scale, centre, error

    @quiet
    def limits(self, probabilities: Array) -> Limits:
        return Limits(self.scale.value(self.centre + special.ndtri(probabilities)[:, None] * self.error))

    @quiet
    def probability(self, values: Array) -> Array:
        return special.ndtr((self.scale.working(values) - self.centre) / self.error)
