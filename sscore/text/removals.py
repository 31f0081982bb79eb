"""The notation for removals: ``2,0*9,3`` is a 2, nine zeros and a 3.

This needs no NumPy, so that the desktop application can use it on every keystroke.
"""

import re
from collections.abc import Iterable
from itertools import groupby

from sscore.common.errors import DataError
from sscore.common.limits import check_scheme_length

_TERM = re.compile(r"([0-9]{1,15})(?:\*([0-9]{1,15}))?")


def expand_removals(text: str) -> list[int]:
    """Return the numbers that the text stands for, with or without brackets around it."""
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
        check_scheme_length(len(entries) + repeats)
        entries += [int(match[1])] * repeats
    return entries


def format_removals(removals: Iterable[int]) -> str:
    """Write removals in the short form that `expand_removals` reads."""
    terms: list[str] = []
    for removed, run in groupby(removals):
        repeats = sum(1 for _ in run)
        terms += [f"{removed}*{repeats}"] if repeats > 2 else [str(removed)] * repeats
    return ",".join(terms)


def place_removals(where: str, n: int, failures: int) -> list[int]:
    """Withdraw the survivors of n units at the "first", "middle" or "last" failure, or "even" over all."""
    spare = n - failures
    if where == "even":
        return [spare * (at + 1) // failures - spare * at // failures for at in range(failures)]
    removals = [0] * failures
    removals[{"first": 0, "last": -1, "middle": (failures - 1) // 2}[where]] = spare
    return removals


def abridge_removals(removals: Iterable[int]) -> str:
    """As `format_removals`, cut short enough for a line of a summary."""
    notation = format_removals(removals)
    return notation if len(notation) <= 60 else notation[:56].rpartition(",")[0] + ",..."
