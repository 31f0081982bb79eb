"""Taking the rows of each sample out of a table."""

from typing import NamedTuple

import numpy as np

from sscore.common.errors import DataError
from sscore.numerics import Array
from sscore.reading.cells import as_text, is_missing
from sscore.reading.groups import split_groups
from sscore.reading.layout import Choices, Layout, Part, find_layout
from sscore.reading.messages import listed, quoted, rows_named
from sscore.reading.names import ROLES, job, known_unit, split_unit
from sscore.reading.numeric import decimal_mark, read_counts, read_values
from sscore.reading.plausibility import question_pairs, question_values
from sscore.reading.schemes import Observations
from sscore.reading.status import read_status
from sscore.reading.table import Table


class Extract(NamedTuple):
    """One sample as a table gives it. The label and the unit are empty if it does not give them."""

    rows: Observations
    label: str
    unit: str


def extract(table: Table, choices: Choices, decimal: str | None) -> tuple[list[Extract], list[str]]:
    """Return the one or two samples of a table, and the notes on how it was read."""
    layout = find_layout(table, choices)
    notes = [*table.notes, *layout.notes]
    values = [part.value for part in layout.parts]
    decimal = decimal or decimal_mark(
        table, values, [at for part in layout.parts for at in part.counts], notes
    )
    if layout.pooled:
        pooled = _pooled(table, layout, decimal, notes)
        return [Extract(pooled, *_heading(table, values[0]))], notes + question_pairs(pooled.values)
    samples = []
    for part in layout.parts:
        own = _rows_with_values(table, part, len(layout.parts) > 1, notes)
        label, unit = _heading(table, part.value)
        if layout.by is None:
            observed = _observations(own, part, choices, decimal, notes)
            if own.positions is None:
                notes += question_values(observed.values, own.row_numbers)
            else:
                notes += question_pairs(observed.values)
            samples.append(Extract(observed, label, _unit(own, part.unit, slice(None)) or unit))
            continue
        groups = split_groups(own, layout.by, choices, notes)
        # The cells of a group that is left out need not be valid.
        wanted = np.logical_or.reduce([rows for _, rows in groups])
        if not wanted.all():
            own, groups = own.take(wanted), [(label, rows[wanted]) for label, rows in groups]
        observed = _observations(own, part, choices, decimal, notes)
        for label, rows in groups:
            at = np.flatnonzero(rows)
            sample = Observations(*(column[at] for column in observed))
            notes += question_values(sample.values, own.row_numbers[at])
            # In "strength (kN)" the brackets hold a unit, but in "gauge (mm)" not that of the values.
            labelled = split_unit(label)[1] if job(label) in ROLES else ""
            labelled = labelled if known_unit(labelled) else ""
            samples.append(Extract(sample, label, _unit(own, part.unit, at) or labelled or unit))
    if layout.by is not None and len(samples) == 1:
        _require_no_empty_group(table, layout.by, layout.parts[0].value, choices)
    return samples, notes


def _heading(table: Table, column: int) -> tuple[str, str]:
    """The label and the unit that a heading gives its sample."""
    name, unit = split_unit(table.names[column])
    found = job(name)
    return (found if found in ROLES else "" if found == "value" else name), unit


def _unit(table: Table, column: int | None, rows: Array | slice) -> str:
    if column is None:
        return ""
    cells = table.columns[column].take(rows).distinct[0]
    texts = [as_text(cell).strip() for cell in cells if not is_missing(cell)]
    units = {known_unit(text) or text: text for text in texts}
    if len(units) > 1:
        raise DataError(f"one sample has values in {listed(units.values())}. Convert them to one unit.")
    return next(iter(units.values()), "")


