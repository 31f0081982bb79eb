"""What every estimand provides."""

from abc import ABC, abstractmethod

import numpy as np

from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.estimands.scales import Scale
from sscore.families.base import Theta
from sscore.numerics import Array, Real, jets, quiet
from sscore.numerics.batches import chunks, take


class Estimand(ABC):
    """A smooth function of the parameters, with a name and a `Scale`.

    To add one, write a frozen dataclass with `name`, `scale` and `working`.
    """

    #: Each value may take an integral or an inversion, which can fail at extreme parameters.
    is_costly = True

    @property
    @abstractmethod
    def name(self) -> str:
        """What tables call it."""

    @property
    @abstractmethod
    def scale(self) -> Scale:
        """The scale of its limits."""

    @abstractmethod
    def working(self, structure: Structure, theta: Theta | Array, tolerance: float) -> Real:
        """Its working value ``(B,)``: a `Jet` if ``theta`` is a list of jets."""

    @property
    def rises_with(self) -> str | None:
        """The sample that it rises with: the higher that sample's values, the higher it is."""
        return None

    def under(self, structure: Structure) -> "Estimand":
        """The same quantity in another model of the same samples."""
        return self

    def slots(self, structure: Structure) -> list[int]:
        """The free parameters that it may depend on."""
        return list(range(structure.count))

    def at_limit(self, batch: Batch) -> Array:
        """The data sets in which a limiting fit sends it to an end of its range."""
        return np.zeros(batch.size, dtype=bool)

    @quiet
    def working_estimate(self, batch: Batch, theta: Array | None = None) -> Array:
        """Its working value at the fit, or at other estimates ``(p, B)``."""
        if theta is not None and theta is not batch.fit.theta:
            return np.broadcast_to(self.working(batch.structure, theta, batch.tolerance), theta.shape[1])
        if self not in batch.estimates:
            batch.estimates[self] = self.working_estimate(batch, batch.fit.theta.view())
        return batch.estimates[self]

    @quiet
    def working_error(self, batch: Batch, theta: Array) -> Array:
        """The delta-method standard error of that, with the gradient taken at ``theta``."""
        errors = np.empty(batch.size)
        for part in chunks(batch.size, 40):
            working = self.working(
                batch.structure.take(part), jets.variables(take(theta, part)), batch.tolerance
            )
            gradient = jets.dense(working, len(theta))[1]
            errors[part] = np.sqrt(
                np.einsum("ib,ijb,jb->b", gradient, take(batch.covariance, part), gradient)
            )
        return errors

    def estimate(self, batch: Batch, theta: Array | None = None) -> Array:
        """Its value at the fit, or at other estimates. NaN where there is no fit."""
        return self.scale.value(self.working_estimate(batch, theta))

    @quiet
    def error(self, batch: Batch, theta: Array) -> Array:
        """The standard error of the natural value, in the unit of `Scale.change`."""
        return self.scale.slope(self.working_estimate(batch, theta)) * self.working_error(batch, theta)
