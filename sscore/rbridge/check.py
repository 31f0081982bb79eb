"""The cross-check and its result."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from sscore.models.results import CensoredResults
from sscore.numerics import Progress
from sscore.rbridge import process
from sscore.rbridge.comparison import Row, compare
from sscore.rbridge.program import library_code, model_code, model_of
from sscore.text.formatting import format_number, format_reliability
from sscore.text.summary import Summary
from sscore.text.table import Table


@dataclass(frozen=True, eq=False, repr=False)
class CrossCheck:
    """Python's answers beside R's. `crosscheck` returns one.

    Attributes
    ----------
    via : {"rpy2", "Rscript"}
        How R was run.
    versions : dict
        The version of R and of each of its packages.
    warnings : list of Finding
        Those of the fit. Agreement does not answer them.
    """

    _rows: tuple[Row, ...]
    via: str
    versions: dict[str, str]
    warnings: list[str]

    @property
    def table(self) -> pd.DataFrame:
        """A row a quantity: ``quantity``, ``python``, ``r``, ``tolerance``, ``agrees`` and ``note``.

        ``agrees`` is whether |python − r| ≤ tolerance, and is missing (``pd.NA``) for what was not
        checked. ``note`` names the R function, or says why there was no check.
        """
        return pd.DataFrame(list(self._rows)).astype({"agrees": "boolean"})

    @property
    def agrees(self) -> bool:
        """Whether R confirmed the log-likelihood and R itself, and nothing that it checked differs."""
        return not self._differing and not self._unconfirmed

    @property
    def not_checked(self) -> dict[str, str]:
        """Each quantity that R did not check, with the reason."""
        return {row.quantity: row.note for row in self._rows if row.agrees is None}

    @property
    def verdict(self) -> str:
        """The outcome in words. If the two differ, it says which has the higher likelihood."""
        checked = sum(row.agrees is not None for row in self._rows)
        if differing := self._differing:
            names = ", ".join(differing[:6]) + ", ..." * (len(differing) > 6)
            return f"R disagrees on {len(differing)} of {checked} quantities ({names}). {self._higher()}"
        if unconfirmed := self._unconfirmed:
            first = unconfirmed[0]
            return f"R could not confirm this result: {first.quantity} was not checked ({first.note})."
        return (
            f"R agrees on all {checked} quantities that it checked; {len(self.not_checked)} were not checked."
        )

    @property
    def _differing(self) -> list[str]:
        return [row.quantity for row in self._rows if row.agrees is False]

    @property
    def _unconfirmed(self) -> list[Row]:
        return [row for row in self._rows if row.quantity in ("llf", "reliability") and row.agrees is None]

    def _higher(self) -> str:
        row = next(row for row in reversed(self._rows) if row.quantity == "llf")
        if row.agrees:
            return "Both report the same log-likelihood."
        if math.isnan(row.python - row.r):
            return "The log-likelihoods cannot be compared."
        winner, loser = ("Python", "R") if row.python > row.r else ("R", "Python")
        return (
            f"{winner} has the higher log-likelihood, by {abs(row.python - row.r):.3g}, so {loser}'s fit "
            "is not the maximum, unless one of them computes the likelihood wrongly."
        )

    def summary(self) -> Summary:
        """The verdict, the table, and what was not checked."""
        software = ", ".join(f"{name} {version}" for name, version in self.versions.items())
        lines = [*textwrap.wrap(self.verdict, 86), f"{software}; through {self.via}"]
        checked = [
            [
                row.quantity,
                *(self._number(row, side) for side in ("python", "r")),
                f"{row.tolerance:.1g}",
                "agrees" if row.agrees else "DIFFERS",
                row.note,
            ]
            for row in self._rows
            if row.agrees is not None
        ]
        sections = [
            Table("Verdict", [[line] for line in lines]),
            Table("Checked", checked, ["quantity", "Python", "R", "tolerance", "verdict", "in R"]),
            Table("Not checked", [list(item) for item in self.not_checked.items()]),
        ]
        return Summary("Cross-check against R", sections, self.warnings)

    def _number(self, row: Row, side: str) -> str:
        value = getattr(row, side)
        if row.quantity in ("reliability", "failure_probability") and (value == 0 or value > 1 - 1e-7):
            # Nine digits would print a probability as 0 or 1, which it is not.
            for other in self._rows:
                if other.quantity == "log_odds" and abs(log_odds := getattr(other, side)) > 16:
                    return format_reliability(log_odds if row.quantity == "reliability" else -log_odds)
        return format_number(value, 9)

    def to_dict(self) -> dict[str, Any]:
        """Everything, as plain data for JSON. A number that is missing or infinite is None."""
        table = [
            {
                name: None if isinstance(value, float) and not math.isfinite(value) else value
                for name, value in row._asdict().items()
            }
            for row in self._rows
        ]
        names = ("agrees", "verdict", "via", "versions", "not_checked", "warnings")
        return {name: getattr(self, name) for name in names} | {"table": table}

    def __repr__(self) -> str:
        return self.summary().as_text()


def crosscheck(
    results: CensoredResults, *, via: str = "auto", timeout: float = 120.0, progress: Progress = None
) -> CrossCheck:
    """Fit the same data again in R, and compare.

    R is given the data and the model, and none of the estimates. It runs in a child process.

    Parameters
    ----------
    results : StressStrengthResults or LifetimeResults
    via : {"auto", "rpy2", "Rscript"}
        "auto" takes rpy2, and Rscript where that is absent or cannot load. Both run the same code.
    timeout : float
        Seconds after which R is stopped.
    progress : callable, optional
        Called with (done, total) ten times a second. If it raises, R is stopped.

    Raises
    ------
    RUnavailableError
        If R or one of its packages is missing. It says what to install.
    NotApplicableError
        If a family exists only as Python code.
    FitError
        If R crashed or ran out of time.
    """
    return crosscheck_each([results], via=via, timeout=timeout, progress=progress)[0]


def crosscheck_each(
    fits: Sequence[CensoredResults], *, via: str = "auto", timeout: float = 120.0, progress: Progress = None
) -> list[CrossCheck]:
    """`crosscheck` for several fits in one R process, which takes longer to start than to fit."""
    models = [model_of(results) for results in fits]
    session = process.run(
        library_code(models), [model_code(model) for model in models], via, timeout, progress
    )
    return [
        CrossCheck(tuple(compare(results, answers)), session.via, session.versions, list(results.warnings))
        for results, answers in zip(fits, session.answers, strict=True)
    ]
