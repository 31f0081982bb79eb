"""The fit tests of one user's data set, with what limits them put into words."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

from sscore.censoring import Sample
from sscore.common.findings import Finding, as_findings
from sscore.common.limits import check_draws
from sscore.engine.batch import Batch
from sscore.gof.distances import TESTS, tested_samples
from sscore.gof.simulated import fit_tests
from sscore.intervals.base import Options
from sscore.numerics import Progress, Seed
from sscore.numerics.batches import generator

_FEW_FAILURES = 10
# Rounding moves F̂ by half a step of tied values, and KS varies by about 0.2/√n under a true model.
_COARSE_STEP = 0.25


def gof_table(
    batch: Batch, samples: Sequence[Sample], draws: int, rng: Seed, progress: Progress = None
) -> pd.DataFrame:
    """A row for each test of each sample of a batch of one."""
    draws = check_draws(draws, 0)
    tests = fit_tests(batch, Options(generator(rng), draws, progress=progress))
    rows, warnings = [], []
    for place, role in enumerate(tested_samples(batch)):
        sample = samples[batch.structure.index(role)]
        statistics, pvalues = tests.statistics[place, :, 0], tests.pvalues[place, :, 0]
        if is_saturated(sample, len(batch.structure.own_slots(role))):
            pvalues = np.full(len(TESTS), np.nan)
            text = (
                f"{role}: the fit cannot be tested. The units were looked at on no more loads than the "
                "family has parameters, so it can match whatever they show."
            )
            warnings.append(Finding("no-pvalue", text, subject=role))
        for test, statistic, pvalue in zip(TESTS, statistics, pvalues, strict=True):
            naive = classical_ks_pvalue(statistic, sample) if test == "ks" else np.nan
            rows.append((role, test, statistic, pvalue, naive))
            if not np.isfinite(statistic):
                warnings.append(
                    Finding(
                        "no-pvalue",
                        f"{role}: {TESTS[test]} has no p-value, because a failure lies where the fitted law "
                        "begins or ends.",
                        subject=role,
                    )
                )
        warnings += [
            text.reworded(f"{role}: {text}", role) for text in (sample_cautions(sample) if draws else ())
        ]
    failed = int(tests.failed[0])
    if draws:
        warnings += as_findings(batch.design.assumptions)
    if failed:
        warnings.append(
            Finding(
                "failed-replicates",
                f"{failed:,} of {draws:,} simulated data sets could not be fitted (too few failures, or no "
                "maximum). The p-values rest on the others.",
            )
        )
    table = pd.DataFrame(rows, columns=["sample", "test", "statistic", "pvalue", "pvalue_naive"])
    table.attrs.update(warnings=warnings, draws=draws, failed=failed)
    return table


def is_saturated(sample: Sample, parameters: int) -> bool:
    """Whether the records show F at no more values than there are parameters to fit it with."""
    if sample.is_plain:
        return False
    lower, upper, _, below, above = sample.records
    ends = np.unique([lower, upper, below, above])
    # Only the ratios of F inside a truncation can be seen.
    seen = ends[(ends > below.min()) & (ends < above.max())]
    return len(seen) <= parameters and not (lower == upper).any()


def classical_ks_pvalue(statistic: float, sample: Sample) -> float:
    """The p-value that takes the fitted parameters as known; NaN for a censored or truncated sample.

    As in R's ``ks.test``, it is exact below 100 values with no ties, and asymptotic otherwise.
    """
    if sample.n_failures < sample.n or not sample.is_plain:
        return np.nan
    if sample.n < 100 and len(np.unique(sample.values)) == sample.n:
        return float(stats.kstwo.sf(statistic, sample.n))
    return float(stats.kstwobign.sf(statistic * np.sqrt(sample.n)))


def sample_cautions(sample: Sample) -> list[Finding]:
    """What makes the p-values of a sample mislead, whatever the family."""
    cautions = []
    if sample.n_failures < _FEW_FAILURES:
        cautions.append(
            Finding(
                "weak-fit-test",
                f"with fewer than {_FEW_FAILURES} failures the tests can hardly tell one family from "
                "another, so a large p-value is no evidence of a good fit.",
            )
        )
    lower, upper, counts, *_ = sample.records
    if (exact := lower == upper).any():
        tied = np.bincount(np.unique(lower[exact], return_inverse=True)[1], counts[exact])
        # The size of the tie that an average failure is in, less itself.
        typical = float(tied @ tied) / sample.n_failures - 1
        if typical > _COARSE_STEP * np.sqrt(sample.n_failures):
            cautions.append(
                Finding(
                    "ties",
                    "many failures share a value. The tests assume values that are not rounded, so the "
                    "p-values are too small.",
                )
            )
    return cautions
