"""From the library's objects to drafts: the inverse of `building`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import zip_longest
from typing import Any

import numpy as np

from sscore.analysis import Analysis, Law
from sscore.analysis.laws import format_exactly
from sscore.censoring import JointProgressive, JointSample, JointType2, Sample, Scheme
from sscore.errors import DataError, located
from sscore.families import Family, get_family
from sscore.tables import Dataset, Observations, datasets, format_scheme, parse_scheme
from ssgui.document.draft import OWN, ROLES, Draft, Formula, LawDraft
from ssgui.document.examples import EXAMPLES, PAPER_MODELS
from ssgui.document.schemes import KINDS, SchemeDraft
from ssgui.document.sheet import Sheet
from ssgui.jobs.building import count, dataset_of
from ssgui.jobs.catalogue import prior_parameters
from ssgui.jobs.doubts import leaving_doubts_to_the_grid
from ssgui.tasks.worker import for_window


def _texts(numbers: Any) -> tuple[str, ...]:
    return tuple(map(format_exactly, np.asarray(numbers).tolist()))


def _scheme_draft(text: str) -> SchemeDraft:
    scheme = SchemeDraft.parse(text)
    return scheme.setting(**dict.fromkeys(KINDS[scheme.kind].implied, ""))


def _sheet_of(sample: Sample, scheme: SchemeDraft, written: Observations | None) -> Sheet:
    if scheme.kind == "progressive":
        removed = _texts(scheme.removals())
        return (
            Sheet().with_block(0, {"value": _texts(sample.failure_values), "removed": removed}).under(scheme)
        )
    source = written if written is not None and scheme.kind in ("complete", "right") else sample
    rows = [(source.failures, ""), (source.withdrawals * (scheme.kind == "right"), "+")]
    values, counts = [], []
    for place, text in enumerate(_texts(source.values)):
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
        block = {name: _texts(column[own]) for name, column in columns.items()}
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


def _family_key(family: str | Family, formulas: dict[str, Formula]) -> str:
    if isinstance(family, str):
        return family
    own: Any = family
    if scipy_name := getattr(own, "scipy_name", ""):
        formula = Formula(own.name, ranges=dict.fromkeys(own.parameter_names, ("", "")), scipy=scipy_name)
    else:
        ranges = {name: _texts(ends) for name, ends in own.params.items()}
        formula = Formula(own.name, own.text, ranges, _texts(own.support))
    while formulas.setdefault(formula.name, formula) != formula:
        formula = replace(formula, name=f"{formula.name}2")
    return OWN + formula.name


def _by_role(analysis: Analysis, families: list[Any], named: Mapping[str, Any]) -> dict[str, Any]:
    """Give each bare name to every sample that has it, as the library does."""
    if not families:
        return {name if analysis.has_stress else f"strength.{name}": value for name, value in named.items()}
    found: dict[str, Any] = {}
    for name in sorted(named, key=lambda name: "." in name):
        owners = [
            role
            for role, one in zip(ROLES, families, strict=False)
            if name in get_family(one).parameter_names
        ]
        found |= dict.fromkeys([f"{role}.{name}" for role in owners] or [name], named[name])
    return found


def draft_of(analysis: Analysis) -> Draft:
    """A draft that describes an analysis."""
    draft, formulas = data_draft(analysis.data), dict[str, Formula]()
    given = analysis.family
    pair = [] if given is None else list(given) if isinstance(given, tuple) else [given, given]
    families = pair[: len(draft.sampled)]
    settings = {f"family.{role}": _family_key(one, formulas) for role, one in zip(ROLES, pair, strict=False)}
    for name in ("estimator", "interval", "parameter_interval", "side", "draws", "target", "seed", "title"):
        settings[name] = "" if getattr(analysis, name) is None else str(getattr(analysis, name))
    settings["level"] = f"{(100 * Decimal(repr(analysis.level))).normalize():f}"
    settings["system.s"], settings["system.k"] = map(str, analysis.system)
    settings |= {f"shared.{name}": "yes" for name in analysis.shared}
    for name, value in _by_role(analysis, families, analysis.fixed).items():
        settings[f"fixed.{name}"] = format_exactly(value)
    if isinstance(law := analysis.known_stress, Law):
        params = {name: format_exactly(value) for name, value in law.params.items()}
        draft = replace(draft, known_stress=LawDraft(_family_key(law.name, formulas), params))
        settings["stress"] = "law"
    elif law is not None:
        settings |= {"stress": "load", "load": format_exactly(law)}
    priors = {}
    if (bayes := analysis.bayes) is not None:
        settings |= {
            f"bayes.{name}": str(getattr(bayes, name) or "") for name in ("method", "loss", "kind", "draws")
        }
        settings["bayes.wanted"] = "yes"  # Or settings that are all defaults would be saved as none.
        settings["bayes.c"] = format_exactly(bayes.c)
        for name, prior in _by_role(analysis, families, bayes.priors).items():
            bare = name.rpartition(".")[2]
            params = {key: format_exactly(getattr(prior, key)) for key in prior_parameters(prior.name)}
            priors[bare if bare in analysis.shared else name] = LawDraft(prior.name, params)
    return replace(draft.setting(settings), formulas=tuple(formulas.values()), priors=priors)


def example(key: str) -> Draft:
    """The draft of one of `EXAMPLES`."""
    chosen = EXAMPLES[key]
    draft = data_draft(datasets.load(chosen.data))
    if chosen.schemes:
        draft = replace(censored(draft, list(map(SchemeDraft.parse, chosen.schemes)), "1"), notes=())
    shared = PAPER_MODELS[chosen.family].shared if chosen.family else ()
    return draft.with_families(chosen.family, chosen.family, shared=shared).setting(
        {"title": chosen.title, **chosen.settings}
    )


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
