"""How all the samples of an experiment are censored: separately, or on one joint test."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sscore.censoring.scheme import Quantile, Scheme
from sscore.numerics.rows import Rows


class Design(ABC):
    """The censoring of every sample of an experiment, strength first."""

    @property
    def fixed_failures(self) -> bool:
        """Whether each sample has a fixed number of failures, under a rule that sees only ranks."""
        return False

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What a simulation of this design has to assume."""
        return ()

    @property
    @abstractmethod
    def width(self) -> int:
        """About the most points that one simulated sample takes."""

    def likely_width(self, failures: Iterable[float]) -> int:
        """The same, where this many failures are expected in each sample."""
        return self.width

    @abstractmethod
    def simulate(
        self, quantiles: Sequence[Quantile], size: int, streams: Sequence[np.random.Generator]
    ) -> tuple[Rows, ...]:
        """Run the experiment ``size`` times, with one law and one random stream for each sample."""


@dataclass(frozen=True)
class Separate(Design):
    """Each sample has a test of its own."""

    schemes: tuple[Scheme, ...]

    @property
    def fixed_failures(self) -> bool:
        return all(scheme.fixed_failures for scheme in self.schemes)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(scheme.assumption for scheme in self.schemes if scheme.assumption))

    @property
    def width(self) -> int:
        return max(scheme.width for scheme in self.schemes)

    def likely_width(self, failures: Iterable[float]) -> int:
        return max(scheme.likely_width(count) for scheme, count in zip(self.schemes, failures, strict=True))

    def simulate(
        self, quantiles: Sequence[Quantile], size: int, streams: Sequence[np.random.Generator]
    ) -> tuple[Rows, ...]:
        return tuple(
            scheme.simulate(quantile, size, stream)
            for scheme, quantile, stream in zip(self.schemes, quantiles, streams, strict=True)
        )
