"""R, as an estimand."""

from dataclasses import dataclass

from sscore.engine.structure import Structure
from sscore.estimands.base import Estimand
from sscore.estimands.scales import LogOdds
from sscore.families.base import Theta
from sscore.numerics import Array, Real


@dataclass(frozen=True)
class Reliability(Estimand):
    """R = P(``factor``·stress < strength), for the two samples of these names."""

    strength: str = "strength"
    stress: str = "stress"
    factor: float = 1.0

    name = "R"
    scale = LogOdds()

    @property
    def rises_with(self) -> str:
        return self.strength

    def working(self, structure: Structure, theta: Theta | Array, tolerance: float) -> Real:
        return structure.log_odds(theta, tolerance, self.strength, self.stress, self.factor)


RELIABILITY = Reliability()
