"""Public names are kept for ever, so adding or losing one must be deliberate."""

import subprocess
import sys
from pathlib import Path
from types import ModuleType

import sscore as ss

ROOT = Path(__file__).parent.parent


def public_names():
    for name in ss.__all__:
        yield name
        if isinstance(module := getattr(ss, name), ModuleType):
            yield from (f"{name}.{member}" for member in module.__all__)


def test_public_names_are_the_pinned_ones():
    assert sorted(public_names()) == sorted((ROOT / "tests/public_names.txt").read_text().split())


def test_every_public_name_is_in_the_manual():
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in public_names() if name.rpartition(".")[2] not in manual] == []


def test_fitting_loads_no_qt_matplotlib_or_r():
    code = (
        "import sys, sscore as ss; ss.StressStrengthModel(ss.datasets.load('jute')).fit().summary();"
        "print([name for name in ('PySide6', 'matplotlib', 'rpy2', 'sympy') if name in sys.modules])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout.strip() == "[]", done.stderr
