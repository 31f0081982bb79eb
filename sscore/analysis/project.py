"""The project file, ``.ssproj``. docs/reports.md describes the format.

Every release opens every earlier version. An entry that is not known is refused rather than skipped,
since it could change the numbers; so a release that adds an entry raises `VERSION`.
"""

import json
import math
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from sscore._version import __version__
from sscore.analysis.description import Analysis, BayesSettings
from sscore.analysis.laws import Law, as_number
from sscore.analysis.samples import rows_of, samples_of, scheme_texts
from sscore.bayes.priors import Prior
from sscore.common.errors import DataError, NotApplicableError, located
from sscore.common.limits import MAX_FILE_BYTES
from sscore.engine.structure import ROLES
from sscore.families import Family
from sscore.reading import Dataset, Observations, assemble

SUFFIX = ".ssproj"
FORMAT = "stress-strength project"
VERSION = 1

_MODEL = ("family", "shared", "fixed", "known_stress", "system")
_METHODS = ("estimator", "interval", "parameter_interval", "level", "side", "draws", "target")
_BAYES = ("priors", "method", "loss", "c", "kind", "draws")


def dumps(analysis: Analysis) -> str:
    """The text of the file."""
    data, bayes = analysis.data, analysis.bayes
    samples = {
        role: {"scheme": scheme, **rows_of(sample)}
        for (role, sample), scheme in zip(samples_of(data).items(), scheme_texts(data), strict=True)
    }
    document = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"stress-strength {__version__}",
        "title": analysis.title,
        "data": {"labels": data.labels, "unit": data.unit, "notes": data.notes, **samples},
        "model": {name: _encode(getattr(analysis, name)) for name in _MODEL},
        "methods": {name: getattr(analysis, name) for name in _METHODS},
        "bayes": bayes and {name: _encode(getattr(bayes, name)) for name in _BAYES},
        "seed": analysis.seed,
    }
    return _layout(document, "") + "\n"


def _encode(value: Any) -> Any:
    if isinstance(value, Family):
        return encode_family(value)
    if isinstance(value, Prior):
        return str(value)
    if isinstance(value, Law):
        return {"name": _encode(value.name), "params": dict(value.params)}
    if isinstance(value, tuple):
        return [_encode(one) for one in value]
    return {key: _encode(one) for key, one in value.items()} if hasattr(value, "items") else value


def encode_family(family: Family) -> dict[str, Any]:
    """A family from SciPy or from a formula. JSON has no infinity, so an open end of a range is null."""
    if scipy_name := getattr(family, "scipy_name", None):
        return {"scipy": scipy_name}
    if (text := getattr(family, "text", None)) is None:
        raise NotApplicableError(
            f"The family {family.name!r} is Python code, which a project file cannot hold. "
            "Give it as a formula, with Family.from_cdf."
        )

    def ends(limits: Iterable[float]) -> list[float | None]:
        return [float(end) if math.isfinite(end) else None for end in limits]

    return {
        "name": family.name,
        "cdf": text,
        "params": {one.name: ends((one.lower, one.upper)) for one in family.parameters},
        "support": ends(family.support),  # type: ignore[attr-defined]
    }


