"""From a draft, which is text, to the library's objects. Each refusal knows the field that it is about."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from sscore.analysis import Analysis, BayesSettings, Law
from sscore.bayes.priors import KINDS as PRIOR_KINDS
from sscore.censoring import JointSample, Sample
from sscore.errors import DataError, located
from sscore.families import Family, get_family
from sscore.limits import check_draws
from sscore.tables import Dataset, Observations, assemble
from ssgui.document.draft import OWN, ROLES, Draft, Formula, LawDraft
from ssgui.document.numbers import read_value, whole
from ssgui.document.schemes import KINDS
from ssgui.document.sheet import COLUMNS, Sheet
from ssgui.jobs.catalogue import prior_parameters
from ssgui.jobs.doubts import doubts_as_notes

_HEADINGS = {
    "value": "",
    "count": ", count",
    "removed": ", removed",
    "other": ", removed of the other sample",
}


class Problem(DataError):
    """A refusal, and the ``place`` on screen that it is about: see `Checked.problems`."""

    def __init__(self, place: str, reason: str) -> None:
        self.place, self.reason = place, reason
        super().__init__(f"{place.capitalize()}: {reason}" if place in ROLES else reason)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Turn a `DataError` into a `Problem` at this place, unless it has one."""
    try:
        yield
    except Problem:
        raise
    except DataError as error:
        raise Problem(place, str(error)) from None


def number(text: str, name: str) -> float:
    """The number in a field, with a decimal point or comma. ``name`` is what a refusal calls the field."""
    if not text.strip():
        raise DataError(f"Fill in {name}.")
    with located(name[:1].upper() + name[1:] if " " in name else f"The value of {name}"):
        value, censored = read_value(text)
        if censored:
            raise DataError(f"{text.strip()!r} is not a number.")
    return value


def count(text: str, name: str) -> int:
    """The whole number in a field."""
    found = whole(text)
    if found is None:
        value = number(text, name)
        if value < 0 or not value.is_integer():
            raise DataError(f"{name[:1].upper()}{name[1:]} must be a whole number from 0 up.")
        found = int(value)
    return found


def formula_family(formula: Formula) -> Family:
    """The family of a formula."""
    if formula.scipy:
        return Family.from_scipy(formula.scipy)

    def ends(texts: Sequence[str], name: str) -> tuple[float, float]:
        infinite = {"inf": math.inf, "+inf": math.inf, "-inf": -math.inf}
        keys = [text.strip().lower().replace("∞", "inf").replace("−", "-") for text in texts]
        lower, upper = (infinite.get(key) or number(key, f"the range of {name}") for key in keys)
        return lower, upper

    params = {name: ends(texts, name) for name, texts in formula.ranges.items()}
    return Family.from_cdf(formula.text, params=params, support=ends(formula.support, "x"), name=formula.name)


def family_of(key: str, formulas: Sequence[Formula] = ()) -> Family:
    """The family with this key among `Session.families`."""
    own = [formula for formula in formulas if OWN + formula.name == key]
    return formula_family(own[0]) if own else get_family(key)


def law_of(law: LawDraft, formulas: Sequence[Formula] = ()) -> Law:
    """A known distribution. Its ``distribution()`` has been checked."""
    family = family_of(law.kind, formulas)
    params = {name: number(law.params.get(name, ""), name) for name in family.parameter_names}
    return Law.of_distribution(Law(family, params))


def prior_of(law: LawDraft) -> Any:
    """A prior of `sscore.priors`."""
    if law.kind not in PRIOR_KINDS:
        raise DataError(f"There is no prior {law.kind!r}.")
    return PRIOR_KINDS[law.kind](
        *(number(law.params.get(name, ""), name) for name in prior_parameters(law.kind))
    )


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


def parameter_name(draft: Draft, name: str) -> str | None:
    """What the library calls a parameter; None if it belongs to a sample that takes no part."""
    role, _, bare = name.rpartition(".")
    if role and role not in draft.sampled:
        return None
    return name if draft.has_stress else bare


