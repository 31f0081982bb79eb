"""The window opens the projects and the recovery files of the release."""

import shutil
from pathlib import Path

import pytest

import sscore as ss
from tests.release import cases, desktop, pins
from tests.release.recorded import FILES, assert_same, pinned, plain, split


@pytest.fixture(scope="module")
def window(qapp, tmp_path_factory):
    with desktop.started(tmp_path_factory.mktemp("home")) as window:
        yield window


def opened(window, folder, name, tmp_path):
    path = Path(shutil.copy(FILES / folder / f"{name}.ssproj", tmp_path / f"{folder}-{name}.ssproj"))
    desktop.open_project(window, path)
    return path


def assert_is_project(path, name):
    """The window names a prior for each sample, so Bayes settings are compared by what they give."""
    analysis, original = ss.Analysis.load(path), cases.PROJECTS[name]
    assert analysis.replace(bayes=original.bayes) == original
    assert (analysis.bayes is None) == (original.bayes is None)
    if analysis.bayes:
        assert_same(pinned("projects")[name]["outcome"], split(plain(pins.outcome(analysis)))[0])


def typed(name):
    _, cells, settings = cases.TYPING[name]
    return {*cells, *settings.values()}


@pytest.mark.parametrize("name", cases.PROJECTS)
def test_a_project_opens_whole_and_survives_saving(window, name, tmp_path):
    assert_is_project(FILES / "window" / f"{name}.ssproj", name)
    for folder in ("projects", "window"):
        path = opened(window, folder, name, tmp_path)
        desktop.save(window, path)
        assert_is_project(path, name)


@pytest.mark.parametrize("name", ["scheme_joint_progressive", "known_stress", "family_open"])
def test_the_answer_is_shown(window, name, tmp_path):
    opened(window, "window", name, tmp_path)
    outcome, shown = pinned("projects")[name]["outcome"], desktop.answer_on_screen(window)
    assert f"{outcome['reliability']:.4f}"[:-1] in shown
    assert f"{outcome['lower_bound']['lower']:.4f}"[:-1] in shown


@pytest.mark.parametrize("name", cases.TYPING)
def test_entries_come_back_as_they_were_typed(window, name, tmp_path):
    path = opened(window, "window", name, tmp_path)
    desktop.save(window, path)
    desktop.open_project(window, path.rename(tmp_path / "again.ssproj"))
    assert typed(name) <= desktop.entries_on_screen(window)


def test_the_library_reads_valid_entries_and_refuses_half_typed_ones():
    assert ss.Analysis.load(FILES / "window" / "as_typed.ssproj").data.strength.values[0] == 212
    with pytest.raises(ss.DataError):
        ss.Analysis.load(FILES / "window" / "half_typed.ssproj")


@pytest.mark.parametrize("name", cases.TYPING)
def test_unsaved_work_is_recovered(window, name, tmp_path):
    (tmp_path / "recovery").mkdir()
    shutil.copy(FILES / "window" / f"{name}.recovery.json", tmp_path / "recovery" / f"{'0' * 32}.json")
    with desktop.beside(window, tmp_path) as second:
        desktop.recover(second)
        assert second.isWindowModified()
        assert ("bracket.ssproj" in second.windowTitle()) == (name == "half_typed")
        assert typed(name) <= desktop.entries_on_screen(second)
