"""From an analysis to the library's model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from scipy import special

from sscore.analysis.laws import Law, format_exactly
from sscore.analysis.samples import samples_of
from sscore.common.errors import DataError, FitError
from sscore.numerics import Progress

if TYPE_CHECKING:
    from sscore.analysis.description import Analysis

_FAILURES_TO_CHOOSE = 10


def known_stress(analysis: Analysis) -> Any:
    """The known stress as the library takes it: a distribution, a load or None."""
    stress = analysis.known_stress
    return stress.distribution() if isinstance(stress, Law) else stress


def compare(analysis: Analysis, progress: Progress, **options: Any) -> Any:
    """The library's comparison of families, on the analysis's data and with its ties."""
    from sscore.models.comparison import compare

    if not analysis.has_stress:
        require_one_sample_settings(analysis)
    table = compare(
        analysis.data,
        known_stress(analysis),
        shared=analysis.shared,
        fixed=analysis.fixed,
        system=analysis.system,
        alpha=analysis.alpha,
        rng=analysis.seed,
        progress=progress,
        **options,
    )
    if analysis.target is not None:
        bounds = table["log_odds_lower"].dropna()
        short = bounds.index[bounds < special.logit(analysis.target)]
        if 0 < len(short) < len(bounds):
            table.attrs["warnings"].append(
                f"Whether the target of {format_exactly(analysis.target)} is met depends on the family. "
                "Among "
                f"those that fit about equally well, the bound falls short of it under {', '.join(short)}."
            )
    return table


def choose_family(analysis: Analysis, progress: Progress) -> tuple[Any, list[str]]:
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
    if (fewest := min(one.n_failures for one in samples_of(analysis.data).values())) < _FAILURES_TO_CHOOSE:
        warnings.append(
            f"The data can hardly choose a family from {fewest} failure{'s' * (fewest != 1)} in a sample, "
            "and "
            "AICc then leans to one with a single parameter. Name the family on physical grounds."
        )
    return table.attrs["best"], warnings


def build_model(analysis: Analysis, family: Any) -> Any:
    """The model of one sample, or of a strength and a stress."""
    from sscore.models import LifetimeModel, StressStrengthModel

    if analysis.has_stress:
        return StressStrengthModel(
            analysis.data,
            known_stress(analysis),
            family=family,
            shared=analysis.shared,
            fixed=analysis.fixed,
            system=analysis.system,
        )
    require_one_sample_settings(analysis)
    return LifetimeModel(analysis.data, family=family, fixed=analysis.fixed)


def require_one_sample_settings(analysis: Analysis) -> None:
    """Refuse, rather than pass over, what has no meaning without a stress."""
    needs_stress = {
        "a pair of families": isinstance(analysis.family, tuple),
        "a shared parameter": analysis.shared,
        "a system": analysis.system != (1, 1),
        "a target for R": analysis.target is not None,
        "an interval method for R": analysis.interval != "auto",
    }
    for setting, given in needs_stress.items():
        if given:
            raise DataError(
                f"The data hold one sample, but {setting} needs a stress too. Give a second sample, or a "
                "known stress."
            )
