"""Stepping along a likelihood's curved ridges as if they were straight."""

import numpy as np

from sscore.engine.structure import Structure
from sscore.families import Family
from sscore.numerics import Array, Real, jets
from sscore.numerics.newton import Coordinates


class RidgeCoordinates(Coordinates):
    """The coordinates that the families ask for through `Family.bend` and `Family.shear`."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.bent = any(type(family).bend is not Family.bend for family in structure.families)
        #: (sample, free parameter) of each shear. One that is shared or fixed cannot follow its ridge.
        self.sheared = [
            (sample, slot)
            for sample, family, own in zip(
                structure.roles, structure.families, structure.sources, strict=True
            )
            if family.sheared is not None
            and isinstance(slot := own[family.sheared], int)
            and slot not in structure.shared_slots
        ]

    def _shear(self, sample: str, theta: Real) -> Real:
        family, own = self.structure.law(sample, theta)
        return family.shear(own)

    def information(self, point: Array, gradient: Array, hessian: Array) -> Array:
        information = -hessian
        if self.bent:
            for i, extra in enumerate(self.structure.bend(point) * gradient):
                information[i, i] += extra
        for sample, slot in self.sheared:
            information -= (
                gradient[slot] * jets.dense(self._shear(sample, jets.variables(point)), len(point))[2]
            )
        return information

    def advance(self, point: Array, step: Array) -> Array:
        moved = point + step
        if self.bent:
            bends = self.structure.bend(point)
            moved = np.where(bends > 1e-12, point + np.log1p(np.maximum(bends * step, -0.9)) / bends, moved)
        for sample, slot in self.sheared:
            shear, slope, _ = jets.dense(self._shear(sample, jets.variables(point)), len(point))
            moved[slot] += self._shear(sample, moved) - shear - (slope * step).sum(axis=0)
        return moved
