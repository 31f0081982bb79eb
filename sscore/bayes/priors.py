"""Prior distributions, each for one parameter.

A prior is a small frozen value. ``str`` gives its text form, such as ``gamma(2,1)``, and `parse` reads it.
"""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import astuple, dataclass, fields
from typing import Any, ClassVar

import numpy as np

from sscore.common.errors import DataError
from sscore.numerics import Array, Real, quiet
from sscore.text.formatting import format_exactly

__all__ = ["BetaPrime", "Flat", "Gamma", "InverseGamma", "Jeffreys", "LogNormal", "Normal", "Prior", "parse"]

_LOG_ROOT_2PI = math.log(2 * math.pi) / 2


@dataclass(frozen=True)
class Prior(ABC):
    """The base of every prior. On a parameter with a narrower range, a prior is cut off at its ends."""

    name: ClassVar[str]
    #: Whether it is a law of positive values.
    positive: ClassVar[bool] = True

    def __post_init__(self) -> None:
        for field in fields(self):
            given = getattr(self, field.name)
            try:
                value = math.nan if isinstance(given, bool) else float(given)
            except (TypeError, ValueError):
                value = math.nan
            wanted, allowed = {
                "mu": ("a finite number", True),
                "sigma": ("a positive number", value > 0),
            }.get(field.name, ("a number from 0 up", value >= 0))
            if not (allowed and math.isfinite(value)):
                raise DataError(f"The {field.name} of the {self.name} prior must be {wanted}, not {given!r}.")
            object.__setattr__(self, field.name, value)

    @abstractmethod
    def log_kernel(self, x: Real, log_x: Real) -> Real:
        """The log density up to a constant. It is given log x too, which is right where x overflows."""

    @property
    def proper(self) -> bool:
        """Whether the density has a finite integral."""
        return self._log_constant() is not None

    def _log_constant(self) -> float | None:
        return None

    @quiet
    def pdf(self, x: Any) -> Array:
        """The density; that of an improper prior is known only up to a factor."""
        x = np.asarray(x, dtype=float)
        density = np.exp(self.log_kernel(x, np.log(x)) + (self._log_constant() or 0.0) + np.zeros_like(x))
        return np.where(x <= 0, 0.0, density) if self.positive else density

    def __str__(self) -> str:
        numbers = ",".join(map(format_exactly, astuple(self)))
        return f"{self.name}({numbers})" if numbers else self.name


def _gamma_constant(shape: float, rate: float) -> float | None:
    return shape * math.log(rate) - math.lgamma(shape) if shape and rate else None


@dataclass(frozen=True)
class Gamma(Prior):
    """p(θ) ∝ θ^(shape − 1)·exp(−rate·θ), with mean shape/rate. A zero makes it improper."""

    name = "gamma"
    shape: float
    rate: float

    def log_kernel(self, x: Real, log_x: Real) -> Real:
        return (self.shape - 1) * log_x - (self.rate * x if self.rate else 0.0)

    def _log_constant(self) -> float | None:
        return _gamma_constant(self.shape, self.rate)


@dataclass(frozen=True)
class InverseGamma(Prior):
    """p(θ) ∝ θ^(−shape − 1)·exp(−scale/θ): the law of 1/Gamma(shape, rate=scale)."""

    name = "inverse_gamma"
    shape: float
    scale: float

    def log_kernel(self, x: Real, log_x: Real) -> Real:
        return -(self.shape + 1) * log_x - (self.scale * np.exp(-log_x) if self.scale else 0.0)

    def _log_constant(self) -> float | None:
        return _gamma_constant(self.shape, self.scale)


@dataclass(frozen=True)
class Normal(Prior):
    """θ is normal with mean ``mu`` and standard deviation ``sigma``."""

    name = "normal"
    positive = False
    mu: float
    sigma: float

    def log_kernel(self, x: Real, log_x: Real) -> Real:
        score = (x - self.mu) * (1 / self.sigma)
        return -0.5 * score * score

    def _log_constant(self) -> float:
        return -math.log(self.sigma) - _LOG_ROOT_2PI


@dataclass(frozen=True)
class LogNormal(Prior):
    """log θ is normal with mean ``mu`` and standard deviation ``sigma``."""

    name = "lognormal"
    mu: float
    sigma: float

    def log_kernel(self, x: Real, log_x: Real) -> Real:
        score = (log_x - self.mu) * (1 / self.sigma)
        return -0.5 * score * score - log_x

    def _log_constant(self) -> float:
        return -math.log(self.sigma) - _LOG_ROOT_2PI


@dataclass(frozen=True)
class BetaPrime(Prior):
    """p(θ) ∝ θ^(a − 1)·(1 + θ)^(−a − b), for a parameter without units.

    With ``a`` or ``b`` zero it is 1/θ toward that end (0 for ``a``, infinity for ``b``) and falls off
    toward the other. That suits a likelihood which levels off at one end only.
    """

    name = "beta_prime"
    a: float
    b: float

    def log_kernel(self, x: Real, log_x: Real) -> Real:
        # Imported here since it brings in SciPy, which naming a prior should not.
        from sscore.numerics.logspace import softplus

        return -self.a * softplus(-log_x) - self.b * softplus(log_x) - log_x

    def _log_constant(self) -> float | None:
        a, b = self.a, self.b
        return math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b) if a and b else None


@dataclass(frozen=True)
class Flat(Prior):
    """p(θ) ∝ 1 over the parameter's whole range."""

    name = "flat"
    positive = False

    def log_kernel(self, x: Real, log_x: Real) -> Real:
        return 0.0


@dataclass(frozen=True)
class Jeffreys(Prior):
    """p(θ) ∝ 1/θ for a positive parameter. For one that may be negative, it means `Flat`."""

    name = "jeffreys"

    def log_kernel(self, x: Real, log_x: Real) -> Real:
        return -log_x


KINDS: dict[str, type[Prior]] = {
    kind.name: kind for kind in (Gamma, InverseGamma, Normal, LogNormal, BetaPrime, Flat, Jeffreys)
}
_SPELLINGS = {name.replace("_", ""): kind for name, kind in KINDS.items()} | {"invgamma": InverseGamma}


def _form(kind: type[Prior]) -> str:
    names = ",".join(field.name for field in fields(kind))
    return f"{kind.name}({names})" if names else kind.name


def parse(text: str) -> Prior:
    """Read a prior from text such as ``gamma(2,1)``, ``gamma(shape=2, rate=1)`` or ``jeffreys``."""
    match = re.fullmatch(r"([A-Za-z_ -]+)(?:\(([^()]*)\))?", text.strip()) if isinstance(text, str) else None
    kind = _SPELLINGS.get(re.sub(r"[_ -]", "", match[1].lower())) if match else None
    if match is None or kind is None:
        raise DataError(f"{text!r} is not a prior. The priors are: {', '.join(map(_form, KINDS.values()))}.")
    names = [field.name for field in fields(kind)]
    parts = [part.rpartition("=") for part in match[2].split(",")] if (match[2] or "").strip() else []
    numbers: dict[str, Any] = {
        key.strip() or name: value.strip() for name, (key, _, value) in zip(names, parts, strict=False)
    }
    if len(parts) != len(names) or set(numbers) != set(names):
        raise DataError(f"{text!r} is not a prior: write it as {_form(kind)}.")
    return kind(**numbers)
