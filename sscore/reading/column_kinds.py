"""What a column looks like, judged from its cells alone."""

import re

import numpy as np

from sscore.numerics import Array
from sscore.reading.cells import (
    ANSWERS,
    CENSORED_WORDS,
    FAILED_WORDS,
    INTERVAL_WORDS,
    LEFT_WORDS,
    as_text,
    is_data,
    is_missing,
    read_number,
    read_range,
    status_word,
)
from sscore.reading.names import key
from sscore.reading.table import Column

_SURVIVAL = re.compile(
    r"\b(run[- ]?out|suspended|(?<!not )censored|survived|unbroken|intact|durchläufer"
    r"|(no|not|didn't|never) (break|broke|broken|fail|failed|failure|fractured?|ruptured?))\b",
    re.IGNORECASE,
)


def status_words(column: Column) -> set[str]:
    """The distinct first cells, in the form that the lists of words hold."""
    return {status_word(cell) for cell in set(column.first())}


def says_censored(column: Column) -> bool:
    """Whether a column of any name is plainly a status: it holds only such words, and some unit survived."""
    if column.codes is None or len(column.cells) > 20:
        return False
    words = {status_word(cell) for cell in column.cells if not is_missing(cell)}
    if words & (LEFT_WORDS | INTERVAL_WORDS) and words - {"left", "right"}:  # Those two alone are sides.
        return words <= FAILED_WORDS | CENSORED_WORDS | LEFT_WORDS | INTERVAL_WORDS
    # A column of nothing but "C" or "s" is more likely a grade or a unit.
    plain = words & FAILED_WORDS or words & (
        CENSORED_WORDS - {"s", "c", "right", "pass", "passed", "+", "rc", "uf", "nf"}
    )
    return bool(words <= FAILED_WORDS | CENSORED_WORDS and words & CENSORED_WORDS and plain)


def may_say_all_held(column: Column, heading: str) -> bool:
    """Whether a column of outcomes holds only a word such as "pass" or "S", which has other uses too."""
    if column.codes is None or len(column.cells) > 20 or key(heading) not in ("result", "outcome", "state"):
        return False
    return {status_word(cell) for cell in column.cells} <= CENSORED_WORDS


def remarks_survival(column: Column) -> Array:
    """Whether the remark in each row, such as "run-out" or "did not break", says that the unit survived."""
    if column.codes is None or len(column.cells) > 10_000:
        return np.zeros(len(column.missing), dtype=bool)
    return column.test(lambda cell: _SURVIVAL.search(as_text(cell)))


def may_be_status(column: Column) -> bool:
    """Whether a column holds only answers such as 1/0 or yes/no."""
    words = status_words(column)
    return len(words) > 1 and words <= ANSWERS | {"f"}


def holds_numbers(column: Column) -> bool:
    """Whether most cells are measurements. Labels such as 1-1, 1-2 and 2-1 are not intervals."""
    cells = column.first()
    others = [as_text(cell) for cell in cells if not is_data(cell)]
    dashed = 2 * sum(read_range(as_text(cell), ".") is not None for cell in cells) > len(cells)
    if dashed and any(re.fullmatch("[0-9]-[0-9]", text) for text in others):
        return False
    return 2 * len(others) <= len(cells) > 0


def first_numbers(column: Column) -> Array:
    """The first cells as numbers by which to judge a column, with NaN for any other."""
    numbers = [read_number(text, ".") or read_number(text, ",") for text in map(as_text, column.first())]
    return np.array([number[0] if number else np.nan for number in numbers])


def is_whole(column: Column) -> bool:
    """Whether a column holds only whole numbers from 0 up."""
    return all(as_text(cell).strip().isdigit() for cell in column.first())


def holds_counts(column: Column) -> bool:
    """Whether a column could count units, though a program may have written 3 as 3.0."""
    numbers = first_numbers(column)
    return bool(len(numbers) and (numbers >= 0).all() and (numbers == np.floor(numbers)).all())


def counts_up(column: Column, at_least: int = 4) -> bool:
    """Whether a column runs 1, 2, 3, 4 or 0, 1, 2, 3 and so on."""
    numbers = first_numbers(column)
    return len(numbers) >= at_least and numbers[0] in (0, 1) and bool((numbers[1:] == numbers[:-1] + 1).all())
