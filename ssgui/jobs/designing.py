"""From a study as typed to the library's `Study`, and back."""

import re
from collections.abc import Mapping
from typing import Any

from sscore.analysis.description import OPTIONS
from sscore.common.errors import DataError, located
from sscore.families import is_auto
from sscore.study import Study
from sscore.study.bayesian import NAMES as BAYESIAN
from sscore.study.cells import families_of
from sscore.study.schemes import is_open
from sscore.study.settings import as_list
from sscore.text.formatting import format_exactly
from ssgui.calculator.data import LOAD
from ssgui.document.draft import OWN, ROLES
from ssgui.jobs.building import family_of
from ssgui.jobs.entries import assignments, counted, items, option_of, system_of, ties_of
from ssgui.jobs.fields import at, count, number
from ssgui.study.data import METHOD_LISTS, SAME, UNKNOWN, StudyDraft

_COUNTS = {"replications": "the number of replications", "seed": "the seed", "draws": "the number of draws"}


def study_of(draft: StudyDraft) -> Study:
    """The study of a draft. What nothing uses, such as priors with no Bayesian method, is left out."""
    values = draft.values
    family = [_family(draft, values[f"family.{role}"]) for role in ROLES]
    model = ties_of(values)
    if any(values.get(f"fitted.{role}") for role in ROLES):
        keys = [values.get(f"fitted.{role}") or values[f"family.{role}"] for role in ROLES]
        model["family"] = _pair([_family(draft, key) for key in keys])
        # A known stress has no family to choose.
        tested = keys[: 1 if values.get("known_stress") or values["family.stress"] == LOAD else 2]
        if UNKNOWN in tested and (names := items(values.get("candidates", ""))):
            filed = {one.get("name"): one["stored"] for one in draft.families.values()}
            model["candidates"] = [filed.get(name, name) for name in names]
    settings: dict[str, Any] = {
        "title": values.get("title", "").strip(),
        "family": _pair(family),
        "truth": _truth(draft),
        "schemes": list(draft.schemes),
        "model": model,
        "system": system_of(values),
        "level": option_of(values, "level"),
        "side": values["side"],
        "losses": items(values.get("losses", "")),
        **{key: counted(values, key, name) for key, name in _COUNTS.items()},
        **{key: bool(values.get(key)) for key in ("known_stress", "parameters")},
        **{key: list(draft.methods.get(key, ())) for key in METHOD_LISTS},
    }
    if any(map(is_open, draft.schemes)):
        settings["sizes"] = _sizes(values.get("sizes", ""))
    if not settings["parameters"]:
        settings["parameter_intervals"] = []
    if any(name in BAYESIAN[key] for key in METHOD_LISTS for name in settings[key]):
        settings |= {"priors": _priors(draft), "sampler": values.get("sampler") or "auto"}
    return Study(**settings)


def _family(draft: StudyDraft, key: str) -> Any:
    if key in draft.families:
        return draft.families[key]["stored"]
    if key.startswith(OWN) and all(one.key != key for one in draft.formulas):
        raise DataError(f"The family {key.removeprefix(OWN)!r} is not in this analysis. Choose another.")
    return family_of(key, draft.formulas) if key.startswith(OWN) else key


def _pair(families: list[Any]) -> Any:
    return families[0] if families[0] == families[1] else families


def _truth(draft: StudyDraft) -> list[dict[str, list[float]]]:
    tables = []
    for place, texts in enumerate(draft.truth, start=1):
        same = [key for key, text in texts.items() if text.strip().lower() == SAME]
        bare = {f"strength.{key.removeprefix('stress.')}" for key in same}
        with located(f"True values, set {place}"):
            if not bare <= set(texts):
                raise DataError(f"“{SAME}” is for a parameter of the stress that the strength has too.")
            names = {key: key.removeprefix("strength.") if key in bare else key for key in texts}
            tables.append({names[key]: _numbers(text, key) for key, text in texts.items() if key not in same})
    return tables


