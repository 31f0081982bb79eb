"""A survival probability of one sample's law, as an estimand."""

from dataclasses import dataclass

import numpy as np

from sscore.engine.structure import Structure
from sscore.estimands.base import Estimand
from sscore.estimands.scales import LogOdds
from sscore.families.base import Theta
from sscore.numerics import Array, Real


@dataclass(frozen=True)
class Survival(Estimand):
    """The share of the units that lie above ``value``."""

    sample: str
    value: float

    scale = LogOdds()

    @property
    def name(self) -> str:
        return f"{self.sample}.survival({self.value:g})"

    def working(self, structure: Structure, theta: Theta | Array, tolerance: float) -> Real:
        family, own = structure.law(self.sample, theta)
        y = family.to_axis(np.array([self.value]))
        return family.log_sf(y, own) - family.log_cdf(y, own)

    def slots(self, structure: Structure) -> list[int]:
        return structure.slots(self.sample)
