"""Reading what was typed in a field. Each refusal knows the field that it is about."""

from collections.abc import Iterator
from contextlib import contextmanager

from sscore.common.errors import DataError, located
from ssgui.document.draft import ROLES
from ssgui.document.numbers import read_value, whole


class Problem(DataError):
    """A refusal, and the ``place`` on screen that it is about: see `Checked.problems`."""

    def __init__(self, place: str, reason: str) -> None:
        self.place, self.reason = place, reason
        super().__init__(f"{place.capitalize()}: {reason}" if place in ROLES else reason)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Turn a `DataError` into a `Problem` at this place, unless it has one."""
    try:
        yield
    except Problem:
        raise
    except DataError as error:
        raise Problem(place, str(error)) from None


def capital(text: str) -> str:
    """The text with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def number(text: str, name: str) -> float:
    """The number in a field, with a decimal point or comma. ``name`` is what a refusal calls the field."""
    if not text.strip():
        raise DataError(f"Fill in {name}.")
    with located(capital(name) if " " in name else f"The value of {name}"):
        value, censored = read_value(text)
        if censored:
            raise DataError(f"{text.strip()!r} is not a number.")
    return value


def count(text: str, name: str) -> int:
    """The whole number in a field."""
    if (exact := whole(text)) is not None:
        return exact
    value = number(text, name)
    if value < 0 or not value.is_integer():
        raise DataError(f"{capital(name)} must be a whole number from 0 up.")
    return int(value)
