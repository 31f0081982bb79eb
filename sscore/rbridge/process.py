"""Running R in a child process. Embedded R is not thread-safe, and its crash would take the host along."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from sscore.common.errors import DataError, FitError, RUnavailableError
from sscore.numerics import Progress
from sscore.rbridge.laws import r_code
from sscore.rbridge.literals import r_strings
from sscore.rbridge.program import PACKAGES

ROUTES = ("rpy2", "Rscript")
_POLL_SECONDS = 0.1
_RPY2_CHILD = """
from rpy2.rinterface_lib import embedded
embedded.set_initoptions(("rpy2", "--quiet", "--no-save", "--no-restore"))
from rpy2 import rinterface
rinterface.initr()
rinterface.evalr('source("main.R")')
"""
_INSTALL = (
    f"On Debian or Ubuntu: apt install r-base-core {' '.join(f'r-cran-{name}' for name in PACKAGES)}. "
    f"Elsewhere install R, put Rscript on the PATH or set R_HOME, and run in R: "
    f"install.packages({r_strings(PACKAGES)})."
)


class Answer(NamedTuple):
    """One number from R: its kind, the parameter or sample it is of, and its source or why it is NaN."""

    kind: str
    of: str
    value: float
    note: str


class Session(NamedTuple):
    """What one R process returned: a list of answers for each model."""

    via: str
    versions: dict[str, str]
    answers: list[list[Answer]]


class _NotStartedError(Exception):
    """One route could not load R with its packages. Another still may."""


def available() -> bool:
    """Whether R is on this machine. It is not started, so its packages may still be missing."""
    return _rscript() is not None


def run(library: str, models: Sequence[str], via: str, timeout: float, progress: Progress) -> Session:
    """Analyse models in one R process, by the first route that loads."""
    if via not in ("auto", *ROUTES):
        raise DataError(f"via must be 'auto', 'rpy2' or 'Rscript', not {via!r}.")
    if not isinstance(timeout, int | float) or not timeout > 0:
        raise DataError(f"The timeout must be a positive number of seconds, not {timeout!r}.")
    if (rscript := _rscript()) is None:
        raise RUnavailableError(f"The check needs R, which was not found. {_INSTALL}")
    # Compiling the R functions takes longer than running them.
    main = ["invisible(compiler::enableJIT(0))", library, r_code("serve.R")]
    files = {"main.R": "\n".join([*main, f"invisible(serve({r_strings(PACKAGES)}, {len(models)}))\n"])}
    files |= {f"model-{number}.R": code for number, code in enumerate(models, 1)}
    reason = ""
    for route in ROUTES if via == "auto" else (via,):
        with tempfile.TemporaryDirectory(prefix="sscore-r-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            for file, code in files.items():
                (folder / file).write_text(code, encoding="ascii")
            try:
                status = _wait(_start(route, rscript, folder), folder, len(models), timeout, progress)
                return Session(route, _versions(folder, route), _answers(folder, len(models), status))
            except _NotStartedError as error:
                reason = str(error)
    raise RUnavailableError(reason)


def _rscript() -> str | None:
    """Look where rpy2 would: R_HOME, then the PATH; then where Windows' and macOS's installers put R."""
    homes = [Path(home)] if (home := os.environ.get("R_HOME")) else []
    usual: list[Path] = []
    if sys.platform == "win32":
        usual = sorted(
            Path(os.environ.get("PROGRAMFILES", "C:/Program Files"), "R").glob("R-*"), reverse=True
        )
    elif sys.platform == "darwin":
        usual = [Path("/Library/Frameworks/R.framework/Resources")]
    places = [*(home / "bin" for home in homes), None, *(home / "bin" for home in usual)]
    path = next(filter(None, (shutil.which("Rscript", path=place) for place in places)), None)
    return path and os.path.abspath(path)


def _start(route: str, rscript: str, folder: Path) -> subprocess.Popen[bytes]:
    if route == "rpy2" and find_spec("rpy2") is None:
        raise _NotStartedError('rpy2 is not installed: pip install "stress-strength[r]", or go via Rscript.')
    command = [sys.executable, "-c", _RPY2_CHILD] if route == "rpy2" else [rscript, "main.R"]
    # R's own temporary files go with the folder, even when it is killed.
    path = os.pathsep.join([os.environ.get("PATH", os.defpath), os.path.dirname(rscript)])
    environment = os.environ | {"TMPDIR": str(folder), "PATH": path}
    with (folder / "log.txt").open("wb") as log:
        try:
            return subprocess.Popen(
                command,
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise _NotStartedError(f"{route} could not be started: {error}. {_INSTALL}") from None


def _wait(
    child: subprocess.Popen[bytes], folder: Path, count: int, timeout: float, progress: Progress
) -> int:
    """Wait for the child's exit status. It is killed on a time-out, a cancel or an interrupt."""
    deadline = time.monotonic() + timeout
    try:
        while True:
            finished = child.poll() is not None
            if progress is not None:
                progress(len([*folder.glob("versions.txt"), *folder.glob("answers-*.tsv")]), count + 1)
            if finished:
                return child.returncode
            if time.monotonic() > deadline:
                raise FitError(f"R did not finish in {timeout:g} s, and was stopped. Allow a longer timeout.")
            time.sleep(_POLL_SECONDS)
    finally:
        child.kill()
        child.wait()


def _lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8", errors="replace").strip("\n").split("\n")


def _last_words(folder: Path) -> str:
    return " ".join(line.strip() for line in _lines(folder / "log.txt")[-2:])[-400:] or "it said nothing"


def _versions(folder: Path, route: str) -> dict[str, str]:
    if (folder / "missing.txt").exists():
        raise _NotStartedError(f"R could not load {', '.join(_lines(folder / 'missing.txt'))}. {_INSTALL}")
    if not (folder / "versions.txt").exists():
        advice = "The Rscript route does not need it." if route == "rpy2" else _INSTALL
        raise _NotStartedError(f"{route} could not load R ({_last_words(folder)}). {advice}")
    return dict(line.split() for line in _lines(folder / "versions.txt"))


def _answers(folder: Path, count: int, status: int) -> list[list[Answer]]:
    paths = [folder / f"answers-{number}.tsv" for number in range(1, count + 1)]
    if not all(path.exists() for path in paths):
        raise FitError(f"R ended before it had answered, with status {status} ({_last_words(folder)}).")
    return [[_answer(*line.split("\t")) for line in _lines(path)] for path in paths]


def _answer(kind: str, of: str, value: str, note: str) -> Answer:
    return Answer(kind, of, float("nan" if value == "NA" else value), note)
