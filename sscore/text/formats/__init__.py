"""The writers of a `Table`, one module a format. Users' text stays text in each.

A module that has a ``SUFFIX`` and an ``export(tables)``, which returns text or bytes, is offered as a kind
of file. It need not be listed anywhere.
"""

import pkgutil
from collections.abc import Callable, Sequence
from importlib import import_module

from sscore.text.table import Table


def exporters() -> dict[str, Callable[[Sequence[Table]], str | bytes]]:
    """The ``export`` for each suffix, spreadsheets first."""
    modules = [import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    modules.sort(key=lambda module: not getattr(module, "IS_SPREADSHEET", False))
    return {module.SUFFIX: module.export for module in modules if hasattr(module, "SUFFIX")}
