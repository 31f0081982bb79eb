"""Columns that say which units failed."""

import numpy as np

from sscore.common.errors import DataError
from sscore.common.findings import Finding, info
from sscore.numerics import Array
from sscore.reading.cells import (
    ANSWERS,
    INTERVAL_WORDS,
    LEFT_WORDS,
    UNCALCULATED,
    as_text,
    is_missing,
    parse_status,
    status_word,
)
from sscore.reading.messages import AmbiguityError, flag, listed, quoted
from sscore.reading.names import STATUS_JOBS, job, key
from sscore.reading.notes import caution
from sscore.reading.table import Table

#: What a status can say of a unit. The numbers are those of R's Surv for intervals.
SURVIVED, FAILED, LEFT, INTERVAL = range(4)
SURVIVAL = {"0": SURVIVED, "1": FAILED, "2": LEFT, "3": INTERVAL}
SURPYVAL = {"1": SURVIVED, "0": FAILED, "-1": LEFT, "2": INTERVAL}
_INEXACT = dict.fromkeys(LEFT_WORDS, LEFT) | dict.fromkeys(INTERVAL_WORDS, INTERVAL)


def read_status(
    table: Table, column: int, failed: str | int | None, coding: dict[str, int], notes: list[Finding]
) -> Array:
    """Return what each row says of its unit, such as `FAILED`.

    ``failed`` is the user's label for a failure, if any, and ``coding`` a program's own codes, if any.
    """
    cells, codes = table.columns[column].distinct
    words = ["" if is_missing(cell) else status_word(cell) for cell in cells]
    labels = list(
        {word: as_text(cell).strip() for word, cell in zip(words, cells, strict=True) if word}.values()
    )
    title = quoted(table.title(column))
    heading = _heading(table.names[column])

    def place(code: int) -> str:
        return table.place(int(np.argmax(codes == code)), column)

    meanings: dict[str, int]
    if failed is not None:
        wanted = status_word(str(failed))
        if wanted not in words or len(labels) > 2:
            raise DataError(
                f"the status must hold {quoted(failed)} for a failure and at most one other label, but "
                f"column {title} holds {listed(labels)}."
            )
        meanings = {word: word == wanted for word in words if word}
    elif coding:
        meanings = coding
        unknown = np.array([word not in ("", *coding) for word in words])[codes]
        table.refuse(
            unknown, column, lambda cell: f"{quoted(cell)} is not one of the codes {listed(sorted(coding))}."
        )
    elif set(words) - {""} == {"1", "2"} and heading in ("status", ""):
        meanings = {"1": SURVIVED, "2": FAILED}
        text = (
            f"in column {title}, 2 was read as a failure and 1 as censored, as R and Minitab do. If not, "
            f"give {flag('failed')}."
        )
        notes.append(caution("status-coding", text))
    else:
        meanings = {}
        for code, word in enumerate(words):
            # Beside T, an F is FALSE and not a failure.
            answer = "false" if word == "f" and {"t", "true"} & set(words) else as_text(cells[code])
            try:
                if word:
                    meanings[word] = _INEXACT.get(word) or parse_status(
                        answer, yes_is_failure=heading != "censored"
                    )
            except DataError as error:
                if len(labels) > 2 or cells[code] == UNCALCULATED:
                    raise DataError(f"{place(code)}: {error}") from None
                raise AmbiguityError(
                    f"{place(code)}: {error} Which label is a failure?", "failed", labels
                ) from None
        if ANSWERS & set(words) and heading == "cens":
            reason = f"a column named {title} is coded both ways round in practice. Which label is a failure?"
            raise AmbiguityError(reason, "failed", labels)
        if ANSWERS & set(words) and not heading:
            text = f"in column {title}, 1, yes or TRUE was read as a failure. If not, give {flag('failed')}."
            notes.append(caution("status-coding", text))
    if "" in words:
        if heading not in ("censored", "cens") or any(meanings.values()):
            raise DataError(f"{place(words.index(''))}: the status is missing.")
        notes.append(info("empty-status", f"The empty cells of column {title} were read as failures."))
    return np.array([meanings.get(word, FAILED) for word in words], dtype=np.int8)[codes]


def _heading(name: str) -> str:
    """Return which of `STATUS_JOBS` a heading is, or "" if it does not say what yes means."""
    words = key(name).split()
    # A legend such as "status (1 = censored)" may overrule the name, so the user is asked.
    if {"0", "1"} & set(words):
        return "cens"
    named = job(name).rpartition(" ")[2]
    if named in STATUS_JOBS:
        return named
    return "cens" if any(word.startswith("cens") or job(word) == "censored" for word in words) else ""
