"""Losses, and Bayes estimates and credible limits from values ``(B, N)`` whose weights add up to one."""

from collections.abc import Callable
from numbers import Real
from typing import NamedTuple, Self

import numpy as np
from scipy import special

from sscore.common.errors import DataError
from sscore.estimands.scales import LogOdds, Scale
from sscore.intervals.result import both_ends, tail_probabilities
from sscore.numerics import Array, quiet

LOSSES = {"squared": "squared error", "linex": "LINEX", "stein": "Stein"}
KINDS = {"hpd": "highest posterior density", "equal-tailed": "equal-tailed"}


class Loss(NamedTuple):
    """A loss, with the constant c of LINEX. It is written ``squared``, ``stein`` or ``linex:C``."""

    kind: str
    c: float = 1.0

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a loss as a study file writes it."""
        kind, _, constant = (part.strip() for part in text.partition(":"))
        if kind in ("squared", "stein") and not constant:
            return cls(kind)
        try:
            c = float(constant)
        except ValueError:
            c = 0.0
        if kind != "linex" or not c or not np.isfinite(c):
            raise DataError(
                f"there is no loss {text!r}. The losses are 'squared', 'stein' and 'linex:C', "
                "where C is a number other than 0."
            )
        return cls(kind, c)

    def __str__(self) -> str:
        return f"linex:{self.c:.12g}" if self.kind == "linex" else self.kind

    def applies(self, truth: float) -> bool:
        """Stein's loss compares by ratio, so it needs a positive quantity."""
        return self.kind != "stein" or truth > 0

    @quiet
    def of(self, error: Array, truth: Array | float) -> Array:
        """With d = estimate − truth: d², e^(cd) − cd − 1, or d/truth − log(1 + d/truth)."""
        if self.kind == "squared":
            return error**2
        if self.kind == "linex":
            return np.expm1(self.c * error) - self.c * error
        return error / truth - np.log1p(np.maximum(error / truth, -1.0))


def check_loss(loss: str, c: float) -> None:
    """Refuse a loss that is not known, or a LINEX constant that is not usable."""
    if not isinstance(loss, str) or loss not in LOSSES:
        raise DataError(f"loss must be one of {', '.join(LOSSES)}, not {loss!r}.")
    if loss == "linex" and (
        isinstance(c, bool) or not isinstance(c, Real) or not np.isfinite(float(c)) or c == 0
    ):
        raise DataError(f"The LINEX constant c must be a finite number other than zero, not {c!r}.")


def check_kind(kind: str) -> None:
    """Refuse a kind of interval that is not known."""
    if not isinstance(kind, str) or kind not in KINDS:
        raise DataError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}.")


def mean(values: Array, weights: Array) -> Array:
    """The weighted mean of each row."""
    means = np.einsum("...n,...n->...", weights, values)
    if np.isfinite(means).all():
        return means
    return np.where(weights == 0, 0.0, weights * values).sum(axis=-1)


def log_mean_exp(logs: Array, weights: Array) -> Array:
    """log E[exp(logs)]."""
    terms = logs + np.log(weights)
    peak = np.nan_to_num(np.fmax.reduce(terms, axis=-1, keepdims=True), neginf=0.0)
    return peak[..., 0] + np.log(np.where(weights == 0, 0.0, np.exp(terms - peak)).sum(axis=-1))


@quiet
def estimate(values: Array, weights: Array, loss: str, c: float) -> Array:
    """E[θ], −log E[exp(−cθ)]/c or 1/E[1/θ]."""
    if loss == "squared":
        return mean(values, weights)
    if loss == "stein":
        return 1 / mean(1 / values, weights)
    # The first form keeps the digits of tiny values, and the second cannot overflow.
    excess = mean(np.expm1(-c * values), weights)
    extreme = (excess < -0.99) | (excess == np.inf)
    return (
        np.where(extreme, log_mean_exp(-c * values, weights) if extreme.any() else 0, np.log1p(excess)) / -c
    )


@quiet
def estimate_log_odds(log_odds: Array, weights: Array, loss: str, c: float) -> Array:
    """The same for R, from its log odds and as log odds. R and 1 − R are each averaged directly."""
    if not (np.abs(log_odds) > 600).any():
        # Nothing overflows, and this is several times faster than logarithms.
        against = np.exp(-log_odds)
        if loss == "stein":
            return -np.log(mean(against, weights))
        chance = 1 / (1 + against)
        return np.log(estimate(chance, weights, loss, c) / estimate(against * chance, weights, loss, -c))
    if loss == "stein":
        return -log_mean_exp(-log_odds, weights)
    logs = []
    for sign in (1, -1):
        log_share = special.log_expit(sign * log_odds)
        log_mean = log_mean_exp(log_share, weights)
        if loss == "linex":
            log_linex = np.log(estimate(np.exp(log_share), weights, loss, sign * c))
            log_mean = np.where(log_mean > -600, log_linex, log_mean)
        logs.append(log_mean)
    return logs[0] - logs[1]


@quiet
def limits(values: Array, weights: Array, kind: str, alpha: float, side: str, scale: Scale) -> Array:
    """Credible limits ``(2, B)``. The HPD interval is the shortest window of sorted draws.

    A one-sided bound is a quantile, whatever the kind.
    """
    check_kind(kind)
    probabilities = tail_probabilities(alpha, side)
    size, count = values.shape
    rows = np.arange(size)[:, None]
    if (weights < weights[:, :1]).any() or (weights > weights[:, :1]).any():
        order = np.argsort(values, axis=1)
        values, weights = values[rows, order], weights[rows, order]
    else:
        values = np.sort(values, axis=1)
    cumulative = np.cumsum(np.nan_to_num(weights), axis=1)

    def reaching(targets: Array) -> Array:
        places = np.searchsorted((cumulative + 2 * rows).ravel(), targets + 2 * rows - 1e-11) - count * rows
        return np.clip(places, 0, count - 1)

    if kind == "hpd" and side == "two-sided":
        before = np.nan_to_num(cumulative - weights)
        before = before[:, : max(1, (before <= alpha).sum(axis=1).max())]
        lower, upper = values[:, : before.shape[1]], values[rows, reaching(before + 1 - alpha)]
        widths = np.where(before <= alpha, np.nan_to_num(scale.width(lower, upper), nan=np.inf), np.inf)
        best = widths.argmin(axis=1, keepdims=True)
        return np.array([lower[rows, best][:, 0], upper[rows, best][:, 0]])
    return np.array(both_ends(values[rows, reaching(probabilities)].T, side))


@quiet
def exact_limits(quantile: Callable[[Array], Array], kind: str, alpha: float, side: str) -> Array:
    """`limits` for R, from the quantile function of its log odds."""
    check_kind(kind)
    ends = quantile(tail_probabilities(alpha, side)[:, None])
    if kind == "hpd" and side == "two-sided":
        # Narrow down the share of alpha that lies below the window, from 0 to 1 inclusive.
        best, members = np.full(ends.shape[1], 0.5), np.arange(ends.shape[1])
        for step in 0.25 * 0.5 ** np.arange(18):
            shares = np.clip(best + step * np.array([-2, -1, 0, 1, 2])[:, None], 0, 1)
            lower, upper = quantile(alpha * shares), quantile(1 - alpha * (1 - shares))
            chosen = LogOdds().width(lower, upper).argmin(axis=0), members
            best, ends = shares[chosen], np.array([lower[chosen], upper[chosen]])
    return np.array(both_ends(ends, side))
