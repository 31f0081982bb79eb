"""Columns that say which units failed."""

import numpy as np

from sscore.common.errors import DataError
from sscore.common.findings import Finding, info
from sscore.numerics import Array
from sscore.reading.cells import ANSWERS, UNSUPPORTED_WORDS, as_text, is_missing, parse_status, status_word
from sscore.reading.messages import AmbiguityError, flag, listed, quoted
from sscore.reading.names import STATUS_JOBS, job, key
from sscore.reading.notes import caution
from sscore.reading.table import Table


def read_status(table: Table, column: int, failed: str | int | None, notes: list[Finding]) -> Array:
    """Return whether the unit of each row failed. ``failed`` is the user's label for a failure, if any."""
    cells, codes = table.columns[column].distinct
    words = ["" if is_missing(cell) else status_word(cell) for cell in cells]
    labels = list(
        {word: as_text(cell).strip() for word, cell in zip(words, cells, strict=True) if word}.values()
    )
    title = quoted(table.title(column))
    heading = _heading(table.names[column])

    def place(code: int) -> str:
        return table.place(int(np.argmax(codes == code)), column)

    if failed is not None:
        wanted = status_word(str(failed))
        if wanted not in words or len(labels) > 2:
            raise DataError(
                f"the status must hold {quoted(failed)} for a failure and at most one other label, but "
                f"column {title} holds {listed(labels)}."
            )
        meanings = {word: word == wanted for word in words if word}
    else:
        meanings = {}
        for code, word in enumerate(words):
            # Beside T, an F is FALSE and not a failure.
            answer = "false" if word == "f" and {"t", "true"} & set(words) else as_text(cells[code])
            try:
                if word:
                    meanings[word] = parse_status(answer, yes_is_failure=heading != "censored")
            except DataError as error:
                if len(labels) > 2 or word in UNSUPPORTED_WORDS:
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
    return np.array([meanings.get(word, True) for word in words], dtype=bool)[codes]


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
