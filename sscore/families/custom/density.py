"""The derivative of a typed CDF.

SymPy differentiates each operation on placeholders, and the chain rule joins the results. It never sees
the whole formula, since it computes exactly and could be kept busy for ever by one like
(x/x + x/x + x/x)^(...)^(...). Chain-rule products also suit evaluation in log space.
"""

from functools import cache, reduce
from typing import Any

from sscore.families.custom.formula import Node, apply, number

_ZERO, _ONE = number(0), number(1)


def derivative(tree: Node) -> Node:
    """The derivative of a formula by x."""
    if not tree.children:
        return _ONE if tree.args == ("x",) else _ZERO
    terms = []
    for place, child in enumerate(tree.children):
        if (inner := derivative(child)) != _ZERO:
            fixed_power = tree.op == "^" and tree.args[1].op == "number"
            terms.append(_times(_fill(_partial(tree.op, place, fixed_power), tree.args), inner))
    return reduce(lambda left, right: apply("+", left, right), terms) if terms else _ZERO


def _times(left: Node, right: Node) -> Node:
    return left if right == _ONE else right if left == _ONE else apply("*", left, right)


def _fill(template: Node, args: tuple[Node, ...]) -> Node:
    if template.op == "name":
        return args["ab".index(template.args[0])]
    if template.op == "number":
        return template
    return apply(template.op, *(_fill(child, args) for child in template.args))


@cache
def _partial(op: str, place: int, fixed_power: bool) -> Node:
    """The derivative of one operation on a and b by one of them."""
    import sympy

    a, b = symbols = sympy.symbols("a b")
    written_out = {
        "+": a + b,
        "-": a - b,
        "*": a * b,
        "/": a / b,
        "^": a**b,
        "neg": -a,
        "expm1": sympy.exp(a) - 1,
        "log1p": sympy.log(1 + a),
        # SymPy's own 1 − tanh² cancels in the tails.
        "tanh": 1 - 2 / (1 + sympy.exp(2 * a)),
        "Phi": (1 + sympy.erf(a / sympy.sqrt(2))) / 2,
    }
    slope = sympy.diff(written_out[op] if op in written_out else getattr(sympy, op)(a), symbols[place])
    # b·a^(b − 1), unlike b·a^b/a, is defined where the base of a square passes through zero.
    return _from_sympy(sympy.powsimp(slope) if fixed_power else slope)


def _from_sympy(expression: Any) -> Node:
    if expression.is_number:
        return number(float(expression))
    if expression.is_Symbol:
        return Node("name", (expression.name,))
    args = [_from_sympy(arg) for arg in expression.args]
    kind = type(expression).__name__
    if op := {"Add": "+", "Mul": "*", "Pow": "^"}.get(kind):
        return reduce(lambda left, right: apply(op, left, right), args)
    return apply(kind, *args)


def without_needless_ratios(tree: Node) -> Node:
    """Rewrite A/(A + B) as 1/(1 + B/A), whose derivative does not cancel as A grows."""
    if not tree.children:
        return tree
    args = tuple(without_needless_ratios(child) for child in tree.children)
    if tree.op == "/" and args[1].op == "+" and args[0] in args[1].args and args[0].op != "number":
        other = args[1].args[args[1].args[0] == args[0]]
        return apply("/", _ONE, apply("+", _ONE, apply("/", other, args[0])))
    return Node(tree.op, args)
