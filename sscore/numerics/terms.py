"""The kinds of observation. Each is one term of the log-likelihood, Σ count·log P(what was seen)."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, ClassVar, Self

import numpy as np

from sscore.numerics import Array, Real, jets
from sscore.numerics.batches import CHUNK_ELEMENTS, take
from sscore.numerics.logspace import LOG_2, log1mexp
from sscore.numerics.points import Points

_PIECE = CHUNK_ELEMENTS // 8


class Term(ABC):
    """Units of which the same kind of thing is known, in B data sets.

    ``ends`` are the values that say it, each ``(K, B)``, and ``counts`` is as in `Points`.
    """

    #: The units are known to have failed.
    failed: ClassVar[bool] = True
    #: The term is a density, so it changes with the unit of the data.
    is_density: ClassVar[bool] = False

    def __init__(self, *ends: Array, counts: Array) -> None:
        self.ends, self.counts = ends, counts

    @staticmethod
    @abstractmethod
    def formula(law: Any, ends: tuple[Real, ...], *theta: Any) -> Real:
        """One unit's term, from the law's ``log_pdf``, ``log_sf`` and ``log_cdf``, which take ``theta``."""

    @property
    def points(self) -> Points:
        """A value that stands for each unit, where a rough one will do."""
        return Points(self.ends[0], self.counts)

    def map(self, function: Callable[[Array], Array]) -> Self:
        """The same units, with their values on another axis."""
        return type(self)(*map(function, self.ends), counts=self.counts)

    def take(self, members: Array | slice) -> Self:
        """Select data sets."""
        return type(self)(*(take(end, members) for end in self.ends), counts=take(self.counts, members))

    def negated(self) -> Self:
        """The term that divides the likelihood by this one."""
        return type(self)(*self.ends, counts=-self.counts)

    def pieces(self) -> Iterator[tuple[tuple[Array, ...], Callable[[Real], Array]]]:
        """The ends in runs that fit in cache, each with the function that sums over its units."""
        for start in range(0, len(self.counts), _PIECE):
            ends = tuple(end[start : start + _PIECE] for end in self.ends)
            yield ends, Points(ends[0], self.counts[start : start + _PIECE]).sum

    def total(self, law: Any, *theta: Any) -> Real:
        """The term's sum in each data set."""
        return sum(jets.linear(add, self.formula(law, ends, *theta)) for ends, add in self.pieces())


class Exact(Term):
    """Units that failed at a known value: log f."""

    is_density = True

    @staticmethod
    def formula(law: Any, ends: tuple[Real, ...], *theta: Any) -> Real:
        return law.log_pdf(*ends, *theta)


class Above(Term):
    """Right-censored units, which had not failed at a value: log S."""

    failed = False

    @staticmethod
    def formula(law: Any, ends: tuple[Real, ...], *theta: Any) -> Real:
        return law.log_sf(*ends, *theta)


class Below(Term):
    """Left-censored units, which had already failed at a value: log F."""

    @staticmethod
    def formula(law: Any, ends: tuple[Real, ...], *theta: Any) -> Real:
        return law.log_cdf(*ends, *theta)


class Between(Term):
    """Interval-censored units: log(F(b) − F(a)), from whichever tail keeps its digits."""

    @staticmethod
    def formula(law: Any, ends: tuple[Real, ...], *theta: Any) -> Real:
        (cdf_a, cdf_b), (sf_a, sf_b) = (
            [tail(end, *theta) for end in ends] for tail in (law.log_cdf, law.log_sf)
        )
        upper = jets.value_of(sf_a) < -LOG_2
        larger, smaller = jets.where(upper, sf_a, cdf_b), jets.where(upper, sf_b, cdf_a)
        return larger + log1mexp(smaller - larger)

    @property
    def points(self) -> Points:
        return Points(np.mean(self.ends, axis=0), self.counts)
