"""What the study page and its jobs send each other."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ssgui.document.draft import Formula
from ssgui.tasks.pickled import Pickled
from ssgui.view_models import Table

#: In the table of true values: the stress has the strength's value, and goes through a list in step with it.
SAME = "same"
#: The fitted family that is left to the data. `sscore.families` is too slow for the window to import.
UNKNOWN = "auto"
#: The lists of methods, by their name in a study file.
METHOD_LISTS = ("estimators", "intervals", "parameter_intervals")


class StudyDraft(NamedTuple):
    """A study as typed. It can hold every setting of a study file."""

    values: Mapping[str, str]
    #: For each set of true values, the text of each parameter, such as "strength.shape".
    truth: Sequence[Mapping[str, str]]
    schemes: Sequence[str]
    methods: Mapping[str, Sequence[str]]
    #: Each has a "name" and a "prior".
    priors: Sequence[Mapping[str, str]] = ()
    #: The families that came with a file, by key: their "title", "parameters", and "stored" form,
    #: and the "name" by which the candidates list them.
    families: Mapping[str, Mapping[str, Any]] = {}
    #: The families of the analysis that it uses.
    formulas: Sequence[Formula] = ()

    def to_json(self) -> str:
        """The draft as it is kept between runs. Formulas stay with their analysis."""
        return json.dumps(self._replace(formulas=())._asdict())


EXAMPLE = StudyDraft(
    {
        "family.strength": "weibull",
        "family.stress": "weibull",
        "sizes": "10, 20, 40",
        "system.s": "1",
        "system.k": "1",
        "replications": "1000",
        "seed": "1",
        "draws": "1000",
        "level": "95",
        "side": "two-sided",
        "parameters": "yes",
        "losses": "squared",
        "sampler": "auto",
    },
    [{"strength.shape": "2", "strength.scale": "2, 3", "stress.shape": SAME, "stress.scale": "1"}],
    ["complete:n", "type2:n:60%"],
    {"estimators": ["mle"], "intervals": ["wald", "auto"]},
)


class Grid(NamedTuple):
    """A design that can be run."""

    #: Its size, in words.
    size: str
    cells: Table
    #: It differs between two designs just when their settings do.
    identity: str
    #: The share of the work that earlier runs have done.
    done: float


class Findings(NamedTuple):
    """A finished study. ``packed`` is the library's own object, which only a worker opens."""

    tables: Sequence[Table]
    #: For each table, by its title, the rows that a spreadsheet gets.
    numbers: Mapping[str, Sequence[Sequence[str]]]
    warnings: Sequence[str]
    #: For each quantity, which of "mse" and "coverage" can be drawn.
    plots: Mapping[str, Sequence[str]]
    #: The sets of true values, in words.
    truths: Sequence[str]
    packed: Pickled
