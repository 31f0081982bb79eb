"""Turning what users pass into clean arrays, or into an error that names the place."""

import sys
from collections.abc import Iterable
from numbers import Real
from typing import Any

from sscore.censoring.deferred import Array, np
from sscore.common.errors import DataError
from sscore.common.limits import check_scheme_length
from sscore.text.removals import expand_removals

# Counts are held as floats in the likelihood, which are exact up to here.
LARGEST_COUNT = 2**53


def as_values(values: Any, *, allow_empty: bool = False) -> Array:
    """Return measured values as a one-dimensional array of finite floats, which may be the caller's own."""
    if isinstance(values, str | bytes | dict) or not hasattr(values, "__iter__"):
        raise DataError(f"the values must be a list of numbers, not {type(values).__name__}.")
    if np.ma.is_masked(values):
        raise DataError(f"value {np.argmax(np.ma.getmaskarray(values)) + 1} is masked (missing).")
    if not hasattr(values, "__array__"):
        values = list(values)
    try:
        kind = np.asarray(values).dtype.kind
        array = np.asarray(values, dtype=float) if kind not in "bcmM" else None
    except (TypeError, ValueError, OverflowError):
        raise DataError(_first_non_number(values)) from None
    if array is None:
        raise DataError(f"the values must be real numbers, not {np.asarray(values).dtype}.")
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise DataError(f"the values must be one column of numbers, not an array of shape {array.shape}.")
    if not array.size and not allow_empty:
        raise DataError("the sample is empty.")
    if not np.isfinite(array).all():
        place = int(np.argmin(np.isfinite(array)))
        what = "NaN (missing)" if np.isnan(array[place]) else "infinite"
        raise DataError(f"value {place + 1} is {what}; every value must be a finite number.")
    return array


def _first_non_number(values: Any) -> str:
    for place, value in enumerate(values, start=1):
        try:
            float(value)
        except (TypeError, ValueError, OverflowError):
            return f"value {place} is {value!r}, which is not a number."
    return "the values must be one column of numbers."


def as_count(count: Any, name: str, minimum: int = 0) -> int:
    """Return a number of units as an integer."""
    if isinstance(count, Real) and not isinstance(count, bool):
        number: Any = count
        if minimum <= number <= LARGEST_COUNT and number == int(number):
            return int(number)
    raise DataError(f"{name} must be a whole number of at least {minimum}, not {count}.")


def as_counts(counts: Any, name: str) -> Array:
    """Return numbers of units as an integer array; ``name`` is what one entry is called."""
    whole = type(counts) is np.ndarray and counts.dtype == np.int64 and counts.ndim == 1 and len(counts)
    if whole and counts.min() >= 0 and int(counts.max()) * len(counts) <= LARGEST_COUNT:
        return counts  # This spares copying a million counts that are plainly valid.
    try:
        array = np.asarray(counts, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise DataError(f"every {name} must be a whole number.") from None
    if array.ndim != 1:
        raise DataError(f"expected a list with one {name} for each value.")
    valid = (array >= 0) & (array <= LARGEST_COUNT) & (array == np.floor(array))
    if not valid.all():
        place = int(np.argmin(valid))
        raise DataError(f"{name} {place + 1} is {array[place]:g}; it must be a whole number from 0 up.")
    if array.sum() > LARGEST_COUNT:
        raise DataError(f"the {name}s add up to more than {LARGEST_COUNT:,} units.")
    return array.astype(np.int64)


def as_flags(flags: Any, name: str, length: int) -> Array:
    """Return one True or False for each value."""
    array = np.asarray(flags)
    if array.shape != (length,):
        raise DataError(f"there are {length} values but {array.size} entries in {name}.")
    if array.dtype.kind in "biuf" and np.isin(array, (0, 1)).all():
        return array.astype(bool)
    for place, flag in enumerate(array.tolist(), start=1):
        if not isinstance(flag, Real | np.bool_) or flag not in (0, 1):
            raise DataError(f"entry {place} of {name} is {flag!r}; it must be True or False (1 or 0).")
    return array.astype(bool)


def as_limit(limit: Any, name: str) -> float:
    """Return a load or a time, such as that at which a test stops."""
    if not isinstance(limit, Real) or isinstance(limit, bool) or not _is_finite(limit):
        raise DataError(f"{name} must be a finite number, not {limit!r}.")
    return float(limit)


def _is_finite(number: Any) -> bool:
    """False for an integer too large for a float too."""
    return bool(abs(number) <= sys.float_info.max)


def parse_removals(removals: str | Iterable[int]) -> tuple[int, ...]:
    """Return the number of units withdrawn at each failure.

    Parameters
    ----------
    removals : str or sequence of int
        Text such as ``"2,0*9,3"``, with or without brackets, or the numbers themselves.
    """
    if isinstance(removals, str):
        entries = expand_removals(removals)
    elif isinstance(removals, Iterable):
        entries = list(removals)
        check_scheme_length(len(entries))
    else:
        raise DataError(f"the removals must be text such as '2,0*9,3' or a list, not {removals!r}.")
    if not entries:
        raise DataError("the removals are empty; give one number for each failure, such as '2,0*9,3'.")
    return tuple(as_counts(entries, "removal").tolist())


def require_room(failures: int, n: int) -> None:
    """Refuse more failures than units."""
    if failures > n:
        raise DataError(f"the scheme does not add up: {failures} failures among only n = {n} units.")


def miscounted(failures: Array, expected: str) -> DataError:
    """The refusal of more or fewer failures than a scheme allows."""
    return DataError(f"the scheme does not add up: there are {len(failures)} values, but {expected}.")


def require_order_of_failure(values: Array) -> None:
    """Refuse unsorted values beside a list of removals."""
    drops = np.flatnonzero(np.diff(values) < 0)
    if drops.size:
        place = int(drops[0]) + 1
        raise DataError(
            f"the values are not sorted (value {place + 1}, {values[place]:g}, is below value {place}, "
            f"{values[place - 1]:g}), so it is ambiguous whether the removals follow the order of failure "
            "or the order given. Sort the values, and list the removals in that order."
        )
