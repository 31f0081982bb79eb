"""The families ranked by AICc, and R across those that fit about equally well."""

from collections.abc import Iterable, Sequence
from typing import Any

from sscore.analysis import content, fitting
from sscore.analysis.content import Context, Part
from sscore.analysis.description import Description
from sscore.common.findings import Finding, info
from sscore.families import COMPARED, get_family
from sscore.numerics import Progress
from sscore.text.formatting import format_level
from sscore.text.table import Table

_TESTS = {"ks": "KS", "ad": "AD", "cvm": "CvM"}


def compute(outcome: Context, progress: Progress, **options: Any) -> Part:
    """The part "ranking"."""
    return rank_families(outcome.analysis, progress, in_use=outcome.family, **options)


def candidates(analysis: Description) -> tuple[Any, ...] | None:
    """The built-in families and the analysis's own; None if that is one of them."""
    own = analysis.family
    return None if own is None or isinstance(own, str) else (*COMPARED, own)


def rank_families(
    analysis: Description,
    progress: Progress = None,
    *,
    families: Sequence[Any] | None = None,
    draws: int | None = None,
    in_use: Any = None,
) -> Part:
    """Rank ``families``; by default the `candidates`. This needs no earlier fit."""
    ranking = fitting.compare(analysis, progress, families=families or candidates(analysis), draws=draws)
    rows = ranking.to_dict("index")
    fitted = {name: row for name, row in rows.items() if not content.is_missing(row["llf"])}
    pair = in_use if isinstance(in_use, tuple) else [in_use]
    label = in_use and ",".join(get_family(family).name for family in pair)
    tables = []

    def add(name: str, title: str, header: Iterable[str], cells: dict[str, list[str]]) -> None:
        lines = [(family, *line) for family, line in cells.items()]
        highlight = list(cells).index(label) if label in cells else None
        tables.append(Table(title, lines, ("family", *header), name=name, highlight=highlight))

    header = ["k", "log-likelihood", "AIC", "AICc", "BIC", "AICc - best", ""]
    add("ranking", "Families ranked by AICc", header, {name: _criteria(row) for name, row in rows.items()})
    text = "Families within 4 of the best AICc fit about equally well, and are marked as close."
    notes = [info("close-families", text)]
    if "log_odds" in ranking and ranking["close"].any():
        header = [
            "R",
            f"{format_level(analysis.level)} lower bound",
            "failure probability",
            "at most",
            "method",
        ]
        close = {name: _reliability(row) for name, row in rows.items() if row["close"]}
        add("ranking_reliability", "R across the close families", header, close)
    simulated = ranking.attrs["draws"]
    prefixes = [f"{role}." for role in analysis.data.samples if f"{role}.ks" in ranking] or [""]
    columns = {
        f"{prefix}{test}{'_pvalue' * bool(simulated)}": f"{prefix[:-1]} {title}".strip()
        for prefix in prefixes
        for test, title in _TESTS.items()
    }
    if fitted:
        cells = {name: [content.optional(row[key], 3) for key in columns] for name, row in fitted.items()}
        add(
            "ranking_tests",
            f"Fit tests: {'p-values' if simulated else 'statistics'}",
            columns.values(),
            cells,
        )
        text = "KS is Kolmogorov-Smirnov, AD Anderson-Darling and CvM Cramér-von Mises."
        if simulated:
            text += f" Each p-value comes from {simulated:,} simulated data sets. Seed {analysis.seed}."
        notes.append(info("fit-tests", text))
    remarks = {name: row["note"] for name, row in rows.items()}
    notes += content.grouped("family-remark", "{names}: {text}", remarks)
    warnings = [*ranking.attrs["warnings"], *_outranked(label, rows)]
    record = {
        "best": ranking.attrs["best"],
        "families": [{"family": name, **row} for name, row in rows.items()],
        "draws": simulated,
    }
    return Part("ranking", "Choice of family", tables, notes, warnings, ranking, record)


def _outranked(in_use: str | None, rows: dict[str, dict[str, Any]]) -> list[Finding]:
    """Warn if the family in use is not among those that fit about equally well."""
    if in_use not in rows or rows[in_use]["close"] or not rows[in_use]["comparable"]:
        return []
    best, row = next(iter(rows.items()))
    gap = rows[in_use]["delta_aicc"]
    text = f"The {best} family fits better than {in_use}, which is in use, by {gap:.1f} in AICc."
    if not content.is_missing(row.get("log_odds_lower")):
        text += f" Under {best} the lower bound on R is {content.reliability(row['log_odds_lower'])}."
    return [Finding("family-outranked", text, subject=in_use)]


def _criteria(row: dict[str, Any]) -> list[str]:
    if content.is_missing(row["llf"]):
        return [*[""] * 6, "no fit"]
    criteria = [content.decimals(row[name], 2) for name in ("llf", "aic", "aicc", "bic")]
    gap = content.decimals(row["delta_aicc"], 2) if row["comparable"] else ""
    remark = "close" if row["close"] else "" if row["comparable"] else "not comparable"
    return [content.count(row["parameters"]), *criteria, gap, remark]


def _reliability(row: dict[str, Any]) -> list[str]:
    ends = (row["log_odds"], row["log_odds_lower"])
    method = "" if content.is_missing(row["method"]) else row["method"]
    return [*map(content.reliability, ends), *map(content.failure, ends), method]
