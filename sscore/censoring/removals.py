"""Removals as users give them: as text in the short notation, or as numbers."""

from collections.abc import Iterable

from sscore.censoring.checks import as_counts
from sscore.common.errors import DataError
from sscore.common.limits import check_scheme_length
from sscore.text.removals import expand_removals
from sscore.text.removals import format_removals as format_removals


def parse_removals(removals: str | Iterable[int]) -> tuple[int, ...]:
    """Return the number of units withdrawn at each failure.

    Parameters
    ----------
    removals : str or sequence of int
        Text such as ``"2,0*9,3"``, with or without brackets, or the numbers themselves.
    """
    if isinstance(removals, str):
        entries = expand_removals(removals)
    elif isinstance(removals, Iterable):
        entries = list(removals)
        check_scheme_length(len(entries))
    else:
        raise DataError(f"the removals must be text such as '2,0*9,3' or a list, not {removals!r}.")
    if not entries:
        raise DataError("the removals are empty; give one number for each failure, such as '2,0*9,3'.")
    return tuple(as_counts(entries, "removal").tolist())
