"""Rows of failures and withdrawals into samples, under the scheme that they show or that the user names."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from sscore.censoring import (
    Complete,
    JointProgressive,
    JointSample,
    Progressive,
    RightCensored,
    Sample,
    Scheme,
    Type1,
    Type2,
    format_removals,
)
from sscore.censoring.checks import LARGEST_COUNT, as_counts, as_values
from sscore.censoring.scheme import Record
from sscore.common.errors import DataError
from sscore.common.limits import MAX_FILE_ROWS, MAX_SCHEME_ENTRIES
from sscore.numerics import Array
from sscore.reading.dataset import Dataset
from sscore.reading.messages import flag, quoted, within
from sscore.reading.names import ROLES
from sscore.reading.scheme_text import FORMS, RIGHT, parse_scheme, split_scheme, usage

#: One scheme for every sample, or one each; None leaves it to the rows.
SchemeOption: TypeAlias = str | Scheme | Sequence[str | Scheme | None] | None


class Observations(NamedTuple):
    """The rows of one sample, in any order: at each value, how many units failed and were withdrawn."""

    values: Array
    failures: Array
    withdrawals: Array

    @property
    def failure_values(self) -> Array:
        """The value of each failure, in the order of the rows."""
        return self.values if (self.failures == 1).all() else np.repeat(self.values, self.failures)

    @property
    def stops(self) -> Array:
        """The distinct values at which units were withdrawn, in rising order."""
        return np.unique(self.values[self.withdrawals > 0])

    @property
    def n(self) -> int:
        """The number of units on test."""
        return int(self.failures.sum() + self.withdrawals.sum())


def assemble(samples: Sequence[Observations], scheme: SchemeOption = None) -> Dataset:
    """Build a data set from the rows of one sample, or of the strength and the stress.

    ``scheme`` is as in `read`: without it, each sample gets the scheme that its rows show.
    """
    schemes = _one_each(scheme, len(samples))
    places = ROLES if len(samples) == 2 else ("",)
    checked = []
    for place, rows in zip(places, samples, strict=True):
        with within(place):
            checked.append(_checked(rows))
    joint = [text for text in schemes if isinstance(text, str) and _is_joint(text)]
    if joint:
        if len(samples) < 2 or schemes[0] != schemes[1]:
            raise DataError("a joint test needs both a strength and a stress sample, under that one scheme.")
        both = _joint(checked, joint[0])
        return Dataset(both.strength, both.stress, both)
    built, notes = [], []
    for place, rows, each in zip(places, checked, schemes, strict=True):
        with within(place):
            built.append(_sample(rows, each))
        if each is None and built[-1].scheme.kind == "progressive" and (rows.failures == 0).any():
            notes.append(
                f"Every censored unit of the {place or 'sample'} was withdrawn at a failure, so the test was "
                f"taken as progressive. If that is chance, give 'right' as {flag('scheme')}."
            )
    if schemes == [None, None] and _looks_joint(checked):
        notes.append(
            "The survivors were all withdrawn at the last failure of the two samples together, as on a joint "
            "test, but were read as from separate tests. If it was one test, give 'joint' as "
            f"{flag('scheme')}."
        )
    return Dataset(built[0], built[1] if len(built) > 1 else None, notes=tuple(notes))


def _one_each(scheme: SchemeOption, count: int) -> list[str | Scheme | None]:
    given = scheme.split("/") if isinstance(scheme, str) else scheme
    schemes = list(given) if isinstance(given, Sequence) else [given]
    if len(schemes) not in (1, count):
        raise DataError(f"{len(schemes)} schemes are given for {count} sample{'s' * (count > 1)}.")
    if not all(isinstance(each, str | Scheme | None) for each in schemes):
        raise DataError(f"a scheme must be text such as 'type2:30', not {quoted(scheme)}.")
    schemes = [None if isinstance(each, str) and each.strip() in ("", "auto") else each for each in schemes]
    return schemes * (count // len(schemes))


def _checked(rows: Observations) -> Observations:
    rows = Observations(
        _values(rows.values), _counts(rows.failures, "count"), _counts(rows.withdrawals, "removal")
    )
    if len({len(column) for column in rows}) > 1:
        raise DataError("there must be a number of failures and of withdrawals for each value.")
    if not rows.n:
        raise DataError("the sample is empty: every count is zero.")
    if rows.failures.sum() > MAX_FILE_ROWS:
        raise DataError(
            f"the counts add up to more than the limit of {MAX_FILE_ROWS:,} failures in a sample."
        )
    used = (rows.failures > 0) | (rows.withdrawals > 0)
    return rows if used.all() else Observations(*(column[used] for column in rows))


def _values(values: Array) -> Array:
    """As `as_values`, but without copying a million values that are plainly valid."""
    floats = type(values) is np.ndarray and values.dtype == float and values.ndim == 1 and len(values)
    return values if floats and np.isfinite(values).all() else as_values(values)


def _counts(counts: Array, name: str) -> Array:
    """As `as_counts`, but without copying a million counts that are plainly valid."""
    whole = isinstance(counts, np.ndarray) and counts.dtype == np.int64 and counts.ndim == 1 and len(counts)
    if whole and counts.min() >= 0 and int(counts.max()) * len(counts) <= LARGEST_COUNT:
        return counts
    return as_counts(counts, name)


def _is_joint(text: str) -> bool:
    kind = split_scheme(text)[0]
    return kind in FORMS and FORMS[kind].join is not None


def _sample(rows: Observations, scheme: str | Scheme | None) -> Sample:
    if scheme is None:
        return _under_kind(rows, _evident_kind(rows))
    if isinstance(scheme, str):
        kind, settings = split_scheme(scheme)
        if not settings:
            return _under_kind(rows, kind)
        parsed = parse_scheme(scheme, failures=int(rows.failures.sum()))
        assert isinstance(parsed, Scheme)
        scheme = parsed
    # Rows that place their own withdrawals may come in any order, since they are compared afterwards.
    failures = np.sort(rows.failure_values) if rows.withdrawals.any() else rows.failure_values
    sample = Sample.under(scheme, failures)
    if rows.withdrawals.any():
        _require_same_withdrawals(rows, sample)
    return sample


def _evident_kind(rows: Observations) -> str:
    if not rows.withdrawals.any():
        return "complete"
    stops, failures = rows.values.compress(rows.withdrawals > 0), rows.values.compress(rows.failures > 0)
    last = failures.max(initial=-np.inf)
    if stops.min() == stops.max() >= last:
        return "type2" if stops[0] == last else "type1"
    # Looking at a few stops first settles most large samples without a sort.
    at_failures = all(stop in failures for stop in stops[:20]) and np.isin(stops, failures).all()
    return "progressive" if at_failures and rows.failures.sum() <= MAX_SCHEME_ENTRIES else RIGHT


def _under_kind(rows: Observations, kind: str) -> Sample:
    """Build a sample of this kind with the settings that the rows show."""
    if kind == RIGHT:
        return _right_censored(rows)
    stops, failures = rows.stops, rows.failure_values
    if kind == "complete":
        if len(stops):
            raise DataError(f"the scheme is complete, but units were withdrawn at {stops[0]:.10g}.")
        complete = Complete(len(failures))
        return Sample(complete.record(failures), complete)
    if not len(stops) or kind not in ("type1", "type2", "progressive"):
        reason = "" if len(stops) else "the rows show no censored units, so "
        raise DataError(f"{reason}the scheme needs its settings: {usage(kind, beside_data=True)}.")
    if kind == "progressive":
        return Sample.under(Progressive(_removals(rows)), np.sort(failures))
    scheme = Type1(rows.n, float(stops[-1])) if kind == "type1" else Type2(rows.n, len(failures))
    sample = Sample.under(scheme, failures)
    _require_same_withdrawals(rows, sample)
    return sample


def _right_censored(rows: Observations) -> Sample:
    """The same sample as `Sample.right_censored` gives, without its slow sort on three keys."""
    failed, withdrawn = _sorted(rows.values, rows.failures), _sorted(rows.values, rows.withdrawals)
    values, counts = (np.concatenate(pair) for pair in zip(failed, withdrawn, strict=True))
    # A stable sort merges the two runs in linear time, and puts failures first at a tie.
    order = np.argsort(values, kind="stable")
    counts = counts[order]
    failures = counts * (order < len(failed[0]))
    record = Record(values[order], failures, counts - failures)
    return Sample(record, RightCensored(record))


def _sorted(values: Array, counts: Array) -> tuple[Array, Array]:
    used = np.flatnonzero(counts > 0)
    values, counts = values[used], counts[used]
    if counts.max(initial=1) == 1:
        return np.sort(values), counts
    order = np.lexsort((counts, values))
    return values[order], counts[order]


def _removals(rows: Observations) -> list[int]:
    """The units withdrawn at each failure, in order of failure."""
    # Rows in rising order tell which of two tied failures came first; otherwise withdrawals come last.
    in_order = (np.diff(rows.values) >= 0).all() and rows.failures.all()
    order = slice(None) if in_order else np.lexsort((rows.withdrawals, rows.failures == 0, rows.values))
    values, failures, withdrawals = (column[order] for column in rows)
    stray = ~np.isin(values, values[failures > 0])
    if stray.any():
        raise DataError(
            "a progressive test withdraws units only at failures, but no unit failed at "
            f"{values[stray][0]:.10g}."
        )
    removals = np.zeros(failures.sum(), dtype=np.int64)
    np.add.at(removals, np.cumsum(failures) - 1, withdrawals)
    return removals.tolist()


def _require_same_withdrawals(rows: Observations, sample: Sample) -> None:
    implied = Observations(sample.values, sample.failures, sample.withdrawals)
    stops = np.union1d(rows.stops, implied.stops)
    shown, expected = (
        np.bincount(np.searchsorted(stops, each.values[used]), each.withdrawals[used], len(stops))
        for each in (rows, implied)
        for used in [each.withdrawals > 0]
    )
    if (shown != expected).any():
        at = np.argmax(shown != expected)
        raise DataError(
            f"the rows contradict the scheme, {sample.scheme.describe()}: at {stops[at]:.10g} it withdraws "
            f"{expected[at]:.0f} of the units, and the rows withdraw {shown[at]:.0f}."
        )


def _joint(samples: list[Observations], text: str) -> JointSample:
    strength, stress = samples
    kind, settings = split_scheme(text)
    censored = any(rows.withdrawals.any() for rows in samples)
    if kind == "joint" and not settings:
        text = f"joint:{strength.n}:{stress.n}"
    if kind == "joint_progressive" and not settings:
        pooled = Observations(*(np.concatenate(columns) for columns in zip(strength, stress, strict=True)))
        text = f"{kind}:{strength.n}:{stress.n}:{format_removals(_removals(pooled))}"
    values = np.concatenate([strength.failure_values, stress.failure_values])
    order = np.argsort(values, kind="stable")
    join = FORMS[kind].join
    assert join is not None
    design = parse_scheme(text, failures=len(values))
    shares = None
    if isinstance(design, JointProgressive) and len(design.removals) == len(values):
        shares = _shares(strength, values[order], np.array(design.removals))
    joint = join(design, values[order], order < strength.failures.sum(), shares)
    for role, rows, sample in zip(ROLES, samples, (joint.strength, joint.stress), strict=True):
        if censored:
            with within(role):
                _require_same_withdrawals(rows, sample)
    return joint


def _shares(rows: Observations, failures: Array, removals: Array) -> Array:
    """One sample's part of the ``removals`` at each pooled failure. Tied failures are filled in turn."""
    first = np.searchsorted(failures, failures)
    matched = np.isin(rows.values, failures)
    places = np.searchsorted(failures, rows.values[matched])
    withdrawn = np.bincount(places, rows.withdrawals[matched], len(failures)).astype(np.int64)
    before = np.cumsum(removals) - removals
    return np.clip(withdrawn[first] - (before - before[first]), 0, removals)


def _looks_joint(samples: list[Observations]) -> bool:
    if not any(rows.withdrawals.any() for rows in samples):
        return False
    last = max(rows.values.max() for rows in samples)
    if not any(rows.failures[rows.values == last].any() for rows in samples):
        return False
    at_last = [rows.values[rows.withdrawals > 0] == last for rows in samples]
    # If only one sample has survivors, and it holds that failure, it is an ordinary Type-II test.
    borrowed = any(
        len(at) and not rows.failures[rows.values == last].any()
        for rows, at in zip(samples, at_last, strict=True)
    )
    return all(at.all() for at in at_last) and (borrowed or all(len(at) for at in at_last))
