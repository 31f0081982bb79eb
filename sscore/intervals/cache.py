"""Keeping simulations, so that none is run twice."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

_T = TypeVar("_T")


class Cache:
    """What has been simulated from one seed. Whoever chose the seed owns the cache.

    Parameters
    ----------
    most_draws : int
        A result that rests on more draws than this is too large to keep.
    keeps_replicates : bool
        Keep the fitted replicates too, for methods that resample at the same estimates to share. That takes
        memory in proportion to the draws, so it is for the small batches of a study.
    """

    def __init__(self, *, most_draws: int = 200_000, keeps_replicates: bool = False) -> None:
        self._most_draws, self._keeps_replicates = most_draws, keeps_replicates
        self._kept: dict[Hashable, Any] = {}

    def result(self, key: Hashable, draws: int, simulate: Callable[[], _T]) -> _T:
        """The result of a simulation, which is run unless it was kept."""
        if draws > self._most_draws:
            return simulate()
        if (key, draws) not in self._kept:
            self._kept[key, draws] = simulate()
        return self._kept[key, draws]

    def replicates(self, key: Hashable, draws: int, lazy: Iterable[_T]) -> Iterable[_T]:
        """The replicates that were kept under ``key``, or else those that ``lazy`` simulates."""
        return self.result(key, draws, lambda: list(lazy)) if self._keeps_replicates else lazy


NO_CACHE = Cache(most_draws=0)
