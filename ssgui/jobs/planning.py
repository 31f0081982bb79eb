"""Planning a test."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sscore.common.errors import Error
from sscore.families import AUTO
from sscore.numerics import Progress
from sscore.study import planning
from sscore.study.schemes import is_open
from sscore.text.formatting import format_level
from ssgui.calculator.data import LOAD, PlanDraft, Refusal
from ssgui.jobs.calculating import distributions_of
from ssgui.jobs.entries import counted, items, option_of, percentage, refusal, system_of, ties_of
from ssgui.jobs.fields import Problem, at, number
from ssgui.tasks.worker import for_window
from ssgui.view_models import Part

_NOTES = (
    "The plan is only as good as the assumed laws, so try pessimistic ones too.",
    "Chance: that the lower bound reaches the target. Lower bound and Width (of the two-sided interval): "
    "their expected values. Duration: the expected highest time or load that the test reaches.",
)

_DEMONSTRATION_NOTE = (
    "A demonstration takes every unit to the test load, and passes if no more break than it allows. "
    "Analyse it with the interval that its row names."
)


def plan(draft: PlanDraft, progress: Progress = None) -> Part | Refusal:
    """The plan: a sentence, and then the candidates side by side."""
    values = draft.values
    try:
        demonstration = _demonstration(values)
        question = {"system": system_of(draft.laws.system), **_goal(draft), **demonstration}
        has_design = draft.laws.stress.kind == LOAD and any(
            map(str.strip, draft.laws.strength.params.values())
        )
        if demonstration and not has_design:
            del question["n"]
            result = planning.plan(**question)
        else:
            strength, stress = distributions_of(draft.laws)
            result = planning.plan(
                strength,
                stress,
                **question,
                **_families(values),
                **ties_of(values),
                schemes=draft.schemes,
                known_stress=bool(values["known_stress"]),
                method=values["method"],
                replications=counted(values, "replications", "the number of simulated tests"),
                draws=counted(values, "draws", "the number of draws"),
                rng=counted(values, "seed", "the seed"),
                progress=progress,
            )
    except Error as error:
        return refusal(error)
    assumptions, *tables = result.summary().sections
    simulated = len(tables) - bool(demonstration)
    verdict, best = _verdict(result) if simulated else (_demonstration_verdict(result), [])
    tables[:simulated] = [
        replace(one, tones=tuple((row, "good") for row in best)) for one in tables[:simulated]
    ]
    notes = _NOTES * bool(simulated) + (_DEMONSTRATION_NOTE,) * bool(demonstration)
    if demonstration and not has_design:
        notes += ("The laws were not used. For the chance of passing, give the strength and a fixed load.",)
    return Part([*tables, assumptions], notes, list(map(for_window, result.warnings)), verdict=verdict)


def _demonstration(values: Mapping[str, str]) -> dict[str, Any]:
    if not values.get("demonstration"):
        return {}
    if not values["target"].strip():
        raise Problem("target", "Fill in the target that the demonstration is to show.")
    allowed = counted(values, "failures", "the failures allowed") if values["failures"].strip() else 0
    settings: dict[str, Any] = {"failures": allowed}
    for key in ("shape", "overload"):
        if values[key].strip():
            with at(key):
                settings[key] = number(values[key], f"the {key}")
    return settings


def _demonstration_verdict(result: planning.Plan) -> tuple[str, str]:
    assert result.demonstrations is not None
    goal = f"R ≥ {result.target:.15g} at {format_level(result.level)} confidence"
    return f"Test {result.demonstrations['n'][0]:,} units. If none breaks, that shows {goal}.", "good"


def _families(values: Mapping[str, str]) -> dict[str, Any]:
    if not values.get("unknown_families"):
        return {}
    return {"family": AUTO, "candidates": items(values.get("candidates", "")) or None}


def _goal(draft: PlanDraft) -> dict[str, Any]:
    values = draft.values
    goal: dict[str, Any] = {}
    for key, name in (("level", "the confidence"), ("chance", "the chance of success")):
        with at(key):
            goal[key] = percentage(values[key], name)
    n = counted(values, "n", "the number of units") if values["n"].strip() else None
    target = option_of(values, "target")
    if target is None and n is None and any(map(is_open, draft.schemes)):
        raise Problem(
            "target", "Fill in the target, to find the number of units; or the units, to compare schemes."
        )
    return goal | {"n": n, "target": target}


def _verdict(result: planning.Plan) -> tuple[tuple[str, str], list[int]]:
    """A sentence with its tone, and the row that it is about, if any."""
    if result.target is None:
        return ("With no target, the schemes are only compared.", "info"), []
    goal = f"R ≥ {result.target:.15g} at {format_level(result.level)} confidence"
    enough = result.table[result.table["chance"] >= result.chance]
    if enough.empty:
        text = f"No candidate has a chance of {format_level(result.chance)} of showing {goal}."
        return (text, "warning"), []
    place = (enough["n_strength"] + enough["n_stress"]).idxmin()
    best = enough.loc[place]
    stress = f" and {best['n_stress']:,} stress" if best["n_stress"] else ""
    units = f"{best['n_strength']:,} strength{stress} units"
    fewest = " No other candidate does it with fewer units." * (len(result.table) > 1)
    text = (
        f"Test {units} under the scheme {best['scheme']}. If the laws are as assumed, that "
        f"shows {goal} in about {100 * best['chance']:.0f} tests of 100.{fewest}"
    )
    return (text, "good"), [int(place)]
