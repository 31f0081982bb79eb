"""DataFrames that are given to a model in place of samples."""

from typing import Any

import pandas as pd

from sscore.censoring import Sample
from sscore.censoring.checks import as_values
from sscore.common.errors import DataError, located
from sscore.reading import Dataset


def as_read(given: Any) -> Any:
    """A DataFrame as `sscore.read` reads it. One column of numbers is just values, whatever its name."""
    if not isinstance(given, pd.DataFrame):
        return given
    try:
        as_values(given)
    except DataError:
        from sscore.reading import read

        return read(given)
    return given


def pair_as_read(strength: Any, stress: Any) -> tuple[Any, Any]:
    """The same for two samples. If either is read, they come back as one `Dataset`, which keeps its notes."""
    first, second = as_read(strength), as_read(stress)
    if stress is None or (first is strength and second is stress):
        return first, second
    if isinstance(strength, pd.DataFrame) and isinstance(stress, pd.DataFrame):
        from sscore.reading import read

        return read(strength, stress), None
    own: Dataset = second if first is strength else first
    if own.stress is not None:
        raise DataError("Pass two samples, or one DataFrame that holds both; not a mixture.")
    with located("strength" if own is second else "stress"):
        other = Sample.coerce(strength if own is second else stress)
    samples = (other, own.strength) if own is second else (own.strength, other)
    return Dataset(samples[0], samples[1], unit=own.unit, notes=own.notes), None
