"""What a user can say about the columns. A new role for a column is declared here."""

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
    headings: str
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
    "by": ColumnRole(
        "Sample by",
        "The column that says which sample each row belongs to.",
        "the names of the samples",
        "sample, group, type, role",
        companion=False,
    ),
    "status": ColumnRole(
        "Status",
        "The column that says whether each unit failed.",
        "the status",
        "status, event, failed, failure, fail, observed, delta, broke, broken, uncensored, is failed",
    ),
    "removed": ColumnRole(
        "Removed",
        "The column of the units withdrawn at each failure.",
        "the removals",
        "removed, removals, removal, withdrawn, withdrawals, suspensions, n removed, number removed, "
        "units removed, n withdrawn, number withdrawn, units withdrawn",
    ),
    "count": ColumnRole(
        "Count",
        "The column of how many units each row stands for.",
        "the counts",
        "count, counts, freq, frequency, quantity, qty, number in state",
    ),
}
#: The keywords of `read` that are `Choices`.
KEYWORDS = (*COLUMN_ROLES, "failed", "strength", "stress")
