"""An analysis that can be run and stored, and the outcome of running it."""

import os
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from sscore._version import __version__
from sscore.analysis import fitting, project, wording
from sscore.analysis.content import Part, json_safe
from sscore.analysis.description import Description
from sscore.analysis.laws import as_families
from sscore.analysis.parts import PARTS, QUICK
from sscore.analysis.parts.answer import Answer
from sscore.analysis.questions import question
from sscore.analysis.samples import checksum
from sscore.analysis.severity import blocks
from sscore.analysis.verdict import judge
from sscore.common.errors import DataError, Error, NotApplicableError
from sscore.common.files import write_atomically
from sscore.common.findings import Finding, as_findings
from sscore.common.verdict import Verdict
from sscore.numerics import Progress
from sscore.text.formatting import format_at_most

# Past this many values a sample, thousands of simulated tests would take many minutes.
_SIMULATED_VALUES = 2_000


@dataclass(frozen=True, eq=False)
class Analysis(Description):
    __doc__ = Description.__doc__

    def run(self, *, progress: Progress = None) -> "Outcome":
        """Fit the model, and find R with its limits.

        Parameters
        ----------
        progress : callable, optional
            Called with (done, total). It cancels by raising.

        Returns
        -------
        Outcome
            It computes its other parts on request.

        Examples
        --------
        >>> import sscore as ss
        >>> analysis = ss.Analysis(ss.datasets.load("fluid"), family="exponential")
        >>> round(analysis.run().results.reliability, 4)
        0.369
        """
        return Outcome(self, progress=progress)

    def to_json(self) -> str:
        """The text of the project file, with the data in it.

        Returns
        -------
        str

        Examples
        --------
        >>> import sscore as ss
        >>> analysis = ss.Analysis(ss.datasets.load("fluid"), family="exponential")
        >>> ss.Analysis.from_json(analysis.to_json()) == analysis
        True
        """
        return project.dumps(self)

    @classmethod
    def from_json(cls, text: str) -> Self:
        """Read the text of a project file.

        Parameters
        ----------
        text : str
            What `to_json` gave.

        Returns
        -------
        Analysis

        Examples
        --------
        >>> import sscore as ss
        >>> analysis = ss.Analysis(ss.datasets.load("fluid"), family="exponential")
        >>> ss.Analysis.from_json(analysis.to_json()).family
        'exponential'
        """
        return project.loads(cls, text)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a project file (``.ssproj``). If that fails, an earlier file is left as it was.

        Parameters
        ----------
        path : str or path-like

        Examples
        --------
        >>> import sscore as ss
        >>> analysis = ss.Analysis(ss.datasets.load("fluid"), family="exponential")
        >>> analysis.save("fluid.ssproj")
        """
        write_atomically(path, self.to_json())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Open a project file.

        Parameters
        ----------
        path : str or path-like

        Returns
        -------
        Analysis

        Raises
        ------
        DataError
            If the file is damaged, or from a newer release.

        Examples
        --------
        >>> import sscore as ss
        >>> analysis = ss.Analysis(ss.datasets.load("fluid"), family="exponential")
        >>> analysis.save("fluid.ssproj")
        >>> ss.Analysis.load("fluid.ssproj") == analysis
        True
        """
        return project.load(cls, path)


