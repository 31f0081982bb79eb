"""The grid of a study: each cell is one truth, one design and the model that is fitted to it."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any, Self

import numpy as np

from sscore.censoring import Design
from sscore.common.errors import DataError, located
from sscore.engine.batch import simulate
from sscore.engine.candidates import Candidates
from sscore.engine.specification import Specification
from sscore.engine.structure import Structure
from sscore.estimands import RELIABILITY
from sscore.families import AUTO, STANDARD, Family, get_family, is_auto
from sscore.families.distribution import Distribution
from sscore.families.fixed_load import FixedLoad
from sscore.intervals import auto
from sscore.intervals.base import Method
from sscore.numerics.batches import streams
from sscore.study.schemes import at_size, design_of, is_open
from sscore.study.settings import as_list, one_or_pair

MAX_CELLS = 100_000
_NO_PARAMETERS = np.empty((0, 1))


@dataclass(frozen=True)
class Scenario:
    """What is true, and what the analyst assumes.

    Attributes
    ----------
    truth : Structure
        With every parameter fixed.
    log_odds : float
        Of the true R.
    """

    truth: Structure
    specification: Specification
    log_odds: float

    @classmethod
    def of(
        cls,
        families: Sequence[Family],
        values: Mapping[str, float],
        model: Mapping[str, Any],
        system: Any,
        known_stress: bool,
    ) -> Self:
        """Check true parameters, and a ``model`` with any of family, candidates, shared and fixed."""
        with located("truth"):
            truth = _true_structure(families, values, system)
            log_odds = float(truth.log_odds(_NO_PARAMETERS)[0])
            if not math.isfinite(log_odds):
                raise DataError("R is exactly 0 or 1 at these parameters, or cannot be computed.")
        with located("model"):
            stress = None
            if known_stress:
                theta = tuple(float(one[0]) for one in truth.law("stress", _NO_PARAMETERS).theta)
                stress = Distribution(families[1], theta)
            scenario = cls(truth, _specification({"family": families, **model}, system, stress), log_odds)
            for structure in scenario.models:
                if not structure.count:
                    raise DataError("every parameter is fixed, so there is nothing to estimate.")
                if any(isinstance(structure.samples[sample], FixedLoad) for sample in structure.estimated):
                    raise DataError("only a known stress can be a fixed load.")
        return scenario

    @cached_property
    def models(self) -> list[Structure]:
        """The model that is fitted, or if a family is open, each one that positive data choose from."""
        return self.specification.structures()

    @property
    def label(self) -> str:
        """The true laws, such as ``weibull(shape=2, scale=3) vs weibull(shape=2, scale=1)``."""
        laws = (
            (family.name, zip(family.parameter_names, values, strict=True))
            for family, values in zip(self.truth.families, self.truth.sources, strict=True)
        )
        return " vs ".join(f"{name}({', '.join(f'{k}={v:.12g}' for k, v in pairs)})" for name, pairs in laws)

    @property
    def true_parameters(self) -> dict[str, float]:
        """The true value of each fitted parameter that has one.

        It has none in a wrong family, if the data choose a family, or if it is shared and the two samples
        truly differ in it.
        """
        if self.specification.is_open:
            return {}
        (model,), values = self.models, dict[int, set[float | None]]()
        for sample, family in model.samples.items():
            right = family == self.truth.samples[sample]
            for name in family.parameter_names:
                if isinstance(slot := model.source(sample, name), int):
                    values.setdefault(slot, set()).add(self.truth.source(sample, name) if right else None)
        agreed = {slot: truths.pop() for slot, truths in sorted(values.items()) if len(truths) == 1}
        return {model.names[slot]: value for slot, value in agreed.items() if value is not None}

    def sample(self, design: Design, size: int, rng: np.random.Generator) -> Candidates:
        """Simulate ``size`` data sets from the truth, and fit the models to each."""
        data = simulate(self.truth, design, _NO_PARAMETERS, size, streams(rng, 2))
        return Candidates.of(self.specification, design, data)


def _specification(model: Mapping[str, Any], system: Any, stress: Distribution | None) -> Specification:
    if stress is not None and model.get("shared"):
        raise DataError("the stress is known, so no parameter can be shared with it.")
    families = [AUTO if is_auto(one) else family_of(one) for one in one_or_pair(model["family"])]
    candidates = model.get("candidates")
    specification = Specification.of(
        [families[0], families[-1]] if stress is None else families[:1],
        None if candidates is None else [family_of(one) for one in as_list(candidates)],
        model.get("shared"),
        model.get("fixed"),
        system,
        stress,
    )
    try:
        for index in range(len(specification.families)):
            specification.choices(index, positive=False)
    except DataError:
        # Only laws of positive values have what is shared or fixed. A data set with a negative value then
        # has no fit, which must not end the run.
        return replace(specification, candidates=specification.candidates or STANDARD[True])
    return specification


def _true_structure(families: Sequence[Family], values: Mapping[str, float], system: Any) -> Structure:
    try:
        truth = Structure.of(families, fixed=values, system=system)
    except DataError as error:
        # The engine knows these values as fixed ones; the user wrote them as the truth.
        text = str(error).replace("fixed names", "it names").replace("The fixed ", "")
        raise DataError(text) from None
    if truth.names:
        raise DataError(f"there is no value for {', '.join(truth.names)}.")
    if isinstance(truth.samples["strength"], FixedLoad):
        raise DataError("only the stress can be a fixed load.")
    return truth


def family_of(given: Any) -> Family:
    """A family from its name, its formula or the object."""
    if is_auto(given):
        raise DataError(f"{AUTO!r} is no family. Only the fitted model can leave its family to the data.")
    if not isinstance(given, Mapping):
        return FixedLoad() if given == FixedLoad.name else get_family(given)
    if "scipy" in given:
        return Family.from_scipy(given["scipy"])
    return Family.from_cdf(given["cdf"], **{key: value for key, value in given.items() if key != "cdf"})


def families_of(given: Any) -> list[Family]:
    """The families of the strength and of the stress, from one or a pair."""
    families = [family_of(one) for one in as_list(given)]
    return [families[0], families[-1]]


@dataclass(frozen=True)
class Cell:
    """One point of the grid.

    Attributes
    ----------
    scheme, pattern : str
        The scheme written out, and as the study gives it, with its size perhaps left open.
    """

    scenario: Scenario
    design: Design
    scheme: str
    pattern: str

    def resolved(self, method: Method, failures: float = math.inf) -> list[Method]:
        """The methods that this one comes to under the models, with so many failures of the strength."""
        if method.name != "auto":
            return [method]
        chosen = (auto.choose(model, self.design, RELIABILITY, failures) for model in self.scenario.models)
        return list({one.name: one for one in chosen}.values())

    def resamples(self, method: Method) -> bool:
        """Whether a method simulates further values for each data set."""
        return any(one.default_draws for one in self.resolved(method))

    def generator(self, seed: int, *purpose: object) -> np.random.Generator:
        """Random numbers that depend on what the cell is, and not on its place in the grid."""
        digest = hashlib.sha256(repr((seed, self.scenario.label, self.scheme, *purpose)).encode()).digest()
        return np.random.default_rng(int.from_bytes(digest, "big"))


def cells_of(settings: Mapping[str, Any]) -> list[Cell]:
    """Multiply out the truths, sizes and schemes."""
    with located("family"):
        families = families_of(settings["family"])
    known = settings["known_stress"] or isinstance(families[1], FixedLoad)
    axes = [
        {name: values if isinstance(values, list) else [values] for name, values in table.items()}
        for table in settings["truth"]
    ]
    count = sum(math.prod(map(len, table.values())) for table in axes)
    if count * len(settings["schemes"]) * max(len(settings["sizes"]), 1) > MAX_CELLS:
        raise DataError(f"the grid is past the limit of {MAX_CELLS:,} cells.")
    if not count or not settings["schemes"]:
        raise DataError("the grid is empty: it needs at least one truth and one scheme.")
    with located("schemes"):
        designs = [
            (design_of(text, known_stress=known), text, pattern) for text, pattern in _schemes(settings)
        ]
    scenarios = [
        Scenario.of(
            families, dict(zip(table, point, strict=True)), settings["model"], settings["system"], known
        )
        for table in axes
        for point in product(*table.values())
    ]
    if len({scenario.label for scenario in scenarios}) < count:
        raise DataError("truth: the same parameters are given twice.")
    return [Cell(scenario, *design) for scenario in scenarios for design in designs]


def _schemes(settings: Mapping[str, Any]) -> list[tuple[str, str]]:
    patterns = [text for text in settings["schemes"] if is_open(text)]
    if patterns and not settings["sizes"]:
        raise DataError(f"{patterns[0]!r} leaves the sample size open, so the study needs sizes.")
    if settings["sizes"] and not patterns:
        raise DataError("the study has sizes, but no scheme has an n to take them, as 'type2:n:60%' has.")
    sizes = [size if isinstance(size, list) else [size, size] for size in settings["sizes"]]
    sized = [(at_size(text, size), text) for size in sizes for text in patterns]
    return sized + [(text, text) for text in settings["schemes"] if text not in patterns]
