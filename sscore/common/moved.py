"""Where the classes that stored pickles name are now. A pickle imports each by its module's old name."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

#: Old name -> today's, within sscore. A package's modules move with it, unless they have a line above it.
_MODULES = {
    "bayes.atlas": "bayes.proposal",
    "bayes.posteriors": "bayes.batch",
    "engine.overlap": "engine.reliability",
    "errors": "common.errors",
    "families.formula": "families.custom.formula",
    "families.own.atlas": "families.custom.starts",
    "families.own": "families.custom",
    "families.typed": "families.custom.typed",
    "intervals.constrained": "intervals.profile_likelihood",
    "intervals.single": "intervals.inference",
    "study.losses": "bayes.losses",
    "study.rehearsal": "study.plan_simulation",
    "summary": "text.summary",
    "tables.problems": "reading.messages",
    "tables": "reading",
}
_CLASSES = {"Atlas": "StartFinder", "Posteriors": "PosteriorBatch", "Section": "Table"}


def _today(name: str) -> str | None:
    for old, new in _MODULES.items():
        if f"{name}.".startswith(f"sscore.{old}."):
            return name.replace(old, new, 1)
    return None


class _MovedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if _today(name) else None

    def exec_module(self, module: ModuleType) -> None:
        today = import_module(_today(module.__name__) or "")
        vars(module)["__getattr__"] = lambda name: getattr(today, _CLASSES.get(name) or name)


def install() -> None:
    """Answer to the old names, after every other way of importing has failed."""
    sys.meta_path.append(_MovedModules())
