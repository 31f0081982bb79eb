"""Stored files take defaults for what they lack, and pass through the migrations that came after them."""

import json
import pickle

import pytest

import sscore as ss
from sscore.analysis import project
from sscore.common.formats import Format
from sscore.study import checkpoint, settings
from ssgui.document import draft
from ssgui.jobs import projects

STUDY = {"family": "exponential", "truth": {"scale": 1}, "sizes": 5, "replications": 10}


def test_the_chain_starts_at_the_version_of_the_file():
    steps = [lambda old: old | {"n": old["n"] + 1}, lambda old: old | {"n": old["n"] * 10}]
    toy = Format("v", "{version} is past {latest}", "{version!r} is no version", steps)
    assert [toy.upgrade({"v": version, "n": 1})["n"] for version in (1, 2, 3)] == [20, 10, 1]
    assert toy.upgrade({"n": 1}) == {"v": 3, "n": 20}
    for version, words in (
        (4, "4 is past 3"),
        (0, "no version"),
        (True, "no version"),
        (1, "does not match"),
    ):
        with pytest.raises(ss.DataError, match=words):
            toy.upgrade({"v": version})


def test_a_project_needs_only_its_data():
    analysis = ss.Analysis([3.0, 4, 6])
    document = json.loads(analysis.to_json())
    bare = {"format": project.NAME, "version": 1, "data": {"strength": document["data"]["strength"]}}
    assert ss.Analysis.from_json(json.dumps(bare)) == analysis
    some = ss.Analysis.from_json(json.dumps(bare | {"methods": {"level": 0.9}, "bayes": {}}))
    assert some == analysis.replace(level=0.9, bayes=ss.BayesSettings())


def test_a_project_is_migrated_once(monkeypatch):
    text = ss.Analysis([3.0, 4, 6], seed=1).to_json()
    migrations = [*project.FORMAT.migrations, lambda old: old | {"seed": old["seed"] + 1}]
    monkeypatch.setattr(project.FORMAT, "migrations", migrations)
    again = ss.Analysis.from_json(text).to_json()
    assert (json.loads(again)["version"], ss.Analysis.from_json(again).seed) == (len(migrations) + 1, 2)


def test_a_draft_is_migrated_once_and_a_newer_one_is_refused(monkeypatch):
    stored = json.loads(draft.to_json(draft.Draft().with_families("weibull", "weibull")))
    assert "version" not in stored
    with monkeypatch.context() as patch:
        migrations = [*draft.FORMAT.migrations, lambda old: old | {"notes": [*old["notes"], "moved"]}]
        patch.setattr(draft.FORMAT, "migrations", migrations)
        again = json.loads(draft.to_json({"draft": draft.draft_from(stored)}))["draft"]
        assert draft.draft_from(again).notes == ("moved",)
    for newer in (again, {"settings": {"novelty": "1"}}):
        with pytest.raises(ss.DataError, match="newer release"):
            draft.draft_from(newer)


def test_an_unfinished_project_from_a_newer_release_is_refused(tmp_path):
    path = tmp_path / "a.ssproj"
    path.write_text(json.dumps({"format": project.NAME, "version": 99, "editor": {}}))
    with pytest.raises(ss.DataError, match="version 99, from a newer release"):
        projects.load(path)


@pytest.fixture
def finished(tmp_path):
    ss.Study(**STUDY).to_toml(tmp_path / "study.toml")
    ss.Study(**STUDY).run(jobs=1, checkpoint=tmp_path / "saved")
    return tmp_path


def done_at_the_start(study, folder):
    steps = []
    study.run(jobs=1, checkpoint=folder / "saved", progress=lambda done, _: steps.append(done))
    return steps[0]


def test_a_checkpoint_and_a_pickle_outlive_a_new_setting(finished, monkeypatch):
    pickled = pickle.dumps(ss.Study(**STUDY))
    monkeypatch.setitem(settings._STUDY, "novelty", settings._Setting(int, 3))
    with pytest.raises(ss.DataError, match="differs in novelty"):
        done_at_the_start(ss.Study(**STUDY, novelty=4), finished)
    assert pickle.loads(pickled).to_dict()["novelty"] == 3
    assert done_at_the_start(ss.Study(**STUDY), finished) == 10


def test_a_checkpoint_with_an_unknown_setting_is_refused(finished):
    path = finished / "saved"
    path.write_text(path.read_text().replace('"title"', '"novelty": 4, "title"'))
    with pytest.raises(ss.DataError, match="cannot be resumed: there is no setting 'novelty'"):
        done_at_the_start(ss.Study(**STUDY), finished)


def test_a_study_file_and_its_checkpoint_are_migrated_together(finished, monkeypatch):
    monkeypatch.setattr(settings.FORMAT, "migrations", [lambda old: old | {"draws": 2 * old["draws"]}])
    migrations = [*checkpoint.FORMAT.migrations, lambda old: old | {"versions": ["moved"]}]
    monkeypatch.setattr(checkpoint.FORMAT, "migrations", migrations)
    study = ss.Study.from_toml(finished / "study.toml")
    assert (study.to_dict()["draws"], ss.Study(**STUDY).to_dict()["draws"]) == (2000, 1000)
    assert done_at_the_start(study, finished) == 10
    content = json.loads((finished / "saved").read_text())
    assert (content["format"], content["study"]["format"], content["versions"][0]) == (3, 2, "moved")
