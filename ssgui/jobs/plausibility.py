"""Rows of a grid that look like a total, a mean or a placeholder."""

import re
from dataclasses import replace

import numpy as np

from sscore.common.errors import DataError
from sscore.reading.messages import doubt, is_doubt
from sscore.reading.plausibility import question_values
from ssgui.document.draft import Draft
from ssgui.document.numbers import read_value
from ssgui.document.sheet import Sheet

_MOST_QUESTIONED = 10_000
_OTHER_ROWS = " (Rows are counted as in the source, not as in the grid.)"


def doubts_on(sheet: Sheet) -> list[str]:
    """Ask of a valid grid what the reader asks of a file, since a pasted column may bring its total along."""
    if len(sheet) > _MOST_QUESTIONED or not (rows := [row for row, text in enumerate(sheet.value) if text]):
        return []
    values = np.array([read_value(sheet.value[row])[0] for row in rows])
    try:
        return question_values(values, np.array(rows) + 1)
    except DataError as error:
        return [doubt(str(error).partition(", or label")[0].rstrip(".") + ".")]


def doubts_as_notes(draft: Draft) -> list[str]:
    """The doubts on a valid draft, for the analysis to carry into its warnings and reports."""
    return [f"{role.capitalize()}: {text}" for role in draft.sampled for text in doubts_on(draft.sheet(role))]


def leaving_doubts_to_the_grid(draft: Draft) -> Draft:
    """Drop each note that the grid raises itself, which names the grid's row and goes with that row."""

    def wording(text: str) -> str:
        return re.sub(r"\d+", "", text.removesuffix(_OTHER_ROWS))

    def is_about_rows(note: str) -> bool:
        return is_doubt(note) and bool(re.search(r"\brows? \d", note))

    if not any(map(is_about_rows, draft.notes)):
        return draft
    raised = tuple(wording(text) for role in draft.sampled for text in doubts_on(draft.sheet(role)))
    notes = (
        note.removesuffix(_OTHER_ROWS) + _OTHER_ROWS * is_about_rows(note)
        for note in draft.notes
        if not wording(note).endswith(raised)
    )
    return replace(draft, notes=tuple(notes))
