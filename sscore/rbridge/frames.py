"""Samples to and from the tables that R's survival and fitdistrplus packages use."""

from typing import Any

import numpy as np
import pandas as pd

from sscore.censoring import Sample
from sscore.common.errors import DataError
from sscore.common.limits import MAX_FILE_ROWS
from sscore.gof.product_limit import one_sample
from sscore.numerics import Array

# What rpy2 hands over for a missing integer or logical value.
_R_INTEGER_NA = -(2**31)


def to_surv(sample: Any) -> pd.DataFrame:
    """A row for each unit, with the columns of R's ``Surv``: ``time``, and ``status`` 1 for a failure."""
    own = one_sample(sample)
    if own.n > MAX_FILE_ROWS:
        raise DataError(f"A row for each of {own.n:,} units is over the limit of {MAX_FILE_ROWS:,} rows.")
    counts = np.column_stack([own.failures, own.withdrawals]).ravel()
    status = np.tile([1, 0], len(own.values))
    return pd.DataFrame({"time": np.repeat(own.values, 2).repeat(counts), "status": status.repeat(counts)})


def to_left_right(sample: Any) -> pd.DataFrame:
    """A row for each unit, as ``fitdistcens`` takes it: ``left``, and ``right`` missing if withdrawn."""
    time, status = (column for _, column in to_surv(sample).items())
    return pd.DataFrame({"left": time, "right": time.where(status == 1)})


def from_surv(table: Any) -> Sample:
    """The sample in a right-censored ``Surv``.

    Parameters
    ----------
    table : DataFrame, mapping or matrix
        The columns ``time`` and ``status``. As in R, a status is 0/1, false/true, or 1/2 with 2 for a
        failure. A ``Surv`` object from rpy2 is such a matrix.

    Notes
    -----
    The table does not say by what rule units were withdrawn, so a censored sample comes back as
    `Sample.right_censored`: the same likelihood, but not the same scheme.
    """
    if "type" in getattr(table, "list_attrs", tuple)() and (kind := table.do_slot("type")[0]) != "right":
        raise DataError(f"This Surv is of type {kind!r}, but only right censoring is supported.")
    time, status = _columns(table, "time", "status")
    if (status == 2).any() and not (status == 0).any():
        status = status - 1
    _refuse(~np.isin(status, (0, 1)), "the status is neither a failure nor right censoring")
    return _sample(time, status == 1)


def from_left_right(table: Any) -> Sample:
    """The sample in a ``fitdistcens`` table, with columns ``left`` and ``right``. See `from_surv`."""
    left, right = _columns(table, "left", "right")
    withdrawn = np.isnan(right) | np.isposinf(right)
    _refuse(np.isnan(left) | np.isneginf(left), "left is missing, and left censoring is not supported")
    _refuse(~withdrawn & (left != right), "left and right differ, and interval censoring is not supported")
    return _sample(left, ~withdrawn)


def _columns(table: Any, first: str, second: str) -> Array:
    expected = f"Expected a table with just the numeric columns {first} and {second}"
    from_r = type(table).__module__.startswith("rpy2")
    try:
        if from_r and "data.frame" in table.rclass:
            table = {name: list(table.rx2(name)) for name in table.names}
        if isinstance(table, pd.DataFrame | dict):
            # Leaving out a column of weights or of entry times would change the answer in silence.
            if extra := {"weight", "weights", "count", "start", "time2"} & set(table):
                raise DataError(f"{expected}, but it also has {min(extra)}. See Sample.right_censored.")
            table = pd.DataFrame(table)[[first, second]].to_numpy(dtype=float, na_value=np.nan)
        matrix = np.array(table, dtype=float)
    except DataError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise DataError(f"{expected}: {error}") from None
    if matrix.ndim != 2 or matrix.shape[1] != 2:
        raise DataError(f"{expected}, not one of shape {matrix.shape}.")
    return np.where(matrix == _R_INTEGER_NA, np.nan, matrix).T if from_r else matrix.T


def _refuse(wrong: Array, reason: str) -> None:
    if wrong.any():
        raise DataError(f"Row {wrong.argmax() + 1}: {reason}.")


def _sample(values: Array, failed: Array) -> Sample:
    return Sample.complete(values) if failed.all() else Sample.right_censored(values, failed)
