"""Numbers as users type them."""

from sscore.common.errors import DataError
from sscore.reading.cells import parse_cell
from sscore.reading.messages import AmbiguityError


def read_value(text: str) -> tuple[float, bool]:
    """The number in a cell or a field, and whether it is censored."""
    try:
        return parse_cell(text)
    except AmbiguityError as error:
        raise DataError(f"{error.reason} Write it with a decimal point and no separator.") from None


def whole(text: str) -> int | None:
    """The whole number, from 0 up, that a text holds."""
    text = text.strip()
    return int(text) if text.isascii() and text.isdigit() and len(text) <= 15 else None
