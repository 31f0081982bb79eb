"""Importance sampling from a heavy-tailed proposal that is centred on the mode and bends with the ridge."""

import numpy as np

from sscore.bayes.draws import Draws
from sscore.bayes.proposal import Proposal
from sscore.numerics import Progress, quiet
from sscore.numerics.batches import chunks


@quiet
def importance(proposal: Proposal, draws: int, rng: np.random.Generator, progress: Progress) -> Draws:
    """Draw from the proposal, and weight by posterior over proposal."""
    block = proposal.block
    total = block.size * draws
    theta, log_weights = np.empty((block.count, total)), np.empty(total)
    for part in chunks(total, block.likelihood.width // 50, progress):
        owners = np.arange(part.start, part.stop) // draws
        z, log_proposal = proposal.propose(owners, rng)
        theta[:, part], log_weights[part] = block.theta(z, owners), block.evaluate(z, owners) - log_proposal
    return Draws(theta.reshape(block.count, -1, draws), log_weights.reshape(-1, draws), {})
