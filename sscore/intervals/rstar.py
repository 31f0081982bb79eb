"""The modified likelihood root r* of Fraser, Reid and Wu (1999)."""

import numpy as np

from sscore.censoring import Design
from sscore.engine.batch import Batch
from sscore.engine.fit import Status
from sscore.engine.structure import Structure
from sscore.estimands import Estimand
from sscore.intervals.base import NEEDS_FIXED_FAILURES, Confidence, Options
from sscore.intervals.linear import StandardNormal
from sscore.intervals.profile import ProfileLikelihood, RootConfidence
from sscore.intervals.profile_likelihood import Constrained
from sscore.numerics import Array, jets, quiet
from sscore.numerics.batches import take
from sscore.numerics.linalg import bordered_determinant, determinant
from sscore.numerics.terms import Term

# log(q/r)/r is 0/0 at the estimate, so inside this root it is interpolated.
_SINGULAR = 0.15
# The step in each value, as a share of its local scale, for the derivative by the data.
_STEP = 1e-3


class RStar(ProfileLikelihood):
    """r* = r + log(q/r)/r, which is standard normal to third order in each tail.

    q = |φ(θ̂) − φ(θ̂_ψ), φ_λ(θ̂_ψ)| / |φ_θ(θ̂)| · √(|j(θ̂)| / |j_λλ(θ̂_ψ)|).
    """

    name = "rstar"
    title = "modified likelihood root r*"
    caution = None

    def obstacle(self, structure: Structure, design: Design, estimand: Estimand) -> str | None:
        return super().obstacle(structure, design, estimand) or (
            None if design.fixed_failures else NEEDS_FIXED_FAILURES
        )

    def data_obstacle(self, batch: Batch) -> str | None:
        return None if batch.fit.status[0] == Status.CONVERGED else "the maximum is on a boundary"

    def confidence(self, batch: Batch, estimand: Estimand, options: Options) -> Confidence:
        return _Modified(batch, estimand)


class _Canonical:
    """φ(θ) = Vᵀ ∂ℓ/∂y, where V = ∂y/∂θ at θ̂ holds each point's cumulative hazard fixed."""

    def __init__(self, batch: Batch) -> None:
        self.structure = structure = batch.structure
        #: For each end of each term: the term with that end just below and above, and count·V/(their gap).
        self.terms: list[tuple[str, Term, dict[int, Array]]] = []
        variables = jets.variables(batch.fit.theta)
        for sample in structure.estimated:
            (family, theta), rows = structure.law(sample, variables), batch.likelihood.rows_of(sample)
            plain = [jets.value_of(one) for one in theta]
            for term in rows.observations:
                for moved, y in enumerate(term.ends):
                    # A failure at exactly zero stays there whatever the parameters are.
                    movable = np.isfinite(y)
                    y = np.where(movable, y, rows.failed.largest())
                    log_sf = family.log_sf(y, theta)
                    hazard = np.exp(family.log_pdf(y, plain) + (y if family.positive else 0.0) - log_sf.value)
                    step = _STEP * np.minimum(-np.expm1(log_sf.value), 1.0) / hazard
                    both = np.array([y - step, y + step])
                    weight = term.counts * movable / (hazard * (both[1] - both[0]))
                    nudged = type(term)(*term.ends[:moved], both, *term.ends[moved + 1 :], counts=term.counts)
                    self.terms.append((sample, nudged, {i: weight * one for i, one in log_sf.first.items()}))

    def at(self, theta: Array, members: Array) -> tuple[Array, Array]:
        """φ ``(p, n)`` and its Jacobian ``(p, p, n)``."""
        laws = dict(zip(self.structure.roles, self.structure.laws(jets.variables(theta)), strict=True))
        value, jacobian = np.zeros(theta.shape), np.zeros((len(theta), *theta.shape))
        for sample, term, weights in self.terms:
            family, own = laws[sample]
            both = term.formula(family, term.take(members).ends, own)
            changes = {
                j: np.diff(np.broadcast_to(slope, both.value.shape), axis=0)[0]
                for j, slope in both.first.items()
            }
            for i, weight in weights.items():
                weight = take(weight, members)
                value[i] += (weight * (both.value[1] - both.value[0])).sum(axis=0)
                for j, change in changes.items():
                    jacobian[i, j] += (weight * change).sum(axis=0)
        return value, jacobian


class _Modified(RootConfidence):
    @quiet
    def __init__(self, batch: Batch, estimand: Estimand) -> None:
        batch = batch.polished()
        super().__init__(batch, estimand, StandardNormal())
        self.canonical = _Canonical(batch)
        self.phi, jacobian = self.canonical.at(batch.fit.theta, np.arange(batch.size))
        factor = np.sqrt(determinant(-batch.fit.hessian)) / np.abs(determinant(jacobian))
        self.factor = np.where(batch.fit.status == Status.CONVERGED, factor, np.nan)

    def adjustment(self, maxima: Constrained, members: Array) -> Array:
        adjustment = self._formula(maxima, members)
        near = np.abs(maxima.root) < _SINGULAR
        if near.any():
            own = members[near]
            below, above = (
                self._formula(self.profile.where_root_is(np.full(len(own), root), own), own)
                for root in (-_SINGULAR, _SINGULAR)
            )
            adjustment[near] = below + (above - below) * (maxima.root[near] + _SINGULAR) / (2 * _SINGULAR)
        return adjustment

    def _formula(self, maxima: Constrained, members: Array) -> Array:
        # Bordering with the constraint's gradient stands in for a basis of the nuisance directions.
        phi, jacobian = self.canonical.at(maxima.theta, members)
        departure = bordered_determinant(jacobian, self.phi[:, members] - phi, maxima.normal)
        nuisance = bordered_determinant(maxima.information, maxima.normal, maxima.normal)
        q = np.abs(departure) * self.factor[members] / np.sqrt(nuisance)
        return np.where(maxima.interior, np.log(q / np.abs(maxima.root)) / maxima.root, np.nan)
