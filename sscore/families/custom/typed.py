"""A family from a typed CDF."""

from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import Any

from sscore.common.errors import DataError
from sscore.families.base import Theta
from sscore.families.custom.algebra import Algebra
from sscore.families.custom.density import derivative, without_needless_ratios
from sscore.families.custom.family import OwnFamily
from sscore.families.custom.formula import Node, evaluate, names, parse
from sscore.families.custom.program import Program
from sscore.families.custom.ranges import Range, Ranges
from sscore.numerics import Array, Real, quiet


class TypedFamily(OwnFamily):
    """What `Family.from_cdf` returns. ``text``, ``params``, ``support`` and ``name`` rebuild it.

    Attributes
    ----------
    tree, density_tree : Node
        F(x) as it was typed, and its derivative by x.
    """

    def __init__(self, text: str, params: Ranges, support: Range, name: str) -> None:
        self.tree = parse(text)
        self.text, self.formula = text, " ".join(text.split())
        super().__init__(name, params, support)
        _check_names(self.tree, self.parameter_names)
        self._check_is_cdf()
        try:
            self._compile()
        except RecursionError:
            raise DataError("The formula is too deeply nested for its density to be worked out.") from None
        self._survey()

    @quiet
    def _compile(self) -> None:
        tidy = without_needless_ratios(self.tree)
        self.density_tree = derivative(tidy)
        algebra = Algebra()
        point, *theta = (algebra.input(index) for index in range(1 + len(self.parameters)))
        pairs = zip((self._axis, *self.parameters), (point, *theta), strict=True)
        known = {
            parameter.name: algebra.natural(working, parameter.lower, parameter.upper)
            for parameter, working in pairs
        }
        cdf, density = (algebra.translate(tree, known) for tree in (tidy, self.density_tree))
        log_sf = algebra.log(algebra.add(1.0, [(cdf, -1.0)]))
        self._density = Program(algebra.log(density))
        self._tails = (Program(algebra.log(cdf)), Program(log_sf))
        inverse = algebra.solve(algebra.log(log_sf))
        self._inverse = None if inverse is None else Program(inverse)

    def _plain_cdf(self, x: Array, values: Sequence[Array]) -> Array:
        return evaluate(self.tree, dict(zip(("x", *self.parameter_names), (x, *values), strict=True)))

    def _log_density(self, u: Real, theta: Theta) -> Real:
        return self._density.run(u, *theta)

    def _direct_log_tail(self, u: Real, theta: Theta, upper: bool) -> Real:
        return self._tails[upper].run(u, *theta)

    def _closed_quantile(self, log_hazard: Array, theta: Theta) -> Array | None:
        return None if self._inverse is None else self._inverse.run(log_hazard, *theta)

    def _identity(self) -> Hashable:
        return self.tree

    def __getstate__(self) -> dict[str, Any]:
        return {"text": self.text, "params": self.params, "support": self.support, "name": self.name}

    def __setstate__(self, state: dict[str, Any]) -> None:
        family = _declared(state["text"], tuple(state["params"].items()), state["support"], state["name"])
        vars(self).update(vars(family))


# A worker process unpickles the same family for every job.
@lru_cache(maxsize=32)
def _declared(text: str, params: tuple[tuple[str, Range], ...], support: Range, name: str) -> TypedFamily:
    return TypedFamily(text, dict(params), support, name)


def _check_names(tree: Node, declared: Sequence[str]) -> None:
    used = dict.fromkeys(names(tree))
    for name in used:
        if name != "x" and name not in declared:
            raise DataError(
                f"The formula uses {name[:30]!r}, which is neither x nor one of the parameters "
                f"({', '.join(declared)})."
            )
    for name in ("x", *declared):
        if name not in used:
            raise DataError(f"The formula does not use {name}.")
