"""Planning a test."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sscore import report
from sscore.common.errors import Error
from sscore.families import AUTO
from sscore.numerics import Progress
from sscore.report.plan import document, sections, verdict
from sscore.report.writing import write_report
from sscore.study import planning
from sscore.study.schemes import is_open
from ssgui.calculator.data import LOAD, Refusal
from ssgui.document.exports import Layout
from ssgui.jobs.calculating import distributions_of
from ssgui.jobs.entries import counted, items, option_of, percentage, refusal, system_of, ties_of
from ssgui.jobs.fields import Problem, at, number
from ssgui.planning.draft import PlanDraft, Planned
from ssgui.tasks.pickled import Pickled
from ssgui.tasks.worker import for_window
from ssgui.view_models import Part

_COLUMNS = (
    "Chance: that the lower bound reaches the target. Lower bound and Width (of the two-sided interval): "
    "their expected values. Duration: the expected highest time or load that the test reaches."
)


def plan(draft: PlanDraft, progress: Progress = None) -> Planned | Refusal:
    """The plan: its verdict, and then the candidates side by side."""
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
    own = sections(result)
    tables, notes = [one for each in own for one in each.tables], [one for each in own for one in each.notes]
    if demonstration and not has_design:
        notes.append("The laws were not used. For the chance of passing, give the strength and a fixed load.")
    assumptions, *figures = result.summary().sections
    full = Part(
        [*tables, *figures, assumptions],
        [*notes, *[_COLUMNS] * (not result.table.empty)],
        list(map(for_window, result.warnings)),
    )
    return Planned(verdict(result, **_origin(values)), Part(tables, notes), full, Pickled.of(result))


def export(packed: Pickled, values: Mapping[str, str], layout: Layout, path: Path) -> list[str]:
    """Write the report of a plan as a PDF. Returns what is wrong with the file, if anything."""
    logo = report.Logo.read(layout.logo) if layout.logo else None
    about: dict[str, Any] = {**layout.headings, **_origin(values)}
    return write_report(document(packed.open(), logo=logo, **about), path, layout.paper, as_pdf=True)


def _origin(values: Mapping[str, str]) -> dict[str, Any]:
    return {"source": values["source"], "guessed": bool(values["source"] and values["guessed"])}


def _demonstration(values: Mapping[str, str]) -> dict[str, Any]:
    if not values.get("demonstration"):
        return {}
    if not values["target"].strip():
        raise Problem("target", "Fill in the requirement that the demonstration is to show.")
    allowed = counted(values, "failures", "the failures allowed") if values["failures"].strip() else 0
    settings: dict[str, Any] = {"failures": allowed}
    for key in ("shape", "overload"):
        if values[key].strip():
            with at(key):
                settings[key] = number(values[key], f"the {key}")
    return settings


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
            "target",
            "Fill in the requirement, to find the number of units; or the units, to compare schemes.",
        )
    return goal | {"n": n, "target": target}
