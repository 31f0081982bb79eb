"""Checks on the fit: the fit tests, an estimate that assumes no family, and the same fit in R."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sscore.analysis import content
from sscore.analysis.content import Part
from sscore.numerics import Progress
from sscore.text.formatting import format_number
from sscore.text.table import Table

if TYPE_CHECKING:
    from sscore.analysis.outcome import Outcome

# The lowest of three or six p-values is often below 0.05 by chance.
_REJECTED = 0.01


def goodness_of_fit(outcome: Outcome, progress: Progress, **options: Any) -> Part:
    """The part "gof"."""
    from sscore.gof import TESTS

    found = outcome.results.gof(rng=outcome.analysis.seed, progress=progress, **options)
    tests = found.to_dict("records")
    header = ["sample", "test", "statistic", "p-value"]
    rows = [
        [
            one["sample"],
            TESTS[one["test"]],
            content.number(one["statistic"], 4),
            content.optional(one["pvalue"], 3),
        ]
        for one in tests
    ]
    notes = [
        f"Each p-value comes from {found.attrs['draws']:,} data sets simulated under the same scheme and "
        "refitted. A small one speaks against the family; a large one does not prove its far tail right."
    ]
    if found["pvalue_naive"].notna().any():
        header.append("naive p-value")
        rows = [
            [*row, content.optional(one["pvalue_naive"], 4)] for row, one in zip(rows, tests, strict=True)
        ]
        notes.append(
            "The naive p-value is the classical one that papers and R's ks.test print. It takes the fitted "
            "parameters as known, so it is too large."
        )
    warnings = list(found.attrs["warnings"])
    for role, own in found[found["pvalue"] <= _REJECTED].groupby("sample", sort=False):
        worst = own.loc[own["pvalue"].idxmin()]
        warnings.append(
            f"The family does not fit the {role} ({TESTS[worst['test']]}, p = "
            f"{format_number(worst['pvalue'], 2)}). "
            "Do not rely on results that assume it."
        )
    record = {"tests": tests, "draws": found.attrs["draws"], "failed": found.attrs["failed"]}
    return Part(
        tables=[Table("Tests of the fit", rows, header, name="gof")],
        notes=notes,
        warnings=warnings,
        value=found,
        record=record,
    )


def distribution_free_obstacle(outcome: Outcome) -> str | None:
    """Why there is no distribution-free estimate."""
    if outcome.analysis.data.stress is None:
        return "The distribution-free estimate needs a sample of the stress."
    return (
        None if outcome.analysis.system == (1, 1) else "There is no distribution-free estimate for a system."
    )


def distribution_free(outcome: Outcome, progress: Progress) -> Part:
    """The part "distribution_free". It is two-sided whatever the analysis's side: a model can err both "
    "ways."""
    found = outcome.results.distribution_free(alpha=outcome.analysis.alpha)
    table = Table("R with no family assumed", found.summary().sections[0].rows, name="distribution_free")
    # Its cautions are about the check itself. Only a disagreement bears on the answer.
    cautions = [text for text in found.warnings if text != found.verdict]
    names = ("method", "estimate", "estimate_range", "lower", "upper", "agrees", "verdict")
    return Part(
        tables=[table],
        notes=[*[found.verdict] * found.agrees, *cautions],
        warnings=[found.verdict] * (not found.agrees),
        value=found,
        record={name: getattr(found, name) for name in names} | {"cautions": cautions},
    )


def r_check(outcome: Outcome, progress: Progress, **options: Any) -> Part:
    """The part "r_check"."""
    from sscore import rbridge

    check = rbridge.crosscheck(outcome.results, progress=progress, **options)
    record = check.to_dict()
    rows = [
        (
            one.quantity,
            content.optional(one.python, 8),
            content.optional(one.r, 8),
            content.optional(one.tolerance, 2),
            "not checked" if unchecked else "agrees" if one.agrees else "DISAGREES",
            one.note,
        )
        for one, unchecked in zip(check.table.itertuples(), check.table["agrees"].isna(), strict=True)
    ]
    header = ("", "Python", "R", "tolerance", "verdict", "how")
    tones = tuple(
        (place, "error") for place, agrees in enumerate(check.table["agrees"].fillna(True)) if not agrees
    )
    table = Table("The same fit in R", rows, header, name="r_check", tones=tones)
    versions = ", ".join(f"{name} {version}" for name, version in check.versions.items())
    notes = [*[check.verdict] * check.agrees, f"Run through {check.via}: {versions}."]
    warnings = [*[check.verdict] * (not check.agrees), *check.warnings]
    return Part(tables=[table], notes=notes, warnings=warnings, value=check, record=record)
