"""Fitted data sets, with everything that estimators and intervals ask of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sscore.censoring import Design
from sscore.engine.fit import Fit, Status, fit
from sscore.engine.likelihood import Likelihood
from sscore.engine.reliability import EXACT, RESAMPLED
from sscore.engine.structure import Structure
from sscore.numerics import Array, jets, quiet
from sscore.numerics.batches import chunks, take
from sscore.numerics.linalg import inverse_positive
from sscore.numerics.rows import Rows


@dataclass(frozen=True, eq=False)
class Batch:
    """B data sets from one design, and their fits. A user's analysis is a batch of one.

    Whatever is computed from it is NaN for a data set with no fit.

    Attributes
    ----------
    tolerance : float
        The relative accuracy to which R is integrated.
    """

    likelihood: Likelihood
    design: Design
    fit: Fit
    tolerance: float = EXACT

    @classmethod
    def of(
        cls, structure: Structure, design: Design, data: Sequence[Rows], tolerance: float = RESAMPLED
    ) -> Batch:
        """Fit a model to each sample's rows."""
        likelihood = Likelihood.of(structure, data)
        return cls(likelihood, design, fit(likelihood), tolerance)

    @property
    def structure(self) -> Structure:
        """The model."""
        return self.likelihood.structure

    @property
    def size(self) -> int:
        """The number of data sets, B."""
        return len(self.fit.status)

    @property
    def failures(self) -> Array:
        """The number of failures in each sample, ``(samples, B)``."""
        return np.array([np.broadcast_to(rows.failed.total, self.size) for rows in self.likelihood.rows])

    @property
    def units(self) -> Array:
        """The number of units in each sample, ``(samples, B)``."""
        return self.failures + [
            np.broadcast_to(rows.withdrawn.total, self.size) for rows in self.likelihood.rows
        ]

    def take(self, members: Array | slice) -> Batch:
        """Select data sets."""
        return replace(self, likelihood=self.likelihood.take(members), fit=self.fit.take(members))

    def polished(self) -> Batch:
        """Return this batch with the log-likelihood and Hessian evaluated at the estimates themselves."""
        loglike, _, hessian = self.likelihood.derivatives(self.fit.theta)
        return replace(self, fit=self.fit._replace(loglike=loglike, hessian=hessian))

    @cached_property
    def log_odds(self) -> Array:
        """The maximum-likelihood ψ = log(R/(1 − R)), ``(B,)``."""
        return self._log_odds(self.fit.theta)

    def log_odds_at(self, theta: Array) -> Array:
        """ψ at other parameters, to this batch's accuracy."""
        return self.log_odds if theta is self.fit.theta else self._log_odds(theta)

    def _log_odds(self, theta: Array) -> Array:
        return np.broadcast_to(self.structure.log_odds(theta, self.tolerance), theta.shape[1])

    @cached_property
    @quiet
    def covariance(self) -> Array:
        """The inverse observed information of the working parameters, ``(p, p, B)``.

        A threshold converges at rate n, not √n, so it counts as known here. So does the place of a
        limiting fit along its drift, which leaves the information of the limiting law.
        """
        information, known = -self.fit.hessian, self._counted_as_known()
        if known.any():
            crossed, identity = known[:, None] | known, np.eye(len(known))[:, :, None]
            inverse = np.where(crossed, 0.0, inverse_positive(np.where(crossed, identity, information)))
        else:
            inverse = inverse_positive(information) if self.structure.count else information
        return np.where(self.fit.status < Status.DEGENERATE, inverse, np.nan)

    def _counted_as_known(self) -> Array:
        """The thresholds, and the fastest drifting parameter of each separate fit, ``(p, B)``."""
        structure = self.structure
        known = np.zeros(self.fit.theta.shape, dtype=bool)
        known[structure.thresholds] = True
        if self.fit.drift.any():
            separate = [structure.slots(sample) for sample in structure.estimated]
            for slots in [list(range(structure.count))] if structure.shared_slots else separate:
                speed = np.abs(self.fit.drift[slots])
                members = np.flatnonzero(speed.any(axis=0))
                known[np.take(slots, speed[:, members].argmax(axis=0)), members] = True
        return known

    @cached_property
    def log_odds_error(self) -> Array:
        """The delta-method standard error of `log_odds`."""
        return self.log_odds_error_at(self.fit.theta)

    @quiet
    def log_odds_error_at(self, theta: Array) -> Array:
        """The same, with the gradient of ψ taken at other estimates ``(p, B)``."""
        errors = np.empty(self.size)
        for part in chunks(self.size, 40):
            log_odds = self.structure.log_odds(jets.variables(take(theta, part)), self.tolerance)
            gradient = jets.dense(log_odds, len(theta))[1]
            errors[part] = np.sqrt(np.einsum("ib,ijb,jb->b", gradient, take(self.covariance, part), gradient))
        return errors

    @quiet
    def working_errors(self, theta: Array) -> Array:
        """Standard errors of the working parameters ``(p, B)``, where the estimates are ``theta``.

        That of a threshold is σ/n. That of a parameter at its limit is NaN.
        """
        errors = np.sqrt(np.einsum("iib->ib", self.covariance))
        for slot, rate in self.threshold_rates(theta).items():
            errors[slot] = 1 / rate
        return np.where(self.fit.drift == 0, errors, np.nan)

    def threshold_rates(self, theta: Array) -> dict[int, Array]:
        """For each free threshold, the rate Σ n/σ at which its first failure arrives."""
        rates: dict[int, Array] = {}
        for law, own, units in zip(
            self.structure.laws(theta), self.structure.sources, self.units, strict=True
        ):
            if law.family.threshold is not None and isinstance(slot := own[law.family.threshold], int):
                rates[slot] = rates.get(slot, 0.0) + units * np.exp(-law.theta[1])
        return rates


@quiet
def simulate(
    structure: Structure, design: Design, theta: Array, size: int, streams: Sequence[np.random.Generator]
) -> tuple[Rows, ...]:
    """Simulate ``size`` data sets, at one parameter point ``(p, 1)`` or at one each ``(p, size)``."""
    return design.simulate([law.quantile for law in structure.laws(theta)], size, streams)
