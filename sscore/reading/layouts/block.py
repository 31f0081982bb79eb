"""Bare numbers, several to a line, which are all one sample."""

import numpy as np

from sscore.common.findings import Finding, info
from sscore.reading.cells import as_text, is_data, is_missing
from sscore.reading.choices import Choices
from sscore.reading.column_kinds import counts_up, is_whole, may_be_status
from sscore.reading.columns import Columns
from sscore.reading.companions import Part
from sscore.reading.extract import Extract, Layout, heading
from sscore.reading.messages import AmbiguityError, flag, rows_named
from sscore.reading.names import ROLES
from sscore.reading.numeric import read_units
from sscore.reading.observations import Observations
from sscore.reading.plausibility import question_pairs
from sscore.reading.table import Table


class Block(Layout):
    """The numbers of all its parts, line by line."""

    def options(self) -> dict[str, int | None]:
        return {}

    def samples(self, table: Table, choices: Choices, decimal: str, notes: list[Finding]) -> list[Extract]:
        columns = [part.value for part in self.parts]
        own_notes: list[Finding] = []
        units = [read_units(table, at, decimal, own_notes) for at in columns]
        notes += own_notes[:1]
        fields = zip(*((*own.record, *own.limits()) for own in units), strict=True)
        rows = Observations(*(np.column_stack(arrays).ravel() for arrays in fields))
        given = ~np.isnan(rows.values)
        said_missing = [
            table.columns[at].test(lambda c: is_missing(c) and as_text(c).strip()) for at in columns
        ]
        if len(skipped := table.row_numbers[np.any(said_missing, axis=0)]):
            notes.append(
                info("missing-values", f"Skipped the entries without a value in {rows_named(skipped)}.")
            )
        notes += question_pairs(rows.values[given])
        numbers = np.repeat(table.row_numbers, len(columns))[given]
        return [Extract(rows.take(given), *heading(table, columns[0]), numbers)]


def recognise_chosen(columns: Columns) -> Block | None:
    """Any table, if the user gave ``value="all"``."""
    return _block(columns) if columns.all_are_values else None


def recognise(columns: Columns) -> Block | None:
    """Columns of numbers under one title at most, of which the user has chosen none."""
    table, free = columns.table, columns.free
    if columns.chosen or any(columns.choices.get(role) is not None for role in ROLES):
        return None
    if len(free) < 2 or any(table.names[at] for at in free[1:]):
        return None
    block = [table.columns[at] for at in free]
    if not all(any(map(is_data, column.first())) for column in block):
        return None
    rows = len(table.row_numbers)
    whole = [is_whole(column) for column in block]
    odd = any(counts_up(column, 3) or may_be_status(column) for column in block)
    odd |= any(2 * column.missing.sum() > rows for column in block)
    if (rows > 1 and len(block) == 2) or (rows > 2 and odd) or (rows > 4 and any(whole) != all(whole)):
        raise AmbiguityError(
            f"the {len(block)} columns of numbers have no headings, so they may be one sample ('all'), "
            "a sample beside something else, or a strength and a stress (give their numbers as "
            f"{flag('strength')} and --stress).",
            "value",
            ["all", *(str(at + 1) for at in free)],
        )
    return _block(columns)


def _block(columns: Columns) -> Block:
    parts, columns.free = tuple(map(Part, columns.free)), ()
    pooled = info("columns-pooled", f"The numbers of all {len(parts)} columns were read as one sample.")
    columns.notes = (pooled,) * (len(parts) > 1)
    return Block(parts)
