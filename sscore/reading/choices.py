"""What a user can say about the columns. A new role for a column is declared here."""

import math
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

#: Keyword of `read` -> a column's heading or number, or a label. "" says that there is none, and a keyword
#: that is None or absent leaves the choice to the reader.
Choices: TypeAlias = Mapping[str, str | int | None]


class ColumnRole(NamedTuple):
    """A job that a column can have. It is found by its heading, or chosen by the keyword of its name."""

    #: Its caption and its tip in the window.
    title: str
    about: str
    #: What completes "several columns may hold".
    holds: str
    #: Those that always mean this. Others do so only in some company: see `conventions`.
    headings: str = ""
    #: Each column of values has its own, such as ``stress_count`` in a wide table.
    companion: bool = True


COLUMN_ROLES = {
    "value": ColumnRole(
        "Value",
        "The column of values, where both samples share one or there is only one sample.",
        "the values",
        "value, values",
        companion=False,
    ),
    "lower": ColumnRole(
        "Lower end",
        "The column of the values that the units survived, where each failed within an interval.",
        "the lower ends",
        companion=False,
    ),
    "upper": ColumnRole(
        "Upper end", "The column of the values by which they had failed.", "the upper ends", companion=False
    ),
    "tested": ColumnRole(
        "Tested",
        "The column of the units tested at each load. The status is then the number that failed.",
        "the numbers tested",
        companion=False,
    ),
    "by": ColumnRole(
        "Sample by",
        "The column that says which sample each row belongs to.",
        "the names of the samples",
        "sample, group, type, role",
        companion=False,
    ),
    "batch": ColumnRole(
        "Batch", "The column of each strength's batch, for basis values.", "the batches", companion=False
    ),
    "group": ColumnRole(
        "Group",
        "The column of each strength's supplier, lot or design, to compare them.",
        "the groups",
        companion=False,
    ),
    "status": ColumnRole(
        "Status",
        "The column that says whether each unit failed.",
        "the status",
        "status, event, failed, failure, fail, observed, delta, broke, broken, uncensored, is failed, "
        "state f or s",
    ),
    "removed": ColumnRole(
        "Removed",
        "The column of the units withdrawn at each failure.",
        "the removals",
        "removed, removals, removal, withdrawn, withdrawals, suspensions, n removed, number removed, "
        "units removed, n withdrawn, number withdrawn, units withdrawn, number of suspensions",
    ),
    "count": ColumnRole(
        "Count",
        "The column of how many units each row stands for.",
        "the counts",
        "count, counts, freq, frequency, quantity, qty, number in state",
    ),
    "truncated_below": ColumnRole(
        "Truncated below",
        "Only units above this could be seen: a number for the strength, or the heading of a column.",
        "the truncation from below",
        "truncated below, left truncation",
    ),
    "truncated_above": ColumnRole(
        "Truncated above",
        "Only units below this could be seen: a number for the strength, or the heading of a column.",
        "the truncation from above",
        "truncated above, right truncation",
    ),
}
#: The roles that take a number as well as a column, each with its field of `Observations` and its open end.
TRUNCATIONS = {"truncated_below": ("below", -math.inf), "truncated_above": ("above", math.inf)}
#: The roles that label the rows of the strength, each with its field of `Dataset`.
LABELS = {"batch": "batches", "group": "groups"}
#: The keywords of `read` that are `Choices`.
KEYWORDS = (*COLUMN_ROLES, "failed", "strength", "stress")
