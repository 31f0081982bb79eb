"""Simulation-based calibration of the posteriors (Talts, Betancourt, Simpson, Vehtari and Gelman 2018).

Parameters are drawn from the prior and data from them. If the posterior is right, the posterior
probability below the true R is uniform. Run ``python -m benchmarks.sbc [REPLICATIONS]``; it prints a
Markdown table, and fails if any row is not uniform.
"""

import sys
from typing import NamedTuple

import numpy as np
from scipy import stats

import sscore as ss
from sscore.bayes import methods
from sscore.bayes.defaults import resolve
from sscore.engine.batch import Batch, simulate
from sscore.estimands import RELIABILITY
from sscore.numerics.batches import streams


class Case(NamedTuple):
    """A model on example data, which lend it their censoring scheme, and proper priors."""

    model: ss.StressStrengthModel
    prior: dict[str, str]


def cases() -> dict[str, Case]:
    """The five named models and the Weibull."""
    progressive, joint = ss.datasets.load("jute_progressive"), ss.datasets.load("fluid_joint")
    type2 = [ss.Sample.type2(np.arange(1.0, failures + 1), n=10) for failures in (7, 6)]
    both = {"shape": "gamma(3,1.5)", "rate": "gamma(3,3)"}
    return {
        "exponential": Case(ss.ExponentialModel(*type2), {"scale": "inverse_gamma(2,3)"}),
        "two-parameter exponential": Case(
            ss.TwoParameterExponentialModel(progressive),
            {"loc": "normal(2,1)", "scale": "inverse_gamma(3,5)"},
        ),
        "generalized exponential": Case(ss.GeneralizedExponentialModel(joint), both),
        "OGEE": Case(ss.OGEEModel(*type2), both),
        "OGEE, known rate": Case(ss.OGEEModel(*type2, rate=0.5), {"shape": "gamma(2,3)"}),
        "Poisson-exponential": Case(
            ss.PoissonExponentialModel(progressive), {"shape": "gamma(1.5,0.3)", "rate": "gamma(3,3)"}
        ),
        "Weibull": Case(
            ss.StressStrengthModel(progressive), {"shape": "gamma(4,2)", "scale": "lognormal(0,0.7)"}
        ),
    }


def _draw(prior: ss.priors.Prior, size: int, rng: np.random.Generator) -> np.ndarray:
    match prior:
        case ss.priors.Gamma(shape, rate):
            return rng.gamma(shape, 1 / rate, size)
        case ss.priors.InverseGamma(shape, scale):
            return scale / rng.gamma(shape, 1, size)
        case ss.priors.Normal(mu, sigma):
            return rng.normal(mu, sigma, size)
        case ss.priors.LogNormal(mu, sigma):
            return rng.lognormal(mu, sigma, size)
    raise ValueError(f"Cannot draw from {prior}.")


def ranks(
    case: Case, method: str, replications: int, draws: int, seed: int, assumed: dict[str, str] | None = None
) -> tuple[np.ndarray, int]:
    """The posterior probability below the true R, and the number of doubtful posteriors.

    A data set with no fit gives NaN. Leaving it out depends on the data alone, so it keeps the rest uniform.
    ``assumed`` is a prior to analyse with, other than the one that was drawn from.
    """
    rng, structure, design = np.random.default_rng(seed), case.model.structure, case.model.design
    truth = [_draw(prior, replications, rng) for prior in resolve(structure, case.prior).values()]
    theta = structure.working(np.array(truth))
    batch = Batch.of(structure, design, simulate(structure, design, theta, replications, streams(rng, 2)))
    found = methods.sample(batch, assumed or case.prior, method=method, draws=draws, rng=rng)
    return found.probability(RELIABILITY, structure.log_odds(theta)), int(found.doubtful.sum())


def uniformity(values: np.ndarray) -> float:
    """The p-value of a χ² test on twenty bins. The outer two are the 5% tails, on which a bound rests."""
    return float(stats.chisquare(np.histogram(values[~np.isnan(values)], 20, (0, 1))[0]).pvalue)


def main(replications: int = 1000) -> int:
    """Run every sampling method on every case that it applies to."""
    print(
        "| model | method | below 5% | above 95% | p of uniformity | no fit | doubtful |\n" + "|---" * 7 + "|"
    )
    pvalues = []
    for seed, (name, case) in enumerate(cases().items()):
        for method, obstacle in case.model.posterior_methods(case.prior).items():
            if obstacle or method in ("auto", "lindley"):
                continue
            found, doubtful = ranks(case, method, replications, 400, seed)
            kept = found[~np.isnan(found)]
            pvalues.append(uniformity(kept))
            tails = f"{np.mean(kept < 0.05):.1%} | {np.mean(kept > 0.95):.1%}"
            counts = f"{len(found) - len(kept)} | {doubtful}"
            print(f"| {name} | {method} | {tails} | {pvalues[-1]:.2g} | {counts} |", flush=True)
    return int(min(pvalues) < 0.01 / len(pvalues))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
