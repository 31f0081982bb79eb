"""The families ranked by AICc, and R across those that fit about equally well."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sscore.analysis import content, fitting
from sscore.analysis.content import Part
from sscore.families import FAMILIES, get_family
from sscore.numerics import Progress
from sscore.text.formatting import format_level
from sscore.text.table import Table

if TYPE_CHECKING:
    from sscore.analysis.description import Analysis
    from sscore.analysis.outcome import Outcome

_TESTS = {"ks": "KS", "ad": "AD", "cvm": "CvM"}


def compute(outcome: Outcome, progress: Progress, **options: Any) -> Part:
    """The part "ranking"."""
    return rank_families(outcome.analysis, progress, in_use=outcome.family, **options)


def candidates(analysis: Analysis) -> tuple[Any, ...] | None:
    """The built-in families and the analysis's own; None if that is one of them."""
    own = analysis.family
    return None if own is None or isinstance(own, str) else (*FAMILIES, own)


def rank_families(
    analysis: Analysis,
    progress: Progress = None,
    *,
    families: Sequence[Any] | None = None,
    draws: int | None = None,
    in_use: Any = None,
) -> Part:
    """Rank ``families``; by default the `candidates`. This needs no earlier fit."""
    found = fitting.compare(analysis, progress, families=families or candidates(analysis), draws=draws)
    rows = found.to_dict("index")
    fitted = {name: row for name, row in rows.items() if not content.is_missing(row["llf"])}
    label = in_use and ",".join(
        get_family(one).name for one in (in_use if isinstance(in_use, tuple) else [in_use])
    )

    def table(name: str, title: str, header: Sequence[str], cells: dict[str, list[str]]) -> Table:
        lines = [(family, *line) for family, line in cells.items()]
        return Table(
            title,
            lines,
            ("family", *header),
            name=name,
            highlight=list(cells).index(label) if label in cells else None,
        )

    header = ("k", "log-likelihood", "AIC", "AICc", "BIC", "AICc - best", "")
    tables = [
        table(
            "ranking", "Families ranked by AICc", header, {name: _criteria(row) for name, row in rows.items()}
        )
    ]
    notes = ["Families within 4 of the best AICc fit about equally well, and are marked as close."]
    if "log_odds" in found and found["close"].any():
        level = format_level(analysis.level)
        header_of_r = ("R", f"{level} lower bound", "failure probability", "at most", "method")
        close = {name: _reliability(row) for name, row in rows.items() if row["close"]}
        tables.append(table("ranking_reliability", "R across the close families", header_of_r, close))
    simulated = found.attrs["draws"]
    roles = (
        ("strength.", "stress.")
        if "stress.ks" in found
        else ("strength.",)
        if "strength.ks" in found
        else ("",)
    )
    columns = {
        f"{role}{test}{'_pvalue' * bool(simulated)}": f"{role[:-1]} {title}".strip()
        for role in roles
        for test, title in _TESTS.items()
    }
    if fitted:
        cells = {name: [content.optional(row[key], 3) for key in columns] for name, row in fitted.items()}
        title = "Fit tests: p-values" if simulated else "Fit tests: statistics"
        tables.append(table("ranking_tests", title, list(columns.values()), cells))
        notes.append(
            "KS is Kolmogorov-Smirnov, AD Anderson-Darling and CvM Cramér-von Mises."
            + f" Each p-value comes from {simulated:,} simulated data sets. Seed {analysis.seed}."
            * bool(simulated)
        )
    notes += content.grouped("{names}: {text}", ((name, row["note"]) for name, row in rows.items()))
    warnings = [*found.attrs["warnings"], *_outranked(label, rows)]
    record = {
        "best": found.attrs["best"],
        "families": [{"family": name, **row} for name, row in rows.items()],
        "draws": simulated,
    }
    return Part("ranking", "Choice of family", tables, notes, warnings, found, record)


def _outranked(in_use: str | None, rows: dict[str, dict[str, Any]]) -> list[str]:
    """Warn if the family in use is not among those that fit about equally well."""
    if in_use not in rows or rows[in_use]["close"] or not rows[in_use]["comparable"]:
        return []
    best, row = next(iter(rows.items()))
    gap = rows[in_use]["delta_aicc"]
    text = f"The {best} family fits better than {in_use}, which is in use, by {gap:.1f} in AICc."
    if not content.is_missing(row.get("log_odds_lower")):
        text += f" Under {best} the lower bound on R is {content.reliability(row['log_odds_lower'])}."
    return [text]


def _criteria(row: dict[str, Any]) -> list[str]:
    if content.is_missing(row["llf"]):
        return [*[""] * 6, "no fit"]
    criteria = [content.decimals(row[name], 2) for name in ("llf", "aic", "aicc", "bic")]
    gap = content.decimals(row["delta_aicc"], 2) if row["comparable"] else ""
    return [
        content.count(row["parameters"]),
        *criteria,
        gap,
        "close" if row["close"] else "" if row["comparable"] else "not comparable",
    ]


def _reliability(row: dict[str, Any]) -> list[str]:
    ends = (row["log_odds"], row["log_odds_lower"])
    method = "" if content.is_missing(row["method"]) else row["method"]
    return [*map(content.reliability, ends), *map(content.failure, ends), method]
