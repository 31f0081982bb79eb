"""A quantile of one sample's law, as an estimand."""

from dataclasses import dataclass, replace

import numpy as np

from sscore.engine.structure import Structure
from sscore.estimands.base import Estimand
from sscore.estimands.scales import Scale
from sscore.families.base import Theta
from sscore.families.parameter import Parameter
from sscore.numerics import Array, Real


@dataclass(frozen=True)
class Quantile(Estimand):
    """The value that a share ``p`` of the units fall below. Its working value is on the family's axis."""

    model: Structure
    sample: str
    p: float

    @property
    def name(self) -> str:
        return f"{self.sample}.quantile({self.p:g})"

    @property
    def scale(self) -> Scale:
        return Scale(Parameter(self.name, lower=0.0 if self.model.samples[self.sample].positive else -np.inf))

    @property
    def rises_with(self) -> str:
        return self.sample

    def under(self, structure: Structure) -> Estimand:
        return replace(self, model=structure)

    def working(self, structure: Structure, theta: Theta | Array, tolerance: float) -> Real:
        law = structure.law(self.sample, theta)
        return law.family.smooth_quantile(np.log(-np.log1p(-self.p)), law.theta)

    def slots(self, structure: Structure) -> list[int]:
        return structure.slots(self.sample)
