"""What one cell says: a number, perhaps marked as censored, an interval, or a status."""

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
# A leading zero, as in 01-05, belongs to a date or a label.
_END = r"-?(?!0[0-9])[.,]?[0-9](?:[0-9.,']| (?=[0-9]{3})){0,30}?(?:[eE][+-]?[0-9]+)?"
_RANGES = [
    re.compile(pattern)
    for pattern in (
        rf"(?:<=?|≤) ?()({_END})",
        rf"()({_END})-",
        rf"({_END}) ?(?:-|—|\.\.|to) ?({_END})",
        rf"[\[(] *({_END}) *(?:;|, |\.\.) *({_END}\+?) *[\])]",
        r"[\[(] *([^,]+),([^,]+?) *[\])]",
    )
]
_DATE = re.compile(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}(?:[ T].*)?|[0-9]+:[0-9]{2}(?::[0-9.]+)?")
_MISSING = frozenset({"", "na", "n/a", "#n/a", "<na>", "null", "none", "-", "--", "—", ".", "*"})
UNCALCULATED = "#UNCALCULATED!"

FAILED_WORDS = frozenset(
    {"f", "fail", "failed", "failure", "event", "observed", "exact", "uncensored", "not censored"}
    | {"broke", "broken", "fracture", "fractured", "rupture", "ruptured", "dead", "died"}
)
CENSORED_WORDS = frozenset(
    {"s", "c", "cens", "censor", "censored", "right", "right censored", "susp", "suspended", "suspension"}
    | {"survived", "survivor", "runout", "run out", "withdrawn", "removed", "alive", "running", "+"}
    | {"unbroken", "intact", "unfailed", "not failed", "no failure", "pass", "passed"}
    | {"rc", "right cens", "rightcensored", "uf", "unfail", "nf", "no fail"}
)
LEFT_WORDS = frozenset({"left", "left censored", "leftcensored"})
INTERVAL_WORDS = frozenset({"interval", "interval censored"})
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


def split_range(text: str) -> tuple[str, str] | None:
    """The text of both ends of ``10-20`` or ``[10, 20]``. The first is empty in ``<5`` and in R's ``5-``."""
    text = plain(text)
    for pattern in _RANGES if len(text) < 100 else ():
        if match := pattern.fullmatch(text):
            return match[1], match[2]
    return None


def read_range(text: str, decimal: str) -> tuple[float, float, bool] | None:
    """Return both ends, and whether the second is marked as in R's ``(3,5+]``; None if it is no range."""
    if (ends := split_range(text)) is None:
        return None
    first, second = (
        read_number(ends[0], decimal) if ends[0] else (-math.inf, False),
        read_number(ends[1], decimal),
    )
    if first is None or second is None or first[1] or math.isinf(second[0]):
        return None
    return first[0], *second


def is_data(cell: Cell) -> bool:
    """Whether a cell is meant as a measurement, even one that will be refused."""
    if not isinstance(cell, str):
        return not math.isnan(cell)
    if read_number(cell, ".") or read_number(cell, ","):
        return True
    ends = read_range(cell, ".") or read_range(cell, ",")
    return ends is not None and ends[0] < ends[1]


def is_date(cell: Cell) -> bool:
    """Whether a cell is a date or a time of day."""
    return bool(_DATE.fullmatch(plain(as_text(cell))))


def refusal(text: str, decimal: str) -> str:
    """Say why a cell gives no finite number."""
    bare, cell = plain(text), quoted(text.strip())
    if ends := read_range(bare, decimal):
        return (
            f"{cell} is {'left' if math.isinf(ends[0]) else 'interval'}-censored, but one number is needed "
            "here."
        )
    if read_number(bare, decimal) or bare.lstrip("+-").casefold() in ("inf", "infinity", "∞"):
        return f"{cell} is infinite or too large; every value must be a finite number."
    if is_data(bare):
        return f"{cell} is not a number when the decimal mark is {decimal!r}."
    if _DATE.fullmatch(bare):
        return f"{cell} is a date or a time of day, not a number."
    if bare == UNCALCULATED:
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


def parse_ends(text: str, decimal: str | None = None) -> tuple[float, float]:
    """Return the ends between which a cell puts its value. They are equal for an exact one.

    ``120+`` and ``>120`` give (120, inf), ``<5`` and ``5-`` give (-inf, 5), and ``10-20`` and ``[10, 20]``
    give (10, 20). ``decimal`` is as in `parse_cell`.
    """
    ends = None if read_number(text, ".") or read_number(text, ",") else split_range(text)
    if ends is None or not is_data(ends[1]):
        value, censored = parse_cell(text, decimal)
        return value, math.inf if censored else value
    lower = parse_cell(ends[0], decimal)[0] if ends[0] else -math.inf
    upper, censored = parse_cell(ends[1], decimal)
    if censored:
        raise DataError(
            f"{quoted(text.strip())} is truncated. Write {ends[1]}, and give the truncation apart."
        )
    if lower > upper:
        raise DataError(f"the interval {quoted(text.strip())} runs backwards.")
    return lower, upper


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
    if word in LEFT_WORDS | INTERVAL_WORDS:
        raise DataError(
            f"{quoted(text.strip())} is neither failed nor right-censored. Write the value as <5 or 10-20."
        )
    if plain(text) == UNCALCULATED:
        raise DataError(refusal(text, "."))
    raise DataError(
        f"{quoted(text.strip())} is not a status such as failed/censored, F/S, yes/no, TRUE/FALSE or 1/0."
    )
