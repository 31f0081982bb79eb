"""Typed formulas, read into a tree of whitelisted operations.

Project and study files carry this text, so it never reaches Python's parser, let alone ``eval``.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from sscore.common.errors import DataError
from sscore.common.limits import MAX_FORMULA_CHARACTERS, MAX_FORMULA_DEPTH
from sscore.numerics import Real, quiet

FUNCTIONS: dict[str, Callable[..., Real]] = {
    "exp": np.exp,
    "log": np.log,
    "sqrt": np.sqrt,
    "expm1": np.expm1,
    "log1p": np.log1p,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "erf": special.erf,
    "erfc": special.erfc,
    "Phi": special.ndtr,
}
_OPERATIONS = FUNCTIONS | {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
}
_SYNONYMS = {"ln": "log", "arctan": "atan", "arcsin": "asin", "**": "^", "−": "-", "·": "*", "×": "*"}
_CONSTANTS = {"pi": np.pi, "e": np.e}
#: What a parameter cannot be called.
RESERVED = frozenset({"x", *FUNCTIONS, *_SYNONYMS, *_CONSTANTS})
NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|\S")


class Node(NamedTuple):
    """One operation of a formula.

    ``op`` is "number" or "name", whose one argument is a float or a string; or else one of + - * / ^,
    "neg" or a name in `FUNCTIONS`, whose arguments are nodes.
    """

    op: str
    args: tuple[Any, ...]

    @property
    def children(self) -> tuple["Node", ...]:
        """The arguments that are nodes."""
        return () if self.op in ("number", "name") else self.args


def number(value: float) -> Node:
    """A constant."""
    return Node("number", (float(value),))


@quiet
def apply(op: str, *args: Node) -> Node:
    """An operation. On numbers alone it is worked out now, in floating point, so it cannot take long."""
    if any(arg.op != "number" for arg in args):
        return Node(op, args)
    value = _OPERATIONS[op](*(arg.args[0] for arg in args))
    if not np.isfinite(value):
        operands = [f"{arg.args[0]:g}" for arg in args]
        part = f" {op} ".join(operands) if len(args) == 2 else f"{op}({operands[0]})"
        raise DataError(f"The formula holds {part}, which is not a finite number.")
    return number(value)


def parse(text: str) -> Node:
    """Return the tree of a formula, or raise a `DataError` that says where it cannot be read."""
    if not isinstance(text, str):
        raise DataError(f"A formula is text, such as '1 - exp(-b*x)', not {type(text).__name__}.")
    if len(text) > MAX_FORMULA_CHARACTERS:
        raise DataError(f"The formula is past the limit of {MAX_FORMULA_CHARACTERS:,} characters.")
    if not text.strip():
        raise DataError("The formula is empty.")
    reader = _Reader(text)
    tree = reader.sum(0)
    reader.expect("")
    level, depth = [tree], 0
    while level:
        level, depth = [child for node in level for child in node.children], depth + 1
    _check_depth(depth)
    return tree


def _check_depth(depth: int) -> None:
    if depth > MAX_FORMULA_DEPTH:
        raise DataError(f"The formula is nested past the limit of depth {MAX_FORMULA_DEPTH}.")


class _Reader:
    """Recursive descent, with Python's precedence: -x^2 is -(x^2), and a^b^c is a^(b^c)."""

    def __init__(self, text: str) -> None:
        tokens = [(_SYNONYMS.get(match[0], match[0]), match.start()) for match in _TOKEN.finditer(text)]
        self.tokens = [("", len(text)), *reversed(tokens)]

    def take(self, *choices: str) -> str | None:
        return self.tokens.pop()[0] if self.tokens[-1][0] in choices else None

    def expect(self, token: str) -> None:
        if self.take(token) is None:
            ahead = self.tokens[-1][0]
            product = ahead == "(" or NAME.match(ahead) or _NUMBER.match(ahead)
            raise self.error("an operator, such as *," if product or not token else f"'{token}'")

    def error(self, wanted: str) -> DataError:
        token, place = self.tokens[-1]
        if not token:
            return DataError(f"The formula ends where {wanted} is expected.")
        return DataError(
            f"The formula has {token[:30]!r} at character {place + 1}, where {wanted} is expected."
        )

    def sum(self, depth: int) -> Node:
        node = self.product(depth)
        while op := self.take("+", "-"):
            node = apply(op, node, self.product(depth))
        return node

    def product(self, depth: int) -> Node:
        node = self.signed(depth)
        while op := self.take("*", "/"):
            node = apply(op, node, self.signed(depth))
        return node

    def signed(self, depth: int) -> Node:
        _check_depth(depth)
        if sign := self.take("-", "+"):
            node = self.signed(depth + 1)
            return apply("neg", node) if sign == "-" else node
        node = self.atom(depth)
        return apply("^", node, self.signed(depth + 1)) if self.take("^") else node

    def atom(self, depth: int) -> Node:
        token = self.tokens[-1][0]
        if self.take("("):
            node = self.sum(depth + 1)
            self.expect(")")
            return node
        if not (_NUMBER.match(token) or NAME.match(token)):
            raise self.error("a number, a name or '('")
        self.tokens.pop()
        if _NUMBER.match(token):
            if not np.isfinite(float(token)):
                raise DataError(f"The formula holds {token[:30]}, which is not a finite number.")
            return number(float(token))
        called = self.tokens[-1][0] == "("
        if token in FUNCTIONS:
            if not called:
                raise self.error(f"'(' after {token}")
            return apply(token, self.atom(depth))
        if called:
            raise DataError(
                f"The formula calls {token[:30]!r}, which is none of its functions: {', '.join(FUNCTIONS)}. "
                "For a product, write *."
            )
        return number(_CONSTANTS[token]) if token in _CONSTANTS else Node("name", (token,))


def names(tree: Node) -> Iterator[str]:
    """Every use of x or of a parameter, from left to right."""
    if tree.op == "name":
        yield tree.args[0]
    for child in tree.children:
        yield from names(child)


def names_in(text: str) -> list[str]:
    """The parameters that a formula uses, in order of first use."""
    return [name for name in dict.fromkeys(names(parse(text))) if name != "x"]


@quiet
def evaluate(tree: Node, values: Mapping[str, Real]) -> Real:
    """The formula just as it was written, with no care for its tails."""
    if tree.children:
        return _OPERATIONS[tree.op](*(evaluate(child, values) for child in tree.children))
    return values[tree.args[0]] if tree.op == "name" else tree.args[0]
