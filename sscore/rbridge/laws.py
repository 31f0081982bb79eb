"""Telling R which family a sample has."""

from importlib import resources
from typing import Any, NamedTuple

from sscore.errors import NotApplicableError
from sscore.families import FAMILIES, Family
from sscore.rbridge.literals import r_list, r_number, r_numbers

_OPERATORS = frozenset("+-*/^")
# R's D() knows no error function, but it knows pnorm.
_FUNCTIONS = {
    name: f"{name}({{}})" for name in "exp log sqrt expm1 log1p sin cos tan atan asin sinh cosh tanh".split()
} | {
    "neg": "(-{})",
    "Phi": "pnorm({})",
    "erf": "(1 - 2 * pnorm(-sqrt(2) * {}))",
    "erfc": "(2 * pnorm(-sqrt(2) * {}))",
}


class RFamily(NamedTuple):
    """The R expression for a family, and the file of R code that it needs."""

    expression: str
    file: str


def r_code(file: str) -> str:
    """One of the package's files of R code."""
    return resources.files(__package__).joinpath("R", *file.split("/")).read_text(encoding="utf-8")


def r_family(family: Family) -> RFamily:
    """Describe a family to R, which has its own formulas for it.

    Raises
    ------
    NotApplicableError
        If the family exists only as Python code.
    """
    if FAMILIES.get(family.name) == family:
        return RFamily(f"families${family.name}", f"families/{family.name}.R")
    if (tree := getattr(family, "tree", None)) is not None:
        return _formula_family(family, tree)
    raise NotApplicableError(
        f"R cannot check the {family.title} family, which exists only as Python code. It can check the "
        "built-in families, and any that is typed as a formula with Family.from_cdf."
    )


def _formula_family(family: Any, tree: Any) -> RFamily:
    symbols = {name: f"p{place}" for place, name in enumerate(family.parameter_names, 1)} | {"x": "x"}
    ranges = r_list({one.name: r_numbers([one.lower, one.upper]) for one in family.parameters})
    arguments = f"quote({_expression(tree, symbols)})", ranges, r_numbers(family.support)
    return RFamily("formula_family(\n        " + ",\n        ".join(arguments) + "\n      )", "formula.R")


def _expression(node: Any, symbols: dict[str, str]) -> str:
    """Write a parsed formula anew. No character of the user's text is copied, not even a name."""
    if node.op == "number":
        return r_number(node.args[0]) if node.args[0] >= 0 else f"({r_number(node.args[0])})"
    if node.op == "name":
        return symbols[node.args[0]]
    parts = [_expression(one, symbols) for one in node.args]
    if node.op in _OPERATORS:
        return f"({parts[0]} {node.op} {parts[1]})"
    return _FUNCTIONS[node.op].format(*parts)
