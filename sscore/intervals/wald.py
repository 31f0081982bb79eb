"""The Wald interval."""

from sscore.censoring import Design
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.intervals.base import NOT_REGULAR, UNDERCOVERS, Confidence, Method, Options
from sscore.intervals.linear import Linear, StandardNormal, relative_error


class Wald(Method):
    """R̂ ± z·se, with the delta-method error from the observed information."""

    name = "wald"
    title = "Wald"
    caution = UNDERCOVERS

    def obstacle(self, structure: Structure, design: Design) -> str | None:
        return NOT_REGULAR if structure.thresholds else None

    def confidence(self, batch: Batch, options: Options) -> Confidence:
        error = relative_error(batch.log_odds, batch.log_odds_error, batch.log_odds)
        return Linear(batch.log_odds, error, StandardNormal())
