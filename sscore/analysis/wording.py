"""The answer in plain words."""

from collections.abc import Sequence

from sscore.analysis.description import Description
from sscore.analysis.laws import Law
from sscore.families import Family
from sscore.intervals import METHODS
from sscore.intervals.result import Interval
from sscore.text.formatting import (
    format_exactly,
    format_failure_probability,
    format_level,
    format_reliability,
)


def sample_names(analysis: Description) -> dict[str, str]:
    """What to call each sample: such as "strength (10 mm gauge)", or "strength" if its label adds nothing."""
    names = {}
    for role in analysis.data.samples:
        noun, label = role if analysis.has_stress else "sample", analysis.data.label(role)
        names[role] = noun if label.lower() in (noun, role, "") else f"{noun} ({label})"
    return names


def known_stress(analysis: Description) -> str:
    """Name a stress that is known."""
    if isinstance(analysis.known_stress, Law):
        return f"the known stress, {analysis.known_stress}"
    return f"the fixed load of {format_exactly(analysis.known_stress)} {analysis.data.unit}".rstrip()


def answer(
    analysis: Description,
    families: Sequence[Family],
    log_odds: float,
    bound: Interval | None,
    met: bool | None,
) -> str:
    """R, the bound, whether it ``met`` a target, and what they assume."""
    (s, k), names = analysis.system, sample_names(analysis)
    strength = names["strength"]
    stress = f"the {names['stress']}" if analysis.known_stress is None else known_stress(analysis)
    event = f"the {strength} exceeds" if k == 1 else f"at least {s} of {k} units have a {strength} above"
    aside = "," if isinstance(analysis.known_stress, Law) else ""
    estimate = format_reliability(log_odds)
    said = [f"The chance that {event} {stress}{aside} is estimated at R = {estimate}."]
    level = format_level(analysis.level)
    if bound is None:
        said.append("No confidence bound could be found, so this estimate should not be relied on.")
    else:
        limit, nominal = bound.log_odds_lower, "a nominal " * bool(METHODS[analysis.interval].caution)
        said.append(
            f"With {nominal}{level} confidence, R is at least {format_reliability(limit)} and the failure "
            f"probability is at most {format_failure_probability(limit)}."
        )
    if analysis.target is not None and met is not None:
        verdict = "meets" if met else "falls short of"
        said.append(f"That bound {verdict} the target of {format_exactly(analysis.target)}.")
    said.append(f"The {'bound' if bound else 'estimate'} assumes {_model(analysis, families)}.")
    if analysis.family is None:
        said.append(
            "That family fitted best by AICc. Choosing the family from the same data can make the bound too "
            "high, so name the family if you have grounds for one."
        )
    return " ".join(said)


def one_sample(analysis: Description, families: Sequence[Family]) -> str:
    """What was fitted, and what it would take to get R."""
    chosen = ", which fitted best by AICc" * (analysis.family is None)
    return (
        f"The sample was fitted with {_model(analysis, families)}{chosen}. There is no stress, so there is "
        "no R: for that, give a stress sample or a known stress."
    )


def _model(analysis: Description, families: Sequence[Family]) -> str:
    fitted = zip(analysis.data.samples, families, strict=False)
    titles = {role: f"the {family.title} family" for role, family in fitted}
    if not analysis.has_stress:
        text = titles["strength"]
    elif titles["strength"] == titles.get("stress"):
        text = f"{titles['strength']} for both samples"
    else:
        text = " and ".join(f"{title} for the {role}" for role, title in titles.items())
    ties = [f"a common {name}" for name in analysis.shared]
    ties += [f"{name} fixed at {format_exactly(value)}" for name, value in analysis.fixed.items()]
    return f"{text}, with {' and '.join(ties)}" if ties else text
