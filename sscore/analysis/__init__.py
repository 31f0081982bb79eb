"""A saved analysis, and running it.

An `Analysis` is plain data (`description`), kept in a project file (`project`). Running it gives an
`Outcome`: the answer at once, and each further part (`parts`) on request, as tables that every front end
shows as they are. Describing, saving and opening an analysis load no statsmodels.

Names load on first use, so that the command line's help and the window can read the options without NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sscore.analysis.content import Number, Part, Table
    from sscore.analysis.description import BayesSettings
    from sscore.analysis.laws import Law
    from sscore.analysis.outcome import Analysis, Outcome

__all__ = ["Analysis", "BayesSettings", "Law", "Number", "Outcome", "Part", "Table"]
_MODULES = {"Analysis": "outcome", "BayesSettings": "description", "Law": "laws", "Outcome": "outcome"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES.get(name, 'content')}"), name)