def _rows_with_values(table: Table, part: Part, wide: bool, notes: list[str]) -> Table:
    """Drop the padding under a short column in silence, and any other row without a value with a note."""
    column = table.columns[part.value]
    missing = column.missing
    padding = np.zeros_like(missing)
    if wide:
        # MATLAB and NumPy pad with NaN, which anywhere else is a calculation gone wrong.
        empty = (
            missing
            if column.codes is None
            else missing | column.test(lambda c: as_text(c).strip().lower() == "nan")
        )
        padding[0 if empty.all() else len(empty) - np.argmin(empty[::-1]) :] = True
        missing = missing | padding
    if missing.all():
        raise DataError(f"column {quoted(table.title(part.value))} holds no values: the sample is empty.")
    for index in np.flatnonzero(missing) if part.status or part.counts else ():
        for other in (*part.status, *part.counts):
            cell = table.columns[other].cell(index)
            idle = padding[index] and as_text(cell).strip().lower() in ("0", "0.0", "nan")
            if not is_missing(cell) and not idle:
                raise DataError(
                    f"{table.place(index, part.value)}: the value is missing, though column "
                    f"{quoted(table.title(other))} says that there were units. Fill it in, or delete the row."
                )
    if (skipped := missing & ~padding).any():
        title = quoted(table.title(part.value))
        notes.append(
            f"Skipped {rows_named(table.row_numbers[skipped])}: no value is given in column {title}."
        )
    return table.take(~missing)


def _require_no_empty_group(table: Table, by: int, value: int, choices: Choices) -> None:
    """Refuse a table that names both samples but has values for only one."""
    if "" not in (choices.strength, choices.stress) and table.columns[value].missing.any():
        for role in ROLES:
            rows = table.columns[by].test(lambda cell, role=role: job(as_text(cell)) == role)  # type: ignore[misc]
            if rows.any() and table.columns[value].missing[rows].all():
                raise DataError(f"{role}: the sample is empty, since none of its rows has a value.")


def _observations(table: Table, part: Part, choices: Choices, decimal: str, notes: list[str]) -> Observations:
    values, marked = read_values(table, part.value, decimal)
    failed = ~marked
    for position, column in enumerate(part.status):
        stated = read_status(table, column, choices.failed, notes)
        clash = stated != failed if position else stated & marked
        if clash.any():
            index = int(np.argmax(clash))
            other = part.status[0] if position else part.value
            said = [quoted(as_text(table.columns[at].cell(index))) for at in (column, other)]
            raise DataError(
                f"{table.place(index, column)}: {said[0]} contradicts {said[1]} in column "
                f"{quoted(table.title(other))} on whether the unit failed."
            )
        failed = stated
    failures = failed.astype(np.int64)
    withdrawals = np.zeros(len(values), dtype=np.int64) if failed.all() else 1 - failures
    if part.count is not None:
        if (empty := table.columns[part.count].missing).any():
            raise DataError(f"{table.place(int(np.argmax(empty)), part.count)}: the count is missing.")
        units = read_counts(table, part.count, decimal)
        failures, withdrawals = failures * units, withdrawals * units
    if part.removed is not None:
        removed = read_counts(table, part.removed, decimal)
        if (twice := (removed > 0) & ~failed).any():
            raise DataError(
                f"{table.place(int(np.argmax(twice)), part.removed)}: units are removed at a censored "
                "value, so they may be counted twice. Give their number in a column named count."
            )
        withdrawals += removed
        if table.columns[part.removed].missing.any():
            notes.append(f"The empty cells of column {quoted(table.title(part.removed))} were read as 0.")
    return Observations(values, failures, withdrawals)


def _pooled(table: Table, layout: Layout, decimal: str, notes: list[str]) -> Observations:
    """Read a block of numbers line by line."""
    columns = [read_values(table, part.value, decimal) for part in layout.parts]
    values, marked = (np.column_stack(arrays).ravel() for arrays in zip(*columns, strict=True))
    given = ~np.isnan(values)
    said = [
        table.columns[part.value].test(lambda c: is_missing(c) and as_text(c).strip())
        for part in layout.parts
    ]
    if np.any(said):
        notes.append(
            f"Skipped the entries without a value in {rows_named(table.row_numbers[np.any(said, axis=0)])}."
        )
    return Observations(values[given], ~marked[given] * 1, marked[given] * 1)
