"""One column of values, which are one sample."""

from sscore.reading.cells import UNCALCULATED, refusal
from sscore.reading.column_kinds import counts_up, may_be_status
from sscore.reading.columns import Columns
from sscore.reading.companions import find_parts
from sscore.reading.extract import Layout
from sscore.reading.messages import AmbiguityError, flag
from sscore.reading.names import ROLES


def recognise(columns: Columns) -> Layout:
    """Any table in which one column can be told to hold the values."""
    return Layout(find_parts(columns, take_values(columns, grouped=False)))


def take_values(columns: Columns, *, grouped: bool) -> int:
    """Take the column of the values. If they are ``grouped``, no second column can be another sample."""
    table = columns.table
    if "value" in columns.chosen:
        return columns.chosen["value"]
    if (column := columns.take_only(columns.named("value"), "value")) is not None:
        return column
    if len(columns.free) == 1 and columns.named("", "by", *ROLES):
        return columns.take(columns.free[0])
    numeric = columns.numeric()
    candidates = [at for at in numeric if not counts_up(table.columns[at])] or numeric
    if (
        len(candidates) == 2
        and not grouped
        and not any(may_be_status(table.columns[at]) for at in candidates)
    ):
        reason = f"which column is the strength? (For one sample, choose a column with {flag('value')}.)"
        raise AmbiguityError(reason, "strength", table.titles(candidates))
    if len(candidates) > 1:
        pooled = ["all"] * (not grouped and len(candidates) == len(columns.free))
        raise AmbiguityError(
            "several columns may hold the values.", "value", table.titles(candidates) + pooled
        )
    if not candidates:
        for at in columns.free:
            table.refuse(
                table.columns[at].test(lambda cell: cell == UNCALCULATED), at, refusal(UNCALCULATED, ".")
            )
        titles = table.titles(range(len(table.names)))
        raise AmbiguityError("no column is named 'value', and none holds plain numbers.", "value", titles)
    return columns.take(candidates[0])
