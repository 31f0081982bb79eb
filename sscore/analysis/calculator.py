"""The plain calculator: R for two laws that are known."""

from typing import Any

from sscore.analysis import content
from sscore.analysis.content import Part
from sscore.analysis.laws import Law, as_known_stress
from sscore.common.errors import located
from sscore.engine.known import known_log_odds
from sscore.text.formatting import format_event, format_exactly
from sscore.text.table import Table


def calculate(strength: Any, stress: Any, *, system: tuple[int, int] = (1, 1)) -> Part:
    """R and the failure probability. A law is a distribution or its text; the stress may be a load."""
    with located("strength"):
        first = Law.of_distribution(strength)
    with located("stress"):
        second = as_known_stress(stress)
    load = second.distribution() if isinstance(second, Law) else second
    log_odds = known_log_odds(first.distribution(), load, system=system)
    against = str(second) if isinstance(second, Law) else f"a fixed load of {format_exactly(second)}"
    note = (
        f"R = P({format_event(system)}), for the strength {first} against {against}. The laws are taken as "
        "exact, so there is no interval."
    )
    row = (content.reliability(log_odds), content.failure(log_odds))
    record = content.probabilities(log_odds) | {
        "strength": str(first),
        "stress": str(second) if isinstance(second, Law) else second,
        "system": system,
    }
    table = Table("Reliability", [row], ("R", "failure probability"), name="reliability")
    return Part("calculator", "Calculator", [table], [note], value=log_odds, record=record)
