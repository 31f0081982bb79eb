"""A free parameter, as an estimand."""

from dataclasses import dataclass

import numpy as np

from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.estimands.base import Estimand
from sscore.estimands.scales import Scale
from sscore.families.base import Theta
from sscore.numerics import Array, Real


@dataclass(frozen=True)
class FreeParameter(Estimand):
    """The free parameter in one slot of a model."""

    model: Structure
    slot: int

    is_costly = False

    @property
    def name(self) -> str:
        return self.model.names[self.slot]

    @property
    def scale(self) -> Scale:
        return Scale(self.model.parameters[self.slot])

    def working(self, structure: Structure, theta: Theta | Array, tolerance: float) -> Real:
        return theta[self.slot]

    def slots(self, structure: Structure) -> list[int]:
        return [self.slot]

    def at_limit(self, batch: Batch) -> Array:
        return (batch.fit.drift[self.slot] != 0) & batch.fit.usable

    def working_estimate(self, batch: Batch, theta: Array | None = None) -> Array:
        # A limiting fit is a point far along its drift, which only stands in for the limit.
        working, limiting = (batch.fit.theta if theta is None else theta)[self.slot], self.at_limit(batch)
        if limiting.any():
            return np.where(limiting, np.copysign(np.inf, batch.fit.drift[self.slot]), working)
        return working

    def working_error(self, batch: Batch, theta: Array) -> Array:
        return batch.working_errors(theta)[self.slot]


def free_parameters(structure: Structure) -> list[FreeParameter]:
    """Every free parameter of a model, in order."""
    return [FreeParameter(structure, slot) for slot in range(structure.count)]
