"""From one fitted data set and a user's options to a `Posterior`."""

import numpy as np

from sscore.bayes import methods
from sscore.bayes.defaults import PriorSpec, chosen, resolve
from sscore.bayes.posterior import Posterior
from sscore.bayes.priors import LogNormal, Normal, Prior
from sscore.bayes.propriety import check_proper, divergences
from sscore.common.errors import FitError
from sscore.common.limits import check_draws
from sscore.engine.batch import Batch
from sscore.engine.fit import Status
from sscore.engine.starts import starting_points
from sscore.numerics import Progress, Seed, quiet
from sscore.numerics.batches import generator
from sscore.text.summary import Section


def posterior(
    batch: Batch, samples: Section, prior: PriorSpec, method: str, draws: int, rng: Seed, progress: Progress
) -> Posterior:
    """Compute the posterior of a batch of one. ``samples`` describes the data, for the summary."""
    priors, stream = resolve(batch.structure, prior), generator(rng)
    methods.check_method(method, batch, prior)
    check_draws(draws, methods.MIN_DRAWS)
    defaults = [name for name in priors if name not in chosen(batch.structure, prior)]
    warnings = _repair_defaults(batch, priors, defaults)
    found = methods.run(batch, priors, methods.check_method(method, batch, priors), draws, stream, progress)
    if np.isnan(found.weights).any():
        raise FitError(
            "No mode of the posterior was found. The priors may be far from the data (check their units), "
            "or too vague for so few failures."
        )
    return Posterior(found, defaults, samples, warnings)


def _repair_defaults(batch: Batch, priors: dict[str, Prior], defaults: list[str]) -> list[str]:
    """Replace, in place, each default that leaves the posterior improper; refuse any other that does.

    A default can do so with one or two failures, or in a family of the user's own.
    """
    names, warnings = batch.structure.names, list[str]()
    while found := [slot for slot, _ in divergences(batch, list(priors.values()))]:
        if any(names[slot] not in defaults for slot in found) or not (weak := _weak_prior(batch, found[0])):
            return warnings + check_proper(batch, list(priors.values()))
        name = names[found[0]]
        warnings.append(
            f"The usual default prior on {name}, {priors[name]}, would leave this posterior improper. A wide "
            f"{weak.name} prior centred on the data is used instead, and the results may depend on it: "
            "give a prior of your own."
        )
        priors[name] = weak
    return warnings


@quiet
def _weak_prior(batch: Batch, slot: int) -> Prior | None:
    """A proper prior that follows the data's units, several times wider than the likelihood."""
    parameter, converged = batch.structure.parameters[slot], batch.fit.status[0] == Status.CONVERGED
    theta = batch.fit.theta if converged else starting_points(batch.likelihood, {})[0]
    error = np.nan_to_num(batch.working_errors(theta)[slot, 0]) if converged else 0.0
    value = parameter.natural(theta[slot, 0])
    if parameter.lower >= 0:
        return LogNormal(
            theta[slot, 0] if parameter.lower == 0 else np.log(value),
            np.clip(3 * error, 2, max(3, abs(theta[slot, 0]))),
        )
    spread = 10 * (error if error and not parameter.logarithmic else abs(value))
    return Normal(value, spread) if 0 < spread < np.inf else None
