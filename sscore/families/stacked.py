"""Several (log-)location-scale families as one, so that a batch can hold a member of each."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sscore.families.base import Family, Held, Theta
from sscore.families.location_scale import LocationScale
from sscore.families.parameter import Parameter, location
from sscore.families.standard import StandardLaw
from sscore.numerics import Array, Real, jets
from sscore.numerics.batches import take
from sscore.numerics.rows import Rows


class Stacked(Family):
    """Each member has its own standard law, in x or in log x. Its parameters are μ and σ, and its axis x."""

    name = title = formula = "stacked"
    parameters = (location("mu"), Parameter("sigma"))
    positive = False
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __init__(self, laws: Sequence[StandardLaw], which: Array, in_logs: Array) -> None:
        self.laws, self.which, self.in_logs = laws, which, in_logs
        self.on_axis = _OnOwnAxis(_Mixed(laws, which))

    @classmethod
    def of(cls, families: Sequence[LocationScale]) -> Stacked:
        """A member for each of these families."""
        laws = {type(family.standard): family.standard for family in families}
        which = [list(laws).index(type(family.standard)) for family in families]
        return cls(list(laws.values()), np.array(which), np.array([family.positive for family in families]))

    def take(self, members: Array | slice) -> Stacked:
        return Stacked(self.laws, take(self.which, members), take(self.in_logs, members))

    def _own_axis(self, x: Array) -> Array:
        # Just above zero every such law is as good as at its end, and the derivatives are still finite.
        return np.where(self.in_logs, np.log(np.maximum(x, 1e-300)), x)

    def log_pdf(self, y: Array, theta: Theta) -> Real:
        own = self._own_axis(y)
        return self.on_axis.log_pdf(own, theta) - own * self.in_logs

    def log_sf(self, y: Array, theta: Theta) -> Real:
        return self.on_axis.log_sf(self._own_axis(y), theta)

    def log_cdf(self, y: Array, theta: Theta) -> Real:
        return self.on_axis.log_cdf(self._own_axis(y), theta)

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        own = self.on_axis.quantile(log_hazard, theta)
        return np.where(self.in_logs, np.exp(own), own)

    def loglike(self, rows: Rows, theta: Theta) -> Real:
        """Less a constant in each member."""
        return self.on_axis.loglike(rows.map(self._own_axis), theta)

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        return self.on_axis.starts(rows.map(self._own_axis), held)


class _OnOwnAxis(LocationScale):
    parameters, positive = Stacked.parameters, False

    def __init__(self, standard: StandardLaw) -> None:
        self.standard = standard


class _Mixed(StandardLaw):
    def __init__(self, laws: Sequence[StandardLaw], which: Array) -> None:
        self.size = len(which)
        self.groups = [(law, own) for i, law in enumerate(laws) if len(own := np.flatnonzero(which == i))]

    def _each(self, formula: str, z: Real) -> Real:
        if len(self.groups) == 1:
            return getattr(self.groups[0][0], formula)(z)
        points, is_jet = jets.value_of(z), isinstance(z, jets.Jet)
        answers = np.empty((3 if is_jet else 1, *points.shape[:-1], self.size))
        for law, members in self.groups:
            own = take(points, members)
            answer = getattr(law, formula)(jets.variable(own) if is_jet else own)
            parts = (answer.value, answer.first[0], answer.second[0, 0]) if is_jet else (answer,)
            for whole, part in zip(answers, parts, strict=True):
                whole[..., members] = part
        return z.apply(*answers) if is_jet else answers[0]

    def log_pdf(self, z: Real) -> Real:
        return self._each("log_pdf", z)

    def log_sf(self, z: Real) -> Real:
        return self._each("log_sf", z)

    def log_cdf(self, z: Real) -> Real:
        return self._each("log_cdf", z)

    def quantile(self, log_hazard: Array) -> Array:
        return self._each("quantile", log_hazard)
