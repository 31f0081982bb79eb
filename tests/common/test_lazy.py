import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

PACKAGES = ["sscore", "sscore.analysis", "sscore.reading"]


@pytest.mark.parametrize("package", list(map(import_module, PACKAGES)), ids=PACKAGES)
def test_each_listed_name_loads_and_no_other(package):
    assert package.__all__
    for name in package.__all__:
        loaded = getattr(package, name).__name__.rpartition(".")[2]
        assert loaded == name
    with pytest.raises(AttributeError, match=f"'{package.__name__}' has no attribute 'nothing'"):
        _ = package.nothing


def test_importing_the_packages_loads_no_numpy():
    code = f"import sys, {', '.join(PACKAGES)}; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2]).returncode == 0
