"""Ranking fitted families by AICc, and saying when the choice among them matters."""

import numpy as np
import pandas as pd
from scipy import special

from sscore.common.findings import Finding
from sscore.text.formatting import format_failure_probability, format_reliability

#: Families within this much of the best AICc fit about equally well: an evidence ratio below 7.4.
CLOSE = 4.0
# Close families disagree by much when their odds differ by this factor, or their R by this amount.
_ODDS_FACTOR = 2.0
_DIFFERENCE = 0.1
# The lowest of three or six p-values is often below 0.05 by chance.
_REJECTED = 0.01


def aicc(loglike: float, parameters: int, units: int) -> float:
    """2k − 2ℓ + 2k(k + 1)/(n − k − 1), with n the units on test; infinite when n ≤ k + 1."""
    spare = units - parameters - 1
    return 2 * parameters - 2 * loglike + 2 * parameters * (parameters + 1) / spare if spare > 0 else np.inf


def ranked(fits: pd.DataFrame) -> pd.DataFrame:
    """Sort fits by ``aicc``, the ``comparable`` ones first, and add ``delta_aicc`` and ``close``."""
    table = fits.reindex(columns=["parameters", "llf", "aic", "aicc", "bic", "delta_aicc", "comparable"])
    valid = table["aicc"].where(table["comparable"])
    table["delta_aicc"] = valid - valid.min()
    table["close"] = table["delta_aicc"] <= CLOSE
    return table.sort_values(["comparable", "aicc"], ascending=[False, True], kind="stable")


def ranking_warnings(table: pd.DataFrame) -> list[Finding]:
    """What a reader of a ranked table must be told before relying on its first row."""
    close = table[table["close"]]
    if close.empty:
        return [Finding("no-ranking", "No family has a fit that AICc can rank. The notes say why.")]
    warnings = []
    if "log_odds" in close:
        for column, what in (("log_odds_lower", "the lower bound"), ("log_odds", "R")):
            if text := _disagreement(close[column].dropna(), what):
                warnings.append(text)
                break
        if missing := list(close.index[close["log_odds_lower"].isna()]):
            warnings.append(
                Finding(
                    "missing-bound",
                    f"No lower bound was found for {', '.join(missing)}, so the lowest one may be missing.",
                )
            )
    if (lowest := close["min_pvalue"].iloc[0]) <= _REJECTED:
        warnings.append(
            Finding(
                "poor-fit",
                f"Even the best family, {close.index[0]}, fails a fit test (p = {lowest:.2g}). AICc only "
                "ranks the families: look at the probability plot before relying on any of them.",
            )
        )
    return warnings


def _disagreement(log_odds: pd.Series, what: str) -> Finding | None:
    if log_odds.empty:
        return None
    low, high = float(log_odds.min()), float(log_odds.max())
    if high <= low + np.log(_ODDS_FACTOR) and special.expit(high) - special.expit(low) <= _DIFFERENCE:
        return None
    return Finding(
        "families-disagree",
        f"Families that fit about equally well disagree: {what} runs from {format_reliability(low)} "
        f"({log_odds.idxmin()}) to {format_reliability(high)} ({log_odds.idxmax()}), a failure probability "
        f"of {format_failure_probability(low)} against {format_failure_probability(high)}. The data cannot "
        "settle this. Choose the family on physical grounds, or take the lowest bound.",
    )
