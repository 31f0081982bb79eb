"""Adaptive Metropolis, with every chain of every data set in one batch.

The random walk moves in the main mode's coordinates, and learns its covariance and step size during
warm-up only. After each step a jump to a draw from the proposal is offered, which carries a
chain between modes and along plateaus. Jumps cost little, since they are drawn ahead in bulk, so where
warm-up finds that every chain accepts them freely, the walk steps less often.
"""

import numpy as np

from sscore.bayes.draws import Draws
from sscore.bayes.proposal import Proposal
from sscore.bayes.ridge import cholesky
from sscore.numerics import Array, Progress, quiet

CHAINS = 20
WARM_UP = 150
_TARGET_ACCEPTANCE = 0.3
_JUMPS_AT_ONCE = 20_000
_FREE_JUMPING = 0.4
_JUMPS_A_STEP = 4


class _Chains:
    """A state is rows of: the walk's coordinates, the point z, the walk's log target, the log weight."""

    def __init__(self, proposal: Proposal) -> None:
        self.proposal = proposal
        self.owners = np.repeat(np.arange(proposal.block.size), CHAINS)

    def _state(self, x: Array, z: Array, log_volume: Array, log_proposal: Array, owners: Array) -> Array:
        density = self.proposal.block.evaluate(z, owners)
        return np.vstack([x, z, density + log_volume + np.log(np.cosh(x[0])), density - log_proposal])

    def at(self, x: Array) -> Array:
        """The states at the walk's coordinates ``x``."""
        proposal, mode = self.proposal, self.proposal.first_mode[self.owners]
        position = proposal.origin[mode] + proposal.unit[mode] * np.sinh(x[0])
        placed = proposal.place(self.owners, *proposal.locate(position, mode), x[1:])
        return self._state(x, *placed, self.owners)

    def proposed(self, steps: int, rng: np.random.Generator) -> Array:
        """Independent states for several steps, ``(steps, rows, chains)``."""
        proposal, owners = self.proposal, np.tile(self.owners, steps)
        z, log_proposal = proposal.propose(owners, rng)
        mode = proposal.first_mode[owners]
        scores, log_volume = proposal.scores(z, *proposal.locate(z[proposal.spine], mode))
        x = np.vstack([proposal.stretched(z[proposal.spine], mode), scores])
        states = self._state(x, z, log_volume, log_proposal, owners)
        return states.reshape(-1, steps, len(self.owners)).swapaxes(0, 1)


@quiet
def mcmc(proposal: Proposal, draws: int, rng: np.random.Generator, progress: Progress) -> Draws:
    """Run `CHAINS` chains a data set, from starts that are spread more widely than the posterior."""
    chains, block = _Chains(proposal), proposal.block
    count, size, members, length = block.count, block.size, len(chains.owners), draws // CHAINS
    state, *spares = chains.proposed(4, rng)
    for spare in spares:
        state = np.where(np.isfinite(state[-1]), state, spare)
    covariance = np.repeat(np.eye(count)[:, :, None], size, axis=2)
    log_step, accepted = np.full(size, np.log(2.38 / np.sqrt(count))), np.zeros(size)
    kept, at_once = np.empty((count, members, length)), max(1, _JUMPS_AT_ONCE // members)
    jumped, stride = np.zeros(members), 1

    for step in range(WARM_UP + length):
        if step % at_once == 0:
            jumps = chains.proposed(min(at_once, WARM_UP + length - step), rng)
        if step <= WARM_UP:
            factor = (cholesky(covariance) * np.exp(log_step))[..., chains.owners]
        if step == WARM_UP and jumped.min() > _FREE_JUMPING * WARM_UP:
            stride = _JUMPS_A_STEP
        if (step - WARM_UP) % stride == 0:
            trial = chains.at(
                state[:count] + np.einsum("ijb,jb->ib", factor, rng.standard_normal((count, members)))
            )
            moves = trial[-2] - state[-2] > -rng.standard_exponential(members)
            state, acceptance = np.where(moves, trial, state), moves.reshape(size, CHAINS).mean(axis=1)
        jump = jumps[step % at_once]
        leaves = jump[-1] - state[-1] > -rng.standard_exponential(members)
        state = np.where(leaves, jump, state)

        if step < WARM_UP:
            x = state[:count].reshape(count, size, CHAINS)
            x = np.nan_to_num(np.clip(x - np.median(x, axis=2, keepdims=True), -10, 10))
            covariance += (np.einsum("ibc,jbc->ijb", x, x) / CHAINS - covariance) / (step + 3) ** 0.8
            log_step += (acceptance - _TARGET_ACCEPTANCE) / (step + 1) ** 0.5
            jumped += leaves
        else:
            kept[:, :, step - WARM_UP] = state[count : 2 * count]
            accepted += acceptance
        if progress is not None and step % 25 == 0:
            progress(step, WARM_UP + length)
    theta = block.theta(kept.reshape(count, -1), np.repeat(chains.owners, length))
    return Draws(theta.reshape(count, size, draws), None, {"acceptance": accepted / length})