class Outcome:
    """What an `Analysis` gives: the fit and the answer at once, and the slower parts on request.

    Each part starts from the analysis's seed, so its numbers do not depend on which others were computed.

    Attributes
    ----------
    analysis : Analysis
        As it was run: a sample of equal stresses has become a fixed load.
    results : StressStrengthResults or LifetimeResults
    family : str or Family, or a pair of them
        Those of the fit. Where they were left open, the best.
    parts : dict
        The parts computed so far, by name.

    Examples
    --------
    >>> import sscore as ss
    >>> outcome = ss.Analysis(ss.datasets.load("fluid"), family="exponential").run()
    >>> list(outcome.parts), round(outcome.answer.bound.lower, 4)
    (['answer', 'samples', 'parameters'], 0.2159)
    """

    def __init__(self, analysis: Analysis, *, progress: Progress = None) -> None:
        self.analysis = analysis = fitting.with_fixed_load(analysis)
        self.parts: dict[str, Part] = {}
        self.results = fitting.build_model(analysis).fit()
        sampled = self.results.model.families[: len(analysis.data.samples)]
        self.family: Any = as_families([sampled[0], sampled[-1]])
        for name in QUICK:
            self.part(name, progress=progress)

    @property
    def answer(self) -> Answer:
        """R, its limits and the plain words for them."""
        return self.parts["answer"].value

    @property
    def verdict(self) -> Verdict:
        """The one verdict and the one number to sign. The `checks` that have been made add their findings."""
        return judge(self, self.at_load)

    def at_load(self, load: float) -> "Outcome":
        """The same analysis against a fixed load, rounded down as an allowed load is printed."""
        load = float(format_at_most(load))
        if load not in (runs := vars(self).setdefault("_runs", {})):
            runs[load] = self.analysis.replace(known_stress=load, question=None, side="lower").run()
        return runs[load]

    def checks(self) -> list[str]:
        """The parts to compute before the `verdict` is signed.

        Returns
        -------
        list of str
            Names for `part`.

        Examples
        --------
        >>> import sscore as ss
        >>> outcome = ss.Analysis(ss.datasets.load("fluid"), family="exponential").run()
        >>> outcome.checks()
        ['gof', 'other_families', 'distribution_free']
        """
        if question(self.analysis) == "supplier":
            return []
        names = [
            "gof",
            "other_families",
            *["distribution_free"] * self.results.has_law,
            *["sharing"] * bool(self.analysis.shared),
        ]
        obstacles, slow = self.obstacles(), self.too_slow()
        return [name for name in names if not obstacles[name] and name not in slow]

    def too_slow(self) -> list[str]:
        """The parts that are not at hand, and that would take too long on so many values."""
        is_long = self.results.model.design.width > _SIMULATED_VALUES + 1
        return [name for name in ("gof", "methods") if is_long and name not in self.parts]

    @property
    def warnings(self) -> list[Finding]:
        """All that is doubtful in the parts computed so far."""
        # After what blocks, a caution on the data comes first, since every number rests on them.
        parts = sorted(self.computed(), key=lambda part: part.name != "samples")
        every = dict.fromkeys(as_findings(text for part in parts for text in part.warnings))
        return sorted(every, key=blocks, reverse=True)

    def computed(self) -> list[Part]:
        """The parts computed so far, in the order in which to show them."""
        return [self.parts[name] for name in PARTS if name in self.parts]

    def obstacles(self) -> dict[str, str | None]:
        """Which parts apply to this analysis.

        Returns
        -------
        dict
            For the name of each part, None if it applies, or else why not.

        Examples
        --------
        >>> import sscore as ss
        >>> outcome = ss.Analysis(ss.datasets.load("fluid"), family="exponential").run()
        >>> outcome.obstacles()["gof"] is None
        True
        """
        return {name: recipe.obstacle(self) for name, recipe in PARTS.items()}

    def part(self, name: str, *, progress: Progress = None, **options: Any) -> Part:
        """Return a part, and compute it if need be. One that fails has its ``error``, and is tried anew.

        Parameters
        ----------
        name : str
            "answer", "design_values", "samples", "parameters", "methods", "sharing", "gof", "ranking",
            "posterior", "plug_in", "distribution_free", "r_check",
            "other_families", "basis", "groups" or "selection".
        progress : callable, optional
            Called with (done, total). It cancels by raising.
        **options
            ``draws`` for "gof" and "ranking", ``families`` for "ranking", ``via`` and ``timeout`` for
            "r_check", ``method`` for "basis".

        Returns
        -------
        Part
            Its ``value`` is what the library returned. It also has ``tables``, ``notes``, ``warnings`` and
            ``error``.

        Examples
        --------
        >>> import sscore as ss
        >>> outcome = ss.Analysis(ss.datasets.load("fluid"), family="exponential").run()
        >>> outcome.part("gof", draws=199).value.shape
        (6, 5)
        """
        if name not in PARTS:
            raise DataError(f"There is no part {name!r}. The parts are: {', '.join(PARTS)}.")
        if options or name not in self.parts or self.parts[name].error:
            recipe = PARTS[name]
            if obstacle := recipe.obstacle(self):
                part = Part(error=NotApplicableError(obstacle))
            else:
                part = _attempt(lambda report: recipe.compute(self, report, **options), progress)
            caveats = wording.caveats(self, recipe.of_model, recipe.of_best) if part.tables else []
            notes = [*caveats, *part.notes]
            self.parts[name] = replace(part, name=name, title=recipe.title, notes=notes)
        return self.parts[name]

    def to_dict(self) -> dict[str, Any]:
        """The parts computed so far, as plain JSON values.

        Returns
        -------
        dict
            What is undefined or infinite is None.

        Examples
        --------
        >>> import sscore as ss
        >>> outcome = ss.Analysis(ss.datasets.load("fluid"), family="exponential").run()
        >>> outcome.to_dict()["seed"]
        1
        """
        verdict = self.verdict
        record: dict[str, Any] = {"verdict": asdict(verdict), "checksum": checksum(self.analysis.data)}
        for part in self.computed():
            if part.name in QUICK or PARTS[part.name].inline:
                record |= part.record
            else:
                record[part.name] = record.get(part.name) if part.error else part.record
        if record.get("target") and question(self.analysis) == "supplier":
            # The pooled bound can reach a target that no group's does.
            record["target"] = record["target"] | {"shown": verdict.state == "met", "pvalue": None}
        errors = {part.name: str(part.error) for part in self.computed() if part.error}
        notes = as_findings(note for name in QUICK for note in self.parts[name].notes)
        findings = [
            {"code": one.code, "severity": one.severity, "text": one.text} for one in (*self.warnings, *notes)
        ]
        record |= {"warnings": self.warnings, "findings": findings, "errors": errors}
        return json_safe(record | {"seed": self.analysis.seed, "version": __version__})


def parts_to_sign(outcome: Outcome) -> list[str]:
    """All that can add to the verdict of the default report: the checks, and any design values."""
    return [*outcome.checks(), *["design_values"] * (not outcome.obstacles()["design_values"])]


def _attempt(compute: Callable[[Progress], Part], progress: Progress) -> Part:
    """Turn a failure into a part, but let through whatever ``progress`` raises in order to cancel."""
    cancelled: list[Error] = []

    def report(done: int, total: int) -> None:
        try:
            if progress is not None:
                progress(done, total)
        except Error as error:
            cancelled.append(error)
            raise

    try:
        part = compute(report)
    except Error as error:
        part = Part(error=error.with_traceback(None))
    if cancelled:
        raise cancelled[0]
    return part
