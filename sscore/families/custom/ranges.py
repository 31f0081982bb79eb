"""Checking the name, parameters and support that a user declares for a family."""

from collections.abc import Mapping
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from sscore.common.errors import DataError
from sscore.common.limits import MAX_FAMILY_PARAMETERS
from sscore.families import COMPARED
from sscore.families.custom.formula import NAME, RESERVED
from sscore.families.fixed_load import FixedLoad

Range: TypeAlias = tuple[float, float]
Ranges: TypeAlias = Mapping[str, Range]

POSITIVE: Range = (0.0, np.inf)
REAL_LINE: Range = (-np.inf, np.inf)


def as_name(name: Any) -> str:
    """Return a family's name."""
    if not isinstance(name, str) or not name.strip() or len(name) > 60 or not name.isprintable():
        raise DataError(f"A family's name must be one line of up to 60 characters, not {name!r:.80}.")
    # Only these would clash in a comparison. Stored files may use the name of a family built in since.
    if name in (*COMPARED, FixedLoad.name):
        raise DataError(f"{name!r} is the name of a built-in family. Give yours another.")
    return name


def as_range(ends: Any, label: str) -> Range:
    """Return an open interval as two floats."""
    pair = tuple(ends) if isinstance(ends, tuple | list | np.ndarray) else ()
    if len(pair) == 2 and all(isinstance(end, Real) and not isinstance(end, bool) for end in pair):
        lower, upper = (float(end) if abs(end) < 1e300 else np.inf if end > 0 else -np.inf for end in pair)
        if pair[0] < pair[1] and lower < upper:
            return lower, upper
    raise DataError(f"{label} must be two numbers, the lower first, such as (0, inf); not {ends!r:.80}.")


def as_ranges(params: Any) -> dict[str, Range]:
    """Return each parameter's range."""
    if not isinstance(params, Mapping) or not params:
        raise DataError("params must give at least one parameter and its range, such as {'b': (0, inf)}.")
    if len(params) > MAX_FAMILY_PARAMETERS:
        raise DataError(f"The family is past the limit of {MAX_FAMILY_PARAMETERS} parameters.")
    for name in params:
        if not isinstance(name, str) or not NAME.fullmatch(name) or len(name) > 30:
            raise DataError(
                f"{name!r:.40} cannot name a parameter: use up to 30 letters (a to z), digits and "
                "underscores, beginning with a letter."
            )
        if name in RESERVED:
            raise DataError(f"{name!r} cannot name a parameter, since it has a meaning in formulas.")
    return {name: as_range(ends, f"The range of {name}") for name, ends in params.items()}
