"""From the counts of a proof test to the rows of a sheet."""

import re
from collections.abc import Mapping

from sscore.common.errors import DataError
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
    if len(loads) > broke:
        raise DataError(
            f"Give at most one load for each unit that broke, with spaces between: {broke:,}, not "
            f"{len(loads):,}."
        )
    if loads and not 0 < loads[0] <= loads[-1] <= proof:
        raise DataError(
            f"Each breaking load must be above zero, and at most the proof load of {format_exactly(proof)}."
        )
    draft = _with_model(draft.with_data(Draft()), proof, entries)
    rows = [(format_exactly(load), "") for load in loads]
    rows += [(f"<{format_exactly(proof)}", str(broke - len(loads)))] * (broke > len(loads))
    rows += [(f"{format_exactly(proof)}+", str(units - broke))] * (broke < units)
    values, counts = zip(*rows, strict=True)
    return draft.with_sheet(
        "strength", Sheet(draft.strength.label).with_block(0, {"value": values, "count": counts})
    )


def _with_model(draft: Draft, proof: float, entries: Mapping[str, str]) -> Draft:
    if entries["service"] or not draft.stress_is_entered:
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
