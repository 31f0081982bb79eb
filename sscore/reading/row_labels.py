"""The batch or the group of each row of the strength."""

from collections.abc import Callable, Sequence

import numpy as np

from sscore.censoring import Sample
from sscore.common.errors import DataError, located
from sscore.numerics import Array
from sscore.reading.cells import as_text, is_missing
from sscore.reading.dataset import Dataset
from sscore.reading.messages import flag
from sscore.reading.names import fold
from sscore.reading.observations import Observations
from sscore.reading.scheme_text import format_scheme
from sscore.reading.schemes import assemble
from sscore.reading.table import Table

# More than this are the names of the specimens, and each would be fitted.
_MOST_LABELS = 500


def read_labels(table: Table, column: int, kind: str, row_numbers: Array) -> list[str]:
    """The labels in these rows of the source."""
    cells, codes = table.columns[column].distinct
    texts = np.array(["" if is_missing(cell) else as_text(cell) for cell in cells], dtype=object)[codes]
    table.refuse((texts == "") & np.isin(table.row_numbers, row_numbers), column, f"the {kind} is missing.")
    return texts[np.searchsorted(table.row_numbers, row_numbers)].tolist()


def samples_by_label(
    labels: Sequence[str], kind: str, build: Callable[[list[int]], Sample]
) -> dict[str, Sample]:
    """The sample of each label's rows, in the order in which they come. Case and spacing do not count."""
    keys = {label: fold(label) for label in set(labels)}
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        if keys[label]:
            rows.setdefault(keys[label], []).append(row)
    if len(rows) > _MOST_LABELS:
        raise DataError(f"the {kind} column has {len(rows):,} labels, past the limit of {_MOST_LABELS}.")
    samples = {}
    for own in rows.values():
        name = " ".join(labels[own[0]].split())
        with located(f"{kind} {name}"):
            samples[name] = build(own)
    return samples


def split_strength(
    data: Dataset, rows: Observations, kind: str, labels: Sequence[str], limits: dict[str, float]
) -> dict[str, Sample]:
    """The strength by label, each part under the scheme that its own rows show and the ``limits`` of all."""
    named, shown = (one.strength._without_screen()[0].scheme for one in (data, assemble([rows])))
    if data.joint is not None or format_scheme(named) != format_scheme(shown):
        raise DataError(
            f"with {flag(kind)}, the rows must list every unit of the strength, and each {kind} gets the "
            f"scheme that its rows show. Write a survivor as 120+, and leave out {flag('scheme')}."
        )
    return samples_by_label(
        labels, kind, lambda own: assemble([rows.take(np.array(own))]).strength.truncated(**limits)
    )