def _numbers(text: str, name: str) -> list[float]:
    if re.search(r"\d,\d", text):
        raise DataError(f"{text.strip()!r} may be one value or several. Write 2.5 for one, and 2, 5 for two.")
    return [number(one, name) for one in items(text) or [""]]


def _sizes(text: str) -> list[list[int]]:
    with at("sizes"):
        parts = items(re.sub(r"\s*/\s*", "/", text).replace(",", " ")) or [""]
        return [[count(one, "the sizes") for one in part.split("/")] for part in parts]


def _priors(draft: StudyDraft) -> dict[str, Any]:
    priors: dict[str, Any] = {}
    for place, one in enumerate(draft.priors, start=1):
        name, text = one.get("name", "").strip() or f"Prior {place}", one.get("prior", "").strip()
        with located(f"The prior {name!r}"):
            if name in priors:
                raise DataError("another has the same name.")
            for_all = text and "=" not in text.partition("(")[0]
            priors[name] = text if for_all else assignments(text, "shape = gamma(2, 1)")
    return priors


def draft_of(study: Study) -> StudyDraft:
    """The draft whose `study_of` has the same cells and gives the same figures."""
    settings, families = study.to_dict(), dict[str, Any]()
    model = settings["model"]
    values = {
        **{key: str(settings[key]) for key in ("title", "side", "sampler", *_COUNTS)},
        **{key: "yes" * settings[key] for key in ("known_stress", "parameters")},
        **dict(zip(("system.s", "system.k"), map(str, settings["system"]), strict=True)),
        "level": OPTIONS["level"].format(settings["level"]),
        "sizes": ", ".join("/".join(map(str, as_list(size))) for size in settings["sizes"]),
        "losses": ", ".join("".join(loss.split()) for loss in settings["losses"]),
        **{key: OPTIONS[key].format(model.get(key)) for key in ("shared", "fixed")},
    }
    for prefix, given in (("family", settings["family"]), ("fitted", model.get("family"))):
        if given is not None:
            for role, one in zip(ROLES, (as_list(given)[0], as_list(given)[-1]), strict=True):
                values[f"{prefix}.{role}"] = _family_key(one, families)
    values["candidates"] = ", ".join(_candidate_name(one, families) for one in model.get("candidates", ()))
    names = [family.parameter_names for family in families_of(settings["family"])]
    priors = [
        {"name": name, "prior": one if isinstance(one, str) else "; ".join(map(" = ".join, one.items()))}
        for name, one in settings["priors"].items()
    ]
    truth = [_truth_texts(table, *names) for table in settings["truth"]]
    methods = {key: settings[key] for key in METHOD_LISTS}
    return StudyDraft(values, truth, settings["schemes"], methods, priors, families)


def _family_key(stored: Any, families: dict[str, Any]) -> str:
    """The key of a family in the page's lists. One that is not built in is entered in ``families``."""
    if is_auto(stored):
        return UNKNOWN
    family = families_of(stored)[0]
    if isinstance(stored, str):
        return family.name
    key = f"file:{stored!r}"
    title = stored.get("name") or stored.get("cdf") or family.title
    families[key] = {"title": title, "parameters": list(family.parameter_names), "stored": stored}
    return key


def _candidate_name(stored: Any, families: dict[str, Any]) -> str:
    """A word for a family in the typed list. That of one from the file cannot be taken for a built-in one."""
    if (key := _family_key(stored, families)) not in families:
        return key
    return str(families[key].setdefault("name", f"file:{list(families).index(key) + 1}"))


def _truth_texts(
    table: Mapping[str, Any], strength: tuple[str, ...], stress: tuple[str, ...]
) -> dict[str, str]:
    texts = {}
    for role, names in zip(ROLES, (strength, stress), strict=True):
        for name in names:
            key = f"{role}.{name}"
            if role == "stress" and name in strength and not {key, f"strength.{name}"} & set(table):
                texts[key] = SAME
            else:
                texts[key] = ", ".join(map(format_exactly, as_list(table.get(key, table.get(name)))))
    return texts
