"""Which of the engineer's questions an analysis answers."""

from sscore.analysis.description import Description


def question(analysis: Description) -> str:
    """The question that was asked; by default, the one that the data suggest."""
    return analysis.question or ("supplier" if analysis.data.groups else "hold")


def signs_bound_on_r(analysis: Description) -> bool:
    """Whether the number to sign is the answer's bound on R, and not a load or one group's bound."""
    return question(analysis) in ("hold", "proof")
