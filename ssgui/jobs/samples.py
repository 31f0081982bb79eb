"""From the grids and schemes of a draft to samples, and back."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from sscore.analysis.laws import format_exactly
from sscore.censoring import JointProgressive, JointSample, JointType2, Sample, Scheme
from sscore.common.errors import DataError, located
from sscore.reading import Dataset, Observations, assemble, format_scheme, parse_scheme
from ssgui.document.draft import ROLES, Draft
from ssgui.document.numbers import read_value, whole
from ssgui.document.schemes import KINDS, SchemeDraft
from ssgui.document.sheet import COLUMNS, Sheet
from ssgui.jobs.fields import at, count
from ssgui.jobs.plausibility import leaving_doubts_to_the_grid
from ssgui.tasks.worker import for_window

_HEADINGS = {
    "value": "",
    "count": ", count",
    "removed": ", removed",
    "other": ", removed of the other sample",
}


def _rows(sheet: Sheet, kind: str) -> tuple[Observations, Any]:
    """The rows of a sheet in rising order, and the other sample's units withdrawn at each."""
    found = []
    for row, cells in enumerate(zip(sheet.value, sheet.count, sheet.removed, sheet.other, strict=True)):
        if not any(cells):
            continue
        try:
            value, censored = read_value(cells[0])
            units, removed, other = whole(cells[1] or "1"), whole(cells[2] or "0"), whole(cells[3] or "0")
        except DataError:
            units = None
        if units is None or removed is None or other is None:
            column = next(name for name in COLUMNS if sheet.problem(row, name))
            raise DataError(f"Row {row + 1:,}{_HEADINGS[column]}: {sheet.problem(row, column)}")
        if censored and kind != "right":
            raise DataError(
                f"Row {row + 1:,} is censored, but under this scheme the grid lists only failures. "
                "Delete the row, or choose “Any right censoring”."
            )
        if units != 1 and "removed" in KINDS[kind].columns:
            raise DataError(
                f"Row {row + 1:,}: a progressive test needs a row for each failure, and no count."
            )
        found.append((value, 0 if censored else units, removed + units * censored, other))
    found.sort(key=lambda one: one[0])
    columns = list(zip(*found, strict=True)) or [()] * 4
    counts = [np.array(column, dtype=np.int64) for column in columns[1:]]
    return Observations(np.array(columns[0], dtype=float), counts[0], counts[1]), counts[2]


def sample_of(draft: Draft, role: str) -> Sample:
    """One sample that has a test of its own."""
    sheet = draft.sheet(role)
    with at(role):
        rows = _rows(sheet, sheet.scheme.kind)[0]
        if not len(rows.values):
            raise DataError("Enter the values.")
        return assemble([rows], sheet.scheme.text(beside_data=True)).strength


def _joint_of(draft: Draft) -> JointSample:
    assert draft.joint is not None
    rows, others = [], []
    for role in ROLES:
        with at(role):
            own, other = _rows(draft.sheet(role), draft.joint.kind)
            if not len(own.values):
                raise DataError("Enter the failures of this sample.")
        rows.append(own)
        others.append(other)
    with at("joint"):
        if "other" not in KINDS[draft.joint.kind].columns:
            joint = assemble(rows, draft.joint.text(beside_data=True)).joint
            assert joint is not None
            return joint
        values = np.concatenate([one.values for one in rows])
        order = np.argsort(values, kind="stable")
        removals = (rows[0].withdrawals, others[1]), (others[0], rows[1].withdrawals)
        pooled = (np.concatenate(parts)[order].tolist() for parts in removals)
        return JointSample.progressive(values[order], order < len(rows[0].values), *pooled)


def dataset_of(draft: Draft) -> Dataset:
    """The samples that take part, with their labels, unit and notes."""
    if draft.joint is not None:
        joint = _joint_of(draft)
        data = Dataset(joint.strength, joint.stress, joint)
    else:
        samples = [sample_of(draft, role) for role in draft.sampled]
        data = Dataset(samples[0], samples[1] if len(samples) == 2 else None)
    labels = (draft.strength.label.strip() or "strength", draft.stress.label.strip() or "stress")
    return replace(data, labels=labels, unit=draft.get("unit").strip(), notes=draft.notes)


def number_texts(numbers: Any) -> tuple[str, ...]:
    return tuple(map(format_exactly, np.asarray(numbers).tolist()))


def _scheme_draft(text: str) -> SchemeDraft:
    scheme = SchemeDraft.parse(text)
    return scheme.setting(**dict.fromkeys(KINDS[scheme.kind].implied, ""))


