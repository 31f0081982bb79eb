"""Numerical tools that know no statistics.

Throughout the package the batch is the *last* axis: parameters are ``(p, B)``, data ``(K, B)`` and
Hessians ``(p, p, B)``. One parameter is then a plain ``(B,)`` vector that broadcasts against the
data, and NumPy's inner loops run over the long axis. A batch of one broadcasts against any other.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
#: A float, an array or a `Jet`: whatever a formula can compute with.
Real: TypeAlias = Any
#: What ``rng=`` accepts.
Seed: TypeAlias = int | np.random.Generator | np.random.SeedSequence | None
#: What ``progress=`` accepts: it is told (done, total), and cancels by raising.
Progress: TypeAlias = Callable[[int, int], object] | None

#: Simulated limits are the same from run to run unless the user asks otherwise.
DEFAULT_SEED = 1

_P = ParamSpec("_P")
_T = TypeVar("_T")


def quiet(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Run without NumPy's floating-point warnings.

    Overflow is routine on trial points and far tails. The callers check what comes out instead.
    """

    @wraps(function)
    def wrapper(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        with np.errstate(all="ignore"):
            return function(*args, **kwargs)

    return wrapper
