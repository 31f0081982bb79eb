"""From the options to an `Analysis`. Beside a project file, an option that is given overrides the file."""

import math
import os
import re
from collections.abc import Iterable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from sscore.analysis import Analysis, BayesSettings
from sscore.analysis.laws import parse_numbers
from sscore.analysis.project import SUFFIX
from sscore.cli.options import Bayes, Confidence, Methods, Model, Reading, Source
from sscore.common.errors import DataError, located
from sscore.common.resources import resource_path
from sscore.families import Family
from sscore.reading import datasets, read
from sscore.reading.names import known_unit

CUSTOM = "custom"


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def opened(source: Source, reading: Reading) -> Analysis:
    """The project, or the default analysis of a data file or an example."""
    options = _given(**asdict(reading))
    if Path(source.file).suffix.lower() == SUFFIX:
        if options or source.stress_file:
            extra = f"--{next(iter(options))}" if options else "a second file"
            raise DataError(f"A project holds its own data, so {extra} does not apply to it.")
        analysis = Analysis.load(source.file)
    elif source.file in datasets.names() and not os.path.isfile(source.file):
        about = datasets.describe(source.file)
        data = read(
            resource_path("data", f"{source.file}.csv"),
            source.stress_file,
            **{"scheme": about.scheme, **options},
        )
        # Choosing the samples anew may swap them, and the example's labels would then lie.
        chosen = source.stress_file or options.keys() & {"strength", "stress"}
        analysis = Analysis(replace(data, labels=data.labels if chosen else about.labels, unit=about.unit))
    else:
        analysis = Analysis(read(source.file, source.stress_file, **options))
    stated, wanted = known_unit(analysis.data.unit), known_unit(source.unit or "")
    if stated and wanted and stated != wanted:
        raise DataError(
            f"The data are in {analysis.data.unit}, and --unit only names the unit: it does not convert them "
            f"to {source.unit}."
        )
    first, second = analysis.data.labels
    labels = (source.strength_label or first, source.stress_label or second)
    return analysis.replace(data=replace(analysis.data, labels=labels, **_given(unit=source.unit)))


def with_model(analysis: Analysis, model: Model) -> Analysis:
    """Apply the options of the model."""
    changes = _given(known_stress=model.known_stress, system=parse_system(model.system))
    if model.known_stress is not None and analysis.data.stress is not None:
        raise DataError(
            "--known-stress takes the place of a stress sample, but these data hold one. To read only the "
            'strength from a file, give --strength NAME --stress "".'
        )
    if model.shared:
        changes["shared"] = listed(model.shared)
    if model.fixed:
        with located("--fixed"):
            changes["fixed"] = parse_numbers(",".join(model.fixed))
    if (families := named_families(model)) is not None:
        changes["family"] = families if len(families) > 1 else next(iter(families), None)
    return analysis.replace(**changes)


def named_families(model: Model) -> list[str | Family] | None:
    """The families that the options name: none for ``auto``, and None if there is no word of them."""
    if model.cdf is None and (model.param or model.support):
        raise DataError("--param and --support describe a formula, so they need --cdf.")
    names = listed([model.family or CUSTOM * (model.cdf is not None)])
    if (CUSTOM in names) != (model.cdf is not None):
        raise DataError(f"The formula of --cdf is the family named {CUSTOM}: give both, or --cdf alone.")
    if names in ([], ["auto"]):
        return [] if names else None
    return [
        _formula(model)
        if name == CUSTOM
        else Family.from_scipy(name[6:])
        if name.startswith("scipy:")
        else name
        for name in names
    ]


def _formula(model: Model) -> Family:
    from sscore.families.formula import names_in

    assert model.cdf is not None
    ranges = dict.fromkeys(names_in(model.cdf), (0.0, math.inf))
    for item in listed(model.param or ()):
        name, _, ends = item.partition("=")
        ranges[name.strip()] = _range(ends, "--param NAME=")
    return Family.from_cdf(model.cdf, params=ranges, support=_range(model.support or "0:inf", "--support "))


