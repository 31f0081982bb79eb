"""Exact first and second derivatives, carried through ordinary NumPy formulas.

A formula is written once. Given arrays it returns its value; given `Jet` parameters it returns the
value with its analytic gradient and Hessian, by the chain rule.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from sscore.numerics import Array, Real

# The derivative of a variable by itself. Recognising it saves a pass over the data.
_ONE = 1.0


class Jet(NDArrayOperatorsMixin):
    """A value and its derivatives. Those that are zero are left out, so they cost nothing.

    Attributes
    ----------
    first : dict
        Variable index -> first derivative.
    second : dict
        ``(i, j)`` with i ≤ j -> second derivative.
    """

    __slots__ = ("first", "second", "value")

    def __init__(self, value: Real, first: dict[int, Real], second: dict[tuple[int, int], Real]) -> None:
        self.value, self.first, self.second = value, first, second

    def apply(self, value: Real, slope: Real, curvature: Real) -> Jet:
        """Return g(self), given g, g′ and g″ at ``self.value``."""
        second = {key: _times(slope, term) for key, term in self.second.items()}
        for i, left in self.first.items():
            bent = _times(curvature, left)
            for j, right in self.first.items():
                if i <= j:
                    _add_to(second, (i, j), _times(bent, right))
        return Jet(value, {i: _times(slope, term) for i, term in self.first.items()}, second)

    def map(self, linear: Callable[[Real], Real]) -> Jet:
        """Apply a linear operation, such as a sum, to the value and to each derivative."""
        return Jet(
            linear(self.value),
            {i: linear(term) for i, term in self.first.items()},
            {key: linear(term) for key, term in self.second.items()},
        )

    # The commonest operators skip NumPy's dispatch, which would dominate a single fit.
    def __add__(self, other: Real) -> Jet:
        if not isinstance(other, Jet):
            return Jet(self.value + other, self.first, self.second)
        first, second = dict(self.first), dict(self.second)
        for i, term in other.first.items():
            _add_to(first, i, term)
        for key, term in other.second.items():
            _add_to(second, key, term)
        return Jet(self.value + other.value, first, second)

    def __sub__(self, other: Real) -> Jet:
        return self + -other

    def __neg__(self) -> Jet:
        return self.map(lambda term: -term)

    def __mul__(self, other: Real) -> Jet:
        if not isinstance(other, Jet):
            return self.map(lambda term: _times(other, term))
        return chain(self.value * other.value, (self, other), (other.value, self.value), {(0, 1): _ONE})

    __radd__ = __iadd__ = __add__
    __rmul__ = __imul__ = __mul__
    __isub__ = __sub__

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Real, **options: Any) -> Any:
        rule = _RULES.get(ufunc)
        if rule is None or method != "__call__" or options:
            return NotImplemented
        return rule(*inputs)


def _times(left: Real, right: Real) -> Real:
    if right is _ONE:
        return left
    return right if left is _ONE else left * right


def _add_to(terms: dict[Any, Real], key: Any, term: Real) -> None:
    terms[key] = terms[key] + term if key in terms else term


def variable(value: Real, index: int = 0) -> Jet:
    """Return the independent variable number ``index``."""
    return Jet(value, {index: _ONE}, {})


def variables(values: Array) -> list[Jet]:
    """Return one independent variable for each row of ``values``."""
    return [variable(row, index) for index, row in enumerate(values)]


def value_of(quantity: Real) -> Real:
    """Drop the derivatives, if there are any."""
    return quantity.value if isinstance(quantity, Jet) else quantity


def any_jet(quantities: Sequence[Real]) -> bool:
    """Whether derivatives are being asked for."""
    return any(isinstance(quantity, Jet) for quantity in quantities)


def linear(operation: Callable[[Real], Real], quantity: Real) -> Real:
    """Apply a linear operation to an array or a `Jet`."""
    return quantity.map(operation) if isinstance(quantity, Jet) else operation(quantity)


def chain(
    value: Real, inputs: Sequence[Real], slopes: Sequence[Real], curvatures: dict[tuple[int, int], Real]
) -> Jet:
    """Return g(inputs), given its value and its partial derivatives by those inputs."""
    first: dict[int, Real] = {}
    second: dict[tuple[int, int], Real] = {}
    for inner, slope in zip(inputs, slopes, strict=True):
        if isinstance(inner, Jet):
            for i, term in inner.first.items():
                _add_to(first, i, _times(slope, term))
            for key, term in inner.second.items():
                _add_to(second, key, _times(slope, term))
    for (a, b), curvature in curvatures.items():
        if not (isinstance(inputs[a], Jet) and isinstance(inputs[b], Jet)):
            continue
        for i, left in inputs[a].first.items():
            for j, right in inputs[b].first.items():
                if a != b or i <= j:
                    term = _times(curvature, _times(left, right))
                    _add_to(second, (min(i, j), max(i, j)), 2 * term if a != b and i == j else term)
    return Jet(value, first, second)


def where(condition: Array, if_true: Real, if_false: Real) -> Real:
    """`numpy.where` for arrays and jets."""
    if not any_jet((if_true, if_false)):
        return np.where(condition, if_true, if_false)
    yes, no = (part if isinstance(part, Jet) else Jet(part, {}, {}) for part in (if_true, if_false))

    def choose(left: dict[Any, Real], right: dict[Any, Real]) -> dict[Any, Real]:
        return {key: np.where(condition, left.get(key, 0.0), right.get(key, 0.0)) for key in left | right}

    value = np.where(condition, yes.value, no.value)
    return Jet(value, choose(yes.first, no.first), choose(yes.second, no.second))


def dense(quantity: Real, count: int) -> tuple[Array, Array, Array]:
    """Return the value, the gradient ``(count, ...)`` and the Hessian ``(count, count, ...)``."""
    value = np.asarray(value_of(quantity))
    gradient, hessian = np.zeros((count, *value.shape)), np.zeros((count, count, *value.shape))
    if isinstance(quantity, Jet):
        for i, term in quantity.first.items():
            gradient[i] = term
        for (i, j), term in quantity.second.items():
            hessian[i, j] = hessian[j, i] = term
    return value, gradient, hessian


def _exp(x: Jet) -> Jet:
    value = np.exp(x.value)
    return x.apply(value, value, value)


def _expm1(x: Jet) -> Jet:
    slope = np.exp(x.value)
    return x.apply(np.expm1(x.value), slope, slope)


def _logarithm(x: Jet, value: Array, argument: Array) -> Jet:
    slope = 1 / argument
    return x.apply(value, slope, -slope * slope)


def _power(base: Real, exponent: Real) -> Jet:
    if isinstance(exponent, Jet):
        return _exp(exponent * np.log(base))
    x = np.asarray(base.value, dtype=float)
    return base.apply(
        x**exponent, exponent * x ** (exponent - 1), exponent * (exponent - 1) * x ** (exponent - 2)
    )


def _arcsinh(x: Jet) -> Jet:
    slope = 1 / np.hypot(1, x.value)
    return x.apply(np.arcsinh(x.value), slope, -(x.value * slope) * slope**2)


_RULES: dict[np.ufunc, Callable[..., Jet]] = {
    np.add: lambda a, b: a + b if isinstance(a, Jet) else b + a,
    np.subtract: lambda a, b: a - b if isinstance(a, Jet) else -b + a,
    np.multiply: lambda a, b: a * b if isinstance(a, Jet) else b * a,
    np.true_divide: lambda a, b: _power(b, -1.0) * a if isinstance(b, Jet) else a * np.divide(1, b),
    np.negative: lambda x: -x,
    np.power: _power,
    np.sqrt: lambda x: _power(x, 0.5),
    np.exp: _exp,
    np.expm1: _expm1,
    np.log: lambda x: _logarithm(x, np.log(x.value), x.value),
    np.log1p: lambda x: _logarithm(x, np.log1p(x.value), 1 + x.value),
    np.arcsinh: _arcsinh,
    np.sinh: lambda x: x.apply(np.sinh(x.value), np.cosh(x.value), np.sinh(x.value)),
    np.cosh: lambda x: x.apply(np.cosh(x.value), np.sinh(x.value), np.cosh(x.value)),
}
