"""What to analyse and how: plain, immutable data."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any

from sscore.analysis.laws import FrozenMapping, as_known_stress, as_number, as_numbers, plain_family
from sscore.analysis.samples import as_dataset, fingerprint
from sscore.bayes.priors import Prior
from sscore.bayes.priors import parse as parse_prior
from sscore.common.errors import DataError
from sscore.common.limits import check_draws
from sscore.families import Family
from sscore.intervals import METHODS
from sscore.intervals.estimators import ESTIMATORS
from sscore.intervals.parameters import PARAMETER_METHODS
from sscore.intervals.result import SIDES, check_probability
from sscore.numerics import DEFAULT_SEED, Progress
from sscore.reading import Dataset

if TYPE_CHECKING:
    from sscore.analysis.outcome import Outcome

BAYES_METHODS = ("auto", "exact", "quadrature", "importance", "mcmc", "gibbs", "lindley")
LOSSES = ("squared", "linex", "stein")
CREDIBLE_KINDS = ("hpd", "equal-tailed")


@dataclass(frozen=True, kw_only=True)
class BayesSettings:
    """How to compute and sum up the posterior.

    Attributes
    ----------
    priors : mapping
        Parameter names to priors: those of `sscore.priors`, or text such as ``"gamma(shape=2, rate=1)"``.
        The other parameters get the default prior.
    method : str
        As in ``model.posterior``.
    loss : {"squared", "linex", "stein"}
    c : float
        The asymmetry of the LINEX loss.
    kind : {"hpd", "equal-tailed"}
        The kind of credible interval.
    draws : int, optional
    """

    priors: Mapping[str, Any] = field(default_factory=dict)
    method: str = "auto"
    loss: str = "squared"
    c: float = 1.0
    kind: str = "hpd"
    draws: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.priors, Mapping) or not all(isinstance(key, str) for key in self.priors):
            raise DataError(f"priors must map parameter names to priors, not be {self.priors!r:.60}.")
        _choose(self.method, BAYES_METHODS, "The Bayes method")
        _choose(self.loss, LOSSES, "The loss")
        _choose(self.kind, CREDIBLE_KINDS, "The kind of credible interval")
        _settle(
            self,
            priors=FrozenMapping({name: _prior(one) for name, one in self.priors.items()}),
            c=as_number(self.c, "c"),
            draws=None if self.draws is None else check_draws(self.draws, 2),
        )


@dataclass(frozen=True, eq=False)
class Analysis:
    """Samples, a model, methods and a seed: all that it takes to get the same numbers again.

    Two analyses are equal when they hold the same. Each setting is checked here; whether they suit the
    data and each other is checked by `run`.

    Attributes
    ----------
    data : Dataset
        The samples with their schemes, labels, unit and notes. A `Sample`, a `JointSample` or a pair of
        samples (strength, stress) is taken too.
    family : str or Family, a pair of them, or None
        None takes the best regular family by AICc.
    shared, fixed
        As in `StressStrengthModel`.
    known_stress : float, distribution or None
        A fixed load, or a law such as ``"normal(mu=200, sigma=20)"``, beside a single sample of strengths.
    system : (int, int)
        (s, k): at least s of k strengths must exceed one common stress.
    estimator : {"mle", "blu", "umvue", "gpq"}
    interval, parameter_interval : str
        The method of the limits of R, and of those of the parameters.
    level : float
    side : {"two-sided", "lower", "upper"}
        That of the interval. The one-sided lower bound is always given as well.
    draws : int, optional
        Replicates for the limits that are simulated; by default, each method's own number.
    target : float, optional
        A value that R should be shown to reach.
    bayes : BayesSettings, optional
    seed : int
    title : str
    """

    data: Dataset
    _: KW_ONLY
    family: Any = None
    shared: tuple[str, ...] = ()
    fixed: Mapping[str, float] = field(default_factory=dict)
    known_stress: Any = None
    system: tuple[int, int] = (1, 1)
    estimator: str = "mle"
    interval: str = "auto"
    parameter_interval: str = "log-wald"
    level: float = 0.95
    side: str = "two-sided"
    draws: int | None = None
    target: float | None = None
    bayes: BayesSettings | None = None
    seed: int = DEFAULT_SEED
    title: str = ""

    def __post_init__(self) -> None:
        _choose(self.estimator, ESTIMATORS, "The estimator")
        _choose(self.interval, METHODS, "The interval method")
        _choose(self.parameter_interval, PARAMETER_METHODS, "The interval method for parameters")
        _choose(self.side, SIDES, "The side")
        if not _is_whole(self.seed) or self.seed < 0:
            raise DataError(f"The seed must be a whole number from 0 up, not {self.seed!r:.60}.")
        if not isinstance(self.bayes, BayesSettings | None):
            raise DataError(f"bayes must be a BayesSettings or None, not {self.bayes!r:.60}.")
        if not isinstance(self.title, str):
            raise DataError(f"The title must be text, not {self.title!r:.60}.")
        _settle(
            self,
            data=as_dataset(self.data),
            family=_families(self.family),
            shared=_names(self.shared),
            fixed=as_numbers({} if self.fixed is None else self.fixed, "fixed"),
            known_stress=None if self.known_stress is None else as_known_stress(self.known_stress),
            system=_system(self.system),
            level=check_probability(as_number(self.level, "The level"), "The level"),
            draws=None if self.draws is None else check_draws(self.draws, 2),
            target=None
            if self.target is None
            else check_probability(as_number(self.target, "The target"), "The target"),
            seed=int(self.seed),
        )

    @property
    def alpha(self) -> float:
        """1 − level, as it would be typed: 0.05, and not 0.050000000000000044."""
        return round(1 - self.level, 15) or 1 - self.level

    @property
    def has_stress(self) -> bool:
        """Whether there is a stress, sampled or known, and so an R."""
        return self.data.stress is not None or self.known_stress is not None

    def replace(self, **changes: Any) -> Analysis:
        """Return a copy with these attributes changed."""
        return replace(self, **changes)

    def run(self, *, progress: Progress = None) -> Outcome:
        """Fit the model, and find R with its limits. The outcome computes its other parts on request."""
        from sscore.analysis.outcome import Outcome

        return Outcome(self, progress=progress)

    def to_json(self) -> str:
        """Return the text of the project file."""
        from sscore.analysis import project

        return project.dumps(self)

    @classmethod
    def from_json(cls, text: str) -> Analysis:
        """Read the text of a project file."""
        from sscore.analysis import project

        return project.loads(text)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a project file (``.ssproj``). If that fails, an earlier file is left as it was."""
        from sscore.common.files import write_atomically

        write_atomically(path, self.to_json())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Analysis:
        """Open a project file. One that is damaged, or from a newer release, raises `DataError`."""
        from sscore.analysis import project

        return project.load(path)

    @cached_property
    def _content(self) -> tuple[Any, ...]:
        return (fingerprint(self.data), *(getattr(self, one.name) for one in fields(self)[1:]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Analysis) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)


