"""A saved analysis, and running it.

`Analysis` is plain data (`description`), kept in a project file (`project`). Running it gives an `Outcome`:
the answer at once, and each further part (`parts`) on request, as tables that every front end shows as
they are. Describing, saving and opening an analysis load no statsmodels.
"""

from sscore.analysis.content import Number, Part, Table
from sscore.analysis.description import Analysis, BayesSettings
from sscore.analysis.laws import Law
from sscore.analysis.outcome import Outcome

__all__ = ["Analysis", "BayesSettings", "Law", "Number", "Outcome", "Part", "Table"]
