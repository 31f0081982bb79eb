"""A package's names, each loaded when it is first used.

The package imports them under ``if TYPE_CHECKING:``, where editors and type checkers see them, and this
reads that same block. So a name is listed once.
"""

import ast
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def attach(package: str) -> tuple[Callable[[str], Any], list[str]]:
    """Return the ``__getattr__`` and the ``__all__`` of a package."""
    namespace = vars(sys.modules[package])
    source = ast.parse(namespace["__loader__"].get_source(package))
    (block,) = (statement for statement in source.body if isinstance(statement, ast.If))
    imports = [statement for statement in block.body if isinstance(statement, ast.ImportFrom)]
    homes = {alias.name: str(statement.module) for statement in imports for alias in statement.names}

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        home = import_module(homes[name])
        if homes[name] != package and hasattr(home, name):
            namespace[name] = getattr(home, name)
        else:
            namespace[name] = import_module(f"{homes[name]}.{name}")
        return namespace[name]

    return load, sorted(homes)
