"""Putting into words what is doubtful about one data set's posterior."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import special

from sscore.bayes import diagnostics
from sscore.bayes.batch import PosteriorBatch
from sscore.bayes.density import KNEE, blocks, log_prior
from sscore.bayes.draws import resampled
from sscore.common.findings import Finding
from sscore.numerics import quiet

_CONFLICT_LEVEL = 1e-3
_PLATEAU_SHARE = 0.05


@quiet
def about_posterior(posteriors: PosteriorBatch, measures: Mapping[str, float]) -> list[Finding]:
    """Everything that is doubtful, given the diagnostics."""
    return [*_about_priors(posteriors), *_about_range(posteriors), *_about_sampling(posteriors, measures)]


def _about_sampling(posteriors: PosteriorBatch, measures: Mapping[str, float]) -> Iterator[Finding]:
    """Poor diagnostics."""
    if posteriors.expansion is not None:
        text = (
            "Lindley's approximation ignores terms of order 1/failures², and can be far off on small samples."
        )
        if posteriors.doubtful[0]:
            shift = posteriors.expansion.strain[0]
            text += f" Here it moves a parameter by {shift:.2g} standard errors: do not rely on it."
        yield Finding("approximation", f"{text} Compare it with the 'auto' method.")
        return
    if measures.get("rhat", 1) > diagnostics.MAX_RHAT:
        yield Finding(
            "chains-not-mixed",
            f"The chains have not mixed: split R-hat is {measures['rhat']:.3f}, and should be at most "
            f"{diagnostics.MAX_RHAT}. Take more draws, or another method.",
        )
    effective, draws = min(measures["ess"], measures.get("ess_tail", np.inf)), posteriors.weights.shape[1]
    if effective < diagnostics.MIN_EFFECTIVE or (posteriors.doubtful[0] and effective < 0.15 * draws):
        yield Finding(
            "few-effective-draws",
            f"The effective sample size is only {effective:,.0f} of {draws:,} draws, so the estimates "
            "and limits may be unreliable. Take more draws, or another method.",
        )
    if measures.get("pareto_k", 0) > diagnostics.MAX_PARETO_K:
        yield Finding(
            "heavy-weights",
            f"The importance weights have a heavy tail (Pareto k is {measures['pareto_k']:.2f}, above "
            f"{diagnostics.MAX_PARETO_K}), so part of the posterior may have been missed. Use another "
            "method.",
        )
    if not measures.get("grid_error", 0) <= diagnostics.MAX_GRID_ERROR:
        yield Finding(
            "coarse-grid",
            "The grid does not resolve the posterior (relative error about "
            f"{measures['grid_error']:.1g}). Use another method.",
        )
    if "unexplored" in posteriors.diagnostics:
        yield Finding(
            "unexplored-tail",
            "The posterior has a tail that could not be followed to its end, and that may hold much of "
            "its mass. Do not rely on these results; use a more informative prior.",
        )


def _about_range(posteriors: PosteriorBatch) -> Iterator[Finding]:
    """Parameters that only their logarithms can hold."""
    structure = posteriors.batch.structure
    beyond = structure.logarithmic & ((np.abs(posteriors.theta[:, 0]) > 700) @ posteriors.weights[0] > 0.01)
    for name in np.array(structure.names)[beyond]:
        yield Finding(
            "beyond-floating-point",
            f"Draws of {name} are beyond floating point, and show as 0 or inf. R is computed from their "
            "logarithms and is not affected.",
            subject=str(name),
        )


def _about_priors(posteriors: PosteriorBatch) -> Iterator[Finding]:
    """Priors that overrule the data, or that put the posterior on a plateau."""
    if posteriors.expansion is not None:
        return
    structure, weights = posteriors.batch.structure, posteriors.weights[0]
    typical = resampled(weights, 200)
    for block in blocks(posteriors.batch, list(posteriors.priors.values())):
        theta, names = posteriors.theta[block.slots, 0], [structure.names[slot] for slot in block.slots]
        for index, sign in block.plateaus.items():
            share = weights @ (sign * theta[index] > 3 * KNEE)
            if share > _PLATEAU_SHARE:
                yield Finding(
                    "prior-on-plateau",
                    f"{share:.0%} of the posterior lies on the plateau where {names[index]} is at its "
                    f"{'upper' if sign > 0 else 'lower'} limit and the likelihood is level. It is "
                    f"counted, but its weight comes from the prior, {block.priors[index]}, and not from "
                    "the data. A moderate prior, such as the default, avoids this.",
                    subject=names[index],
                )
        # Where the data decide, twice this fall is about χ², in which a threshold counts double.
        losses = block.likelihood.value(block.estimates) - block.likelihood.value(theta[:, typical])
        fall, freedom = np.median(losses), block.count + len(block.edges)
        if 2 * fall > special.chdtri(freedom, _CONFLICT_LEVEL) + freedom:
            pulls = [
                np.subtract(*log_prior(prior, parameter, np.array([np.median(drawn[typical]), estimate[0]])))
                for prior, parameter, drawn, estimate in zip(
                    block.priors, block.structure.parameters, theta, block.estimates, strict=True
                )
            ]
            index = int(np.nan_to_num(pulls).argmax())
            middle, estimate = block.structure.parameters[index].natural(
                np.array([np.median(theta[index, typical]), block.estimates[index, 0]])
            )
            yield Finding(
                "prior-overrules",
                f"The prior overrules the data: {block.priors[index]} holds {names[index]} near "
                f"{middle:.4g}, where the data alone say {estimate:.4g}, and the log-likelihood is "
                f"{fall:.3g} below its maximum. Check the prior and its units.",
                subject=names[index],
            )