def _settle(frozen: object, **values: Any) -> None:
    for name, value in values.items():
        object.__setattr__(frozen, name, value)


def _choose(value: object, choices: Iterable[str], name: str) -> None:
    if not isinstance(value, str) or value not in choices:
        raise DataError(f"{name} must be one of {', '.join(choices)}; not {value!r:.60}.")


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _families(family: Any) -> str | Family | tuple[str | Family, ...] | None:
    if not isinstance(family, list | tuple):
        return None if family is None else plain_family(family)
    if len(family) != 2:
        raise DataError(f"family must be one family or a pair (strength, stress), not {len(family)} of them.")
    pair = tuple(map(plain_family, family))
    return pair[0] if pair[0] == pair[1] else pair


def _names(shared: Any) -> tuple[str, ...]:
    names = [shared] if isinstance(shared, str) else () if shared is None else shared
    if not isinstance(names, list | tuple | set) or not all(isinstance(name, str) for name in names):
        raise DataError(f"shared must be a list of parameter names, not {shared!r:.60}.")
    return tuple(sorted(set(names)))


def _system(system: Any) -> tuple[int, int]:
    is_pair = isinstance(system, list | tuple) and len(system) == 2 and all(map(_is_whole, system))
    if not is_pair or not 1 <= system[0] <= system[1]:
        raise DataError(f"A system is two whole numbers (s, k) with 1 <= s <= k, not {system!r:.60}.")
    return int(system[0]), int(system[1])


def _prior(prior: Any) -> Prior:
    return prior if isinstance(prior, Prior) else parse_prior(prior)
