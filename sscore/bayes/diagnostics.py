"""How far draws can be trusted.

R-hat and effective sizes are the rank-normalised, split-chain ones of Vehtari, Gelman, Simpson, Carpenter
and Bürkner (2021). Chains are ``(B, chains, length)``.
"""

import numpy as np
from scipy import fft, special, stats

from sscore.numerics import Array, quiet

MAX_RHAT = 1.01
MAX_PARETO_K = 0.7
MAX_GRID_ERROR = 2e-3
MIN_EFFECTIVE = 400


def _split(chains: Array) -> Array:
    half = chains.shape[2] // 2
    return np.concatenate([chains[..., :half], chains[..., -half:]], axis=1)


def _normal_scores(chains: Array) -> Array:
    ranks = stats.rankdata(chains.reshape(len(chains), -1), axis=1)
    return special.ndtri((ranks - 3 / 8) / (ranks.shape[1] + 1 / 4)).reshape(chains.shape)


def _variances(chains: Array) -> tuple[Array, Array]:
    """The mean variance within a chain, and the estimate of the posterior's that adds that between them."""
    within, length = chains.var(axis=2, ddof=1).mean(axis=1), chains.shape[2]
    return within, within * (length - 1) / length + chains.mean(axis=2).var(axis=1, ddof=1)


def _rhat(chains: Array) -> Array:
    """The larger of the split R-hat of the draws' ranks and of their distances from the median."""
    halves = _split(chains)
    folded = np.nan_to_num(np.abs(halves - np.median(halves, axis=(1, 2), keepdims=True)))
    ratios = [pooled / within for within, pooled in map(_variances, map(_normal_scores, (halves, folded)))]
    return np.sqrt(np.fmax(*ratios))


def _effective_size(halves: Array) -> Array:
    """Sum the autocorrelations by Geyer's initial monotone sequence."""
    size, length = halves[0].size, halves.shape[2]
    padded = fft.next_fast_len(2 * length, real=True)
    power = np.abs(fft.rfft(halves - halves.mean(axis=2, keepdims=True), padded)) ** 2
    covariance = fft.irfft(power.mean(axis=1), padded)[:, :length] / length
    within, pooled = _variances(halves)
    correlation = 1 - (within[:, None] - covariance) / pooled[:, None]
    correlation[:, 0] = 1.0
    last = max((length - 3) // 2, 0)
    pairs = correlation[:, : 2 * last].reshape(len(halves), last, 2).sum(axis=2)
    counted = np.logical_and.accumulate(pairs > 0, axis=1)
    after = correlation[np.arange(len(halves)), 2 * counted.sum(axis=1)]
    time = 2 * (np.minimum.accumulate(pairs, axis=1) * counted).sum(axis=1) - 1 + np.maximum(after, 0)
    return np.where(pooled > 0, size / np.maximum(time, 1 / np.log10(size)), size)


@quiet
def mixing(chains: Array) -> dict[str, Array]:
    """The three diagnostics of one quantity's chains.

    "ess" is the effective number of draws for the middle of the posterior, and "ess_tail" the smaller of
    those for the 5% and the 95% quantile.
    """
    limits = np.quantile(np.nan_to_num(chains), [0.05, 0.95], axis=(1, 2), keepdims=True)
    tails = (_effective_size(_split(chains <= limit).astype(float)) for limit in limits)
    bulk = _effective_size(_normal_scores(_split(chains)))
    return {"ess": bulk, "ess_tail": np.minimum(*tails), "rhat": _rhat(chains)}


@quiet
def weighted_size(weights: Array) -> Array:
    """Kish's effective number of draws, (Σw)²/Σw², along the last axis."""
    return weights.sum(axis=-1) ** 2 / (weights**2).sum(axis=-1)


@quiet
def pareto_k(weights: Array) -> Array:
    """The shape of a generalized Pareto law fitted to the largest of ``weights`` ``(B, N)``.

    The weights have 1/k moments. The fit is Zhang and Stephens's (2009), drawn a little toward 1/2 as
    in Pareto-smoothed importance sampling. It is −∞ where the largest weights are all equal.
    """
    count = int(np.ceil(min(0.2 * weights.shape[1], 3 * np.sqrt(weights.shape[1]))))
    largest = np.sort(np.partition(weights, -count - 1, axis=1)[:, -count - 1 :], axis=1)
    excess = largest[:, 1:] - largest[:, :1]
    points = 30 + int(np.sqrt(count))
    spacing = 1 - np.sqrt(points / (np.arange(points) + 0.5))
    rates = 1 / excess[:, -1] + spacing[:, None] / (3 * excess[:, int(count / 4 + 0.5) - 1])
    shapes = np.array([np.log1p(-rate[:, None] * excess).mean(axis=1) for rate in rates])
    rate = (special.softmax(count * (np.log(-rates / shapes) - shapes - 1), axis=0) * rates).sum(axis=0)
    shape = np.log1p(-rate[:, None] * excess).mean(axis=1)
    return np.where(np.isfinite(shape), (count * shape + 5) / (count + 10), -np.inf)
