"""An option is its declaration: a copy of the product gains some, and every front end must have them."""

import json
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sscore as ss
from sscore.analysis.description import OPTIONS
from sscore.bayes.losses import LOSSES
from sscore.families import FAMILIES
from sscore.intervals.result import SIDES
from sscore.numerics import DEFAULT_SEED
from ssgui.jobs.catalogue import catalogue
from tests.support.cli import sscore

ROOT = Path(__file__).parents[2]
DECLARATIONS = """
    probes: tuple[float, ...] = _methods_option(
        (), kinds.Several(kinds.Probability("A probe")), Flag("P", "Probes.", "--probe"), Editor("Probes")
    )
    place: Mapping[str, float] = _model_option(
        {}, kinds.NamedNumbers("The place"), Flag("NAME=X", "Where."), Editor("Place"), keyword_of=("model",)
    )
    oiled: bool = _model_option(False, kinds.Switch("oiled"), Flag(" ", "With oil."), Editor("Oiled"))
    finish: str | None = _model_option(
        None, kinds.Choice("The finish", {"matt": "Matt"}), Flag("NAME", "Its finish."), Editor("Finish")
    )
    tester: str = _report_option("", kinds.Text("The tester"), Flag("TEXT", "Who."), Editor("Tester"))
"""
VALUES = {"probes": [0.1, 0.99], "place": {"x": 2.5}, "oiled": True, "finish": "matt", "tester": "Ann"}
TEXTS = {"probes": "0.1, 0.99", "place": "x = 2.5", "oiled": "yes", "finish": "matt", "tester": "Ann"}


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """Runs code in a copy of the product in which only the declarations were added."""
    folder = tmp_path_factory.mktemp("product")
    for name in ("sscore", "ssgui", "resources"):
        shutil.copytree(ROOT / name, folder / name)
    path, last = folder / "sscore" / "analysis" / "description.py", "\n    def __post_init__"
    path.write_text(path.read_text("utf-8").replace(last, DECLARATIONS + last), "utf-8")

    def run(code):
        start = f"import sscore as ss\nVALUES, TEXTS = {VALUES}, {TEXTS}\n"
        environment = os.environ | {"PYTHONPATH": str(folder), "QT_QPA_PLATFORM": "offscreen"}
        command = [sys.executable, "-c", start + code]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_a_new_option_is_checked_stored_drafted_and_passed_on(extended):
    stored = extended("""
import pytest
from unittest.mock import patch
from sscore.report.script import python_script
from ssgui.jobs import building, checking, drafting

analysis = ss.Analysis(([3, 4, 6], [1, 2, 3]), family="weibull", **VALUES)
with pytest.raises(ss.DataError, match="A probe must be a number strictly between 0 and 1"):
    analysis.replace(probes=2)
assert ss.Analysis.from_json(analysis.to_json()) == analysis != analysis.replace(tester="")

draft = drafting.draft_of(analysis)
assert {key: draft.get(key) for key in TEXTS} == TEXTS and building.analysis_of(draft) == analysis
assert list(checking.check(draft.setting({"place": "", "probes": "2"})).problems) == ["probes"]

assert "place={'x': 2.5}" in python_script(analysis)
with patch("sscore.models.StressStrengthModel", side_effect=LookupError) as model, pytest.raises(LookupError):
    analysis.run()
assert model.call_args.kwargs["place"] == {"x": 2.5}
print(analysis.to_json())
""")
    document = json.loads(stored)
    assert (document["methods"]["probes"], document["model"]["oiled"]) == ([0.1, 0.99], True)
    assert (document["tester"], document["version"]) == ("Ann", 1)


def test_a_new_option_is_a_flag_of_every_command_that_takes_its_group(extended):
    extended("""
import typer
from sscore.cli import app, console

console.prepare_streams()
commands = typer.main.get_command(app).commands
def having(flag):
    return {name for name, command in commands.items() if any(flag in each.opts for each in command.params)}
assert having("--place") == {"fit", "compare", "check", "report"}
assert having("--probe") == having("--tester") == {"fit", "report"}

line = "fit jute --family weibull --interval logit --save a.ssproj"
app(f"{line} --probe 10% --probe 0.99 --oiled --finish matt --tester Ann".split(), standalone_mode=False)
saved = ss.Analysis.load("a.ssproj")
assert saved == saved.replace(**VALUES | {"place": {}})
""")


def test_a_new_option_has_an_editor_in_a_window_without_numpy(extended):
    extended("""
import sys
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication
from ssgui.model.page import ModelPage
from ssgui.session import Session
from ssgui.tasks.workers import Workers

application, parent = QApplication([]), QObject()
page = ModelPage(session := Session(Workers(), parent))
cards = page.methods, *page.further.values()
editors = {key: editor for card in cards for key, editor in (card.texts | card.choices).items()}
for key, text in TEXTS.items():
    editors[key].edited.emit(text)
assert session.draft.settings == TEXTS and editors["finish"].currentText() == "Matt"
assert "numpy" not in sys.modules
""")


def test_a_new_option_changes_no_stored_project_and_no_pickle(extended):
    analysis = ss.Analysis(([3, 4, 6], [1, 2, 3]), bayes=ss.BayesSettings())
    hash(analysis)  # What this caches is in the pickle too.
    extended(f"""
import pickle
old, text = pickle.loads({pickle.dumps(analysis)!r}), {analysis.to_json()!r}
assert old == ss.Analysis.from_json(text) and old.place == {{}} and old.to_json() == text
""")


def test_the_declarations_agree_with_the_library():
    assert tuple(OPTIONS["side"].kind.source) == SIDES
    assert list(OPTIONS["bayes.loss"].kind.source) == list(LOSSES)
    assert OPTIONS["seed"].default == DEFAULT_SEED


def test_the_lists_of_families_are_the_librarys(monkeypatch):
    monkeypatch.setitem(FAMILIES, "novel", FAMILIES["weibull"])
    assert list(sscore("examples --families --json").json["families"]) == list(FAMILIES)
    assert list(catalogue().families) == list(FAMILIES)
