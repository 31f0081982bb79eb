"""Lower tolerance limits in closed form: the normal, the ANOVA and the nonparametric ones."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy import optimize, special, stats

from sscore.intervals.order_statistics import OrderStatistics, units_needed
from sscore.numerics import Array
from sscore.numerics.rows import Rows

_NODES, _WEIGHTS = special.roots_legendre(200)


@cache
def k_factor(n: int, p: float, alpha: float) -> float:
    """The k for which x̄ − k·s of n normal values is a lower bound on the p quantile."""
    return float(stats.nct.isf(alpha, n - 1, -special.ndtri(p) * np.sqrt(n)) / np.sqrt(n))


def normal(values: Array, p: float, alpha: float) -> float:
    """x̄ − k·s."""
    return float(values.mean() - k_factor(len(values), p, alpha) * values.std(ddof=1))


def anova(batches: Sequence[Array], p: float, alpha: float) -> float:
    """Vangel's (1992) limit, for normal batch means with normal values about each."""
    sizes, means = np.array(list(map(len, batches))), np.array([batch.mean() for batch in batches])
    n, count, mean = int(sizes.sum()), len(batches), np.concatenate(batches).mean()
    between = sizes @ (means - mean) ** 2 / (count - 1)
    within = sum(((batch - batch.mean()) ** 2).sum() for batch in batches) / (n - count)
    size = (n - (sizes**2).sum() / n) / (count - 1)
    spread = np.sqrt(between / size + (size - 1) / size * within)
    pooled, of_means = k_factor(n, p, alpha), k_factor(count, p, alpha)
    weight = np.sqrt(max(between, within) / (max(between, within) + (size - 1) * within))
    factor = (pooled - of_means / np.sqrt(size) + (of_means - pooled) * weight) / (1 - 1 / np.sqrt(size))
    return float(mean - factor * spread)


def uses_order_statistic(n: int, p: float, alpha: float) -> bool:
    """Whether there are values enough for one of them to be the limit: 29 for B, and 299 for A."""
    return n >= units_needed(p, alpha)


def nonparametric(values: Array, p: float, alpha: float) -> float:
    """An order statistic, or with too few values the extended Hanson-Koopmans limit x_j·(x₁/x_j)^z.

    The latter holds for a positive variable whose logarithm has a log-concave distribution function (Vangel
    1994). For the 0.1 quantile j gives the highest limit on normal data, and further out it is n.
    """
    values, n = np.sort(values), len(values)
    if uses_order_statistic(n, p, alpha):
        column = values[:, None]
        rows = Rows.of(column, column, np.ones(column.shape))
        return float(OrderStatistics(rows, p).limits(np.array([alpha])).values.item())
    powers = {j: _power(n, j, p, alpha) for j in (range(2, n + 1) if p >= 0.1 else [n])}
    scores = _normal_order_means(n)
    j = max(powers, key=lambda j: scores[j - 1] - powers[j] * (scores[j - 1] - scores[0]))
    return float(values[j - 1] * (values[0] / values[j - 1]) ** powers[j])


@cache
def _power(n: int, j: int, p: float, alpha: float) -> float:
    """The z at which U_j·(U₁/U_j)^z of n uniform values exceeds p with probability alpha."""
    start = special.betainc(j, n - j + 1, p)
    upper = special.betaincinv(j, n - j + 1, start + (1 - start) * (_NODES + 1) / 2)

    def excess(z: float) -> float:
        # Given U_j, the ratio U₁/U_j is the least of j − 1 uniform values.
        return float((1 - start) / 2 * _WEIGHTS @ (1 - (p / upper) ** (1 / z)) ** (j - 1)) - alpha

    return float(optimize.brentq(excess, 1e-3, 1e4))


def _normal_order_means(n: int) -> Array:
    z, rank = np.linspace(-8, 8, 321), np.arange(n)[:, None]
    return (
        special.softmax(rank * special.log_ndtr(z) + (n - 1 - rank) * special.log_ndtr(-z) - z**2 / 2, axis=1)
        @ z
    )
