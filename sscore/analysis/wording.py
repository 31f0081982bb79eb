"""The answer in plain words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sscore.analysis.laws import Law, format_exactly
from sscore.intervals import METHODS
from sscore.text.formatting import format_failure_probability, format_level, format_reliability

if TYPE_CHECKING:
    from sscore.analysis.description import Analysis
    from sscore.analysis.outcome import Outcome
    from sscore.analysis.parts.answer import Answer


def sample_name(role: str, label: str) -> str:
    """Such as "strength (10 mm gauge)", or "strength" if the label adds nothing."""
    return (
        role if label.lower() in (role, "", "strength" if role == "sample" else role) else f"{role} ({label})"
    )


def known_stress(analysis: Analysis) -> str:
    """Name a stress that is known."""
    if isinstance(analysis.known_stress, Law):
        return f"the known stress, {analysis.known_stress}"
    return f"the fixed load of {format_exactly(analysis.known_stress)} {analysis.data.unit}".rstrip()


def answer(outcome: Outcome, found: Answer) -> str:
    """R, the bound, the verdict on a target, and what they assume."""
    assert found.log_odds is not None
    analysis, (s, k), labels = outcome.analysis, outcome.analysis.system, outcome.analysis.data.labels
    strength = sample_name("strength", labels[0])
    stress = (
        f"the {sample_name('stress', labels[1])}" if analysis.known_stress is None else known_stress(analysis)
    )
    subject = f"the {strength} exceeds" if k == 1 else f"at least {s} of {k} units have a {strength} above"
    aside = "," if isinstance(analysis.known_stress, Law) else ""
    estimate = format_reliability(found.log_odds)
    said = [f"The chance that {subject} {stress}{aside} is estimated at R = {estimate}."]
    level = format_level(analysis.level)
    if found.bound is None:
        said.append("No confidence bound could be found, so this estimate should not be relied on.")
    else:
        limit, nominal = found.bound.log_odds_lower, "a nominal " * bool(METHODS[analysis.interval].caution)
        said.append(
            f"With {nominal}{level} confidence, R is at least {format_reliability(limit)} and the failure "
            f"probability is at most {format_failure_probability(limit)}."
        )
    if analysis.target is not None and found.test:
        verdict = "meets" if found.target_shown else "falls short of"
        said.append(f"That bound {verdict} the target of {format_exactly(analysis.target)}.")
    said.append(f"The {'bound' if found.bound else 'estimate'} assumes {_model(outcome)}.")
    if analysis.family is None:
        said.append(
            "That family fitted best by AICc. Choosing the family from the same data can make the bound too "
            "high, so name the family if you have grounds for one."
        )
    return " ".join(said)


def one_sample(outcome: Outcome) -> str:
    """What was fitted, and what it would take to get R."""
    chosen = ", which fitted best by AICc" * (outcome.analysis.family is None)
    return (
        f"The sample was fitted with {_model(outcome)}{chosen}. There is no stress, so there is no R: for "
        "that, give a stress sample or a known stress."
    )


def _model(outcome: Outcome) -> str:
    analysis, structure = outcome.analysis, outcome.results.model.structure
    first, last = (f"the {structure.families[index].title} family" for index in (0, -1))
    if analysis.data.stress is None:
        text = f"{first} for the strength" if analysis.has_stress else first
    else:
        text = (
            f"{first} for both samples"
            if first == last
            else f"{first} for the strength and {last} for the stress"
        )
    ties = [f"a common {name}" for name in analysis.shared]
    ties += [f"{name} fixed at {format_exactly(value)}" for name, value in analysis.fixed.items()]
    return f"{text}, with {' and '.join(ties)}" if ties else text
