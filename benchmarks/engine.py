"""Refits, single fits and intervals against R and SciPy: python -m benchmarks.engine."""

import subprocess
import sys
from functools import partial

import numpy as np
from scipy import stats

import sscore as ss
from benchmarks.harness import report, run_r, seconds
from sscore.censoring import Separate, Type2
from sscore.engine.batch import Batch, simulate
from sscore.engine.structure import Structure
from sscore.numerics.batches import streams

REFITS = 20_000
R_SAMPLES = """
suppressMessages(library(survival)); set.seed(1)
status <- rep(1:0, c(20, 10))
censor <- function(x) { x <- sort(x); pmin(x, x[20]) }
weibull <- function(x) { f <- survreg(Surv(x, status) ~ 1); c(1 / f$scale, exp(f$coefficients[[1]])) }
each <- function(count, work) {
  work(1); cat(system.time(for (i in 1:count) work(i))[["elapsed"]] / count, "")
}
"""
R_REFITS = """
data <- replicate(1000, censor(rweibull(30, 2, 3)))
each(1000, function(i) weibull(data[, i]))
data <- replicate(1000, censor(-log(1 - runif(30)^(1 / 2)) / 3))
minus <- function(p, x) {
  a <- exp(p[1]); r <- exp(p[2]); f <- x[1:20]
  -sum(log(a * r) - r * f + (a - 1) * log1p(-exp(-r * f))) - 10 * log1p(-(1 - exp(-r * x[20]))^a)
}
each(1000, function(i) optim(c(0, -log(mean(data[, i]))), minus, x = data[, i]))
each(500, function(i) {
  a <- weibull(censor(rweibull(30, 3, 4))); b <- weibull(censor(rweibull(30, 2, 2)))
  integrate(function(x) dweibull(x, a[1], a[2]) * pweibull(x, b[1], b[2]), 0, Inf)
})
"""
PEAK_MEMORY = """
import resource
from benchmarks.engine import two_samples
fit = two_samples()
fit.reliability_interval("boot-percentile", draws=100)
fit.reliability_interval("boot-percentile", draws={draws})
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def type2(law: object, m: int = 20, n: int = 30, seed: int = 1) -> ss.Sample:
    return ss.Sample.type2(np.sort(law.rvs(n, rng=seed))[:m], n)


def two_samples() -> ss.StressStrengthResults:
    laws = ss.distribution("weibull", shape=3, scale=4), ss.distribution("weibull", shape=2, scale=2)
    return ss.StressStrengthModel(*(type2(law, seed=seed) for seed, law in enumerate(laws))).fit()


def refit_seconds(family: str) -> float:
    structure, design = Structure.of([family]), Separate((Type2(30, 20),))
    data = simulate(structure, design, np.log([[2.0], [3.0]]), REFITS, streams(np.random.default_rng(1), 1))
    return seconds(lambda: Batch.of(structure, design, data)) / REFITS


def scipy_seconds(samples: list[ss.Sample], law: stats.rv_continuous, **fixed: float) -> float:
    data = [stats.CensoredData(one.values, right=np.repeat(one.values, one.withdrawals)) for one in samples]
    return seconds(lambda: [law.fit(one, floc=0, **fixed) for one in data], 3) / len(data)


def whole_fit_seconds(samples: list[ss.Sample], family: str) -> float:
    return seconds(lambda: [ss.LifetimeModel(one, family=family).fit() for one in samples]) / len(samples)


def faster(what: str, ours: float, theirs: float, target: float | None) -> None:
    report(
        what, theirs / ours, at_least=target, detail=f"{ours * 1e6:,.1f} µs against {theirs * 1e6:,.0f} µs"
    )


def fit_values(values: np.ndarray, family: str) -> None:
    ss.LifetimeModel(values, family=family).fit()


def main() -> None:
    laws = {
        "weibull": ss.distribution("weibull", shape=2, scale=3),
        "generalized_exponential": ss.distribution("generalized_exponential", shape=2, rate=3),
    }
    weibulls, generalized = ([type2(law, seed=seed) for seed in range(20)] for law in laws.values())
    survreg, optim, r_draw = run_r(R_SAMPLES + R_REFITS)
    scipy_weibull = scipy_seconds(weibulls, stats.weibull_min)
    scipy_generalized = scipy_seconds(generalized, stats.exponweib, fc=1)

    faster("Weibull refit, times R's `survreg`", refit_seconds("weibull"), survreg, 200)
    ours = refit_seconds("generalized_exponential")
    faster("Generalized exponential refit, times R's `optim`", ours, optim, 10)
    faster("Generalized exponential refit, times SciPy's `fit`", ours, scipy_generalized, 1000)
    faster("One whole Weibull fit, times SciPy's", whole_fit_seconds(weibulls, "weibull"), scipy_weibull, 10)
    ours = whole_fit_seconds(generalized, "generalized_exponential")
    faster("One whole generalized exponential fit, times SciPy's", ours, scipy_generalized, 10)
    for family, law in laws.items():
        times = [seconds(partial(fit_values, law.rvs(10**power, rng=1), family)) for power in (3, 4, 5, 6)]
        detail = ", ".join(f"{one * 1e3:.1f}" for one in times) + " ms for 1,000 to 1,000,000 rows"
        report(
            f"Cost of ten times the rows, {family}",
            max(np.divide(times[1:], times[:-1])),
            at_most=12,
            detail=detail,
        )

    ours = seconds(lambda: two_samples().reliability_interval("boot-percentile", draws=10_000)) / 10_000
    faster("A draw of a percentile interval, times R with `survreg`", ours, r_draw, 200)
    ours = seconds(lambda: two_samples().reliability_interval())
    report(
        "Fit and `auto` interval, in SciPy censored fits",
        ours / scipy_weibull,
        at_most=5,
        detail=f"{ours * 1e3:.0f} ms",
    )
    small, large = (
        int(subprocess.check_output([sys.executable, "-c", PEAK_MEMORY.format(draws=draws)]))
        for draws in (10**5, 10**6)
    )
    report("Peak memory of the process, a million draws over 100,000", large / small, at_most=2)


if __name__ == "__main__":
    main()
