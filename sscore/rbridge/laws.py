"""Telling R which family a sample has."""

import re
from importlib import resources
from typing import NamedTuple

from sscore.common.errors import NotApplicableError
from sscore.families import Family, is_built_in
from sscore.families.custom.from_scipy import SciPyFamily, is_stock, shape_names
from sscore.families.custom.typed import TypedFamily
from sscore.families.scipy_law import FrozenSciPy
from sscore.families.shifted import Shifted
from sscore.rbridge.literals import r_formula, r_list, r_number, r_numbers


class RFamily(NamedTuple):
    """The R expression for a family, and the files of R code that it needs."""

    expression: str
    files: tuple[str, ...]


def r_code(file: str) -> str:
    """One of the package's files of R code."""
    return resources.files(__package__).joinpath("R", *file.split("/")).read_text(encoding="utf-8")


def scipy_names() -> list[str]:
    """The distributions of SciPy that the R code has a counterpart of."""
    return re.findall(r"^scipy_laws\$(\w+) <-", r_code("scipy.R"), re.MULTILINE)


def r_family(family: Family) -> RFamily:
    """Describe a family to R, which has its own formulas for it.

    Raises
    ------
    NotApplicableError
        If the family exists only as Python code.
    """
    if is_built_in(family):
        needed = ("shifted.R", *r_family(family.unshifted).files) if isinstance(family, Shifted) else ()
        return RFamily(f"families${family.name}", (*needed, f"families/{family.name}.R"))
    ranges = r_list(
        {parameter.name: r_numbers([parameter.lower, parameter.upper]) for parameter in family.parameters}
    )
    if isinstance(family, TypedFamily):
        symbols = {name: f"p{place}" for place, name in enumerate(family.parameter_names, 1)} | {"x": "x"}
        return _call(
            "formula", f"quote({r_formula(family.tree, symbols)})", ranges, r_numbers(family.support)
        )
    known_to_r = scipy_names()
    name = family.scipy_name if isinstance(family, SciPyFamily) else family.name
    if isinstance(family, SciPyFamily) and name in known_to_r and family == SciPyFamily(name):
        return _call("scipy", f"scipy_laws${name}", ranges, r_numbers(family.support))
    if isinstance(family, FrozenSciPy) and name in known_to_r and is_stock(family.frozen.dist):
        frozen = family.frozen
        names = [*shape_names(frozen.dist), "loc", "scale"]
        values = dict(zip(names, frozen.args, strict=False)) | frozen.kwds
        known = r_list({key: r_number(value) for key, value in values.items()})
        return _call("scipy", f"scipy_laws${name}", ranges, r_numbers(frozen.support()), known)
    raise NotApplicableError(
        f"R cannot check the {family.title} family, which exists only as Python code. It can check the "
        "built-in families, any that is typed with Family.from_cdf, and these of SciPy: "
        f"{', '.join(sorted(known_to_r))}."
    )


def _call(kind: str, *arguments: str) -> RFamily:
    expression = f"{kind}_family(\n        " + ",\n        ".join(arguments) + "\n      )"
    return RFamily(expression, ("guesses.R", f"{kind}.R"))