def _sheet_of(sample: Sample, scheme: SchemeDraft, written: Observations | None) -> Sheet:
    if scheme.kind == "progressive":
        removed = number_texts(scheme.removals())
        return (
            Sheet()
            .with_block(0, {"value": number_texts(sample.failure_values), "removed": removed})
            .under(scheme)
        )
    source = written if written is not None and scheme.kind in ("complete", "right") else sample
    rows = [(source.failures, ""), (source.withdrawals * (scheme.kind == "right"), "+")]
    values, counts = [], []
    for place, text in enumerate(number_texts(source.values)):
        for units, mark in rows:
            if units[place]:
                values.append(text + mark)
                counts.append("" if units[place] == 1 else str(units[place]))
    return Sheet(scheme=scheme).with_block(0, {"value": values, "count": counts})


def _joint_progressive_sheets(joint: JointSample, design: JointProgressive) -> list[Sheet]:
    of_strength = np.asarray(joint.strength_removals)
    removals = (of_strength, np.subtract(design.removals, of_strength))
    sheets = []
    for own, (removed, other) in ((joint.is_strength, removals), (~joint.is_strength, removals[::-1])):
        columns = {"value": joint.values, "removed": removed, "other": other}
        block = {name: number_texts(column[own]) for name, column in columns.items()}
        sheets.append(Sheet(scheme=SchemeDraft(design.kind)).with_block(0, block))
    return sheets


def data_draft(data: Dataset, written: Sequence[Observations] = (), *, open_ended: bool = False) -> Draft:
    """A draft that holds only these data.

    ``written`` is each sample's rows in the order of their source. The grid keeps that order, so that a
    column pasted beside them later lines up. ``open_ended`` rows are to join others, so their survivors stay
    rows instead of becoming a scheme's setting.
    """
    joint = None if data.joint is None else _scheme_draft(format_scheme(data.joint.design))
    samples = [sample for sample in (data.strength, data.stress) if sample is not None]
    if data.joint is not None and isinstance(data.joint.design, JointProgressive):
        sheets = _joint_progressive_sheets(data.joint, data.joint.design)
    else:
        sheets = []
        for sample, rows in zip_longest(samples, written):
            scheme = SchemeDraft(joint.kind) if joint else _scheme_draft(format_scheme(sample.scheme))
            if open_ended and scheme.kind in ("type1", "type2"):
                scheme = SchemeDraft("right")
            sheets.append(_sheet_of(sample, scheme, rows))
    draft = Draft(joint=joint, notes=tuple(map(for_window, data.notes))).setting({"unit": data.unit})
    for role, label, sheet in zip(ROLES, data.labels, sheets, strict=False):
        draft = draft.with_sheet(role, replace(sheet, label="" if label == role else label))
    return leaving_doubts_to_the_grid(draft)


def censored(draft: Draft, schemes: list[SchemeDraft], seed_text: str) -> Draft:
    """What tests under these schemes (one each, or one joint) would have shown of the complete samples."""
    data, seed = dataset_of(draft), count(seed_text, "the seed")
    samples = [sample for sample in (data.strength, data.stress) if sample is not None]
    if any(sample.n_failures < sample.n for sample in samples):
        raise DataError("Only complete samples can be censored, and these are censored already.")
    rng = np.random.default_rng(seed)
    if KINDS[schemes[0].kind].joint:
        joint = _censor_jointly(samples, parse_scheme(schemes[0].text()), rng)
        data = replace(data, strength=joint.strength, stress=joint.stress, joint=joint)
    else:
        for role, sample, typed in zip(ROLES, samples, schemes, strict=False):
            with located(role):
                scheme = parse_scheme(typed.text())
                assert isinstance(scheme, Scheme)
                data = replace(data, **{role: sample.censor(scheme, rng=rng)})  # type: ignore[arg-type]
    note = f"These samples were made by censoring complete data after the test, with seed {seed}."
    return draft.with_data(data_draft(replace(data, notes=(*data.notes, note))))


def _censor_jointly(samples: list[Sample], design: Any, rng: np.random.Generator) -> JointSample:
    strength, stress = (sample.failure_values for sample in samples)
    if not isinstance(design, JointType2):
        return JointSample.progressive(*design.observe(strength, stress, rng))
    if (design.n_strength, design.n_stress) != (len(strength), len(stress)):
        raise DataError(
            f"The samples have {len(strength)} and {len(stress)} units; the scheme must have the same."
        )
    pooled = np.concatenate([strength, stress])
    first = np.argsort(pooled, kind="stable")[: design.r]
    return JointSample.type2(pooled[first], first < len(strength), len(strength), len(stress))
