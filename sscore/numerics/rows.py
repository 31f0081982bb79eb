"""One sample of a batch: the form in which schemes hand data to families."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sscore.numerics import Array
from sscore.numerics.points import Points as Points
from sscore.numerics.terms import Above, Exact, Term


class Rows(NamedTuple):
    """One sample of B data sets. Its log-likelihood is the sum of its `terms`.

    Attributes
    ----------
    failed, withdrawn : Points
        The exact and the right-censored values, which nearly every sample has.
    others : tuple of Term
        Observations of any other kind.
    truncation : tuple of Term
        The ranges outside which units could not have been seen. Each observation must lie inside, so a
        unit that is left-censored above a truncation is `Between` the two.
    """

    failed: Points
    withdrawn: Points
    others: tuple[Term, ...] = ()
    truncation: tuple[Term, ...] = ()

    @classmethod
    def empty(cls) -> Rows:
        """The rows of a sample that was never taken."""
        nothing = Points(np.empty((0, 1)), np.empty((0, 1)))
        return cls(nothing, nothing)

    @property
    def observations(self) -> tuple[Term, ...]:
        """What is known of the units, each of which is in one term."""
        (failed, failures), (withdrawn, withdrawals), others, _ = self
        return Exact(failed, counts=failures), Above(withdrawn, counts=withdrawals), *others

    @property
    def terms(self) -> tuple[Term, ...]:
        """The observations, and the truncation that divides them."""
        return *self.observations, *(term.negated() for term in self.truncation)

    @property
    def size(self) -> int:
        """The number of data sets, B."""
        rough = self.right_censored()
        return max(rough.failed.values.shape[1], rough.withdrawn.values.shape[1])

    @property
    def width(self) -> int:
        """The number of points that each data set takes."""
        return len(self.failed.values) + len(self.withdrawn.values) + sum(len(t.counts) for t in self.others)

    @property
    def n_failures(self) -> Array:
        """The number of units in each data set that are known to have failed."""
        return self.right_censored().failed.total

    @property
    def n(self) -> Array:
        """The number of units in each data set."""
        return sum((term.points.total for term in self.observations), start=np.zeros(1))

    def units(self) -> Points:
        """Every unit, failed or not."""
        rough = self.right_censored()
        return rough.failed.join(rough.withdrawn)

    def largest(self) -> Array:
        """The highest value that each data set's test reached."""
        rough = self.right_censored()
        return np.maximum(rough.failed.largest(), rough.withdrawn.largest())

    def right_censored(self) -> Rows:
        """The nearest rows that hold only failures and withdrawals, from which to guess starting values."""
        if not self.others:
            return self
        sides = {True: self.failed, False: self.withdrawn}
        for term in self.others:
            sides[term.failed] = sides[term.failed].join(term.points)
        return Rows(sides[True], sides[False])

    def map(self, function: Callable[[Array], Array]) -> Rows:
        """The same rows, with their values on another axis."""
        failed, withdrawn = (Points(function(values), counts) for values, counts in self[:2])
        return Rows(failed, withdrawn, *(tuple(term.map(function) for term in terms) for terms in self[2:]))

    def take(self, members: Array | slice) -> Rows:
        """Select data sets."""
        rest = (tuple(term.take(members) for term in terms) for terms in self[2:] if any(self[2:]))
        return Rows(self.failed.take(members), self.withdrawn.take(members), *rest)

    def join(self, other: Rows) -> Rows:
        """Pool two samples, data set by data set."""
        failed, withdrawn = self.failed.join(other.failed), self.withdrawn.join(other.withdrawn)
        return Rows(failed, withdrawn, self.others + other.others, self.truncation + other.truncation)
