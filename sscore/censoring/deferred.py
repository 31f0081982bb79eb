"""NumPy, and what is built on it, for this package: each name loads when it is first used.

The window builds its editors from the schemes' classes, and its interface process never loads NumPy.
"""

from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any


class _Deferred:
    def __init__(self, path: str) -> None:
        self._path = path

    def __getattr__(self, name: str) -> Any:
        # Annotations probe for special names, which must not load anything.
        if name.startswith("__"):
            raise AttributeError(name)
        target = resolve_name(self._path)
        vars(self)[name] = value = target if name == "_target" else getattr(target, name)
        return value

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._target(*arguments, **keywords)


if TYPE_CHECKING:
    import numpy as np
    from numpy.random import Generator
    from numpy.typing import ArrayLike

    from sscore.numerics import Array, Seed
    from sscore.numerics.batches import generator
    from sscore.numerics.rows import Points, Rows
else:
    Array = ArrayLike = Generator = Seed = Any
    np = _Deferred("numpy")
    generator = _Deferred("sscore.numerics.batches:generator")
    Points, Rows = _Deferred("sscore.numerics.rows:Points"), _Deferred("sscore.numerics.rows:Rows")

__all__ = ["Array", "ArrayLike", "Generator", "Points", "Rows", "Seed", "generator", "np"]
