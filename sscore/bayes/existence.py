"""Whether the expectation behind a parameter's Bayes estimate is finite."""

from collections.abc import Callable

import numpy as np

from sscore.bayes import exact, losses
from sscore.bayes.batch import PosteriorBatch
from sscore.bayes.density import Block, blocks
from sscore.bayes.ridge import find_modes
from sscore.bayes.tails import Divergence, Marginal
from sscore.estimands import RELIABILITY
from sscore.families.parameter import Parameter
from sscore.numerics import Array, quiet

#: Behind a valley this deep, where a divergent tail is cut off matters less than the Monte Carlo error.
REMOTE = 7.0

_LogFactor = Callable[[Array], Array]


def log_factors(parameter: Parameter, loss: str, c: float) -> tuple[_LogFactor, _LogFactor]:
    """The logarithms of what is averaged for an estimate and for its risk, given the working value."""

    def log_size(working: Array) -> Array:
        plain = parameter.lower == 0 and parameter.upper == np.inf
        return working if plain else np.log(np.abs(parameter.natural(working)) + 1e-300)

    return {
        "squared": (log_size, lambda working: 2 * log_size(working)),
        "linex": (lambda working: -c * parameter.natural(working), log_size),
        "stein": (lambda working: -log_size(working), lambda working: np.log1p(np.abs(log_size(working)))),
    }[loss]


def forbids_estimate(divergence: Divergence, loss: str) -> bool:
    """Whether no estimate can be given. Otherwise the tail is remote, and is left out."""
    return divergence.valley < REMOTE or loss == "linex"


class Expectations:
    """The parameters' Bayes estimates for a batch, under the rules that hold for a single data set."""

    def __init__(self, posteriors: PosteriorBatch) -> None:
        self.posteriors = posteriors
        self._blocks = blocks(posteriors.batch, list(posteriors.priors.values()))
        self._marginals: dict[int, dict[int, Marginal]] = {}

    def _block(self, slot: int) -> Block:
        return next(block for block in self._blocks if slot in block.slots)

    def marginals(self, slot: int) -> dict[int, Marginal]:
        """A parameter's marginal in each data set that has a mode."""
        if slot not in self._marginals:
            block = self._block(slot)
            modes = find_modes(block)
            for index, one in enumerate(block.slots):
                self._marginals[one] = Marginal.of_each(block, modes, index)
        return self._marginals[slot]

    @quiet
    def estimates(self, loss: str, c: float) -> tuple[Array, Array]:
        """The estimates ``(p, B)``, and where they are NaN because the expectation is infinite."""
        posteriors = self.posteriors
        values = posteriors.parameter_estimates(loss, c)
        infinite = np.zeros(values.shape, dtype=bool)
        if posteriors.expansion is not None:
            return values, infinite
        for slot, parameter in enumerate(posteriors.batch.structure.parameters):
            if loss == "stein" and parameter.lower < 0:
                infinite[slot] = True
            elif posteriors.method in ("exact", "gibbs"):
                block = self._block(slot)
                infinite[slot] = ~exact.Conjugate.of(block).has_estimate(block.slots.index(slot), loss, c)
            else:
                self._check_tails(slot, loss, c, values[slot], infinite[slot])
        return np.where(infinite, np.nan, values), infinite

    @quiet
    def plug_in(self) -> tuple[Array, Array]:
        """The log odds of R at the posterior means ``(B,)``, and where one of those is infinite."""
        batch, (means, infinite) = self.posteriors.batch, self.estimates("squared", 1.0)
        return RELIABILITY.estimate(batch, batch.structure.working(means)), infinite.sum(axis=0) > 0

    def _check_tails(self, slot: int, loss: str, c: float, values: Array, infinite: Array) -> None:
        """Mark the estimates that do not exist, and leave remote tails out of the others, in place."""
        parameter = self.posteriors.batch.structure.parameters[slot]
        factor = log_factors(parameter, loss, c)[0]
        working, weights, _ = self.posteriors.marginal(slot)
        for member, marginal in self.marginals(slot).items():
            if divergence := marginal.divergence(factor):
                infinite[member] = forbids_estimate(divergence, loss)
                kept = divergence.trimmed(working[member], weights[member])
                values[member] = losses.estimate(parameter.natural(working[member]), kept, loss, c)
