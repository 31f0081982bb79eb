"""Starting points for a model, put together from its families' own."""

import numpy as np

from sscore.engine.likelihood import Likelihood
from sscore.numerics import Array
from sscore.numerics.rows import Rows


def starting_points(likelihood: Likelihood, held: dict[int, Array]) -> Array:
    """Return candidates ``(C, p, B)`` that keep the ``held`` free parameters.

    A shared parameter is tried at the estimate from each sample and from the two pooled, with the
    other parameters made to match.
    """
    structure = likelihood.structure
    open_slots = [slot for slot in structure.shared_slots if slot not in held]
    choices = [held]
    if open_slots:
        views = list(enumerate(likelihood.rows))
        if structure.families[0].positive == structure.families[1].positive:
            views.append((0, likelihood.rows[0].join(likelihood.rows[1])))
        proposals = [_proposals(likelihood, sample, rows, held)[0] for sample, rows in views]
        choices = [held | {slot: proposal[slot] for slot in open_slots} for proposal in proposals]
    candidates = []
    for choice in choices:
        options = [
            _proposals(likelihood, sample, rows, choice) for sample, rows in enumerate(likelihood.rows)
        ]
        for rank in range(max(map(len, options))):
            candidate = np.empty((structure.count, likelihood.size))
            for proposals in options:
                for slot, value in (proposals[min(rank, len(proposals) - 1)] | choice).items():
                    candidate[slot] = value
            candidates.append(candidate)
    return np.array(candidates)


def _proposals(
    likelihood: Likelihood, sample: int, rows: Rows, held: dict[int, Array]
) -> list[dict[int, Array]]:
    structure = likelihood.structure
    law = structure.laws([held.get(slot) for slot in range(structure.count)])[sample]
    if all(value is not None for value in law.theta):
        return [{}]
    sources = structure.sources[sample]
    return [
        {source: value for source, value in zip(sources, start, strict=True) if isinstance(source, int)}
        for start in law.family.starts(rows, law.theta)
    ]