def model_of(draft: Draft) -> dict[str, Any]:
    """The arguments of `Analysis` that describe the model."""
    model: dict[str, Any] = {"fixed": {}}
    keys = [draft.get(f"family.{role}") for role in draft.sampled]
    with at("model"):
        families = tuple(family_of(key, draft.formulas) for key in keys if key)
    if families:
        model["family"] = families if len(families) == 2 else families[0]
    if len(draft.sampled) == 2:
        model["shared"] = tuple(draft.named("shared."))
    for name, text in draft.named("fixed.").items():
        if text.strip() and (known_as := parameter_name(draft, name)):
            with at(f"fixed.{name}"):
                model["fixed"][known_as] = number(text, f"the fixed {name}")
    with at("stress"):
        if draft.get("stress") == "load":
            model["known_stress"] = number(draft.get("load"), "the load")
        elif draft.get("stress") == "law":
            model["known_stress"] = law_of(draft.known_stress, draft.formulas)
    if draft.has_stress:
        with at("system.k"):
            k = count(draft.get("system.k"), "the number of components")
        with at("system.s"):
            s = count(draft.get("system.s"), "the number that must hold")
            if not 1 <= s <= k:
                raise DataError(f"The number that must hold has to be from 1 to the {k} components.")
        model["system"] = (s, k)
    return model


def _draws(draft: Draft, setting: str) -> int | None:
    text = draft.get(setting).replace(",", "").replace(" ", "")
    with at(setting):
        return check_draws(count(text, "the number of draws"), 2) if text else None


def methods_of(draft: Draft) -> dict[str, Any]:
    """The arguments of `Analysis` that choose its methods."""
    methods: dict[str, Any] = {"draws": _draws(draft, "draws")}
    with at("level"):
        percent = number(draft.get("level").strip().removesuffix("%"), "the confidence level")
        # 0.95 is far more likely to mean 95% than 0.95%, and must not pass as either.
        if not 1 <= percent < 100:
            raise DataError("Give the confidence level as a percentage below 100, such as 95.")
        methods["level"] = float(Decimal(repr(percent)) / 100)
    with at("seed"):
        methods["seed"] = count(draft.get("seed"), "the seed")
    names = ("estimator", "interval", "side") if draft.has_stress else ()
    methods |= {name: draft.get(name) for name in ("parameter_interval", *names)}
    if draft.has_stress and draft.get("target").strip():
        with at("target"):
            methods["target"] = number(draft.get("target"), "the target")
            if not 0 < methods["target"] < 1:
                raise DataError("The target must be between 0 and 1, such as 0.99.")
    return methods


def priors_of(draft: Draft) -> dict[str, Any]:
    """The priors that the user chose, for the parameters that are still free."""
    priors = {}
    for name, law in draft.priors.items():
        if law.kind and draft.is_free(name) and (known_as := parameter_name(draft, name)):
            with at("priors"), located(f"The prior of {name}"):
                priors[known_as] = prior_of(law)
    return priors


def bayes_of(draft: Draft) -> BayesSettings | None:
    """The Bayes settings, if any differs from its default."""
    priors = priors_of(draft)
    if not priors and not draft.named("bayes."):
        return None
    with at("bayes.c"):
        c = number(draft.get("bayes.c"), "the LINEX constant") if draft.get("bayes.loss") == "linex" else 1.0
    choices = {name: draft.get(f"bayes.{name}") for name in ("method", "loss", "kind")}
    with at("priors"):
        return BayesSettings(priors=priors, c=c, draws=_draws(draft, "bayes.draws"), **choices)


def analysis_of(draft: Draft) -> Analysis:
    """The analysis that a draft describes."""
    data = replace(dataset_of(draft), notes=(*draft.notes, *doubts_as_notes(draft)))
    with at("model"):
        settings = model_of(draft) | methods_of(draft)
        return Analysis(data, **settings, bayes=bayes_of(draft), title=draft.get("title").strip())