def _range(text: str, usage: str) -> tuple[float, float]:
    try:
        lower, upper = map(float, text.split(":"))
    except ValueError:
        raise DataError(
            f"Write a range as {usage}LOW:HIGH, such as 0:inf or -inf:inf; not {text!r}."
        ) from None
    return lower, upper


def listed(items: Iterable[str]) -> list[str]:
    """The items of an option that may be repeated, or list them with commas."""
    return [name.strip() for item in items for name in item.split(",") if name.strip()]


def parse_system(text: str | None) -> tuple[int, int] | None:
    """Read ``2/3``, ``2,3`` or ``2-of-3``."""
    if text is None:
        return None
    if not (match := re.fullmatch(r"\s*(\d{1,9})\s*(?:[/,]|-?(?:out-)?of-?)\s*(\d{1,9})\s*", text)):
        raise DataError(f"Write --system as S/K, such as 2/3 for at least 2 of 3; not {text!r}.")
    return int(match[1]), int(match[2])


def parse_probability(text: str | None, flag: str) -> float | None:
    """Read ``0.95`` or ``95%``."""
    if text is None:
        return None
    try:
        # Moving the point in the text keeps 99.9% exactly 0.999.
        value = float(f"{text[:-1].strip()}e-2" if text.endswith("%") else text)
    except ValueError:
        value = math.nan
    if not 0 < value < 1:
        raise DataError(f"{flag} must lie strictly between 0 and 1, such as 0.95 or 95%; not {text!r}.")
    return value


def with_confidence(analysis: Analysis, confidence: Confidence) -> Analysis:
    """Apply the level and the seed."""
    return analysis.replace(
        **_given(level=parse_probability(confidence.level, "--level"), seed=confidence.seed)
    )


def with_methods(analysis: Analysis, methods: Methods, bayes: Bayes) -> Analysis:
    """Apply the options of the methods and of the posterior."""
    changes = _given(**asdict(methods) | {"target": parse_probability(methods.target, "--target")})
    return analysis.replace(**changes, bayes=_bayes(analysis.bayes, bayes))


def _bayes(saved: BayesSettings | None, given: Bayes) -> BayesSettings | None:
    settings = saved or BayesSettings()
    changes = _given(
        method=given.bayes_method,
        loss=given.loss,
        c=given.linex_c,
        kind=given.credible,
        draws=given.bayes_draws,
    )
    if given.linex_c is not None and changes.setdefault("loss", "linex") != "linex":
        raise DataError(f"--linex-c belongs to the LINEX loss, not to --loss {given.loss}.")
    priors: dict[str, str] = {}
    for item in given.prior or ():
        name, equals, prior = item.partition("=")
        if not equals or not re.fullmatch(r"[\w.]+", name.strip()):
            raise DataError(f"Write --prior as NAME=PRIOR, such as shape=gamma(2,1) in quotes; not {item!r}.")
        if priors.setdefault(name.strip(), prior) != prior:
            raise DataError(f"--prior gives {name.strip()} two different priors.")
    if priors:
        changes["priors"] = {**settings.priors, **priors}
    if given.bayes is False:
        if changes:
            raise DataError("--no-bayes contradicts the other Bayes options.")
        return None
    return replace(settings, **changes) if changes or given.bayes else saved


def check_output(path: Path | None, flag: str, suffixes: Iterable[str], source: Source) -> None:
    """Refuse, before the work is done, a file of the wrong kind, in no folder, or that holds the data."""
    if path is None:
        return
    if path.suffix.lower() not in {suffix.lower() for suffix in suffixes}:
        raise DataError(f"The name of the file for {flag} must end in {' or '.join(suffixes)}: {path}")
    if not path.parent.is_dir():
        raise DataError(f"{path} cannot be written: its folder does not exist.")
    inputs = [name for name in (source.file, source.stress_file) if name and os.path.exists(name)]
    if path.suffix.lower() != SUFFIX and path.exists() and any(map(path.samefile, inputs)):
        raise DataError(f"{flag} would overwrite the data in {path}. Choose another name.")
