"""The Bayesian methods by name, and running one on a batch of data sets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from sscore.bayes import diagnostics, exact, gibbs, lindley
from sscore.bayes.batch import PosteriorBatch
from sscore.bayes.defaults import PriorSpec, resolve
from sscore.bayes.density import Block, blocks
from sscore.bayes.draws import Draws
from sscore.bayes.importance import importance
from sscore.bayes.mcmc import CHAINS, mcmc
from sscore.bayes.priors import Prior
from sscore.bayes.proposal import Proposal
from sscore.bayes.propriety import check_proper
from sscore.bayes.quadrature import MAX_BLOCK, quadrature
from sscore.bayes.ridge import find_modes
from sscore.common.errors import DataError, require_applicable
from sscore.common.limits import check_draws
from sscore.engine.batch import Batch
from sscore.engine.fit import Status
from sscore.engine.structure import Structure
from sscore.intervals.base import UNBOUNDED
from sscore.numerics import DEFAULT_SEED, Array, Progress, Seed, quiet
from sscore.numerics.batches import generator, share, streams

MIN_DRAWS = 200


def _too_large(structure: Structure, priors: Sequence[Prior]) -> str | None:
    largest = max(map(len, structure.blocks))
    reason = f"it integrates over at most {MAX_BLOCK} parameters at a time, and {largest} are tied together"
    return reason if largest > MAX_BLOCK else None


class Method(NamedTuple):
    """``draw`` samples one block, given its `exact.Conjugate` if ``conjugate`` and else its `Proposal`."""

    title: str
    draw: Callable[[Any, int, np.random.Generator, Progress], Draws] | None = None
    obstacle: Callable[[Structure, Sequence[Prior]], str | None] = lambda *_: None
    conjugate: bool = False
    chains: int = 1


METHODS = {
    "auto": Method(
        "exact if conjugate; else importance sampling, then quadrature or MCMC if that does poorly"
    ),
    "exact": Method("conjugate posterior", exact.exact, exact.obstacle, conjugate=True),
    "quadrature": Method("numerical integration", quadrature, _too_large),
    "importance": Method("importance sampling", importance),
    "mcmc": Method("adaptive Metropolis", mcmc, chains=CHAINS),
    "gibbs": Method("Metropolis-within-Gibbs", gibbs.gibbs, gibbs.obstacle, conjugate=True, chains=CHAINS),
    "lindley": Method("Lindley's approximation", None, lindley.obstacle),
}
TITLES = {name: method.title for name, method in METHODS.items()}


def obstacles(
    structure: Structure, prior: PriorSpec = None, batch: Batch | None = None
) -> dict[str, str | None]:
    """For each method, why it does not apply, or None. With ``batch``, its data are considered too."""
    if not structure.count:
        return dict.fromkeys(METHODS, "every parameter is fixed, so there is no posterior")
    if structure.shifts:
        return dict.fromkeys(METHODS, f"{UNBOUNDED}, so the prior would decide the answer. Fix loc")
    priors = list(resolve(structure, prior).values())
    reasons = {name: method.obstacle(structure, priors) for name, method in METHODS.items()}
    if batch is not None and not exact.is_plain(batch):
        reasons |= {name: reasons[name] or exact.OTHER_RECORDS for name in ("exact", "gibbs")}
    if batch is not None and structure.thresholds and not reasons["exact"]:
        early = any(exact.censored_early(block)[batch.fit.usable].any() for block in blocks(batch, priors))
        if early:
            reasons["exact"] = reasons["gibbs"] = exact.CENSORED_EARLY
    if batch is not None and batch.size == 1 and batch.fit.status[0] in (Status.BOUNDARY, Status.DEGENERATE):
        reasons["lindley"] = "it expands about the maximum of the likelihood, which is on a boundary here"
    return reasons


def check_method(method: str, batch: Batch, prior: PriorSpec) -> list[str]:
    """Refuse a method that does not apply. Return the methods to try, in turn."""
    if not isinstance(method, str) or method not in METHODS:
        raise DataError(f"There is no Bayesian method {method!r}. The methods are: {', '.join(METHODS)}.")
    reasons = obstacles(batch.structure, prior, batch)
    require_applicable(f"The Bayesian method {method!r}", method, reasons)
    if method != "auto":
        return [method]
    if not reasons["exact"]:
        return ["exact"]
    return [name for name in ("importance", "quadrature", "mcmc") if not reasons[name]]


def sample(
    batch: Batch,
    prior: PriorSpec = None,
    *,
    method: str = "auto",
    draws: int = 1000,
    rng: Seed = DEFAULT_SEED,
) -> PosteriorBatch:
    """Compute the posterior of every data set. Nothing is raised for one that has none: it gets NaN.

    Raises
    ------
    DataError
        If the posterior is improper even for the data set with the most failures.
    """
    priors, order = check_batch(batch, prior, method)
    return run(batch, priors, order, draws, generator(rng), None)


def check_batch(batch: Batch, prior: PriorSpec, method: str) -> tuple[dict[str, Prior], list[str]]:
    """Refuse what `sample` would. Return each parameter's prior, and the methods to try."""
    priors, order = resolve(batch.structure, prior), check_method(method, batch, prior)
    if batch.fit.usable.any():
        fewest = np.where(batch.fit.usable, batch.fewest_failures, -1)
        check_proper(batch.take(fewest.argmax(axis=0, keepdims=True)), list(priors.values()))
    return priors, order


