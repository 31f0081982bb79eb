"""The answer in plain words."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from sscore.analysis.content import Context
from sscore.analysis.description import Description
from sscore.analysis.laws import Law
from sscore.analysis.questions import question
from sscore.common.findings import Finding, info
from sscore.copulas import TAU
from sscore.intervals import METHODS
from sscore.text.formatting import (
    format_exactly,
    format_failure_probability,
    format_level,
    format_number,
    format_reliability,
)

if TYPE_CHECKING:
    from sscore.models.claims import Claims


def sample_names(analysis: Description) -> dict[str, str]:
    """What to call each sample: such as "strength (10 mm gauge)", or "strength" if its label adds nothing."""
    names = {}
    for role in analysis.data.samples:
        noun, label = (
            role if analysis.has_stress or analysis.question else "sample",
            analysis.data.label(role),
        )
        names[role] = noun if label.lower() in (noun, role, "") else f"{noun} ({label})"
    return names


def known_stress(analysis: Description) -> str:
    """Name a stress that is known."""
    if isinstance(analysis.known_stress, Law):
        return f"the known stress, {analysis.known_stress}"
    return f"the fixed load of {format_exactly(analysis.known_stress)} {analysis.data.unit}".rstrip()


def at(analysis: Description, opening: str = ", at ") -> str:
    """The service condition, to add to a title; nothing if there is none."""
    from sscore.models.conditions import Conditions

    return opening + Conditions(at=analysis.at).describe() if analysis.at else ""


def answer(
    analysis: Description, results: Any, log_odds: float, claims: "Claims | None", met: bool | None
) -> str:
    """R, the bound, whether it ``met`` a target, and what they assume."""
    (s, k), names = analysis.system, sample_names(analysis)
    strength = names["strength"]
    stress = f"the {names['stress']}" if analysis.known_stress is None else known_stress(analysis)
    event = f"the {strength} exceeds" if k == 1 else f"at least {s} of {k} units have a {strength} above"
    aside = "," if isinstance(analysis.known_stress, Law) else ""
    if results.has_law and not (claims and claims.signed.bound.blocked):
        said = [
            f"{at(analysis, 'At ') + ', the' if analysis.at else 'The'} chance that {event} {stress}{aside} "
            f"is estimated at R = {format_reliability(log_odds)}."
        ]
    else:
        said = [f"R is the chance that {event} {stress}{at(analysis)}."]
    if is_pooled := question(analysis) == "supplier":
        said.insert(0, "What follows pools the groups, and is not to be signed.")
    if claims is None and not results.has_law:
        return " ".join([*said, "No confidence bound could be found."])
    if claims is None:
        said.append("No confidence bound could be found, so this estimate should not be relied on.")
        return " ".join([*said, f"The estimate assumes {_model(analysis, results)}.", *_structure(results)])
    bound, level = claims.signed.bound, format_level(analysis.level)
    limit, nominal = bound.log_odds_lower, "a nominal " * bool(METHODS[analysis.interval].caution)
    claim = (
        f"{nominal}{level} confidence, R is at least {format_reliability(limit)} and the failure probability "
        f"is at most {format_failure_probability(limit)}."
    )
    said.append(
        f"The model claims that, with {claim} That must not be signed." if bound.blocked else f"With {claim}"
    )
    if analysis.target is not None and met is not None and not is_pooled:
        target = f"target of {format_exactly(analysis.target)}"
        verdict = f"That bound {'meets' if met else 'falls short of'} the {target}."
        said.append(f"The {target} has not been shown." if bound.blocked else verdict)
    if bound.method == "counting":
        stress = "" if claims.signed.assumes == "no family" else f"; for the stress, {claims.signed.assumes}"
        said.append(f"The bound comes from counting, and assumes no family for the strength{stress}.")
    elif analysis.family_is_open:
        # The copula has a sentence of its own.
        families = re.sub(r", with a \w+ copula$", "", claims.signed.assumes)
        said.append(f"The bound assumes {families}{_ties(analysis, results)}.")
    else:
        said.append(f"The bound assumes {_model(analysis, results)}.")
    return " ".join([*said, *_structure(results)])


def _structure(results: Any) -> Iterator[str]:
    """What the model assumes besides the families."""
    conditions, dependence = results.model.conditions, results.model.structure.dependence
    for role, name in conditions.sizes.items():
        yield f"The {role} is taken to follow the weakest-link law in {name}."
    for role, regression in results.model.regressions.items():
        if terms := " + ".join(regression.regressors.terms):
            yield f"The {role} is taken to move with {terms}."
    if dependence:
        tau = (
            f"fixed at {format_exactly(dependence.source)}"
            if dependence.slot is None
            else f"estimated at {format_number(results.params.iloc[dependence.slot], 3)}"
        )
        yield f"The two are joined by a {dependence.copula.title} copula, with Kendall's tau {tau}."


def truncation(analysis: Description) -> str:
    """What to add to the answer where some units could not have been seen."""
    names = [role for role, sample in analysis.data.samples.items() if sample.scheme.truncates]
    if not names:
        return ""
    cut = "Both samples are" if len(names) == 2 else f"The {sample_names(analysis)[names[0]]} is"
    what = "R" if analysis.has_stress else "The law"
    return f" {cut} truncated. {what} is that of the whole population, with the units that could not be seen."


def one_sample(analysis: Description, results: Any) -> str:
    """What was fitted, and what it would take to get R."""
    chosen = ", which fitted best" * analysis.family_is_open
    fitted = f"The sample was fitted with {_model(analysis, results)}{chosen}. " * results.has_law
    if fitted and analysis.at:
        fitted += " ".join([*_structure(results), at(analysis, "The results are for ")]) + ". "
    fitted = fitted or "No law could be fitted to the sample. "
    return f"{fitted}There is no stress, so there is no R: for that, give a stress sample or a known stress."


def fitted_families(results: Any) -> str:
    """Such as "a Weibull strength and a Gumbel stress"."""
    from sscore.models.choice import describe

    return describe(results.model.structure)


def caveats(outcome: Context, of_model: bool, of_best: str) -> list[Finding]:
    """Notes for what stands beside the answer, and could be taken for it. See `parts.Recipe`."""
    notes = []
    if of_model and outcome.parts["answer"].value.blocked:
        notes.append(info("answer-blocked", "The answer must not be signed, and nothing here changes that."))
    if of_best and outcome.analysis.family_is_open and outcome.results.has_law:
        text = f"{of_best} are of the best fit alone: {fitted_families(outcome.results)}."
        notes.append(info("best-families-only", text))
    return notes


def _model(analysis: Description, results: Any) -> str:
    fitted = zip(analysis.data.samples, results.model.families, strict=False)
    titles = {role: f"the {family.title} family" for role, family in fitted}
    if not analysis.has_stress:
        text = titles["strength"]
    elif titles["strength"] == titles.get("stress"):
        text = f"{titles['strength']} for both samples"
    else:
        text = " and ".join(f"{title} for the {role}" for role, title in titles.items())
    return text + _ties(analysis, results)


def _ties(analysis: Description, results: Any) -> str:
    ties = [f"a common {name}" for name in analysis.shared]
    ties += [
        f"{name} fixed at {format_exactly(value)}"
        for name, value in analysis.fixed.items()
        if not (name == TAU and results.model.structure.dependence)
    ]
    return f", with {' and '.join(ties)}" if ties else ""
