"""The best regular family by AICc, for a batch of data sets."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from sscore.common.errors import DataError
from sscore.engine.fit import Status, fit
from sscore.engine.likelihood import Likelihood
from sscore.engine.structure import Structure
from sscore.families import FAMILIES, Family
from sscore.numerics import Array, quiet
from sscore.numerics.rows import Rows


def candidates(
    samples: int, shared: str | Iterable[str] | None, fixed: Mapping[str, float] | None
) -> dict[str, Structure]:
    """The model of each built-in family that has the parameters named in ``shared`` and ``fixed``."""
    shared = shared if shared is None or isinstance(shared, str) else list(shared)
    found, refusals = {}, {}
    for name, family in FAMILIES.items():
        try:
            found[name] = Structure.of([family] * samples, shared, fixed)
        except DataError as error:
            refusals[name] = error
    if not found:
        raise DataError(f"No family can share and fix these parameters. For weibull: {refusals['weibull']}")
    return found


def best_family(
    data: Sequence[Rows],
    *,
    shared: str | Iterable[str] | None = None,
    fixed: Mapping[str, float] | None = None,
) -> Array:
    """The name of the family with the lowest AICc for each data set, ``(B,)``; "" where there is none.

    One family serves every sample. AICc holds only for a regular, interior maximum, so a family
    with a free threshold and a fit at a boundary are passed over.

    Parameters
    ----------
    data : sequence of Rows
        Each sample, in the data's own units. The empty sample of a known stress is skipped.
    """
    observed = [rows for rows in data if rows.width]
    if len(observed) < len(data) and fixed:
        fixed = {name.removeprefix("strength."): value for name, value in fixed.items()}
    structures = candidates(len(observed), shared, fixed)
    scores = np.array([_aicc(structure, observed) for structure in structures.values()])
    return np.where(np.isfinite(scores).any(axis=0), np.array(list(structures))[scores.argmin(axis=0)], "")


@quiet
def _aicc(structure: Structure, data: Sequence[Rows]) -> Array:
    """AICc, with n the units on test; infinite where it is not valid."""
    scores = np.full(max(rows.size for rows in data), np.inf)
    count = structure.count
    spare = np.broadcast_to(sum(rows.units().total for rows in data) - count - 1, len(scores))
    possible = spare > 0
    for family, rows in zip(structure.families, data, strict=True):
        possible = possible & _in_support(family, rows)
    members = np.flatnonzero(possible)
    if len(members) and not structure.thresholds:
        found = fit(Likelihood.of(structure, [rows.take(members) for rows in data]))
        aicc = 2 * count - 2 * found.loglike + 2 * count * (count + 1) / spare[members]
        scores[members] = np.where(found.status == Status.CONVERGED, aicc, np.inf)
    return scores


def _in_support(family: Family, rows: Rows) -> Array | bool:
    if not family.positive:
        return True
    return (rows.units().smallest() >= 0) & ((rows.failed.smallest() > 0) | family.allows_zero)
