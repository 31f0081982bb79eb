"""Grids that hold intervals, pass/fail rows or a truncation by row: into samples, and back."""

import math
from collections.abc import Iterator

import numpy as np

from sscore.censoring import Inspected, PassFail, Records, Sample
from sscore.common.errors import DataError
from sscore.text.formatting import format_exactly
from ssgui.document.numbers import read_ends
from ssgui.document.schemes import SchemeDraft
from ssgui.document.sheet import COLUMNS, SIDES, Sheet

_HEADINGS = {"value": "", "other": ", removed of the other sample"} | {
    side: f", truncated {side}" for side in SIDES
}


def require_valid(sheet: Sheet, row: int) -> None:
    """Refuse a row for the first of its cells that is wrong."""
    for column in COLUMNS:
        if problem := sheet.problem(row, column):
            raise DataError(f"Row {row + 1:,}{_HEADINGS.get(column, f', {column}')}: {problem}")


def holds_records(sheet: Sheet) -> bool:
    """Whether the sample is just its rows, and they may be more than failures and withdrawals."""
    rule = sheet.scheme.rule
    return rule in (Inspected, PassFail) or (rule.lists_units and bool(sheet.below or sheet.above))


def sample_from_records(sheet: Sheet) -> Sample:
    """The sample of a sheet that `holds_records`."""
    if not (rows := [one for row in range(len(sheet)) for one in _records(sheet, row)]):
        raise DataError("Enter the values.")
    return Sample.from_records(Records(*map(np.array, zip(*rows, strict=True))))


def _records(sheet: Sheet, row: int) -> Iterator[tuple[float, ...]]:
    require_valid(sheet, row)
    if not sheet.value[row]:
        return
    if sheet.removed[row] or sheet.other[row]:
        raise DataError(
            f"Row {row + 1:,} has removals, which this scheme does not take. List them as censored."
        )
    (lower, upper), units, window = read_ends(sheet.value[row]), int(sheet.count[row] or 1), sheet.window(row)
    rows = [(lower, upper, units, *window)]
    if failed := sheet.cell(row, "failed"):
        rows = [(-math.inf, upper, int(failed), *window), (lower, math.inf, units - int(failed), *window)]
        if (int(failed) and upper <= window[0]) or (int(failed) < units and lower >= window[1]):
            raise DataError(f"Row {row + 1:,}: those units could not have been seen, given the truncation.")
    if window[0] >= window[1]:
        raise DataError(f"Row {row + 1:,}: its truncation leaves no value that could be seen.")
    yield from rows


def _cell(lower: float, upper: float) -> str:
    if math.isinf(lower) or math.isinf(upper):
        return f"{format_exactly(lower)}+" if math.isinf(upper) else f"<{format_exactly(upper)}"
    ends = dict.fromkeys(map(format_exactly, (lower, upper)))
    return (" to " if any("-" in end for end in ends) else "-").join(ends)


def truncation_text(end: float) -> str:
    """The text of a cell or a field; empty for an open side."""
    return format_exactly(end) if math.isfinite(end) else ""


def sheet_of_records(records: Records, *, open_ended: bool) -> Sheet:
    """A sheet of these records. ``open_ended`` rows are to join others, so each says all of itself."""
    sheet, block = Sheet(scheme=SchemeDraft(Inspected.kind)), {}
    for side in SIDES:
        if (ends := getattr(records, side)).min() == ends.max() and not open_ended:
            sheet = sheet.truncated(**{side: truncation_text(ends[0])})
        else:
            block[side] = list(map(truncation_text, ends.tolist()))
    if records.is_pass_fail and not block:
        loads, place = np.unique(records.finite_ends, return_inverse=True)
        block["value"] = list(map(format_exactly, loads.tolist()))
        for name, units in (("count", records.counts), ("failed", records.counts * np.isinf(records.lower))):
            block[name] = [f"{total:.0f}" for total in np.bincount(place, units)]
        return sheet.under(SchemeDraft(PassFail.kind)).with_block(0, block)
    block["value"] = list(map(_cell, records.lower.tolist(), records.upper.tolist()))
    block["count"] = ["" if units == 1 else str(units) for units in records.counts.tolist()]
    return sheet.with_block(0, block)
