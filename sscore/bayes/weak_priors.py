"""Wide proper priors, to stand in for defaults that would leave a posterior improper."""

import numpy as np

from sscore.bayes.priors import LogNormal, Normal, Prior
from sscore.bayes.propriety import check_proper, divergences
from sscore.common.findings import Finding
from sscore.engine.batch import Batch
from sscore.engine.fit import Status
from sscore.engine.starts import starting_points
from sscore.numerics import quiet


def repair_defaults(batch: Batch, priors: dict[str, Prior], defaults: list[str]) -> list[Finding]:
    """Replace, in place, each default that leaves the posterior improper; refuse any other that does.

    A default can do so with one or two failures, or in a family of the user's own.
    """
    names, warnings = batch.structure.names, list[Finding]()
    while slots := [slot for slot, _ in divergences(batch, list(priors.values()))]:
        if any(names[slot] not in defaults for slot in slots) or not (weak := _weak_prior(batch, slots[0])):
            return warnings + check_proper(batch, list(priors.values()))
        name = names[slots[0]]
        text = (
            f"The usual default prior on {name}, {priors[name]}, would leave this posterior improper. A "
            f"wide {weak.name} prior centred on the data is used instead, and the results may depend on "
            "it: give a prior of your own."
        )
        warnings.append(Finding("default-prior-replaced", text, subject=name))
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
