"""A saved analysis, and running it.

An `Analysis` is plain data (`description`), kept in a project file (`project`). Running it gives an
`Outcome`: the answer at once, and each further part (`parts`) on request, as tables that every front end
shows as they are. Describing, saving and opening an analysis load no statsmodels.

Names load on first use, so that the command line's help and the window can read the options without NumPy.
"""

from typing import TYPE_CHECKING

from sscore.common import lazy

if TYPE_CHECKING:
    from sscore.analysis.content import Part as Part
    from sscore.analysis.description import BayesSettings as BayesSettings
    from sscore.analysis.laws import Law as Law
    from sscore.analysis.outcome import Analysis as Analysis
    from sscore.analysis.outcome import Outcome as Outcome
    from sscore.text.table import Number as Number
    from sscore.text.table import Table as Table

__getattr__, __all__ = lazy.attach(__name__)
