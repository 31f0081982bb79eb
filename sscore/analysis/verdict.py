"""From an outcome to its one verdict and its one number to sign."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from scipy import special

from sscore.analysis import premises
from sscore.analysis.content import Context
from sscore.analysis.description import Description
from sscore.analysis.parts.labelled import GROUPS_DIFFER
from sscore.analysis.questions import question
from sscore.analysis.reservations import reservations
from sscore.common.findings import Finding, as_findings
from sscore.common.verdict import State, Verdict
from sscore.intervals import METHODS
from sscore.intervals.refutation import ceiling
from sscore.intervals.result import Interval
from sscore.text.formatting import (
    format_at_most,
    format_exactly,
    format_level,
    format_reliability,
    format_risk,
)

#: The parts whose warnings bear on the number. The others are about other numbers.
_BEARING = (
    *("answer", "samples", "parameters", "design_values", "basis", "groups"),
    *("gof", "distribution_free", "other_families", "sharing", "r_check"),
)
_NO_REQUIREMENT = "No requirement was given."


def judge(outcome: Context, at_load: Callable[[float], Context]) -> Verdict:
    """The verdict. Further checks can add to its findings, but change neither its state nor its number.

    ``at_load`` runs the same analysis against a fixed load.
    """
    analysis = outcome.analysis
    if question(analysis) == "supplier":
        verdict = _of_groups(outcome)
    elif question(analysis) == "load":
        verdict = _of_load(outcome, at_load)
    else:
        verdict = _of_reliability(outcome)
    return replace(verdict, requirement=requirement(analysis.target, analysis.level))


def requirement(target: float | None, level: float) -> str:
    """The target, with its failure probability and the confidence level."""
    if target is None:
        return ""
    return (
        f"A reliability of at least {format_exactly(target)}, shown with {format_level(level)} "
        f"confidence. That is a failure probability of at most {format_risk(1 - target)}."
    )


def _findings(outcome: Context, names: tuple[str, ...] = _BEARING) -> list[Finding]:
    if outcome.analysis.data.batches and "basis" in names:
        outcome.part("basis")
    findings: list[Any] = []
    if (groups := outcome.analysis.data.groups) and len(groups) > 1 and "groups" in names:
        findings.append(Finding("groups-differ", "The groups are pooled."))
    for part in filter(None, map(outcome.parts.get, names)):
        # A simulated test's own troubles say nothing of the number.
        findings += [
            one
            for one in as_findings((*part.warnings, *part.notes))
            if part.name == "answer" or one.code != "failed-replicates"
        ]
    return findings


def _of_reliability(outcome: Context) -> Verdict:
    analysis, answer = outcome.analysis, outcome.parts["answer"].value
    if not analysis.has_stress:
        why = "There is no stress or load to compare the strength with."
        return Verdict("cannot be judged", why, findings=reservations(_findings(outcome)))
    return _of_bound(analysis, outcome.results, answer.bound, _findings(outcome))


def _of_bound(
    analysis: Description, results: Any, bound: Interval | None, findings: list[Finding]
) -> Verdict:
    """The verdict on a lower bound for R."""
    base = Verdict(
        "cannot be judged", "", meaning=premises.meaning(analysis), findings=reservations(findings)
    )
    if bound is None:
        return replace(base, why="No confidence bound could be found from these data under this model.")
    assumes, alone = tuple(premises.assumes(analysis, results, bound)), premises.data_alone(results, bound)
    base = replace(base, assumes=assumes, data_alone=alone)
    if bound.blocked:
        most = ceiling(results.model.structure, results._candidates.in_service, analysis.alpha)[0]
        if analysis.target is not None and most < special.logit(analysis.target):
            return replace(
                base, state="not met", why="The units that broke show that the reliability is lower."
            )
        return replace(base, why="The model is wrong where it matters, so no number from it may be signed.")
    if METHODS[bound.method].caution:
        return replace(
            base, why="The chosen method does not keep its confidence, so its number may not be signed."
        )
    state, why = _state(analysis, results, bound)
    return replace(
        base,
        state=state,
        why=why,
        caption=f"Reliability, with {format_level(analysis.level)} confidence",
        figure=f"R ≥ {format_reliability(bound.log_odds_lower)}",
        failure=f"Failure probability at most {format_risk(log_odds=bound.log_odds_lower)}",
        value=bound.lower,
    )


def _state(analysis: Description, results: Any, bound: Interval) -> tuple[State, str]:
    if analysis.target is None:
        return "cannot be judged", _NO_REQUIREMENT
    goal = special.logit(analysis.target)
    if bound.log_odds_lower >= goal:
        return "met", "The reliability that the tests show reaches the requirement."
    just = "just " * (format_reliability(bound.log_odds_lower) == format_reliability(goal))
    short = f"The reliability that the tests show falls {just}short of the requirement"
    if not results.has_law:
        return "not met", f"{short}."
    if results.log_odds < goal:
        return "not met", f"{short}, and so does the best estimate."
    return "not met", f"{short}. The best estimate reaches it, so more tests might show it."


def _of_load(outcome: Context, at_load: Callable[[float], Context]) -> Verdict:
    """The number is the largest load at which the requirement is met."""
    analysis = outcome.analysis
    if analysis.target is None:
        why = f"{_NO_REQUIREMENT} The load that is allowed depends on it."
        return Verdict("cannot be judged", why, findings=reservations(_findings(outcome)))
    record = outcome.part("design_values").record
    in_service = _of_reliability(outcome)
    if analysis.has_stress:
        factor, load = (record.get("load_factor", {}).get(key) for key in ("value", "load"))
    else:
        factor = load = record["quantiles"][-1]["lower_bound"] if record else None
    if not factor or factor <= 0 or (analysis.has_stress and not in_service.figure):
        why = "These data show the requirement to be met at no load."
        return replace(
            in_service,
            why=why if in_service.figure or not analysis.has_stress else in_service.why,
            caption=Verdict.caption,
            figure="",
            failure="",
            value=None,
        )
    level = format_level(analysis.level)
    failure = f"Failure probability at most {format_risk(1 - analysis.target)} at that load"
    if load is None:
        figure = f"{format_at_most(factor)} × the stress"
        return replace(
            in_service,
            caption=f"Load allowed, with {level} confidence",
            figure=figure,
            failure=failure,
            value=factor,
        )
    # The number assumes what the bound on R does at that load.
    there = at_load(load)
    findings = [*_findings(outcome, _BEARING[1:]), *_findings(there, _BEARING[:1])]
    verdict = _of_bound(there.analysis, there.results, there.parts["answer"].value.bound, findings)
    if not verdict.figure:
        return verdict
    state: State = "met"
    why = "It is met at any load up to the one that is allowed."
    if analysis.has_stress:
        service, state = premises.with_unit(analysis, format_exactly(analysis.known_stress)), in_service.state
        why = (
            f"The service load of {service} is {'within' if state == 'met' else 'above'} the load that is "
            "allowed."
        )
    figure = premises.with_unit(analysis, format_at_most(load))
    return replace(
        verdict,
        state=state,
        why=why,
        caption=f"Load allowed, with {level} confidence",
        figure=figure,
        failure=failure,
        value=load,
    )


def _of_groups(outcome: Context) -> Verdict:
    """The number is the best group's bound, from bounds that hold together."""
    analysis, part = outcome.analysis, outcome.part("selection")
    of_data = _findings(outcome, ("samples",))
    if part.error:
        why = (
            "The groups could not be compared: that needs two or more, each with a fit, and a stress or load."
        )
        return Verdict("cannot be judged", why, findings=reservations(of_data))
    table, bounds = part.value.table, part.value.bounds
    best = max(bounds, key=lambda name: (not bounds[name].blocked, bounds[name].log_odds_lower))
    results, bound = part.value.results[best], bounds[best]
    verdict = _of_bound(analysis, results, bound, [*of_data, *results.warnings, *bound.warnings])
    if not verdict.figure:
        return verdict
    why = f"{_NO_REQUIREMENT} The highest reliability is shown for {best}."
    if analysis.target is not None:
        met = [str(name) for name in table.index[(table["lower"] >= analysis.target) & ~table["blocked"]]]
        others = ", ".join(str(name) for name in table.index if str(name) not in met)
        why = (
            f"It is shown for {', '.join(met)}{f', and not for {others}' * bool(others)}."
            if met
            else "No group is shown to meet it."
        )
    if part.value.pvalue > GROUPS_DIFFER:
        why += " The data do not show that the groups differ."
    chosen = (
        f"To allow for choosing the best of {len(table)}, each group's bound has {format_level(bound.level)} "
        "confidence."
    )
    return replace(
        verdict,
        why=why,
        caption=f"Reliability of {best}, with {format_level(analysis.level)} confidence",
        meaning=f"{premises.meaning(analysis, str(best))} {chosen}",
    )
