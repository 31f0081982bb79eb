"""Reading the fields that the calculator, the planning page and the study page have in common."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from sscore.common.errors import DataError, Error
from ssgui.calculator.data import Refusal
from ssgui.jobs.fields import at, count, number
from ssgui.tasks.worker import for_window


def refusal(error: Error) -> Refusal:
    """A mistake and its field. The library begins a message with the name of the setting at fault."""
    return Refusal(getattr(error, "place", str(error).partition(":")[0]), for_window(str(error)))


def counted(values: Mapping[str, str], key: str, name: str) -> int:
    """The whole number in a field, whose thousands may be set off."""
    with at(key):
        return count(re.sub(r"(?<=\d)[, _](?=\d{3}\b)", "", values.get(key, "")), name)


def share(values: Mapping[str, str], key: str, name: str) -> float:
    """The probability in a field that takes a percentage."""
    with at(key):
        percent = number(values.get(key, "").strip().removesuffix("%"), name)
        # 0.95 is far more likely to mean 95% than 0.95%, and must not pass as either.
        if not 1 <= percent < 100:
            raise DataError(f"Give {name} as a percentage below 100, such as 95.")
    return float(Decimal(repr(percent)) / 100)


def system_of(values: Mapping[str, str]) -> tuple[int, int]:
    """The s and k of `Entries.system`."""
    k = counted(values, "system.k", "the number of components")
    s = counted(values, "system.s", "the number that must hold")
    with at("system.s"):
        if not 1 <= s <= k:
            raise DataError(f"The number that must hold has to be from 1 to the {k} components.")
    return s, k


def items(text: str) -> list[str]:
    """The parts of a list. A comma that has a digit directly after it is left in its number."""
    return [one for one in re.split(r"[;\s]+|,(?!\d)", text) if one]


def assignments(text: str, example: str) -> dict[str, str]:
    """Read ``a = 1; b = gamma(2, 1)``. A comma will do for the semicolon."""
    found: dict[str, str] = {}
    for item in filter(str.strip, re.split(r";|,(?=\s*[A-Za-z][\w.]*\s*=)(?![^(]*\))", text)):
        if not (match := re.fullmatch(r"\s*([\w.]+)\s*=(.*)", item)):
            raise DataError(f"{item.strip()!r} is not of the form {example}.")
        if match[1] in found:
            raise DataError(f"The parameter {match[1]} is given twice.")
        found[match[1]] = match[2].strip()
    return found


def ties_of(values: Mapping[str, str]) -> dict[str, Any]:
    """The ``shared`` and ``fixed`` of `Entries.ties`, as far as they are given."""
    with at("fixed"):
        texts = assignments(values.get("fixed", ""), "shape = 2")
        fixed = {name: number(text, f"the fixed {name}") for name, text in texts.items()}
    ties = {"shared": items(values.get("shared", "")), "fixed": fixed}
    return {key: one for key, one in ties.items() if one}
