"""The models, sample sizes and schemes on which the default interval is measured."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

import sscore as ss
from sscore.censoring import (
    Adaptive,
    Design,
    FirstFailure,
    Hybrid1,
    Hybrid2,
    JointProgressive,
    JointType2,
    Progressive,
    ProgressiveHybrid,
    Scheme,
    Separate,
    Type1,
    Type2,
)
from sscore.censoring.scheme import Quantile
from sscore.censoring.untested import Untested
from sscore.engine.known import with_known_stress
from sscore.engine.reliability import Law
from sscore.engine.structure import Structure
from sscore.families.scipy_law import as_stress
from sscore.numerics import Array
from sscore.numerics.rows import Points, Rows

SIZES = ((5, 15), (10, 30), (20, 30))
RELIABILITIES = (0.5, 0.95, 0.999)
# A much stronger sample hardly fails in a joint test.
JOINT_RELIABILITIES = (0.5, 0.7)


class Truth(NamedTuple):
    """A model and its parameters. The one named ``moved`` is solved for to give each R."""

    structure: Structure
    params: tuple[float, ...]
    moved: str

    def theta(self, reliability: float) -> Array:
        """The working parameters at which R has this value."""
        theta = self.structure.working(np.array(self.params, dtype=float)[:, None])
        slot = self.structure.names.index(self.moved)

        def gap(value: float) -> float:
            theta[slot] = value
            return float(self.structure.log_odds(theta)[0] - special.logit(reliability))

        centre = theta[slot, 0]
        gap(optimize.brentq(gap, centre - 15, centre + 15, xtol=1e-12))
        return theta


def _pair(family: str, params: tuple[float, ...], moved: str, **ties: object) -> Truth:
    return Truth(Structure.of([family, family], **ties), params, f"strength.{moved}")


def _known(stress: object) -> Truth:
    return Truth(with_known_stress("weibull", as_stress(stress)), (3, 1), "strength.scale")


MODELS = {
    "exponential": _pair("exponential", (1, 1), "scale"),
    "two-parameter exponential": _pair("exponential2", (2, 3, 2, 2), "loc"),
    "generalized exponential": _pair("generalized_exponential", (3, 1, 1.5, 1), "rate"),
    "OGEE, rate known": _pair("ogee", (0.5, 0.5), "shape", fixed={"rate": 1.0}),
    "OGEE": _pair("ogee", (0.5, 0.5, 1), "shape", shared=["rate"]),
    "Poisson-exponential": _pair("poisson_exponential", (3, 3, 1), "shape", shared=["rate"]),
    "Weibull": _pair("weibull", (3, 1, 2, 1), "scale"),
    "lognormal": _pair("lognormal", (0, 0.3, 0, 0.5), "mu"),
    "gamma": _pair("gamma", (5, 1, 2, 1), "scale"),
    "Weibull against Gumbel": Truth(Structure.of(["weibull", "gumbel"]), (6, 10, 10, 2), "strength.scale"),
}
FURTHER_MODELS = {
    "Weibull, fixed load": _known(1.0),
    "Weibull, known normal stress": _known(ss.distribution("normal", mu=1, sigma=0.2)),
    "Weibull, 2-out-of-4 system": _pair("weibull", (3, 1, 2, 1), "scale", system=(2, 4)),
}


def even_removals(m: int, n: int) -> list[int]:
    """Spread n − m withdrawals evenly over m failures."""
    return np.diff(np.arange(m + 1) * (n - m) // m).tolist()


def share_failed(law: Law, share: float) -> float:
    """The value below which this share of the units fail."""
    return float(law.quantile(np.log([-np.log1p(-share)]))[0])


class RandomLimits(Scheme):
    """Each unit has its own limit, uniform from ``low`` to ``high``."""

    may_stop_at_failure = False

    def __init__(self, n: int, low: float, high: float) -> None:
        self.n, self.low, self.high = n, low, high

    @classmethod
    def expecting(cls, m: int, n: int, law: Law) -> "RandomLimits":
        """The limits start where hardly any unit fails, and reach as far as it takes for m failures."""
        low, values = share_failed(law, 0.01), law.quantile(np.log(-np.log(np.arange(0.0005, 1, 0.001))))
        span = optimize.brentq(
            lambda width: np.clip(1 - (values - low) / width, 0, 1).mean() - m / n, 1e-9, 1e9
        )
        return cls(n, low, low + span)

    def simulate(self, quantile: Quantile, size: int, rng: np.random.Generator) -> Rows:
        lifetimes = quantile(np.log(rng.standard_exponential((self.n, size))))
        limits = rng.uniform(self.low, self.high, lifetimes.shape)
        values, failed = np.minimum(lifetimes, limits), 1.0 * (lifetimes <= limits)
        return Rows(Points(values, failed), Points(values, 1 - failed))


#: Name -> the scheme of one sample with (about) m failures of n, given its true law.
SCHEMES: dict[str, Callable[[int, int, Law], Scheme]] = {
    "Type-II": lambda m, n, law: Type2(n, m),
    "progressive": lambda m, n, law: Progressive(even_removals(m, n)),
    "Type-I": lambda m, n, law: Type1(n, share_failed(law, m / n)),
    "any right censoring": lambda m, n, law: RandomLimits.expecting(m, n, law),
    # Each limit falls among the failures, so that both the time rule and the count rule matter.
    "Type-I hybrid": lambda m, n, law: Hybrid1(n, m, share_failed(law, m / n)),
    "Type-II hybrid": lambda m, n, law: Hybrid2(n, m, share_failed(law, m / n)),
    "progressive hybrid": lambda m, n, law: ProgressiveHybrid(even_removals(m, n), share_failed(law, 0.6)),
    "adaptive progressive": lambda m, n, law: Adaptive(even_removals(m, n), share_failed(law, 0.2)),
    "first-failure": lambda m, n, law: FirstFailure(even_removals(m, n), 3),
}
JOINT_SCHEMES: dict[str, Callable[[int, int], Design]] = {
    "joint Type-II": lambda m, n: JointType2(n, n, 2 * m),
    "joint progressive": lambda m, n: JointProgressive(n, n, even_removals(2 * m, 2 * n)),
}


class Cell(NamedTuple):
    """One row of the table. ``in_spread`` marks the third of the cells that costly methods run on."""

    model: str
    scheme: str
    m: int
    n: int
    reliability: float
    in_spread: bool = True

    @property
    def truth(self) -> Truth:
        """The model that the data come from."""
        return (MODELS | FURTHER_MODELS)[self.model]

    def design(self, theta: Array) -> Design:
        """The censoring of both samples."""
        if self.scheme in JOINT_SCHEMES:
            return JOINT_SCHEMES[self.scheme](self.m, self.n)
        structure = self.truth.structure
        return Separate(
            tuple(
                SCHEMES[self.scheme](self.m, self.n, law) if structure.slots(sample) else Untested()
                for sample, law in zip(structure.roles, structure.laws(theta), strict=True)
            )
        )


def _grid(model: str, scheme: str, offset: int = 0) -> Iterator[Cell]:
    """Every size and R. The spread is a Latin square, so it holds each size and each R."""
    reliabilities = JOINT_RELIABILITIES if scheme in JOINT_SCHEMES else RELIABILITIES
    for row, (m, n) in enumerate(SIZES):
        for column, reliability in enumerate(reliabilities):
            yield Cell(model, scheme, m, n, reliability, (row + column + offset) % len(reliabilities) == 0)


def all_cells() -> Iterator[Cell]:
    """Every row of the table, in order."""
    for model in MODELS:
        yield from _grid(model, "Type-II")
        yield from _grid(model, "progressive", offset=1)
        if model in ("generalized exponential", "Weibull"):
            yield from _grid(model, "Type-I", offset=2)
            yield from _grid(model, "joint Type-II")
        if model in ("Weibull", "lognormal"):
            yield from _grid(model, "any right censoring", offset=1)
    for model in FURTHER_MODELS:
        yield from _grid(model, "Type-II")
    for scheme in [*SCHEMES][4:] + [*JOINT_SCHEMES][1:]:
        high = 0.7 if scheme in JOINT_SCHEMES else 0.95
        yield from (Cell("Weibull", scheme, 10, 30, reliability) for reliability in (0.5, high))
