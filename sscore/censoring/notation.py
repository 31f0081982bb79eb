"""The notation for removals: ``2,0*9,3`` is a 2, nine zeros and a 3."""

import re
from collections.abc import Iterable
from itertools import groupby

from sscore.censoring.checks import as_counts
from sscore.errors import DataError
from sscore.limits import MAX_SCHEME_ENTRIES

_TERM = re.compile(r"([0-9]{1,15})(?:\*([0-9]{1,15}))?")


def parse_removals(removals: str | Iterable[int]) -> tuple[int, ...]:
    """Return the number of units withdrawn at each failure.

    Parameters
    ----------
    removals : str or sequence of int
        Text such as ``"2,0*9,3"``, with or without brackets, or the numbers themselves.
    """
    if isinstance(removals, str):
        entries = _expand(removals)
    elif isinstance(removals, Iterable):
        entries = list(removals)
        _check_length(len(entries))
    else:
        raise DataError(f"the removals must be text such as '2,0*9,3' or a list, not {removals!r}.")
    if not entries:
        raise DataError("the removals are empty; give one number for each failure, such as '2,0*9,3'.")
    return tuple(as_counts(entries, "removal").tolist())


def _expand(text: str) -> list[int]:
    text = text.strip()
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1]
    text = re.sub(r" ?[*×∗] ?", "*", " ".join(text.split()))
    entries: list[int] = []
    for place, term in enumerate(re.split(r" ?[,;] ?| ", text) if text else [], start=1):
        match = _TERM.fullmatch(term)
        if match is None:
            raise DataError(
                f"term {place} of the removals, {term[:40]!r}, is neither a whole number nor a run "
                "such as 0*9 (nine zeros)."
            )
        repeats = int(match[2] or 1)
        _check_length(len(entries) + repeats)
        entries += [int(match[1])] * repeats
    return entries


def _check_length(length: int) -> None:
    if length > MAX_SCHEME_ENTRIES:
        raise DataError(f"the scheme is past the limit of {MAX_SCHEME_ENTRIES:,} entries.")


def format_removals(removals: Iterable[int]) -> str:
    """Write removals in the short form that `parse_removals` reads."""
    terms: list[str] = []
    for removed, run in groupby(removals):
        repeats = sum(1 for _ in run)
        terms += [f"{removed}*{repeats}"] if repeats > 2 else [str(removed)] * repeats
    return ",".join(terms)


def abridge_removals(removals: Iterable[int]) -> str:
    """As `format_removals`, cut short enough for a line of a summary."""
    notation = format_removals(removals)
    return notation if len(notation) <= 60 else notation[:56].rpartition(",")[0] + ",..."
