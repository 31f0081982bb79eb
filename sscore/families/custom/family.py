"""What every user's own family has in common."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sscore.common.errors import DataError
from sscore.common.findings import Finding, as_findings
from sscore.families.base import Family, Held, Theta
from sscore.families.custom.checks import describe, member_fault, natural_values, probes, require_cdf
from sscore.families.custom.quantiles import solve_quantiles
from sscore.families.custom.ranges import POSITIVE, REAL_LINE, Range, Ranges, as_name, as_range, as_ranges
from sscore.families.custom.starts import StartFinder
from sscore.families.custom.tails import integrate_tail, mend_tail
from sscore.families.parameter import Parameter
from sscore.numerics import Array, Real, jets, quiet
from sscore.numerics.jets import value_of
from sscore.numerics.logspace import log_cdf_at, log_hazard_from, mirror, softplus
from sscore.numerics.rows import Rows

# The engine writes −1e100 for the logarithm of a value below zero.
_ENDLESS = 1e99
#: The tail probabilities at which accuracy is tested, as log hazards of the upper tail.
_DEPTHS = np.log(-np.log([[1e-9], [1e-14], [1e-25]]))


class OwnFamily(Family):
    """A family given by its CDF and density alone, on any support that is free of the parameters.

    Here the point is u: x mapped from the support to the whole line, as a `Parameter` is. For a positive
    family and on the real line, that is the engine's y. On any other support y is x.

    Attributes
    ----------
    params : dict
        The range of each parameter.
    example : dict
        Ordinary values of the parameters, from which to start a plot.
    """

    params: Ranges
    support: Range = POSITIVE
    unknown_limits = True

    def __init__(self, name: str, params: Ranges, support: Range) -> None:
        self.name = self.title = as_name(name)
        self.params, self.support = as_ranges(params), as_range(support, "The support")
        self.parameters = tuple(Parameter(name, "shape", *ends) for name, ends in self.params.items())
        self.positive = self.support == POSITIVE
        self._axis = Parameter("x", "shape", *self.support)
        self._y_is_u = self.support in (POSITIVE, REAL_LINE)
        #: Whether the formula of the lower, and of the upper, tail holds its digits far out.
        self._exact = (False, False)
        self._closed = False
        if len(self.parameters) > 2:
            self.many_maxima, self.limit = True, "a law with fewer parameters"

    @abstractmethod
    def _plain_cdf(self, x: Array, values: Sequence[Array]) -> Array:
        """F as the user gave it, at natural values of the parameters."""

    @abstractmethod
    def _log_density(self, u: Real, theta: Theta) -> Real:
        """The log density of x."""

    @abstractmethod
    def _direct_log_tail(self, u: Real, theta: Theta, upper: bool) -> Real:
        """log S or log F, from the CDF."""

    @abstractmethod
    def _identity(self) -> Hashable:
        """What tells two families of this class apart, besides their names and ranges."""

    def _closed_quantile(self, log_hazard: Array, theta: Theta) -> Array | None:
        """u in closed form, if there is one."""
        return None

    def log_pdf(self, y: Array, theta: Theta) -> Real:
        return self._on_support(y, lambda u: self._log_density(u, theta), -np.inf, -np.inf)

    def log_sf(self, y: Array, theta: Theta) -> Real:
        return self._on_support(y, lambda u: self._log_tail(u, theta, True), 0.0, -np.inf)

    def log_cdf(self, y: Array, theta: Theta) -> Real:
        return self._on_support(y, lambda u: self._log_tail(u, theta, False), -np.inf, 0.0)

    def quantile(self, log_hazard: Array, theta: Theta) -> Array:
        u = self._quantile(log_hazard, theta)
        if self._y_is_u:
            return u
        lower, upper = self.support
        inside = np.clip(self._axis.natural(u), np.nextafter(lower, upper), np.nextafter(upper, lower))
        return np.where(np.isinf(u), self._axis.natural(u), inside)

    def starts(self, rows: Rows, held: Held) -> list[list[Array]]:
        return self._start_finder.starts(rows.map(self._to_u), held)

    @property
    def example(self) -> dict[str, float]:
        """Ordinary values of the parameters."""
        working = {one: np.log(2) if one.role == "shape" else 0.0 for one in self.parameters}
        return {one.name: float(f"{one.natural(value):.10g}") for one, value in working.items()}

    def fault(self, theta: Array) -> str | None:
        return member_fault(self._plain_cdf, self._axis, self.parameters, theta)

    def _to_u(self, y: Real) -> Real:
        if self._y_is_u:
            return y
        x = value_of(y)
        return jets.where(
            x <= self.support[0], -np.inf, jets.where(x >= self.support[1], np.inf, self._axis.working(y))
        )

    def _on_support(self, y: Real, formula: Callable[[Real], Real], below: float, above: float) -> Real:
        u = self._to_u(y)
        outside = np.abs(value_of(u)) > _ENDLESS
        if not outside.any():
            return formula(u)
        return jets.where(
            outside, np.where(value_of(u) < 0, below, above), formula(jets.where(outside, 0.0, u))
        )

    def _log_density_of_u(self, u: Real, theta: Theta) -> Real:
        lower, upper = self.support
        density = self._log_density(u, theta)
        if np.isfinite(upper - lower):
            return density + np.log(upper - lower) - softplus(u) - softplus(-u)
        return density + u if lower > -np.inf else density - u if upper < np.inf else density

    def _log_tail(self, u: Real, theta: Theta, upper: bool) -> Real:
        direct = self._direct_log_tail(u, theta, upper)
        return direct if self._exact[upper] else mend_tail(direct, self._log_density_of_u, u, theta, upper)

    def _log_hazard(self, u: Array, theta: Theta) -> Array:
        return log_hazard_from(self._log_tail(u, theta, False), self._log_tail(u, theta, True))

    def _log_hazard_and_slope(self, u: Array, theta: Theta) -> tuple[Array, Array]:
        reached = self._log_hazard(u, theta)
        slope = np.exp(self._log_density_of_u(u, theta) + np.exp(reached) - reached)
        # Further out that exponent is a difference of huge numbers, and the solver must do without.
        return reached, np.where((reached > -1e10) & (reached < 23), slope, np.nan)

    def _quantile(self, log_hazard: Array, theta: Theta) -> Array:
        if self._closed and (closed := self._closed_quantile(log_hazard, theta)) is not None:
            return closed
        signs = {"location": 1, "log_location": 1} | ({"scale": 1, "rate": -1} if self.positive else {})
        pairs = zip(self.parameters, theta, strict=True)
        guess = next(
            (signs[parameter.role] * value for parameter, value in pairs if parameter.role in signs), 0.0
        )
        return solve_quantiles(self._log_hazard_and_slope, log_hazard, theta, guess)

    def _check_is_cdf(self) -> None:
        require_cdf(self._plain_cdf, self._axis, self.parameters)

    @quiet
    def _survey(self) -> None:
        """Check the density against the CDF, and learn what the formulas can be trusted with."""
        theta = probes(len(self.parameters), 8, 1.0)
        self._check_density(theta)
        cautions = self._survey_tails(list(theta))
        self._start_finder = StartFinder(self.parameters, self._axis, self._log_hazard, self._quantile)
        self.parameters = tuple(
            replace(parameter, role=self._start_finder.role(index))
            if parameter.upper == np.inf and parameter.lower in (0, -np.inf)
            else parameter
            for index, parameter in enumerate(self.parameters)
        )
        if self._start_finder.redundant:
            text = (
                f"Different parameters of the {self.title} family give the very same law. Unless one is "
                "fixed, their estimates and errors mean nothing, and AIC counts too many."
            )
            cautions.append(Finding("redundant-parameters", text))
        self.cautions = tuple(cautions)

    def _check_density(self, theta: Array) -> None:
        levels = np.linspace(0.02, 0.98, 25)[:, None]
        u = self._quantile(np.log(-np.log1p(-levels)), list(theta))
        values = natural_values(self.parameters, theta)
        step = 1e-4 * np.gradient(u, axis=0)
        below, at, above = (
            self._plain_cdf(self._axis.natural(u + move), values) for move in (-step, 0, step)
        )
        ratio = np.exp(self._log_density_of_u(u, list(theta))) * 2 * step / (above - below)
        # On a finite support, most of an extreme member may lie within rounding of an end.
        seen = ~(np.abs(u) > 12) | self._y_is_u
        for wrong, reason in (
            (~(np.abs(at - levels) < 1e-6), "This is not a continuous CDF that agrees with its own tails"),
            (~(np.abs(ratio - 1) < 1e-3), "The density is not the derivative of the CDF"),
        ):
            if (wrong & seen).any():
                row, member = np.argwhere(wrong & seen)[0]
                raise DataError(
                    f"{reason}: see x = {self._axis.natural(u[row, member]):.4g} with "
                    f"{describe(self.parameters, theta[:, member])}."
                )

    def _survey_tails(self, members: Theta) -> list[Finding]:
        """Compare each far tail with the integral of the density, and any closed quantile with both."""
        cautions, exact, closed = [], [], True
        theta = [np.tile(row, len(_DEPTHS)) for row in members]
        depths = np.repeat(_DEPTHS, len(members[0]))
        for upper, levels in ((False, mirror(depths)), (True, depths)):
            u = self._quantile(levels, theta)
            wanted = -np.exp(levels) if upper else log_cdf_at(levels)
            end = self.support[upper]
            # Floats cannot tell points so close to an end of the support apart.
            unseen = np.abs(u) > (15 if np.isfinite(end) and end else 600 if self._axis.logarithmic else 1e99)
            integral = integrate_tail(self._log_density_of_u, u, theta, upper, stretch=1.7)
            direct = self._direct_log_tail(u, theta, upper)
            exact.append(bool(((np.abs(direct - wanted) < 1e-7) | unseen).all()))
            if not ((np.abs(integral - wanted) < 1e-4) | unseen).all():
                text = (
                    f"The formulas of the {self.title} family lose their digits far out in the "
                    f"{'upper' if upper else 'lower'} tail. Do not rely on a probability below 1e-9."
                )
                cautions.append(Finding("inaccurate-tail", text))
            guess = self._closed_quantile(levels, theta)
            closed &= guess is not None and bool(
                (np.abs(self._log_hazard(guess, theta) - levels) < 1e-7).all()
            )
        self._exact, self._closed = (exact[0], exact[1]), closed
        return cautions

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_atlas" in state:  # As release 0.1.0 stored it.
            self._start_finder, self.cautions = vars(self).pop("_atlas"), tuple(as_findings(self.cautions))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OwnFamily) and (other is self or self._key() == other._key())

    __hash__ = Family.__hash__

    def _key(self) -> tuple[object, ...]:
        return type(self), self.name, list(self.params.items()), self.support, self._identity()
