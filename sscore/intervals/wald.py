"""The Wald interval."""

from sscore.censoring import Design
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.estimands import Estimand
from sscore.intervals.base import NOT_REGULAR, UNDERCOVERS, Confidence, Method, Options
from sscore.intervals.linear import Linear, StandardNormal


class Wald(Method):
    """The estimate ± z·se, with the delta-method error from the observed information."""

    name = "wald"
    title = "Wald"
    caution = UNDERCOVERS

    def obstacle(self, structure: Structure, design: Design, estimand: Estimand) -> str | None:
        return NOT_REGULAR if structure.thresholds else None

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        error = estimand.error(batch, batch.fit.theta)
        return Linear(estimand.scale, estimand.estimate(batch), error, StandardNormal())
