"""Kaplan-Meier estimates and plotting positions.

Both need only the number of units at risk at each failure, so they hold under every scheme. Where a
failure and a withdrawal share a value, the failure comes first.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from sscore.censoring import JointSample, Sample
from sscore.common.errors import DataError
from sscore.intervals.result import check_probability
from sscore.numerics import Array, quiet
from sscore.numerics.rows import Rows
from sscore.reading import Dataset


class Steps(NamedTuple):
    """The Kaplan-Meier F̂ of a batch, just ``before`` and ``after`` each of its rising ``values``.

    Each is ``(K, B)`` or ``(K, 1)``. Where nothing failed, ``before`` equals ``after``.
    """

    values: Array
    before: Array
    after: Array


@quiet
def steps(rows: Rows) -> Steps:
    """The Kaplan-Meier estimate of every data set of a batch."""
    values, failures = rows.failed
    units = rows.n
    stopped_once = (rows.withdrawn.smallest() >= rows.failed.largest()).all()
    if stopped_once and (values[1:] >= values[:-1]).all():
        # With no withdrawal among the failures it is the plain empirical distribution.
        failed = np.cumsum(failures, axis=0)
        return Steps(values, (failed - failures) / units, failed / units)
    values, leaving = rows.units()
    order = np.argsort(values, axis=0, kind="stable")
    values, leaving = (np.take_along_axis(one, order, axis=0) for one in (values, leaving))
    failures = leaving * (order < len(failures))
    at_risk = units - np.cumsum(leaving, axis=0) + leaving
    after = 1 - np.cumprod(1 - failures / np.maximum(at_risk, 1), axis=0)
    return Steps(values, np.concatenate([np.zeros_like(after[:1]), after[:-1]]), after)


def one_sample(data: Any) -> Sample:
    """A user's sample, bare values, or `Dataset` of one sample."""
    if isinstance(data, JointSample) or (isinstance(data, Dataset) and data.stress is not None):
        raise DataError("These data hold two samples. Pass .strength or .stress.")
    return data.strength if isinstance(data, Dataset) else Sample.coerce(data)


def risk_table(sample: Sample) -> tuple[Array, Array, Array, Array]:
    """Each distinct value, with the units at risk just before it, its failures and its withdrawals."""
    values, starts = np.unique(sample.values, return_index=True)
    failures, withdrawals = (np.add.reduceat(one, starts) for one in (sample.failures, sample.withdrawals))
    return values, np.cumsum((failures + withdrawals)[::-1])[::-1], failures, withdrawals


@quiet
def kaplan_meier(sample: Any, *, alpha: float = 0.05) -> pd.DataFrame:
    """The product-limit estimate Ŝ(x) = Π (1 − failures/at_risk), over the values up to x.

    Parameters
    ----------
    sample : Sample, array_like or Dataset
    alpha : float
        The pointwise limits have level 1 − alpha.

    Returns
    -------
    DataFrame
        A row for each distinct value: ``value``, ``at_risk``, ``failures``, ``withdrawals``,
        ``survival``, Greenwood's ``se``, and the limits ``lower`` and ``upper``, which are normal on
        the scale of log(−log S). Where ``survival`` is 0 or 1 the limits are undefined, and NaN.
    """
    score = -special.ndtri(check_probability(alpha, "alpha") / 2)
    values, at_risk, failures, withdrawals = risk_table(one_sample(sample))
    log_survival = np.cumsum(np.log1p(-failures / at_risk))
    relative_error = np.sqrt(np.cumsum(failures / at_risk / (at_risk - failures)))
    stretch = np.exp(score * relative_error / -log_survival)
    return pd.DataFrame(
        {
            "value": values,
            "at_risk": at_risk,
            "failures": failures,
            "withdrawals": withdrawals,
            "survival": np.exp(log_survival),
            "se": np.exp(log_survival) * relative_error,
            "lower": np.exp(log_survival * stretch),
            "upper": np.exp(log_survival / stretch),
        }
    )


def rank_laws(sample: Sample) -> tuple[Array, Array]:
    """The (a, b) of the beta law that has the mean and variance of F at each failure.

    With gⱼ units at risk at failure j, S at failure i is the product of independent Beta(gⱼ, 1) for
    j ≤ i. With no withdrawal before failure i, the result is exactly Beta(i, n − i + 1).
    """
    _, at_risk, failures, _ = risk_table(sample)
    earlier = np.cumsum(failures) - failures
    risk = (np.repeat(at_risk + earlier, failures) - np.arange(sample.n_failures)).astype(float)
    log_mean = -np.cumsum(np.log1p(1 / risk))
    relative_variance = np.expm1(np.cumsum(np.log1p(1 / (risk * (risk + 2)))))
    total = np.expm1(-log_mean) / relative_variance - 1
    return -np.expm1(log_mean) * total, np.exp(log_mean) * total


def plotting_positions(sample: Any, *, alpha: float = 0.05) -> pd.DataFrame:
    """Where each failure belongs on probability paper: E[F(xᵢ)] = 1 − Π_{j≤i} gⱼ/(gⱼ + 1).

    gⱼ is the number of units at risk at failure j. This is i/(n + 1) for a complete sample, exact
    under progressive censoring, and Johnson's adjusted rank over n + 1 under any other.

    Parameters
    ----------
    sample : Sample, array_like or Dataset
    alpha : float
        F(xᵢ) lies between ``lower`` and ``upper`` with probability 1 − alpha.

    Returns
    -------
    DataFrame
        A row for each failure: ``value``, ``position``, ``lower`` and ``upper``. The limits are
        those of the beta law with the mean and variance of F(xᵢ): exact up to the first
        withdrawal, and approximate after it.
    """
    tail = check_probability(alpha, "alpha") / 2
    own = one_sample(sample)
    a, b = rank_laws(own)
    limits = {"lower": special.betaincinv(a, b, tail), "upper": special.betainccinv(a, b, tail)}
    return pd.DataFrame({"value": own.failure_values, "position": a / (a + b), **limits})
