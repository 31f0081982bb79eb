"""A rewritten formula as a flat list of steps, which run on arrays or on jets."""

from collections.abc import Callable
from typing import Any

import numpy as np

from sscore.families.custom.algebra import Term
from sscore.numerics import Array, Real, jets, logspace
from sscore.numerics.jets import Jet, value_of


class Program:
    """Computes one term from the inputs."""

    def __init__(self, result: Term) -> None:
        needed, waiting = {result}, [result]
        while waiting:
            fresh = set(waiting.pop().args) - needed
            needed |= fresh
            waiting += fresh
        # A term is always made after its arguments.
        places = {term: place for place, term in enumerate(sorted(needed, key=lambda term: term.serial))}
        self.steps = [(term.op, [places[arg] for arg in term.args], term.numbers) for term in places]

    def run(self, *inputs: Real) -> Real:
        """The value of the term, with derivatives by any inputs that are jets."""
        values: list[Real] = []
        for op, places, numbers in self.steps:
            args = [values[place] for place in places]
            if op == "input":
                values.append(inputs[numbers[0]])
            elif op == "sum":
                values.append(_weighted_sum(args, *numbers))
            else:
                values.append(_OPERATIONS[op](*args, *numbers))
        return values[-1]


def _weighted_sum(terms: list[Real], constant: float, *weights: float) -> Real:
    total: Real = np.float64(constant) if constant or not terms else None
    for term, weight in zip(terms, weights, strict=True):
        if total is None:
            total = term if weight == 1 else term * weight
        else:
            total = total + term if weight == 1 else total - term if weight == -1 else total + term * weight
    return total


def _smooth(function: Callable[[Array], Array], slopes: Callable[[Array], Any]) -> Callable[[Real], Real]:
    """Extend a function to jets, given its first two derivatives."""
    return lambda x: x.apply(function(x.value), *slopes(x.value)) if isinstance(x, Jet) else function(x)


def _of_two_logs(value: Array, a: Real, b: Real, share: Callable[[Array], Array]) -> Real:
    """log|eᵃ ± eᵇ| with its derivatives. The slope by each is that term's ``share`` of the whole."""
    if not jets.any_jet((a, b)):
        return value
    gap = value_of(b) - value_of(a)
    slopes = share(gap), share(-gap)
    bend = slopes[0] * slopes[1]
    return jets.chain(value, (a, b), slopes, {(0, 0): bend, (0, 1): -bend, (1, 1): bend})


def _log_sum(a: Real, b: Real) -> Real:
    return _of_two_logs(np.logaddexp(value_of(a), value_of(b)), a, b, lambda gap: 1 / (1 + np.exp(gap)))


def _log_difference(a: Real, b: Real) -> Real:
    larger, smaller = np.maximum(value_of(a), value_of(b)), np.minimum(value_of(a), value_of(b))
    value = np.where(np.isneginf(larger), larger, larger + logspace.log1mexp(smaller - larger))
    return _of_two_logs(value, a, b, lambda gap: -1 / np.expm1(gap))


def _exp_difference(a: Real, b: Real) -> Real:
    """eᵃ − eᵇ, accurate when the two are close."""
    first, second, gap = np.exp(value_of(a)), np.exp(value_of(b)), value_of(a) - value_of(b)
    value = np.where(np.abs(gap) < 1, second * np.expm1(gap), first - second)
    if not jets.any_jet((a, b)):
        return value
    return jets.chain(value, (a, b), (first, -second), {(0, 0): first, (1, 1): -second})


def _normal_log_hazard(z: Real) -> Real:
    """log(−log(1 − Φ(z))). Far below zero that is log Φ(z), which does not underflow."""
    return jets.where(value_of(z) < -9, logspace.log_ndtr(z), np.log(-logspace.log_ndtr(-z)))


_OPERATIONS: dict[str, Callable[..., Real]] = {
    "exp": np.exp,
    "multiply": lambda a, b: b * a if isinstance(b, Jet) else a * b,
    "power": np.power,
    "log_size": _smooth(lambda x: np.log(np.abs(x)), lambda x: (1 / x, -1 / x / x)),
    "exp_difference": _exp_difference,
    "log_sum": _log_sum,
    "log_difference": _log_difference,
    "softplus": logspace.softplus,
    "log_softplus": logspace.log_softplus,
    "log_expm1_exp": logspace.log_expm1_exp,
    "log_cdf_at": logspace.log_cdf_at,
    "mirror": logspace.mirror,
    "normal_log_hazard": _normal_log_hazard,
    "normal_score": logspace.normal_score,
    "sin": _smooth(np.sin, lambda x: (np.cos(x), -np.sin(x))),
    "cos": _smooth(np.cos, lambda x: (-np.sin(x), -np.cos(x))),
    "tan": _smooth(np.tan, lambda x: (np.cos(x) ** -2, 2 * np.tan(x) * np.cos(x) ** -2)),
    "asin": _smooth(np.arcsin, lambda x: ((1 - x * x) ** -0.5, x * (1 - x * x) ** -1.5)),
    "atan": _smooth(np.arctan, lambda x: (1 / (1 + x * x), -2 * x / (1 + x * x) ** 2)),
}
