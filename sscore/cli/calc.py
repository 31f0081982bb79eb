"""``sscore calc``."""

from typing import Annotated

from sscore.cli import console
from sscore.cli.options import Json, StressLaw, argument, declared


def calc(
    strength: Annotated[str, argument("A law, such as `weibull:shape=4,scale=300`.")],
    stress: StressLaw,
    system: Annotated[str | None, declared("system", "Options")] = None,
    as_json: Json = False,
) -> None:
    """Calculate R for a strength and a stress whose laws are both known."""
    from sscore.analysis.calculator import calculate
    from sscore.cli.building import parsed

    part = calculate(strength, stress, **parsed({"system": system}))
    if as_json:
        console.say_json(part.record)
    else:
        console.say(f"R = {part.tables[0].rows[0][0]}, failure probability = {part.tables[0].rows[0][1]}")
        console.paragraph(part.notes[0])
