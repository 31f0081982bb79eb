"""The parts of an outcome, in the order in which they are shown. To add one, write it and list it here."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from sscore.analysis.content import Part
from sscore.analysis.parts import answer, model

if TYPE_CHECKING:
    from sscore.analysis.outcome import Outcome


class Recipe(NamedTuple):
    """How to get one part."""

    title: str
    #: Takes the outcome, ``progress`` and the part's own options.
    compute: Callable[..., Part]
    #: Why the part does not apply to an outcome, or None.
    obstacle: Callable[[Outcome], str | None] = lambda outcome: None


PARTS = {
    "answer": Recipe("Answer", answer.compute),
    "samples": Recipe("Data", model.samples),
    "parameters": Recipe("Model", model.parameters),
}
#: The parts that every outcome has from the start.
QUICK = ("answer", "samples", "parameters")
