"""The diagnostics that CMH-17 asks for before a basis value. Each is a named rule with a result."""

import warnings
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy import integrate, special, stats

from sscore.models import LifetimeModel
from sscore.numerics import Array

OUTLIERS, BATCHES, VARIANCES = "outliers", "batches", "variances"
_LEVEL, _BATCH_LEVEL = 0.05, 0.025


class Check(NamedTuple):
    """One diagnostic. ``rule`` is what it is called in a report, and ``subject`` any batch that it is of."""

    name: str
    rule: str
    statistic: float
    pvalue: float
    passed: bool
    subject: str = ""


def outliers(values: Array, batch: str = "") -> tuple[Check, list[float]]:
    """The maximum normed residual, max|x − x̄|/s, and the values that it flags one after another."""
    results, flagged = [], []
    while len(values) > 2 and np.ptp(values):
        n, residuals = len(values), np.abs(values - values.mean()) / values.std(ddof=1)
        share = min(n * residuals.max() ** 2 / (n - 1) ** 2, 1.0)
        results.append((float(residuals.max()), min(n * special.betaincc(0.5, (n - 2) / 2, share), 1.0)))
        if results[-1][1] >= _LEVEL:
            break
        flagged.append(float(values[residuals.argmax()]))
        values = np.delete(values, residuals.argmax())
    statistic, pvalue = results[0] if results else (0.0, 1.0)
    return Check(OUTLIERS, "maximum normed residual", statistic, float(pvalue), not flagged, batch), flagged


def between_batches(batches: Mapping[str, Array]) -> Iterator[Check]:
    """Whether the batches are one population and, for the ANOVA method, whether they vary alike."""
    with warnings.catch_warnings():
        # SciPy warns that its own p-value is capped.
        warnings.simplefilter("ignore")
        statistic = float(stats.anderson_ksamp(list(batches.values())).statistic)
        levene = stats.levene(*batches.values(), center="median")
    pvalue = _k_sample_pvalue(statistic, len(batches) - 1)
    yield Check(BATCHES, "k-sample Anderson-Darling", statistic, pvalue, pvalue >= _BATCH_LEVEL)
    if pvalue < _BATCH_LEVEL and np.isfinite(levene.statistic):
        yield Check(
            VARIANCES, "Levene", float(levene.statistic), float(levene.pvalue), levene.pvalue >= _LEVEL
        )


def _k_sample_pvalue(standardized: float, df: int) -> float:
    """The tail of the limiting law, Σ χ²_df/(j(j + 1)) (Scholz and Stephens 1987), by Imhof's integral."""
    terms = np.arange(1, 31)
    weights = 1 / (terms * (terms + 1))
    point = df * weights.sum() + standardized * np.sqrt(2 * df * (weights**2).sum())
    u = np.linspace(1e-9, 300 / df**0.5, 2001)[:, None]
    angle = df / 2 * np.arctan(weights * u).sum(axis=1) - point * u[:, 0] / 2
    integrand = np.sin(angle) / u[:, 0] * np.exp(-df / 4 * np.log1p((weights * u) ** 2).sum(axis=1))
    # Far out the rule cannot follow the oscillation, and the tail is nil.
    return (
        float(np.clip(0.5 + integrate.trapezoid(integrand, u[:, 0]) / np.pi, 0, 1))
        if standardized < 25
        else 0.0
    )


def goodness_of_fit(values: Array, family: str) -> Check:
    """The Anderson-Darling test of a family, with the handbook's formulas for its significance level."""
    n, values = len(values), np.sort(values)
    if family == "weibull":
        law, factor = LifetimeModel(values).fit().distribution, 1 + 0.2 / np.sqrt(n)
        coefficients = -0.10, 1.24, 4.48
    else:
        values = np.log(values) if family == "lognormal" else values
        law, factor = stats.norm(values.mean(), values.std(ddof=1)), 1 + 4 / n - 25 / n**2
        coefficients = -0.48, 0.78, 4.58
    statistic = float(-n - (2 * np.arange(n) + 1) @ (law.logcdf(values) + law.logsf(values[::-1])) / n)
    pvalue = float(special.expit(-np.dot(coefficients, [1, np.log(factor * statistic), factor * statistic])))
    return Check(family, f"Anderson-Darling, {family}", statistic, pvalue, pvalue > _LEVEL)
