"""From an analysis to the library's model."""

from typing import Any

from scipy import special

from sscore.analysis.description import Description
from sscore.analysis.laws import Law
from sscore.analysis.options import changed, keywords
from sscore.common.errors import DataError, FitError
from sscore.common.findings import Finding
from sscore.numerics import Progress
from sscore.text.formatting import format_exactly

_FAILURES_TO_CHOOSE = 10


def known_stress(analysis: Description) -> Any:
    """The known stress as the library takes it: a distribution, a load or None."""
    stress = analysis.known_stress
    return stress.distribution() if isinstance(stress, Law) else stress


def compare(analysis: Description, progress: Progress, **options: Any) -> Any:
    """The library's comparison of families, on the analysis's data and with its ties."""
    from sscore.models.comparison import compare

    if not analysis.has_stress:
        require_one_sample_settings(analysis)
    table = compare(
        analysis.data,
        known_stress(analysis),
        **keywords(analysis, "compare"),
        alpha=analysis.alpha,
        rng=analysis.seed,
        progress=progress,
        **options,
    )
    if analysis.target is not None:
        bounds = table["log_odds_lower"].dropna()
        short = bounds.index[bounds < special.logit(analysis.target)]
        if 0 < len(short) < len(bounds):
            text = (
                f"Whether the target of {format_exactly(analysis.target)} is met depends on the family. "
                "Among those that fit about equally well, the bound falls short of it under "
                f"{', '.join(short)}."
            )
            table.attrs["warnings"].append(Finding("target-depends-on-family", text))
    return table


def choose_family(analysis: Description, progress: Progress) -> tuple[Any, list[str]]:
    """Return the family to fit and, if the data chose it, the warnings on that choice."""
    if analysis.family is not None:
        return analysis.family, []
    table = compare(analysis, progress, draws=0)
    if table.attrs["best"] is None:
        raise FitError(
            "AICc can rank no family on these data: there are too few units, or no regular maximum. "
            "Name the family."
        )
    warnings = list(table.attrs["warnings"])
    fewest = min(sample.n_failures for sample in analysis.data.samples.values())
    if fewest < _FAILURES_TO_CHOOSE:
        text = (
            f"The data can hardly choose a family from {fewest} failure{'s' * (fewest != 1)} in a sample, "
            "and AICc then leans to one with a single parameter. Name the family on physical grounds."
        )
        warnings.append(Finding("few-failures-to-choose", text))
    return table.attrs["best"], warnings


def build_model(analysis: Description, family: Any) -> Any:
    """The model of one sample, or of a strength and a stress."""
    from sscore.models import LifetimeModel, StressStrengthModel

    options = keywords(analysis, "model")
    if analysis.has_stress:
        return StressStrengthModel(analysis.data, known_stress(analysis), family=family, **options)
    require_one_sample_settings(analysis)
    return LifetimeModel(analysis.data, family=family, **options)


def require_one_sample_settings(analysis: Description) -> None:
    """Refuse, rather than pass over, what has no meaning without a stress."""
    given = ["a pair of families"] * isinstance(analysis.family, tuple)
    given += [option.needs_stress for option in changed(analysis).values() if option.needs_stress]
    if given:
        raise DataError(
            f"The data hold one sample, but {given[0]} needs a stress too. Give a second sample, or a "
            "known stress."
        )
