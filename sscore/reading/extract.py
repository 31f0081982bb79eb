"""Taking the rows of each sample out of a table."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sscore.common.errors import DataError
from sscore.common.findings import Finding, info
from sscore.numerics import Array
from sscore.reading.cells import as_text, is_missing
from sscore.reading.choices import Choices
from sscore.reading.companions import Part
from sscore.reading.messages import listed, quoted, rows_named
from sscore.reading.names import ROLES, job, known_unit, split_unit
from sscore.reading.numeric import read_counts, read_values
from sscore.reading.plausibility import question_pairs, question_values
from sscore.reading.schemes import Observations
from sscore.reading.status import read_status
from sscore.reading.table import Table


class Extract(NamedTuple):
    """One sample as a table gives it. The label and the unit are empty if it does not give them."""

    rows: Observations
    label: str
    unit: str


@dataclass(frozen=True)
class Layout:
    """Where a table holds its samples. As it stands, each part is one: the strength, and then any stress."""

    parts: tuple[Part, ...]
    #: The column that says which sample each row belongs to, if there is one.
    by: int | None = None

    @property
    def shows_censoring(self) -> bool:
        """Whether it says which units failed, so that no ignored column need be feared to."""
        return any(part.status or "removed" in part.companions for part in self.parts)

    def options(self) -> dict[str, int | None]:
        """The column that stands for each keyword of `read`."""
        if len(self.parts) == 2:
            return {role: part.value for role, part in zip(ROLES, self.parts, strict=True)}
        (part,) = self.parts
        return {
            "value": part.value,
            "status": next(iter(part.status), None),
            **part.companions,
            "by": self.by,
        }

    def samples(self, table: Table, choices: Choices, decimal: str, notes: list[Finding]) -> list[Extract]:
        """Read the one or two samples, and add to ``notes``."""
        samples, paired = [], len(self.parts) > 1
        for name, part in zip(ROLES if paired else [""], self.parts, strict=True):
            own = rows_with_values(table, part, notes, padded=paired)
            rows = observations(own, part, choices, decimal, notes)
            if own.positions is None:
                notes += question_values(rows.values, own.row_numbers, name)
            else:
                notes += question_pairs(rows.values)
            label, unit = heading(table, part.value)
            samples.append(Extract(rows, label, stated_unit(own, part, slice(None)) or unit))
        return samples


def heading(table: Table, column: int) -> tuple[str, str]:
    """The label and the unit that a heading gives its sample."""
    name, unit = split_unit(table.names[column])
    role = job(name)
    return (role if role in ROLES else "" if role == "value" else name), unit


def stated_unit(table: Table, part: Part, rows: Array | slice) -> str:
    """What the part's column of units says in these rows; empty if it has none."""
    if part.unit is None:
        return ""
    cells = table.columns[part.unit].take(rows).distinct[0]
    texts = [as_text(cell).strip() for cell in cells if not is_missing(cell)]
    units = {known_unit(text) or text: text for text in texts}
    if len(units) > 1:
        raise DataError(f"one sample has values in {listed(units.values())}. Convert them to one unit.")
    return next(iter(units.values()), "")


def rows_with_values(table: Table, part: Part, notes: list[Finding], *, padded: bool) -> Table:
    """Drop the padding under a short column in silence, and any other row without a value with a note."""
    column = table.columns[part.value]
    missing = column.missing
    padding = np.zeros_like(missing)
    if padded:
        # MATLAB and NumPy pad with NaN, which anywhere else is a calculation gone wrong.
        empty = missing
        if column.codes is not None:
            empty = missing | column.test(lambda cell: as_text(cell).strip().lower() == "nan")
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
        rows, title = rows_named(table.row_numbers[skipped]), quoted(table.title(part.value))
        notes.append(info("missing-values", f"Skipped {rows}: no value is given in column {title}."))
    return table.take(~missing)


def observations(
    table: Table, part: Part, choices: Choices, decimal: str, notes: list[Finding]
) -> Observations:
    """The failures and withdrawals at each value of a part."""
    values, marked = read_values(table, part.value, decimal)
    failed = ~marked
    for position, column in enumerate(part.status):
        stated = read_status(table, column, choices.get("failed"), notes)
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
    if (count := part.companions.get("count")) is not None:
        table.refuse(table.columns[count].missing, count, "the count is missing.")
        units = read_counts(table, count, decimal)
        failures, withdrawals = failures * units, withdrawals * units
    if (removals := part.companions.get("removed")) is not None:
        removed = read_counts(table, removals, decimal)
        reason = "units are removed at a censored value, so they may be counted twice."
        table.refuse(
            (removed > 0) & ~failed, removals, f"{reason} Give their number in a column named count."
        )
        withdrawals += removed
        if table.columns[removals].missing.any():
            title = quoted(table.title(removals))
            notes.append(info("empty-removals", f"The empty cells of column {title} were read as 0."))
    return Observations(values, failures, withdrawals)
