"""One column of values, and another that says which sample each row belongs to."""

from collections.abc import Sequence

import numpy as np

from sscore.common.errors import DataError
from sscore.common.findings import Finding
from sscore.reading.cells import as_text
from sscore.reading.choices import Choices
from sscore.reading.column_kinds import says_censored
from sscore.reading.columns import Columns
from sscore.reading.companions import find_parts
from sscore.reading.extract import Extract, Layout, observations, part_heading, rows_with_values, stated_unit
from sscore.reading.groups import split_groups
from sscore.reading.layouts.single import take_values
from sscore.reading.names import ROLES, job, key, known_unit, split_unit
from sscore.reading.plausibility import question_values
from sscore.reading.table import Table


class Long(Layout):
    """One part, whose rows are split by the labels in the column ``by``."""

    by: int

    def samples(self, table: Table, choices: Choices, decimal: str, notes: list[Finding]) -> list[Extract]:
        (part,) = self.parts
        own = rows_with_values(table, part, notes, padded=False)
        groups = split_groups(own, self.by, choices, notes)
        # The cells of a group that is left out need not be valid.
        wanted = np.logical_or.reduce([rows for _, rows in groups])
        observed = observations(own := own.take(wanted), part, choices, decimal, notes)
        samples = []
        for name, (label, rows) in zip(ROLES, groups, strict=False):
            at = np.flatnonzero(rows if wanted.all() else rows[wanted])
            sample = observed.take(at)
            if sample.lower is None:
                notes += question_values(sample.values, own.row_numbers[at], name if len(groups) > 1 else "")
            # In "strength (kN)" the brackets hold a unit, but in "gauge (mm)" not that of the values.
            labelled = split_unit(label)[1] if job(label) in ROLES else ""
            labelled = labelled if known_unit(labelled) else ""
            unit = stated_unit(own, part, at) or labelled or part_heading(table, part)[1]
            samples.append(Extract(sample, label, unit, own.row_numbers[at]))
        if len(samples) == 1 and "" not in map(choices.get, ROLES):
            self._refuse_empty_group(table)
        return samples

    def _refuse_empty_group(self, table: Table) -> None:
        """Refuse a table that names both samples but has values for only one."""
        missing = table.columns[self.parts[0].value].missing
        for role in ROLES if missing.any() else ():
            rows = table.columns[self.by].test(lambda cell, role=role: job(as_text(cell)) == role)  # type: ignore[misc]
            if rows.any() and missing[rows].all():
                raise DataError(f"{role}: the sample is empty, since none of its rows has a value.")


def recognise(columns: Columns) -> Long | None:
    """A table with a column of the samples' labels."""
    by = columns.chosen.get("by") if columns.choices.get("by") is not None else _take_labels(columns)
    return None if by is None else Long(find_parts(columns, take_values(columns, grouped=True)), by)


def _take_labels(columns: Columns) -> int | None:
    labels = [label for role in ROLES if (label := columns.choices.get(role)) is not None]
    wide = len(columns.named(*ROLES)) > 1 and not columns.named("value")
    if "value" not in columns.chosen and (all(map(columns.table.matches, labels)) if labels else wide):
        # Groups named 1 and 2 are not the numbers of columns.
        numbered = all(str(label).isdigit() for label in labels)
        if not (labels and numbered and any(_holds(columns, at, labels) for at in columns.named("by"))):
            return None
    holding = [at for at in columns.free if _holds(columns, at, labels or ROLES)]
    holding = [at for at in holding if columns.jobs[at] == "by"] or holding
    # A "sample" that differs in every row numbers the specimens.
    named = [at for at in columns.named("by") if len(set(columns.cells(at))) < len(columns.cells(at))]
    named = [at for at in named if not says_censored(columns.table.columns[at])]
    return columns.take_only(holding or named, "by")


def _holds(columns: Columns, at: int, labels: Sequence[str | int]) -> bool:
    column = columns.table.columns[at]
    if (column.codes is None and columns.jobs[at] != "by") or columns.jobs[at] in ("value", *ROLES):
        return False
    cells = column.distinct[0]
    wanted = {key(str(label)) for label in labels}
    return len(cells) <= 1000 and any(key(as_text(cell)) in wanted for cell in cells)