def _layout(value: Any, indent: str) -> str:
    """JSON with an entry to a line, but each list on one line, so that the data do not bury the rest."""
    if not isinstance(value, dict) or not value:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    inner = indent + "  "
    lines = [f"{inner}{_layout(key, '')}: {_layout(one, inner)}" for key, one in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def load(path: str | os.PathLike[str]) -> Analysis:
    """Open a file."""
    with located(os.fspath(path)):
        try:
            with Path(path).open("rb") as file:
                if os.fstat(file.fileno()).st_size > MAX_FILE_BYTES:
                    raise DataError(f"it is past the limit of {MAX_FILE_BYTES // 10**6} MB a file.")
                return loads(file.read(MAX_FILE_BYTES))
        except OSError as error:
            raise DataError(f"it cannot be opened: {error.strerror}.") from None


def loads(text: str | bytes) -> Analysis:
    """Read the text of a file."""
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise DataError(
            f"this is not a project file, or it is damaged or cut short (line {error.lineno}: {error.msg})."
        ) from None
    except DataError:
        raise
    except (ValueError, RecursionError):
        raise DataError("this is not a project file, or it is damaged: it cannot be read as JSON.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise DataError("this is not a stress-strength project file.")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise DataError(f"the project file is damaged: its format version is {version!r:.60}.")
    if version > VERSION:
        raise DataError(
            f"the project file has format version {version}, from a newer release; this release reads "
            f"versions up to {VERSION}. Upgrade stress-strength to open it."
        )
    if "editor" in document and "data" not in document:
        raise DataError("this project is unfinished: open it in ssgui and correct the marked entries.")
    with located("the project file is damaged"):
        return _analysis(document)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise DataError("the project file is damaged: an entry is given twice.")
    return found


def _entries(value: Any, place: str, required: Iterable[str], optional: Iterable[str] = ()) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise DataError(f"{place} must be a JSON object, not {value!r:.60}.")
    if unknown := sorted(set(value) - {*required, *optional}):
        raise DataError(f"{place} has an entry that is not known, {unknown[0]!r:.60}.")
    if missing := [name for name in required if name not in value]:
        raise DataError(f"{place} lacks the entry {missing[0]!r}.")
    return dict(value)


def _analysis(document: dict[str, Any]) -> Analysis:
    required = ("format", "version", "title", "data", "model", "methods", "bayes", "seed")
    # "editor" belongs to the desktop application, and has no bearing on the numbers.
    _entries(document, "it", required, ["written_by", "editor"])
    model = _entries(document["model"], "model", _MODEL)
    family, stress = model["family"], model["known_stress"]
    model["family"] = [_family(one) for one in family] if isinstance(family, list) else _family(family)
    model["known_stress"] = _law(stress, "known_stress") if isinstance(stress, dict) else stress
    return Analysis(
        _dataset(document["data"]),
        **model,
        **_entries(document["methods"], "methods", _METHODS),
        bayes=None
        if document["bayes"] is None
        else BayesSettings(**_entries(document["bayes"], "bayes", _BAYES)),
        seed=document["seed"],
        title=document["title"],
    )


def _dataset(value: Any) -> Dataset:
    data = _entries(value, "data", ("labels", "unit", "notes", "strength"), ["stress"])
    if not isinstance(data["labels"], list) or not isinstance(data["notes"], list):
        raise DataError("the labels and the notes must be lists.")
    samples = [_sample(data[role], role) for role in ROLES if role in data]
    found = assemble([rows for rows, _ in samples], [scheme for _, scheme in samples])
    return replace(found, labels=tuple(data["labels"]), unit=data["unit"], notes=tuple(data["notes"]))


def _sample(value: Any, role: str) -> tuple[Observations, str]:
    found = _entries(value, role, ["scheme", *Observations._fields])
    if not isinstance(scheme := found.pop("scheme"), str) or scheme.strip() in ("", "auto"):
        raise DataError(f"the scheme of the {role} must be named.")
    for name, column in found.items():
        if not isinstance(column, list) or not set(map(type, column)) <= {int, float}:
            raise DataError(f"the {name} of the {role} must be a list of numbers.")
    return Observations(**found), scheme


def _family(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    if list(value) == ["scipy"] and isinstance(value["scipy"], str):
        return Family.from_scipy(value["scipy"])
    found = _entries(value, "the family", ("name", "cdf", "params", "support"))
    if not (
        isinstance(found["name"], str) and isinstance(found["cdf"], str) and isinstance(found["params"], dict)
    ):
        raise DataError("a family needs a name, the text of its cdf, and the range of each parameter.")
    params = {name: _range(ends) for name, ends in found["params"].items()}
    return Family.from_cdf(found["cdf"], params=params, support=_range(found["support"]), name=found["name"])


def _range(ends: Any) -> tuple[float, float]:
    if not isinstance(ends, list) or len(ends) != 2:
        raise DataError(f"a range must be a list of two ends, not {ends!r:.60}.")
    lower, upper = (None if end is None else as_number(end, "the end of a range") for end in ends)
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def _law(value: Any, place: str) -> Law:
    found = _entries(value, place, ("name", "params"))
    return Law(_family(found["name"]), found["params"])
