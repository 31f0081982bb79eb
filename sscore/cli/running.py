"""Running an analysis for a command, and ending it with the right status."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import typer

from sscore.cli import console

if TYPE_CHECKING:
    from sscore.analysis import Analysis, Outcome, Part


def run(analysis: Analysis) -> Outcome:
    """The outcome. A method that does not apply is a mistake of usage, so nothing is printed for it."""
    with console.progress_bar("Fitting") as progress:
        outcome = analysis.run(progress=progress)
    for part in outcome.computed():
        if part.error and console.exit_status(part.error) == 2:
            raise part.error
    return outcome


def compute(outcome: Outcome, name: str, **options: Any) -> Part:
    """One more part, with a progress bar."""
    from sscore.analysis.parts import PARTS

    with console.progress_bar(PARTS[name].title) as progress:
        return outcome.part(name, progress=progress, **options)


def finish(parts: Iterable[Part]) -> None:
    """Report each part that failed, and exit accordingly."""
    status = 0
    for part in parts:
        if part.error:
            console.complain(f"{part.title}: {part.error}")
            status = max(status, console.exit_status(part.error))
    if status:
        raise typer.Exit(status)
