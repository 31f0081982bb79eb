"""Rewriting a formula so that its logarithm is computed without overflow or cancellation.

A positive quantity is kept as exp(its logarithm), so products become sums, and 1 ± exp(·) becomes one of
the functions of `sscore.numerics.logspace`. That turns (1 − exp(−b·x))^a into the very formulas of the
built-in generalized exponential. Where no rule fits, the plain operation stays.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any, Self

import numpy as np

from sscore.families.custom.formula import Node

_ANYTHING = (-np.inf, np.inf)
#: Functions of one sign, and what gives the logarithm of their size (nothing, for exp).
_SIGNED = {"exp": (1.0, None), "softplus": (1.0, "log_softplus"), "log_cdf_at": (-1.0, "mirror")}
_INVERSES = {
    "mirror": "mirror",
    "log_softplus": "log_expm1_exp",
    "log_expm1_exp": "log_softplus",
    "normal_log_hazard": "normal_score",
}
_ROUNDING = 1e-15


@dataclass(frozen=True, eq=False)
class Term:
    """An operation of `program` on other terms. Equal terms are one object, so each is computed once.

    A "sum" has its constant and then its weights as ``numbers``; with no arguments it is a number.
    """

    op: str
    args: tuple[Self, ...]
    numbers: tuple[Any, ...]
    #: Bounds on its value, which tell its sign.
    low: float
    high: float
    #: It depends on input 0, the point.
    varies: bool
    serial: int

    @property
    def is_number(self) -> bool:
        """Whether this is a bare constant."""
        return self.op == "sum" and not self.args

    @property
    def parts(self) -> tuple[float, list[tuple[Self, float]]]:
        """This term as a constant and weighted terms."""
        if self.op != "sum":
            return 0.0, [(self, 1.0)]
        return self.numbers[0], list(zip(self.args, self.numbers[1:], strict=True))

    @property
    def sign(self) -> float:
        """+1 or −1 where that is certain and the logarithm has a rule, else 0."""
        if all(term.op in _SIGNED for term, _ in self.parts[1]):
            return 1.0 if self.low >= 0 < self.high else -1.0 if self.high <= 0 > self.low else 0.0
        return 0.0


class Algebra:
    """Builds terms, simplifying as it goes."""

    def __init__(self) -> None:
        self._terms: dict[Any, Term] = {}
        self._logs: dict[Term, Term] = {}
        self._translated: dict[int, Term] = {}

    def _make(self, op: str, *args: Term, numbers: tuple[Any, ...] = (), bounds: Any = _ANYTHING) -> Term:
        key = (op, args, numbers)
        if key not in self._terms:
            varies = any(arg.varies for arg in args) or key == ("input", (), (0,))
            self._terms[key] = Term(op, args, numbers, bounds[0], bounds[1], varies, len(self._terms))
        return self._terms[key]

    def input(self, index: int) -> Term:
        """Argument ``index`` of the program: the point, then the working parameters."""
        return self._make("input", numbers=(index,))

    def natural(self, working: Term, lower: float, upper: float) -> Term:
        """`Parameter.natural`, as a term."""
        if upper == np.inf:
            return working if lower == -np.inf else self.add(lower, [(self.exp(working), 1.0)])
        falling = self.scale(working, -1.0)
        if lower == -np.inf:
            return self.add(upper, [(self.exp(falling), -1.0)])
        return self.add(lower, [(self.exp(self.scale(self.call("softplus", falling), -1.0)), upper - lower)])

    def add(self, constant: float, weighted: Iterable[tuple[Term, float]] = ()) -> Term:
        """constant + Σ weight·term, with like terms gathered."""
        weights: dict[Term, float] = {}
        for term, weight in weighted:
            offset, inner = term.parts
            constant = _plus(constant, weight * offset)
            for part, factor in inner:
                weights[part] = _plus(weights.get(part, 0.0), weight * factor)
        # Terms of the parameters alone come first: they are added up before they meet the data.
        terms = sorted(
            (term for term in weights if weights[term]), key=lambda term: (term.varies, term.serial)
        )
        if not constant and [weights[term] for term in terms] == [1.0]:
            return terms[0]
        ends = [sorted((weights[term] * term.low, weights[term] * term.high)) for term in terms]
        bounds = [reduce(_plus, (pair[side] for pair in ends), constant) for side in (0, 1)]
        return self._make(
            "sum", *terms, numbers=(constant, *(weights[term] for term in terms)), bounds=bounds
        )

    def scale(self, term: Term, factor: float) -> Term:
        """factor·term."""
        return self.add(0.0, [(term, factor)])

    def exp(self, term: Term) -> Term:
        """e to the power of a term."""
        if term.is_number:
            return self.add(np.exp(term.low))
        return self._make("exp", term, bounds=np.exp([term.low, term.high]))

    def call(self, op: str, term: Term) -> Term:
        """A function of one argument."""
        if _INVERSES.get(term.op) == op:
            return term.args[0]
        if (op, term.op) == ("log_cdf_at", "mirror"):
            return self.scale(self.exp(term.args[0]), -1.0)
        bounds = sorted((0.0, _SIGNED[op][0] * np.inf)) if op in _SIGNED else _ANYTHING
        return self._make(op, term, bounds=bounds)

    def multiply(self, left: Term, right: Term) -> Term:
        """A product, as weight·exp(logarithms)·(the factors of unknown sign)."""
        for factor, other in ((left, right), (right, left)):
            if factor.is_number:
                return self.scale(other, factor.low)
        weight, logs, rest = 1.0, [], []
        for factor in (left, right):
            constant, weighted = factor.parts
            if not constant and len(weighted) == 1:
                factor, weight = weighted[0][0], weight * weighted[0][1]
            for piece in factor.args if factor.op == "multiply" else (factor,):
                if piece.sign:
                    weight *= piece.sign
                    logs.append((self.log(piece), 1.0))
                elif piece.op == "sum" and all(part.op in _SIGNED for part in piece.args):
                    size, sides = self._sides(piece)
                    weight *= size
                    rest.append(self._make("exp_difference", *sides))
                else:
                    rest.append(piece)
        positive = self.exp(self.add(0.0, logs))
        if positive.is_number:
            weight *= positive.low
        factors = rest if positive.is_number else [*rest, positive]
        product = reduce(lambda a, b: self._make("multiply", a, b), factors) if factors else self.add(1.0)
        return self.scale(product, weight)

    def power(self, base: Term, exponent: Term) -> Term:
        """base^exponent. The base may be negative only under a whole exponent."""
        whole = exponent.is_number and float(exponent.low).is_integer()
        if whole and exponent.low in (0, 1):
            return base if exponent.low else self.add(1.0)
        if whole and base.is_number:
            return self.add(np.power(base.low, exponent.low))
        if whole and not base.sign:
            return self._make("power", base, numbers=(exponent.low,))
        sign = base.sign**exponent.low if whole else 1.0
        return self.scale(self.exp(self.multiply(exponent, self.log(base))), sign)

    def log(self, term: Term) -> Term:
        """The logarithm of a term's size. Signs were checked on the formula as it was typed."""
        if term not in self._logs:
            self._logs[term] = self._log(term)
        return self._logs[term]

    def _log(self, term: Term) -> Term:
        if term.is_number:
            return self.add(_log_size(term.low))
        if term.op in _SIGNED:
            op = _SIGNED[term.op][1]
            return self.call(op, term.args[0]) if op else term.args[0]
        if term.op in ("multiply", "power"):
            return self.add(0.0, [(self.log(arg), (*term.numbers, 1.0)[0]) for arg in term.args])
        if term.op == "exp_difference":
            return self._log_difference(*term.args)
        constant, weighted = term.parts
        if term.op == "sum" and not constant and len(weighted) == 1:
            return self.add(_log_size(weighted[0][1]), [(self.log(weighted[0][0]), 1.0)])
        if not all(part.op in _SIGNED for part, _ in weighted):
            return self._make("log_size", term)
        factor, sides = self._sides(term)
        return self.add(_log_size(factor), [(reduce(self._log_difference, sides), 1.0)])

    def _sides(self, term: Term) -> tuple[float, list[Term]]:
        """Write a sum of signed terms as factor·eᵃ or factor·(eᵃ − eᵇ). Any constant goes with a."""
        constant, weighted = term.parts
        factor = constant or weighted[0][0].sign * weighted[0][1]
        logs = {True: [self.add(0.0)] if constant else [], False: []}
        for part, weight in weighted:
            logs[bool(part.sign * weight * factor > 0)].append(self.log(self.scale(part, weight / factor)))
        return factor, [reduce(self._log_sum, side) for side in logs.values() if side]

    def _log_sum(self, a: Term, b: Term) -> Term:
        """log(eᵃ + eᵇ)."""
        if a.is_number:
            return self.add(a.low, [(self.call("softplus", self.add(-a.low, [(b, 1.0)])), 1.0)])
        return self._make("log_sum", a, b)

    def _log_difference(self, a: Term, b: Term) -> Term:
        """log|eᵃ − eᵇ|."""
        gap = self.add(0.0, [(b, 1.0), (a, -1.0)])
        if not gap.sign or gap.is_number:
            return self._make("log_difference", a, b)
        if gap.sign > 0 and a.is_number:
            return self.add(a.low, [(self.call("log_expm1_exp", self.log(gap)), 1.0)])
        return self.add(0.0, [(a if gap.sign < 0 else b, 1.0), (self.call("log_cdf_at", self.log(gap)), 1.0)])

    def translate(self, node: Node, known: Mapping[str, Term]) -> Term:
        """The term of a formula, given those of its names."""
        if not node.children:
            return known[node.args[0]] if node.op == "name" else self.add(node.args[0])
        if id(node) not in self._translated:
            args = [self.translate(child, known) for child in node.children]
            self._translated[id(node)] = self._operate(node.op, args[0], args[-1])
        return self._translated[id(node)]

    def _operate(self, op: str, a: Term, b: Term) -> Term:
        match op:
            case "+" | "-":
                return self.add(0.0, [(a, 1.0), (b, 1.0 if op == "+" else -1.0)])
            case "neg":
                return self.scale(a, -1.0)
            case "*":
                return self.multiply(a, b)
            case "/":
                return self.multiply(a, self.power(b, self.add(-1.0)))
            case "^" | "sqrt":
                return self.power(a, b if op == "^" else self.add(0.5))
            case "exp" | "expm1":
                return self.add(0.0 if op == "exp" else -1.0, [(self.exp(a), 1.0)])
            case "log" | "log1p":
                return self.log(self.add(0.0 if op == "log" else 1.0, [(a, 1.0)]))
            case "sinh" | "cosh":
                falling = self.exp(self.scale(a, -1.0))
                return self.add(0.0, [(self.exp(a), 0.5), (falling, 0.5 if op == "cosh" else -0.5)])
            case "tanh":
                share = self.exp(self.scale(self.call("softplus", self.scale(a, 2.0)), -1.0))
                return self.add(1.0, [(share, -2.0)])
            case "Phi":
                return self._normal_tail(self.scale(a, -1.0))
            case "erf" | "erfc":
                tail = self._normal_tail(self.scale(a, np.sqrt(2)))
                return self.add(1.0, [(tail, -2.0)]) if op == "erf" else self.scale(tail, 2.0)
        return self.call(op, a)

    def _normal_tail(self, z: Term) -> Term:
        return self.exp(self.scale(self.exp(self.call("normal_log_hazard", z)), -1.0))

    def solve(self, term: Term) -> Term | None:
        """The point at which ``term`` equals input 0, if it uses the point once and each step inverts."""
        target = self.input(0)
        while term.op != "input":
            inner = [arg for arg in term.args if arg.varies]
            if len(inner) != 1:
                return None
            if term.op == "sum":
                weight = dict(term.parts[1])[inner[0]]
                rest = self.add(0.0, [(term, 1.0), (inner[0], -weight)])
                target = self.add(0.0, [(target, 1 / weight), (rest, -1 / weight)])
            elif term.op == "multiply":
                other = term.args[term.args[0] is inner[0]]
                target = self.multiply(target, self.power(other, self.add(-1.0)))
            elif term.op in _SIGNED:
                op = _SIGNED[term.op][1]
                target = self.call(_INVERSES[op], self.log(target)) if op else self.log(target)
            elif term.op in _INVERSES:
                target = self.call(_INVERSES[term.op], target)
            else:
                return None
            term = inner[0]
        return target


def _plus(a: float, b: float) -> float:
    """a + b, taking what is left by rounding alone, as in 1 − 49·(1/49), for zero."""
    return 0.0 if abs(a + b) < _ROUNDING * abs(a) else float(a + b)


def _log_size(value: float) -> float:
    return float(np.log1p(_plus(abs(value), -1.0)) if 0.5 < abs(value) < 2 else np.log(abs(value)))