def run(
    batch: Batch,
    priors: dict[str, Prior],
    order: list[str],
    draws: int,
    rng: np.random.Generator,
    progress: Progress,
) -> PosteriorBatch:
    """Use the first method of ``order``, and each further one for the data sets that are still doubtful."""
    draws = -(-check_draws(draws, MIN_DRAWS) // CHAINS) * CHAINS
    posteriors = _run_one(batch, priors, order[0], draws, rng, progress)
    for name in order[1:]:
        members = np.flatnonzero(posteriors.doubtful)
        if not len(members):
            break
        again = _run_one(batch.take(members), priors, name, draws, rng, progress)
        if batch.size == 1:
            posteriors = again
        else:
            posteriors.theta[:, members], posteriors.weights[members] = again.theta, again.weights
            posteriors.doubtful[members] = again.doubtful
            posteriors.diagnostics["ess"][members] = again.diagnostics["ess"]
    if progress is not None:
        progress(1, 1)
    return posteriors


@quiet
def _run_one(
    batch: Batch,
    priors: dict[str, Prior],
    name: str,
    draws: int,
    rng: np.random.Generator,
    progress: Progress,
) -> PosteriorBatch:
    method, size, count = METHODS[name], batch.size, batch.structure.count
    if method.draw is None:
        no_draws = np.empty((count, size, 0)), np.empty((size, 0))
        return completed(PosteriorBatch(batch, priors, name, *no_draws, np.zeros(0)))

    parts = blocks(batch, list(priors.values()))
    theta, log_weights = np.full((count, size, draws), np.nan), np.zeros((size, draws))
    measures: dict[str, Array] = {}
    rules, unexplored = [], np.zeros(size, dtype=bool)
    for number, (block, stream) in enumerate(zip(parts, streams(rng, len(parts)), strict=True)):
        members, prepared = _prepare(block, batch.fit.usable, method.conjugate)
        if not len(members):
            continue
        drawn = method.draw(prepared, draws, stream, _stage(progress, number, len(parts)))
        theta[np.array(block.slots)[:, None], members] = drawn.theta
        if drawn.log_weights is not None:
            log_weights[members] += np.nan_to_num(drawn.log_weights, nan=-np.inf, neginf=-np.inf)
        for key, value in drawn.diagnostics.items():
            combine = np.fmin if key == "acceptance" else np.fmax
            total = measures.setdefault(key, np.full(size, np.nan))
            total[members] = combine(total[members], value)
        if isinstance(prepared, Proposal):
            unexplored[members] |= prepared.unexplored
        if drawn.rule is not None:
            rules.append(drawn.rule.padded(members, size))

    weights = special.softmax(log_weights, axis=1)
    failed = np.isnan(theta).all(axis=2).any(axis=0) | np.isnan(weights[:, 0])
    # A draw without weight may be anything, even NaN, so the heaviest takes its place.
    heaviest = theta[:, np.arange(size), np.nan_to_num(weights).argmax(axis=1), None]
    np.copyto(theta, heaviest, where=weights == 0)
    theta[:, failed], weights[failed] = np.nan, np.nan
    measures |= _measures(name, batch.structure, theta, weights)
    if unexplored.any():
        measures["unexplored"] = unexplored
    doubtful = (_is_poor(measures, draws) | unexplored) & ~failed
    return completed(PosteriorBatch(batch, priors, name, theta, weights, doubtful, measures, tuple(rules)))


@quiet
def completed(drawn: PosteriorBatch) -> PosteriorBatch:
    """Add to the draws what follows from the method, and in closed form from the data and the priors."""
    batch, priors, method = drawn.batch, list(drawn.priors.values()), METHODS[drawn.method]
    if method.draw is None:
        expansion = lindley.Expansion.of(batch, priors)
        return replace(drawn, expansion=expansion, doubtful=expansion.strain > 1)
    if drawn.method == "exact" and batch.structure.has_known_hazard_shape:
        conjugates = map(exact.Conjugate.of, blocks(batch, priors))
        return replace(drawn, law=exact.log_ratio(batch.structure, *conjugates))
    return replace(drawn, chains=method.chains)


def _prepare(block: Block, usable: Array, conjugate: bool) -> tuple[Array, exact.Conjugate | Proposal | None]:
    """The data sets that have a posterior, and what the method needs in order to sample them."""
    members = np.flatnonzero(usable & (exact.Conjugate.of(block).shape > 0 if conjugate else True))
    if not len(members):
        return members, None
    if conjugate:
        return members, exact.Conjugate.of(block.take(members))
    modes = find_modes(block.take(members))
    have, owners = np.unique(modes.owners, return_inverse=True)
    members = members[have]
    return members, Proposal(block.take(members), modes._replace(owners=owners)) if len(members) else None


def _stage(progress: Progress, number: int, stages: int) -> Progress:
    """One block's share of the work. It never reports the end, since another method may follow."""
    return share(progress and (lambda done, total: progress(done, total + 1)), number, stages)


def _measures(name: str, structure: Structure, theta: Array, weights: Array) -> dict[str, Array]:
    """The diagnostics of the joint draws: for chains, those of the worst parameter."""
    if METHODS[name].chains > 1:
        natural = structure.natural(theta)
        traces = natural if not np.isinf(natural).any() and natural.all() else theta
        each = [diagnostics.mixing(one.reshape(len(weights), CHAINS, -1)) for one in traces]
        return {
            key: (np.max if key == "rhat" else np.min)([one[key] for one in each], axis=0) for key in each[0]
        }
    measures = {"ess": diagnostics.weighted_size(weights)}
    return measures | {"pareto_k": diagnostics.pareto_k(weights)} if name == "importance" else measures


def _is_poor(measures: dict[str, Array], draws: int) -> Array:
    """Whether the method did badly, as opposed to having been asked for few draws."""
    poor = ~(measures["ess"] >= (0.03 if "rhat" in measures else 0.15) * draws)
    if "rhat" in measures:
        # Even in perfect mixing, R-hat exceeds 1 by about the number of chains over the effective size.
        poor |= ~(measures["rhat"] <= np.maximum(diagnostics.MAX_RHAT, 1 + 3 * CHAINS / measures["ess"]))
    if "pareto_k" in measures:
        poor |= measures["pareto_k"] > diagnostics.MAX_PARETO_K
    if "grid_error" in measures:
        poor |= ~(measures["grid_error"] <= diagnostics.MAX_GRID_ERROR)
    return poor
