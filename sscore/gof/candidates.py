"""Several models of the same data sets, and the choice among them by AICc."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from sscore.common.errors import DataError
from sscore.engine.fit import Fit, Status, combine, fit
from sscore.engine.likelihood import Likelihood
from sscore.engine.structure import Structure
from sscore.families import COMPARED, Family
from sscore.numerics import Array, Real, quiet
from sscore.numerics.rows import Rows


@quiet
def aicc(loglike: Real, parameters: int, units: Real) -> Array:
    """2k − 2ℓ + 2k(k + 1)/(n − k − 1), with n the units on test; infinite when n ≤ k + 1."""
    spare = np.asarray(units - parameters - 1)
    return np.where(
        spare > 0, 2 * parameters - 2 * loglike + 2 * parameters * (parameters + 1) / spare, np.inf
    )


class Candidates:
    """Named models, each fitted to B data sets.

    Where a model shares no parameter, each sample is fitted once under each family and the model's fit is
    put together from those. So ten fits serve the 25 pairs of five families.

    Parameters
    ----------
    data : sequence of Rows
        Each sample, in the data's own units.
    """

    def __init__(self, structures: Mapping[str, Structure], data: Sequence[Rows]) -> None:
        self.structures, self._data = dict(structures), data
        self._fitted: dict[tuple[tuple[str, ...], Structure], Fit] = {}
        self.fits = {name: self._fit(structure) for name, structure in structures.items()}

    @classmethod
    def of(
        cls,
        data: Sequence[Rows],
        families: Mapping[str, Sequence[str | Family]] | None = None,
        *,
        shared: str | Iterable[str] | None = None,
        fixed: Mapping[str, float] | None = None,
    ) -> Candidates:
        """Fit those of ``families`` that have the parameters named in ``shared`` and ``fixed``.

        Each candidate has a family for each sample: by default the same one, of those that are usually
        compared. The empty sample of a known stress is skipped.
        """
        observed = [rows for rows in data if rows.width]
        if len(observed) < len(data) and fixed:
            fixed = {name.removeprefix("strength."): value for name, value in fixed.items()}
        shared = shared if shared is None or isinstance(shared, str) else list(shared)
        structures, refusals = {}, []
        for name, own in (families or {name: [name] * len(observed) for name in COMPARED}).items():
            try:
                structures[name] = Structure.of(own, shared, fixed)
            except DataError as error:
                refusals.append(f"For {name}: {error}")
        if not structures:
            raise DataError(f"No family can share and fix these parameters. {refusals[0]}")
        return cls(structures, observed)

    def _fit(self, structure: Structure) -> Fit:
        data = dict(zip(structure.roles, self._data, strict=True))
        if structure.shared_slots or len(data) == 1:
            return self._fit_once(structure, data)
        parts = {
            sample: self._fit_once(structure.part(sample), {sample: rows}) for sample, rows in data.items()
        }
        return combine(structure, parts)

    def _fit_once(self, structure: Structure, data: Mapping[str, Rows]) -> Fit:
        # Slots and fixed values are told apart by their type alone, which equality overlooks.
        key = (*data, *structure.names), structure
        if key not in self._fitted:
            self._fitted[key] = _fit_in_support(structure, list(data.values()))
        return self._fitted[key]

    @property
    def aicc(self) -> Array:
        """AICc ``(candidates, B)``; infinite where the maximum is not a regular, interior one."""
        units, scores = sum(rows.n for rows in self._data), []
        for structure, fitted in zip(self.structures.values(), self.fits.values(), strict=True):
            regular = (fitted.status == Status.CONVERGED) & (not structure.thresholds)
            scores.append(np.where(regular, aicc(fitted.loglike, structure.count, units), np.inf))
        return np.array(scores)

    @property
    def best(self) -> Array:
        """The candidate with the lowest AICc in each data set, ``(B,)``; "" where there is none."""
        scores = self.aicc
        return np.where(np.isfinite(scores).any(axis=0), np.array(list(self.fits))[scores.argmin(axis=0)], "")


def _fit_in_support(structure: Structure, data: Sequence[Rows]) -> Fit:
    """Fit the data sets that the families can have given rise to. The others have no fit."""
    possible = np.ones(max(rows.size for rows in data), dtype=bool)
    for family, rows in zip(structure.families, data, strict=True):
        if family.positive:
            possible &= (rows.units().smallest() >= 0) & ((rows.failed.smallest() > 0) | family.allows_zero)
    if possible.all():
        return fit(Likelihood.of(structure, data))
    every = Fit.missing(structure.count, len(possible))
    if len(members := np.flatnonzero(possible)):
        fitted = fit(Likelihood.of(structure, [rows.take(members) for rows in data]))
        for whole, part in zip(every, fitted, strict=True):
            whole[..., members] = part
    return every
