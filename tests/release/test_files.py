"""The files that the release wrote still serve. `test_answers` checks the answers of each."""

import runpy
import shutil

import pytest

import sscore as ss
from tests.release import cases, pickles
from tests.release.recorded import FILES, assert_same, pinned, plain, split


def each(pattern):
    paths = sorted(FILES.glob(pattern))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: f"{path.parent.name}/{path.stem}")


@each("projects/*.ssproj")
def test_a_project_opens_whole_and_survives_saving(path, tmp_path):
    analysis = ss.Analysis.load(path)
    assert analysis == cases.PROJECTS[path.stem]
    analysis.save(tmp_path / path.name)
    assert ss.Analysis.load(tmp_path / path.name) == analysis


def test_an_exported_script_runs():
    names = runpy.run_path(str(FILES / "projects" / "script.txt"))
    assert_same(pinned("commands")["fit plain"]["reliability"], plain(names["results"].reliability))


@each("studies/**/*.toml")
def test_a_study_file_survives_saving(path, tmp_path):
    study = ss.Study.from_toml(path)
    study.to_toml(tmp_path / path.name)
    assert ss.Study.from_toml(tmp_path / path.name).to_dict() == study.to_dict()


@each("studies/*.json")
def test_a_checkpoint_resumes_to_the_recorded_result(path, tmp_path):
    name, state = path.stem.split(".")
    steps = []
    results = ss.Study.from_toml(path.with_name(f"{name}.toml")).run(
        jobs=1, checkpoint=shutil.copy(path, tmp_path), progress=lambda *step: steps.append(step)
    )
    done, total = steps[0]
    assert done == total if state == "finished" else total / 2 <= done < total
    assert_same(pinned("studies")[name], split(plain(results))[0])


@each("pickles/used/*.gz")
def test_a_pickle_with_filled_caches_answers_as_a_fresh_one(path):
    assert_same(pinned("pickles")[path.stem], split(pickles.ask(path.stem, pickles.load(path)))[0])


@each("pickles/saved/*.pickle")
def test_saved_results_load(path):
    results = ss.StressStrengthResults if path.stem == "fit_weibull" else ss.LifetimeResults
    assert_same(pinned("pickles")[path.stem], split(pickles.ask(path.stem, results.load(str(path))))[0])
