"""``sscore plan``."""

import time
from collections.abc import Callable
from typing import Annotated, Any

import typer

from sscore.cli import console
from sscore.cli.options import SYSTEM_HELP, Json, option, switch
from sscore.common.errors import located

_PATIENCE_SECONDS = 10.0


def plan(
    strength: Annotated[
        str,
        typer.Argument(help="The law you expect, such as `weibull:shape=4,scale=300`.", show_default=False),
    ],
    stress: Annotated[str, typer.Argument(help="A law, or a number for a fixed load.", show_default=False)],
    target: Annotated[str | None, option("Goal", "R", "The reliability to be shown.")] = None,
    level: Annotated[str | None, option("Goal", "LEVEL", "The confidence level. Default: 0.95.")] = None,
    chance: Annotated[str | None, option("Goal", "P", "The wanted chance of success. Default: 0.8.")] = None,
    scheme: Annotated[
        list[str] | None,
        option(
            "Test",
            "SCHEME",
            "A candidate; repeat it to compare. In `complete:n` (default) or `type2:n:60%` the size is "
            "found; `type2:30:20` is taken as it is.",
        ),
    ] = None,
    n: Annotated[
        int | None, option("Test", "N", "Give the open schemes this size, and do not search.", "--n")
    ] = None,
    known_stress: Annotated[
        bool, switch("Test", "--known-stress", "The stress law is known, so only strengths are tested.")
    ] = False,
    shared: Annotated[
        list[str] | None, option("Model", "NAME", "A parameter common to both samples.")
    ] = None,
    fixed: Annotated[
        list[str] | None, option("Model", "NAME=X", "A known parameter, such as `shape=4`.")
    ] = None,
    system: Annotated[str | None, option("Model", "S/K", SYSTEM_HELP)] = None,
    cdf: Annotated[
        str | None,
        option("Model", "FORMULA", "F(x) of a family of your own, for a law such as `custom:a=2,b=3`."),
    ] = None,
    param: Annotated[
        list[str] | None, option("Model", "NAME=LOW:HIGH", "The range of a parameter of the formula.")
    ] = None,
    support: Annotated[str | None, option("Model", "LOW:HIGH", "The range of x in the formula.")] = None,
    interval: Annotated[
        str | None, option("Methods", "NAME", "The method of the bound. Default: auto.")
    ] = None,
    replications: Annotated[
        int | None, option("Methods", "N", "Simulated tests a scheme. Default: 2000.")
    ] = None,
    draws: Annotated[int | None, option("Methods", "N", "Resamples of each, if any. Default: 399.")] = None,
    seed: Annotated[int, option("Methods", "N", "The seed of the simulation. Default: 1.")] = 1,
    as_json: Json = False,
) -> None:
    """Find how many units and failures will show a target R, and compare schemes by width and duration."""
    from sscore import study
    from sscore.analysis.content import probabilities
    from sscore.analysis.laws import parse_numbers
    from sscore.cli.building import listed, named_families, parse_probability, parse_system
    from sscore.cli.options import Model

    custom = named_families(Model(cdf=cdf, param=param, support=support)) or []
    with located("--fixed"):
        known = parse_numbers(",".join(fixed or ()))
    options: dict[str, Any] = {
        "target": parse_probability(target, "--target"),
        "level": parse_probability(level, "--level"),
        "chance": parse_probability(chance, "--chance"),
        "schemes": scheme or None,
        "n": n,
        "shared": listed(shared or ()),
        "fixed": known,
        "system": parse_system(system),
        "method": interval,
        "replications": replications,
        "draws": draws,
    }
    laws = _law("strength", strength, custom), _law("stress", stress, custom)
    with console.progress_bar("Simulating tests") as progress:
        given = {name: value for name, value in options.items() if value is not None}
        found = study.plan(
            *laws, known_stress=known_stress, rng=seed, progress=_with_notice(progress), **given
        )
    if as_json:
        asked = {"target": found.target, "level": found.level, "chance": found.chance, "seed": seed}
        answer = {"schemes": found.table.to_dict("records"), "warnings": found.warnings}
        console.say_json(probabilities(found.log_odds) | asked | answer)
    else:
        console.say(f"{found.summary().as_text()}\n\nSeed: {seed}")


def _with_notice(progress: Callable[[int, int], object] | None) -> Callable[[int, int], None]:
    """Say once, early in a long search, what to expect. A log has no bar to show that work goes on."""
    due = time.monotonic() + _PATIENCE_SECONDS

    def tell(done: int, total: int) -> None:
        nonlocal due
        if done < total and time.monotonic() >= due:
            due = float("inf")
            console.tell(
                "Still simulating. Where the bound resamples every test, as under Type-I, hybrid and joint "
                "schemes, a scheme takes minutes. Fewer --replications give a first answer sooner."
            )
        if progress:
            progress(done, total)

    return tell


def _law(role: str, text: str, custom: list[Any]) -> Any:
    from sscore.analysis.laws import Law

    try:
        return float(text)
    except ValueError:
        with located(role):
            law = Law.parse(text)
            return next((Law(one, law.params) for one in custom if one.name == law.name), law).distribution()
