"""The failures in one column and the survivors' values in another, perhaps each with its counts."""

import numpy as np

from sscore.common.findings import Finding
from sscore.reading.cells import ANSWERS
from sscore.reading.choices import LABELS, Choices
from sscore.reading.column_kinds import counts_up, first_numbers, holds_counts, holds_numbers, status_words
from sscore.reading.columns import Columns
from sscore.reading.companions import Part
from sscore.reading.extract import Extract, Layout, heading, observations, one_unit, rows_with_values
from sscore.reading.messages import flag, quoted
from sscore.reading.notes import caution
from sscore.reading.observations import Observations
from sscore.reading.plausibility import question_values
from sscore.reading.table import Column, Table

_QUANTITY = "(times?|loads?|values?|strengths?|data|at)"
_FAILURES = f"({_QUANTITY} (to |of |at )?)?(failures?|failed|fails|broke|broken)( {_QUANTITY})?"
_SURVIVORS = (
    f"({_QUANTITY} (to |of |at )?)?"
    f"(suspensions?|suspended|(right )?censored|survivors?|survived|run ?outs?|unbroken)( {_QUANTITY})?"
)
_COUNT = "(n|no|num|number)( of)? "
# Larger numbers than this are seldom the units withdrawn at one failure.
_FEW = 20


class SideBySide(Layout):
    """Two parts that are one sample, its failures and its survivors; and then any stress."""

    shows_censoring = True

    def options(self) -> dict[str, int | None]:
        return {}

    def samples(self, table: Table, choices: Choices, decimal: str, notes: list[Finding]) -> list[Extract]:
        lists, numbers = [], []
        for part in self.parts[:2]:
            if table.columns[part.value].missing.all():
                continue
            # A row that has only the other kind of unit lacks nothing.
            filled = [~table.columns[at].missing for at in (part.value, *part.counts)]
            own = rows_with_values(table.take(np.any(filled, axis=0)), part, notes, padded=True)
            rows = observations(own, part, choices, decimal, notes)
            if part is self.parts[1]:
                own.refuse(rows.limits()[0] != rows.values, part.value, "a survivor needs one value.")
                rows = rows._replace(failures=0 * rows.failures, withdrawals=rows.failures + rows.withdrawals)
            notes += question_values(rows.values, own.row_numbers)
            lists.append((*rows.record, *rows.limits()))
            numbers.append(own.row_numbers)
        rows = Observations(*map(np.concatenate, zip(*lists, strict=True)))
        unit = one_unit(table, *(part.value for part in self.parts[:2]))
        samples = [Extract(rows, "", unit, np.concatenate(numbers))]
        for part in self.parts[2:]:
            own = rows_with_values(table, part, notes, padded=True)
            rows = observations(own, part, choices, decimal, notes)
            notes += question_values(rows.values, own.row_numbers, "stress")
            samples.append(Extract(rows, *heading(table, part.value), own.row_numbers))
        return samples


def _may_be_ends(held: Column, broke: Column) -> bool:
    """Whether most rows have both values, with the one that was survived below the failure."""
    both = ~held.missing & ~broke.missing
    if both.sum() < max(3, (~held.missing | ~broke.missing).sum() / 2):
        return False
    lower, upper = (first_numbers(column.take(both)) for column in (held, broke))
    return len(lower) == len(upper) and bool((lower < upper).all())


def recognise(columns: Columns) -> SideBySide | None:
    """A column headed as survivors that holds values, and neither a status nor numbers of units."""
    table = columns.table
    if (
        columns.chosen.keys() - {"value", *LABELS}
        or columns.lower_ends
        or columns.choices.get("removed") == ""
    ):
        return None
    survivors = columns.headed(_SURVIVORS, every := range(len(table.names)))
    if len(survivors) != 1:
        return None
    columns.choose("strength")
    stress = (
        [columns.choose("stress")]
        if columns.choices.get("stress") is not None
        else columns.named("stress")[:1]
    )
    chosen = [columns.chosen[option] for option in ("value", "strength") if option in columns.chosen]
    counts = [columns.headed(_COUNT + kind, every) for kind in (_FAILURES, _SURVIVORS)]
    others = [
        at for at in columns.numeric() if at not in survivors + stress and not counts_up(table.columns[at])
    ]
    others = chosen or columns.named("value") or others
    named = [at for at in columns.headed(_FAILURES, chosen or None) if holds_numbers(table.columns[at])]
    failures = named or others
    if len(failures) != 1 or survivors[0] in columns.chosen.values():
        return None
    first, second = table.columns[failures[0]], table.columns[survivors[0]]
    if not holds_numbers(first):
        return None
    typical = np.median(first_numbers(first))
    if set(others) - {*failures, *counts[0], *counts[1]} and holds_counts(first) and typical <= _FEW:
        return None  # Beside a third column of numbers, these two count the units at its values.
    if second.missing.all():
        if not named:
            return None
    elif not holds_numbers(second) or status_words(second) <= ANSWERS:
        return None
    elif holds_counts(second) and not counts[1] and not (first.missing & ~second.missing).any():
        numbers = first_numbers(second)
        few, alike = numbers.max() <= _FEW, 4 * numbers.max() >= typical
        if numbers.min() <= (0 if named else _FEW) or (not alike and (few or not named)):
            return None
        if not named or ((few or not alike) and not columns.headed("right censored")):
            text = (
                f"column {quoted(table.title(survivors[0]))} was read as the values at which units survived. "
                f"If it holds numbers of units, give it as {flag('removed')}."
            )
            columns.notes += (caution("survivors-assumed", text),)
    if not (counts[0] or counts[1] or chosen) and _may_be_ends(second, first):
        text = (
            f"columns {quoted(table.title(survivors[0]))} and {quoted(table.title(failures[0]))} were read "
            "as separate units, though in each row the first is the lower. If a row is one unit, which "
            f"held the one load and broke by the other, give them as {flag('lower')} and --upper. If not, "
            "name the failures with --value."
        )
        columns.notes += (caution("ignored-interval", text),)
    parts = [
        Part(columns.take(at), companions={"count": columns.take(own[0])} if own else {})
        for at, own in zip(failures + survivors, counts, strict=True)
    ]
    return SideBySide((*parts, *(Part(columns.take(at)) for at in stress if at is not None)))
