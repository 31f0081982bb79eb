"""What one cell says: a number, perhaps marked as censored, or a status."""

import math
import re
from typing import TypeAlias

from sscore.common.errors import DataError
from sscore.reading.messages import AmbiguityError, quoted
from sscore.reading.names import key
from sscore.text.formatting import format_exactly

#: Text, or a number that the source stored as one.
Cell: TypeAlias = str | float

# Not Unicode's own folding, which would turn the footnote mark of 12.5¹ into a digit.
_PLAIN = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "−–‒‐‑"), "-"),
    **dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\ufeff")),
    **str.maketrans("’⁺·", "'+."),
}


def _number_pattern(decimal: str, groups: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?P<group>[{groups}])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*)"
    return re.compile(
        rf"(?P<above>(?:>=?|≥) ?)?(?P<digits>[+-]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+))"
        r"(?:(?:[eE]| ?[×x*] ?10\^)(?P<power>[+-]?[0-9]+))?(?P<plus> ?\+)?"
    )


_NUMBER = {".": _number_pattern(".", ", '"), ",": _number_pattern(",", ". '")}
_LEFT = re.compile(r"(?:<=?|≤) ?[+-]?[.,]?[0-9].*")
_BOUND = r"-?[0-9][0-9.,]{0,30}"
_INTERVAL = re.compile(rf"{_BOUND} ?(?:-|\.\.|to) ?{_BOUND}|[\[(] ?{_BOUND}[,;] ?{_BOUND} ?[\])]")
_DATE = re.compile(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}(?:[ T].*)?|[0-9]+:[0-9]{2}(?::[0-9.]+)?")
_MISSING = frozenset({"", "na", "n/a", "#n/a", "<na>", "null", "none", "-", "--", "—", ".", "*"})
_UNSUPPORTED = "and only right censoring (120+ or >120) is supported"

FAILED_WORDS = frozenset(
    {"f", "fail", "failed", "failure", "event", "observed", "exact", "uncensored", "not censored"}
    | {"broke", "broken", "fracture", "fractured", "rupture", "ruptured", "dead", "died"}
)
CENSORED_WORDS = frozenset(
    {"s", "c", "cens", "censor", "censored", "right", "right censored", "susp", "suspended", "suspension"}
    | {"survived", "survivor", "runout", "run out", "withdrawn", "removed", "alive", "running", "+"}
    | {"unbroken", "intact", "unfailed", "not failed", "no failure", "pass", "passed"}
)
UNSUPPORTED_WORDS = frozenset({"left", "left censored", "interval", "interval censored"})
YES_WORDS = frozenset({"1", "yes", "y", "true", "t", "wahr", "vrai", "ja", "oui"})
NO_WORDS = frozenset({"0", "no", "n", "false", "falsch", "faux", "nein", "non"})
ANSWERS = YES_WORDS | NO_WORDS


def plain(text: str) -> str:
    """Replace typographic signs, wide digits and odd spaces by their ASCII forms, and trim."""
    return (text if text.isascii() else text.translate(_PLAIN)).strip()


def as_text(cell: Cell) -> str:
    """Show a cell as its user would see it."""
    if isinstance(cell, str):
        return cell
    return "" if math.isnan(cell) else format_exactly(cell)


def is_missing(cell: Cell) -> bool:
    """Whether a cell is empty or says that it has no value, as R's NA does."""
    return plain(cell).casefold() in _MISSING if isinstance(cell, str) else math.isnan(cell)


def read_number(text: str, decimal: str) -> tuple[float, bool] | None:
    """Return the value and whether it is marked as censored; None if the text is not a number."""
    match = _NUMBER[decimal].fullmatch(plain(text))
    if match is None:
        return None
    above, digits, group, power, plus = match.groups()
    digits = (digits.replace(group, "") if group else digits).replace(",", ".")
    return float(f"{digits}e{power}" if power else digits), bool(above or plus)


