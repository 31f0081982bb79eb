"""Interval-censored fits against R's survreg, and their growth: python -m benchmarks.records."""

import numpy as np

import sscore as ss
from benchmarks.harness import report, run_r, seconds
from sscore.censoring import LoadSteps, Separate
from sscore.engine.batch import Batch, simulate
from sscore.engine.structure import Structure
from sscore.numerics.batches import keep_heap, streams
from sscore.numerics.rows import Rows

REFITS, UNITS, STEPS = 20_000, 30, np.arange(1.0, 6.1, 1.0)
R_REFITS = """
suppressMessages(library(survival)); set.seed(1)
each <- function(ends) {
  data <- replicate(500, ends(rweibull(30, 2, 3)), simplify = FALSE)
  refit <- function(d) survreg(Surv(d$lower, d$upper, type = "interval2") ~ 1)
  refit(data[[1]]); cat(system.time(for (d in data) refit(d))[["elapsed"]] / 500, "")
}
each(function(x) list(lower = ifelse(x < 1, NA, pmin(floor(x), 6)), upper = ifelse(x > 6, NA, ceiling(x))))
each(function(x) list(lower = x * runif(30, 0.7, 1), upper = x / runif(30, 0.7, 1)))
"""


def main() -> None:
    keep_heap()  # As a bootstrap does.
    rng, structure, design = (
        np.random.default_rng(1),
        Structure.of(["weibull"]),
        Separate((LoadSteps(UNITS, STEPS),)),
    )
    values = 3 * rng.weibull(2, (UNITS, REFITS))
    ends = values * rng.uniform(0.7, 1, values.shape), values / rng.uniform(0.7, 1, values.shape)
    cases = {
        "in 6 load steps": simulate(structure, design, np.log([[2.0], [3.0]]), REFITS, streams(rng, 1)),
        "each in an interval of its own": [Rows.of(*ends, np.ones((UNITS, 1)))],
    }
    for (name, data), rival in zip(cases.items(), run_r(R_REFITS), strict=True):
        own = seconds(lambda data=data: Batch.of(structure, design, data), 3) / REFITS
        detail = f"{own * 1e6:.1f} µs against {rival * 1e6:,.0f} µs"
        report(
            f"Weibull refit of 30 units {name}, times R's `survreg`", rival / own, at_least=300, detail=detail
        )

    times = []
    for rows in (10**4, 10**5, 10**6):
        values = 3 * rng.weibull(2, rows)
        ends = values * rng.uniform(0.7, 1, rows), values / rng.uniform(0.7, 1, rows)
        times.append(seconds(lambda ends=ends: ss.LifetimeModel(ss.Sample.interval_censored(*ends)).fit(), 3))
    detail = f"{', '.join(f'{one * 1e3:,.0f}' for one in times)} ms for 10,000 to 1,000,000"
    report("Cost of ten times the distinct intervals", times[2] / times[1], at_most=12, detail=detail)


if __name__ == "__main__":
    main()
