"""Refusing priors that leave the posterior improper."""

from collections.abc import Iterator, Sequence

import numpy as np

from sscore.bayes import exact
from sscore.bayes.defaults import default_prior
from sscore.bayes.density import Block, blocks
from sscore.bayes.priors import Prior
from sscore.bayes.ridge import DEPTH, find_modes
from sscore.bayes.tails import Divergence, Marginal
from sscore.common.errors import DataError
from sscore.common.findings import Finding
from sscore.engine.batch import Batch
from sscore.engine.structure import Structure
from sscore.families import is_built_in
from sscore.numerics import Array

_ENOUGH_FAILURES = 3


def divergences(batch: Batch, priors: Sequence[Prior]) -> Iterator[tuple[int, Divergence | None]]:
    """Yield each free parameter along which one data set's posterior has infinite mass, and how if known."""
    conjugate = exact.is_plain(batch) and exact.obstacle(batch.structure, priors) is None
    for block in blocks(batch, priors):
        improper_priors = [index for index, prior in enumerate(block.priors) if not prior.proper]
        improper_priors.sort(key=lambda index: not block.structure.logarithmic[index])
        if not improper_priors or _known_to_be_proper(batch.structure, block):
            continue
        if conjugate and not exact.censored_early(block)[0]:
            if (posterior := exact.Conjugate.of(block)).shape[0] <= 0:
                yield block.slots[posterior.hazard], Divergence(posterior.power < 0, 0.0)
            continue
        for index, sign in block.plateaus.items():
            if index in improper_priors and block.prior_slope(index, sign, 100) > -1e-12:
                yield block.slots[index], Divergence(sign > 0, 0.0)
        modes = find_modes(block)
        for index in improper_priors:
            if not len(modes.owners):
                yield block.slots[index], None
            elif divergence := Marginal.of_each(block, modes, index)[0].divergence():
                yield block.slots[index], divergence


def _known_to_be_proper(structure: Structure, block: Block) -> bool:
    """The defaults are proper for the package's own families, given three exact failures in each sample.

    Truncation can undo that: the likelihood levels off as the law moves out of the range that was seen.
    """
    return (
        block.priors == tuple(default_prior(structure, slot) for slot in block.slots)
        and all(map(is_built_in, block.structure.families))
        and all(rows.failed.total[0] >= _ENOUGH_FAILURES for rows in block.likelihood.rows)
    )


def too_few_failures(batch: Batch, priors: Sequence[Prior]) -> Array:
    """The data sets ``(B,)`` whose posterior is improper for want of failures, though others' may not be."""
    improper = np.zeros(batch.size, dtype=bool)
    members = np.flatnonzero(batch.fewest_failures < _ENOUGH_FAILURES)
    if not len(members):
        return improper
    conjugate = exact.is_plain(batch) and exact.obstacle(batch.structure, priors) is None
    for block in blocks(batch.take(members), priors):
        improper_priors = [index for index, prior in enumerate(block.priors) if not prior.proper]
        if conjugate:
            improper[members] |= exact.Conjugate.of(block).shape <= 0
        elif improper_priors:
            modes = find_modes(block)
            for index in improper_priors:
                for member, marginal in Marginal.of_each(block, modes, index).items():
                    divergence = marginal.divergence()
                    improper[members[member]] |= divergence is not None and divergence.valley < DEPTH
    return improper


def check_proper(batch: Batch, priors: Sequence[Prior]) -> list[Finding]:
    """Raise if one data set's posterior is improper; only warn if that shows too far out to matter."""
    structure, warnings = batch.structure, []
    for slot, divergence in divergences(batch, priors):
        name = structure.names[slot]
        fault = "it has no mode"
        if divergence:
            fault = f"its mass is infinite as {heading(structure, slot, divergence)}"
        cause = f"with the {priors[slot]} prior on {name} {fault}"
        if divergence is None or divergence.valley < DEPTH:
            raise DataError(f"The posterior is improper: {cause}. Give {name} a proper prior.")
        text = (
            f"Strictly, the posterior is improper: {cause}. That region lies beyond a gap where the "
            "posterior is negligible, and was left out. Proper priors avoid this."
        )
        warnings.append(Finding("remote-improper", text, subject=name))
    return warnings[:1]


def heading(structure: Structure, slot: int, divergence: Divergence) -> str:
    """In words, such as "shape goes to 0"."""
    parameter = structure.parameters[slot]
    upward = divergence.upward != (slot in structure.thresholds)
    end = parameter.upper if upward else parameter.lower
    return f"{structure.names[slot]} goes to " + f"{end:g}".replace("inf", "infinity")