def is_data(cell: Cell) -> bool:
    """Whether a cell is meant as a measurement, even one that will be refused."""
    if not isinstance(cell, str):
        return not math.isnan(cell)
    return bool(read_number(cell, ".") or read_number(cell, ",") or _LEFT.fullmatch(plain(cell)))


def refusal(text: str, decimal: str) -> str:
    """Say why a cell gives no finite number."""
    bare, cell = plain(text), quoted(text.strip())
    if _LEFT.fullmatch(bare):
        return f"{cell} is left-censored, {_UNSUPPORTED}."
    if read_number(bare, decimal) or bare.lstrip("+-").casefold() in ("inf", "infinity", "∞"):
        return f"{cell} is infinite or too large; every value must be a finite number."
    if is_data(bare):
        return f"{cell} is not a number when the decimal mark is {decimal!r}."
    if _DATE.fullmatch(bare):
        return f"{cell} is a date or a time of day, not a number."
    if _INTERVAL.fullmatch(bare):
        return f"{cell} is interval-censored, {_UNSUPPORTED}."
    if bare == "#UNCALCULATED!":
        return "the formula has not been calculated. Open the workbook in a spreadsheet program, and save it."
    if re.fullmatch(r"#[A-Z/0]+[!?]", bare):
        return f"{cell} is a formula that failed. Correct it, or clear the cell."
    if bare.endswith("*") and is_data(bare[:-1]):
        return f"{cell} is not a number. If the star marks a censored value, write {bare[:-1]}+ instead."
    return f"{cell} is not a number."


def check_decimal(decimal: str | None) -> str | None:
    """Return the decimal mark that an option names."""
    marks = {None: None, ".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
    if not isinstance(decimal, str | None) or decimal not in marks:
        raise DataError(f"the decimal mark must be '.' or ',', not {quoted(decimal)}.")
    return marks[decimal]


def two_readings(text: str) -> AmbiguityError:
    """The error for a number such as 1,234, whose mark may be decimal or group thousands."""
    values = [as_text(number[0]) for mark in ".," if (number := read_number(text, mark))]
    return AmbiguityError(
        f"{quoted(text.strip())} is {values[0]} if the decimal mark is '.', and {values[1]} if it is ','.",
        "decimal",
        (".", ","),
    )


def parse_cell(text: str, decimal: str | None = None) -> tuple[float, bool]:
    """Return the number in a cell, and whether it is marked as censored (``120+`` or ``>120``).

    Without ``decimal``, a point is a decimal mark, and so is a comma that cannot group thousands.
    """
    mark = check_decimal(decimal)
    readings = [number for each in mark or ".," if (number := read_number(text, each))]
    if len(readings) == 2 and "," in plain(text):
        raise two_readings(text)
    if not readings or not math.isfinite(readings[0][0]):
        raise DataError(refusal(text, mark or ".") if text.strip() else "the cell is empty.")
    return readings[0]


def status_word(cell: Cell) -> str:
    """Reduce a status to the form that the word lists hold: 1.0 is "1", "Run-out." is "run out"."""
    text = plain(as_text(cell))
    number = read_number(text, ".") or read_number(text, ",")
    return as_text(number[0]) if number else key(text) or text


def parse_status(text: str, *, yes_is_failure: bool = True) -> bool:
    """Return True if the text says that the unit failed, and False if it was censored.

    ``yes_is_failure`` is False under a heading such as "censored", where 1, yes and TRUE mean censored.
    """
    word = status_word(text)
    if word in FAILED_WORDS or word in CENSORED_WORDS:
        return word in FAILED_WORDS
    if word in YES_WORDS or word in NO_WORDS:
        return (word in YES_WORDS) == yes_is_failure
    if word in UNSUPPORTED_WORDS:
        raise DataError(
            f"{quoted(text.strip())} marks a value as {word.split()[0]}-censored, {_UNSUPPORTED}."
        )
    raise DataError(
        f"{quoted(text.strip())} is not a status such as failed/censored, F/S, yes/no, TRUE/FALSE or 1/0."
    )
