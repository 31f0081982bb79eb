"""Write ``files`` from whichever `sscore` is importable: ``python -m tests.release.record``.

The stored files are those of release 0.1.0. Run this in a checkout of that release, with R installed, and
only to add cases: what a later release writes would pin nothing.
"""

import gzip
import inspect
import json
import pickle
import re
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QApplication

import sscore as ss
from tests.release import answers, cases, desktop, interface, pickles, pins
from tests.release.recorded import FILES, assert_same

ROOT = Path(ss.__file__).parents[1]
#: Classes that only the library builds, from its own internal objects.
RETURNED = {
    *("LifetimeResults", "StressStrengthResults", "Posterior", "Outcome", "StudyResults", "Plan"),
    *("Sample", "JointSample", "Family", "priors.Prior", "rbridge.CrossCheck", "distribution()"),
}
#: Internal methods that have the name of a documented one.
NAMESAKES = {
    "Sample.censor",
    "Family.log_odds",
    "Family.loglike",
    "CustomFamily.log_odds",
    "CustomFamily.loglike",
}


def write(name, found, *, indent=None):
    """A line for each case, unless it is indented."""
    style = {"indent": indent, "separators": (",", ": " if indent else ":"), "ensure_ascii": False}
    lines = [f"{json.dumps(case)}: {json.dumps(one, **style)}" for case, one in found.items()]
    (FILES / "pins" / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record_projects():
    for name, analysis in cases.PROJECTS.items():
        analysis.save(FILES / "projects" / f"{name}.ssproj")
    with tempfile.TemporaryDirectory() as folder:
        line = f"report {answers.FITS['plain']} --skip ranking --skip gof --skip methods"
        answers.run(line, "-o", Path(folder, "report.html"), "--script", Path(folder, "script.py"))
        shutil.copy(Path(folder, "script.py"), FILES / "projects" / "script.txt")


def record_window():
    _application = QApplication([])
    with tempfile.TemporaryDirectory() as home, desktop.started(Path(home)) as window:
        for name in [*cases.PROJECTS, *cases.TYPING]:
            project, cells, settings = cases.TYPING.get(name, (name, [], {}))
            path = FILES / "window" / f"{name}.ssproj"
            shutil.copy(FILES / "projects" / f"{project}.ssproj", path)
            desktop.open_project(window, path)
            desktop.type_in(window, cells, settings)
            desktop.save(window, path)
            if name in cases.TYPING:
                text = desktop.recovery_file(window, "bracket.ssproj" if name == "half_typed" else None)
                path.with_suffix(".recovery.json").write_text(text, encoding="utf-8")


def record_studies():
    def interrupt(done, total):
        if done >= total / 2:
            raise KeyboardInterrupt

    folder = FILES / "studies"
    for name in cases.STUDIES:
        study = cases.study(name)
        study.to_toml(folder / f"{name}.toml")
        study.run(jobs=1, checkpoint=folder / f"{name}.finished.json")
        if len(study.cells) > 1:
            with suppress(KeyboardInterrupt):
                study.run(jobs=1, checkpoint=folder / f"{name}.interrupted.json", progress=interrupt)
    for name in pins.PAPERS:
        shutil.copy(ROOT / "resources" / "studies" / f"{name}.toml", folder / "papers")


def record_pickles():
    for name, (make, _) in pickles.OBJECTS.items():
        thing = make()
        fresh = pickle.dumps(thing)
        (pickles.FOLDER / f"{name}.gz").write_bytes(gzip.compress(fresh, mtime=0))
        assert_same(pickles.ask(name, thing), pickles.stored(name))
        if (used := pickle.dumps(thing)) != fresh:
            (pickles.FOLDER / "used" / f"{name}.gz").write_bytes(gzip.compress(used, mtime=0))
    for name in ("weibull", "lifetime"):
        cases.MODELS[name]().fit().save(str(pickles.FOLDER / "saved" / f"fit_{name}.pickle"))


def callables(public, documented):
    """The public functions and classes, and those of their methods that the documents name."""
    for name in [*public, *interface.UNNAMED]:
        found = interface.find(name)
        if not callable(found) or (inspect.isclass(found) and issubclass(found, Exception)):
            continue
        if name not in RETURNED:
            yield name
        members = inspect.getmembers(found, lambda one: inspect.isfunction(one) or inspect.ismethod(one))
        yield from (
            f"{name}.{one}" for one, _ in members if one in documented and f"{name}.{one}" not in NAMESAKES
        )


def record_interface():
    public = (ROOT / "tests" / "public_names.txt").read_text().split()
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages if page.stem != "architecture")
    code = " ".join(re.findall(r"```python.*?```|`[^`\n]+`", text, re.DOTALL))
    documented = set(re.findall(r"\b[a-z]\w*", code))
    write("signatures", {name: interface.signature(name) for name in callables(public, documented)})
    write("flags", interface.commands())
    statements = set(re.findall(r"^(?:import|from) (?:sscore|ssgui)\b.*", text, re.MULTILINE))
    names = {*public, *re.findall(r"\bss\.(\w+(?:\.\w+)*)", text)}
    write("imports", {"statements": sorted(statements), "names": sorted(names)}, indent=1)


def main():
    print(f"Recording {ROOT}, release {ss.__version__}")
    shutil.rmtree(FILES, ignore_errors=True)
    for folder in ("pins", "projects", "window", "studies/papers", "pickles/used", "pickles/saved"):
        (FILES / folder).mkdir(parents=True)
    record_projects()
    record_window()
    record_studies()
    record_pickles()
    record_interface()
    for pin, group in pins.NUMBERS.items():
        write(pin, {case: pins.answer(pin, case)[0] for case in group})
    for pin, group in pins.TEXTS.items():
        write(pin, {case: make() for case, make in group.items()}, indent=1)


if __name__ == "__main__":
    main()
