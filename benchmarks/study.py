"""Simulation studies: a second worker, memory, and the cost of a cell against its floor and against R.

Run ``python -m benchmarks.study``, or name some of: workers memory gpq bootstrap plan.
"""

import sys
import time
import tracemalloc
from statistics import median

from benchmarks.harness import report, run_r, seconds

# isort: split
import numpy as np

import sscore as ss

WEIBULL = {
    "family": "weibull",
    "truth": {"strength.shape": 2, "strength.scale": 3, "stress.shape": 1.5, "stress.scale": 1.5},
    "schemes": ["type2:30:20"],
    "intervals": ["boot-percentile"],
    "parameters": False,
    "draws": 1000,
}
GPQ = {
    "family": "exponential2",
    "truth": {"strength.loc": 1, "stress.loc": 2, "scale": 2},
    "schemes": ["type2:30:10"],
    "intervals": ["gpq"],
    "parameters": False,
    "draws": 10_000,
}
# What a careful R user writes: order statistics by sorting, survreg for each sample, integrate for R.
SURVREG_LOOP = """
library(survival)
set.seed(1)
draw <- function(p) { x <- sort(rweibull(30, p[1], p[2])); Surv(pmin(x, x[20]), seq_len(30) <= 20) }
fit <- function(y) { f <- survreg(y ~ 1, dist = "weibull"); c(1 / f$scale, exp(coef(f)[[1]])) }
overlap <- function(a, b) integrate(function(u) pweibull(qweibull(u, a[1], a[2]), b[1], b[2]), 0, 1)$value
covers <- function(draws) {
  a <- fit(draw(c(2, 3))); b <- fit(draw(c(1.5, 1.5)))
  limits <- quantile(replicate(draws, overlap(fit(draw(a)), fit(draw(b)))), c(0.025, 0.975))
  limits[1] <= truth && truth <= limits[2]
}
truth <- overlap(c(2, 3), c(1.5, 1.5))
invisible(covers(50))
cat(system.time(covers(1000))[["elapsed"]])
"""


def workers() -> None:
    """Once the workers have started, which takes the same few seconds in a study of any length."""
    study = ss.Study(**WEIBULL, replications=2840)

    def timed(**options: int) -> float:
        start = time.perf_counter()
        study.run(**options)
        return time.perf_counter() - start

    timed(replications=2, jobs=1)
    warm_up, one, two = timed(replications=284, jobs=2), timed(jobs=1), timed(jobs=2)
    detail = f"{one:.1f} s and {two:.1f} s, after {warm_up:.1f} s to start and warm up the workers"
    report("Study: two workers against one", one / two, at_least=1.7, detail=detail)


def memory() -> None:
    study, peaks = ss.Study(**WEIBULL | {"draws": 200}), []
    study.run(replications=2, jobs=1)
    for replications in (400, 4000):
        tracemalloc.start()
        study.run(replications=replications, jobs=1)
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    detail = f"{peaks[0]:.1f} MB and {peaks[1]:.1f} MB allocated"
    report(
        "Study: peak memory at ten times the replications", peaks[1] / peaks[0], at_most=1.2, detail=detail
    )


def gpq() -> None:
    replications = 500
    study = ss.Study(**GPQ, replications=replications)

    def floor() -> None:
        # The generator that the engine uses, which is NumPy's fastest.
        rng = np.random.Generator(np.random.SFC64(1))
        for _ in range(replications // 5):
            for _ in ("strength", "stress"):
                values = rng.standard_gamma(9.0, (5, GPQ["draws"]))
                rng.standard_exponential(values.shape)
            np.quantile(values, [0.025, 0.975], axis=1)

    pairs = [(seconds(lambda: study.run(jobs=1), 1), seconds(floor, 1)) for _ in range(3)]
    ours, least = map(median, zip(*pairs, strict=True))
    detail = f"{ours:.2f} s and {least:.2f} s for {replications} × {GPQ['draws']:,} draws"
    report(
        "Study: a GPQ cell against its random numbers and quantiles", ours / least, at_most=2, detail=detail
    )


def bootstrap() -> None:
    replications = 280
    study = ss.Study(**WEIBULL, replications=replications)
    ours, theirs = seconds(lambda: study.run(jobs=1), 3) / replications, run_r(SURVREG_LOOP)[0]
    detail = f"{1000 * ours:.1f} ms and {theirs:.2f} s for a data set and its 1,000 resamples, one core each"
    report("Study: a Weibull bootstrap-coverage cell against R", theirs / ours, at_least=200, detail=detail)


def plan() -> None:
    """A named method computes every limit and bisects for the size, as the default did in release 0.1."""
    laws = [ss.distribution("weibull", shape=4, scale=scale) for scale in (300, 120)]
    ours = seconds(lambda: ss.plan(*laws, target=0.95), 3)
    plain = seconds(lambda: ss.plan(*laws, target=0.95, method="rstar"), 1)
    detail = f"{ours:.2f} s and {plain:.1f} s for two Weibull samples"
    report("Plan: the default against computing every limit", ours / plain, at_most=0.2, detail=detail)


if __name__ == "__main__":
    for name in sys.argv[1:] or ("workers", "memory", "gpq", "bootstrap", "plan"):
        {"workers": workers, "memory": memory, "gpq": gpq, "bootstrap": bootstrap, "plan": plan}[name]()
