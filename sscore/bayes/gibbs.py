"""Metropolis-within-Gibbs for the two-parameter exponential, as in Rostamian (2024).

The threshold is drawn from its conditional law by inverse transformation. The scale takes a Metropolis
step in its logarithm, of a length that suits the number of failures, so that it mixes in any units.
"""

from collections.abc import Sequence

import numpy as np

from sscore.bayes import exact
from sscore.bayes.draws import Draws
from sscore.bayes.mcmc import CHAINS, WARM_UP
from sscore.bayes.priors import Prior
from sscore.engine.structure import Structure
from sscore.numerics import Progress, quiet


def obstacle(structure: Structure, priors: Sequence[Prior]) -> str | None:
    """Why the sampler does not apply, or None if it does."""
    if any(structure.threshold(sample) is None for sample in structure.estimated):
        return "it is for the two-parameter exponential only"
    return exact.obstacle(structure, priors)


@quiet
def gibbs(posterior: exact.Conjugate, draws: int, rng: np.random.Generator, progress: Progress) -> Draws:
    """Run `CHAINS` chains a data set."""
    block, length = posterior.block, draws // CHAINS
    members = (block.size, CHAINS)
    # Given μ, G = (b + T)/σ has the log density shape·log G − G·(1 + n·(x₁ − μ)/(b + T)).
    shape = posterior.shape[:, None] + 1
    log_gamma = np.log(shape) + 2 * rng.standard_normal(members) / np.sqrt(shape)
    theta, accepted = np.empty((2, *members, length)), np.zeros(members)
    for step in range(WARM_UP + length):
        exponential = -np.log1p(-rng.random(members))
        loc = posterior.threshold(posterior.working(log_gamma), exponential)
        move = 2.4 * rng.standard_normal(members) / np.sqrt(shape)
        gain = shape * move - (np.exp(log_gamma) + exponential) * np.expm1(move)
        moves = gain > -rng.standard_exponential(members)
        log_gamma = log_gamma + moves * move
        if step >= WARM_UP:
            theta[..., step - WARM_UP] = loc, posterior.working(log_gamma)
            accepted += moves
        if progress is not None and step % 100 == 0:
            progress(step, WARM_UP + length)
    return Draws(theta.reshape(2, block.size, draws), None, {"acceptance": accepted.mean(axis=1) / length})
