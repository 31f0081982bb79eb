"""Samples as plain data: their rows, and the text of their scheme."""

import hashlib
from dataclasses import replace
from typing import Any

import numpy as np

from sscore.censoring import JointSample, Sample
from sscore.censoring.design import ROLES
from sscore.censoring.scheme import Record
from sscore.common.errors import DataError, located
from sscore.numerics import Array
from sscore.reading import Dataset
from sscore.reading.notes import CORRECTED
from sscore.reading.scheme_text import format_scheme


def as_dataset(data: Any) -> Dataset:
    """Return a `Dataset` for one, for a sample, for a joint sample or for a pair of samples."""
    if isinstance(data, JointSample):
        return Dataset(data.strength, data.stress, data)
    if isinstance(data, Dataset):
        if len(data.labels) != 2 or not all(
            isinstance(x, str) for x in (*data.labels, data.unit, *data.notes)
        ):
            raise DataError("The two labels, the unit and the notes must be text.")
        return replace(data, labels=(data.labels[0], data.labels[1]), notes=tuple(data.notes))
    is_pair = isinstance(data, tuple | list) and len(data) == 2 and not np.isscalar(data[0])
    samples = []
    for role, given in zip(ROLES, data if is_pair else [data], strict=False):
        with located(role):
            samples.append(Sample.coerce(given))
    return Dataset(samples[0], samples[1] if is_pair else None)


def fingerprint(data: Dataset) -> tuple[Any, ...]:
    """Something small that is equal for data that are."""
    digest = hashlib.sha256()
    schemes: list[Any] = []
    kind, parts = data.split
    for sample in (*data.samples.values(), *parts.values()):
        sample, screen = sample._without_screen()
        columns = [getattr(sample, name) for name in Record._fields] if sample.is_plain else sample.records
        for column in columns:
            digest.update(np.asarray(column + 0.0).tobytes())
        # A scheme that is no more than its rows says nothing that the digest does not.
        scheme = sample.scheme.kind if "censored" in sample.scheme.columns else sample.scheme
        schemes.append((len(columns[0]), scheme, *screen.items()))
    design = None if data.joint is None else data.joint.design
    # That note tells where an analysis came from, and not what it is.
    notes = tuple(note for note in data.notes if note != CORRECTED)
    return digest.digest(), tuple(schemes), design, data.labels, data.unit, notes, kind, tuple(parts)


def open_ends(ends: Array) -> list[float | None]:
    """Values for JSON or a script, with None for an open side."""
    return np.where(np.isfinite(ends), ends, np.array(None)).tolist()


def scheme_texts(data: Dataset) -> list[str]:
    """The scheme of each sample as text, from which `assemble` builds the samples again out of their rows."""
    if data.joint is not None:
        return [format_scheme(data.joint.design)] * 2
    return [format_scheme(sample._without_screen()[0].scheme) for sample in data.samples.values()]
