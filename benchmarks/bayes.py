"""Effective draws of R a second, against a random-walk Metropolis loop in plain R.

The model is the Weibull on jute_progressive, under the default prior. The loop in R is given every
fair advantage: it starts at the mode with a tuned proposal, updates each sample by itself, needs no
warm-up, and integrates R only when a parameter has moved. Its start-up and tuning are not timed.
"""

import numpy as np

import sscore as ss
from benchmarks.harness import report, run_r, seconds
from sscore.bayes import diagnostics, methods
from sscore.engine.batch import Batch, simulate
from sscore.estimands import RELIABILITY
from sscore.numerics.batches import streams

DRAWS = 20_000

LOOP = """
log_posterior <- function(t, s) {
  z <- exp(t[1]) * (s$y - t[2])
  sum(t[1] + z - s$units * exp(z))
}
reliability <- function(a, b) {
  integrate(function(u) pweibull(qweibull(u, exp(a[1]), exp(a[2])), exp(b[1]), exp(b[2])), 0, 1)$value
}
fits <- lapply(samples, function(s) optim(c(0, 6), function(t) -log_posterior(t, s), hessian = TRUE))
steps <- lapply(fits, function(f) 2.38 / sqrt(2) * t(chol(solve(f$hessian))))
state <- lapply(fits, function(f) f$par)
height <- sapply(fits, function(f) -f$value)
set.seed(1)
r <- numeric(draws)
elapsed <- system.time(for (i in seq_len(draws)) {
  moved <- i == 1
  for (j in 1:2) {
    trial <- state[[j]] + drop(steps[[j]] %*% rnorm(2))
    value <- log_posterior(trial, samples[[j]])
    if (log(runif(1)) < value - height[j]) {
      state[[j]] <- trial
      height[j] <- value
      moved <- TRUE
    }
  }
  r[i] <- if (moved) reliability(state[[1]], state[[2]]) else r[i - 1]
})[["elapsed"]]
cat(elapsed, format(r, digits = 10))
"""


def r_sample(sample: ss.Sample) -> str:
    """A progressive sample as an R list."""
    values, units = (", ".join(map(str, one.tolist())) for one in (sample.values, 1 + sample.withdrawals))
    return f"list(y = log(c({values})), units = c({units}))"


def main() -> None:
    model = ss.StressStrengthModel(ss.datasets.load("jute_progressive"))
    setup = f"draws <- {DRAWS}\nsamples <- list({', '.join(map(r_sample, model.samples))})"
    runs = [run_r(setup + LOOP) for _ in range(3)]
    elapsed, chain = np.median([run[0] for run in runs]), np.array(runs[0][1:])
    rival = diagnostics.mixing(chain[None, None])["ess"][0] / elapsed

    for method in ("auto", "mcmc"):
        post = model.posterior(method=method, draws=DRAWS)
        mean = post.estimate()
        assert abs(mean - chain.mean()) < 0.01, "the two samplers disagree"
        rate = post.diagnostics["ess"] / seconds(lambda: model.posterior(method=method, draws=DRAWS), 3)  # noqa: B023
        report(
            f"Effective draws of R a second, method {method!r}, against a Metropolis loop in R",
            rate / rival,
            at_least=20,
            detail=f"{rate:,.0f} against {rival:,.0f}",
        )

    rng, size = np.random.default_rng(1), 500
    data = simulate(
        model.structure,
        model.design,
        model.structure.working(model.fit().params.to_numpy()[:, None]),
        size,
        streams(rng, 2),
    )
    batch = Batch.of(model.structure, model.design, data)
    together = seconds(lambda: methods.sample(batch, draws=500).estimate(RELIABILITY), 1) / size
    alone = seconds(lambda: methods.sample(batch.take(slice(1)), draws=500).estimate(RELIABILITY))
    report(
        "PosteriorBatch of 500 draws in a batch, against one at a time",
        alone / together,
        detail=f"{1000 * together:.2f} ms each",
    )


if __name__ == "__main__":
    main()
