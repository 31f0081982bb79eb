"""From the counts of a proof test to the rows of a sheet."""

import re
from collections.abc import Mapping
from dataclasses import replace

from sscore.common.errors import DataError
from sscore.common.findings import info
from sscore.reading.notes import UNKNOWN_LOADS, as_notes
from sscore.text.formatting import format_exactly
from ssgui.document.draft import Draft
from ssgui.document.sheet import Sheet
from ssgui.jobs.entries import counted
from ssgui.jobs.fields import number


def with_proof_test(draft: Draft, entries: Mapping[str, str]) -> Draft:
    """The draft with this test as its strength. ``entries`` are the fields of the dialog."""
    units, proof = counted(entries, "units", "the units tested"), number(entries["proof"], "the proof load")
    # A comma between digits is a decimal mark, as in any other field.
    texts = filter(None, re.split(r",?[;\s]+", entries["loads"]))
    loads = sorted(number(text, "a breaking load") for text in texts)
    broke = counted(entries, "broke", "the units that broke") if entries["broke"] else len(loads)
    if units < 1 or proof <= 0:
        raise DataError("The units tested and the proof load must be above zero.")
    if broke > units:
        raise DataError(f"{broke:,} units cannot have broken: only {units:,} were tested.")
    if loads and len(loads) != broke:
        raise DataError(
            f"Give one load for each unit that broke, with spaces between: {broke:,}, not {len(loads):,}."
        )
    if loads and not 0 < loads[0] <= loads[-1] <= proof:
        raise DataError(
            f"Each breaking load must be above zero, and at most the proof load of {format_exactly(proof)}."
        )
    draft = _with_model(_without_earlier_test(draft), proof, entries)
    rows = [(format_exactly(load), "") for load in loads]
    if broke and not loads:
        draft = _counted_only(draft, proof, bool(entries["shape"]))
        rows = [(format_exactly(proof), str(broke))]
    rows += [(f"{format_exactly(proof)}+", str(units - broke))] * (broke < units)
    values, counts = zip(*rows, strict=True)
    return draft.with_sheet(
        "strength", Sheet(draft.strength.label).with_block(0, {"value": values, "count": counts})
    )


def _without_earlier_test(draft: Draft) -> Draft:
    notes = as_notes(draft.notes)
    if any(note.code == UNKNOWN_LOADS for note in notes):
        draft = replace(draft, notes=tuple(note for note in notes if note.code != UNKNOWN_LOADS))
        draft = draft.setting({"interval": "auto"})
    return draft.with_data(Draft())


def _with_model(draft: Draft, proof: float, entries: Mapping[str, str]) -> Draft:
    if entries["service"] or not draft.has_stress:
        service = number(entries["service"], "the service load") if entries["service"] else proof
        draft = draft.with_stress("load").setting({"load": format_exactly(service)})
    if not entries["shape"]:
        return (
            draft.setting({"fixed.strength.shape": ""}) if draft.families["strength"] == "weibull" else draft
        )
    if (shape := number(entries["shape"], "the known shape")) <= 0:
        raise DataError("The known shape must be above zero.")
    draft = draft.with_families("weibull", draft.families["stress"])
    return draft.setting({"fixed.strength.shape": format_exactly(shape)})


def _counted_only(draft: Draft, proof: float, has_shape: bool) -> Draft:
    """Units whose breaking load is not known say nothing of any load but the proof load."""
    if has_shape or draft.get("stress") != "load" or number(draft.get("load"), "the load") != proof:
        raise DataError(
            "Fill in the loads at which they broke. Those can be left out only if the service load is the "
            "proof load, and no shape is given."
        )
    text = "Units broke at loads that were not recorded. They are listed at the proof load, and only counted."
    return replace(draft, notes=(*draft.notes, info(UNKNOWN_LOADS, text))).setting({"interval": "counting"})
