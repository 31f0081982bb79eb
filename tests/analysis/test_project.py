"""Describing, saving and opening an analysis."""

import dataclasses
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import sscore as ss
from sscore.analysis import project

FILES = Path(__file__).parent / "files"


@pytest.fixture
def analysis():
    return ss.Analysis(ss.datasets.load("jute_progressive"), family="weibull", fixed={"shape": 2})


def test_it_is_immutable_and_compares_by_value(analysis):
    again = ss.Analysis(
        ss.datasets.load("jute_progressive"), family=("Weibull", "weibull"), fixed={"shape": 2.0}
    )
    assert {analysis, again, pickle.loads(pickle.dumps(analysis))} == {analysis}
    relabelled = dataclasses.replace(analysis.data, unit="GPa")
    for change in ({"seed": 2}, {"fixed": {}}, {"data": ss.datasets.load("jute")}, {"data": relabelled}):
        assert analysis.replace(**change) != analysis
    with pytest.raises(dataclasses.FrozenInstanceError):
        analysis.seed = 2
    with pytest.raises(TypeError):
        analysis.fixed["shape"] = 3


def test_the_same_rows_under_another_scheme_are_another_analysis():
    type2, right = ss.Sample.type2([1, 2], n=3), ss.Sample.progressive([1, 2], "0,1")
    assert ss.Analysis(type2) != ss.Analysis(right)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ({"level": 95}, "between 0 and 1"),
        ({"interval": "bca"}, "one of auto"),
        ({"system": (3, 2)}, "s <= k"),
        ({"seed": -1}, "whole number"),
        ({"known_stress": "normal(mu=1)"}, "mu, sigma"),
        ({"fixed": {"shape": float("nan")}}, "finite"),
        ({"draws": 10**9}, "limit"),
    ],
)
def test_a_bad_setting_is_refused_at_once(analysis, setting, words):
    with pytest.raises(ss.DataError, match=words):
        analysis.replace(**setting)


def test_describing_and_saving_load_no_statsmodels(tmp_path):
    code = (
        "import sys, sscore as ss; ss.Analysis(([1, 2], [3, 4, 5]), "
        "bayes=ss.BayesSettings()).save(sys.argv[1]);"
        "ss.Analysis.load(sys.argv[1]); print({'statsmodels', 'matplotlib', 'sympy'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code, tmp_path / "a.ssproj"], capture_output=True, text=True)
    assert done.stdout.strip() == "set()", done.stderr


def test_every_format_version_has_samples():
    versions = {json.loads(path.read_bytes())["version"] for path in FILES.glob("*.ssproj")}
    assert versions == set(range(1, project.FORMAT.latest + 1))


@pytest.mark.parametrize(
    ("name", "reliability"),
    [
        ("v1_progressive", 0.5163741287),
        ("v1_joint", 0.3991763),
        ("v1_formula", 0.5141572),
        ("v1_known_stress", 0.7),
    ],
)
def test_files_of_version_1_keep_their_meaning(name, reliability):
    # These files are never written again. In the last, a mean strength of 14/2 meets a mean stress of 3.
    found = ss.Analysis.load(FILES / f"{name}.ssproj")
    assert found.run().results.reliability == pytest.approx(reliability, abs=1e-7)


def test_a_file_of_version_2_keeps_its_open_family_and_candidates():
    analysis = ss.Analysis.load(FILES / "v2_open_family.ssproj")
    assert (analysis.family, analysis.candidates) == (
        ("weibull", "auto"),
        ("gamma", ss.Family.from_scipy("fisk")),
    )
    assert not analysis.data.notes


def test_every_setting_of_version_1_is_read():
    assert ss.Analysis.load(FILES / "v1_progressive.ssproj") == ss.Analysis(
        dataclasses.replace(ss.datasets.load("jute_progressive"), unit="MPa"),
        family="exponential2",
        estimator="blu",
        interval="boot-t",
        parameter_interval="boot-percentile",
        level=0.9,
        side="lower",
        draws=500,
        target=0.3,
        bayes=ss.BayesSettings(
            priors={"scale": ss.priors.InverseGamma(2, 3)},
            method="exact",
            loss="linex",
            c=2,
            kind="equal-tailed",
            draws=4000,
        ),
        seed=7,
        title="Jute, 10 mm ≥ 20 mm",
    )


def test_a_saved_analysis_gives_the_same_numbers(analysis, tmp_path):
    simulated = analysis.replace(interval="boot-percentile", draws=300, seed=5)
    simulated.save(tmp_path / "a.ssproj")
    numbers = simulated.run().to_dict()
    assert ss.Analysis.load(tmp_path / "a.ssproj").run().to_dict() == numbers
    assert simulated.replace(seed=6).run().to_dict()["interval"] != numbers["interval"]


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text[:300], "cut short"),
        (lambda text: text.partition('"written_by"')[0] + '"editor": {}}', "unfinished: open it in ssgui"),
        (lambda text: "", "not a project file"),
        (lambda text: "[" * 100_000, "not a project file"),
        (lambda text: '{"a": 1}', "not a stress-strength project"),
        (
            lambda text: text.replace('"version": 1', '"version": 99, "new": 1'),
            "version 99, from a newer release",
        ),
        (lambda text: text.replace('"level"', '"levle"'), "not known, 'levle'"),
        (lambda text: text.replace('"seed": 1', '"seed": 1, "seed": 2'), "twice"),
        (lambda text: text.replace('"withdrawals": [2,', '"withdrawals": [3,'), "contradict the scheme"),
    ],
)
def test_a_damaged_or_newer_file_gets_a_message_with_its_name(analysis, tmp_path, damage, words):
    (path := tmp_path / "a.ssproj").write_text(damage(analysis.to_json()), encoding="utf-8")
    with pytest.raises(ss.DataError, match=f"a.ssproj.*{words}"):
        ss.Analysis.load(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_saved_again_opens(analysis, tmp_path, encoding):
    text = json.dumps(json.loads(analysis.to_json()) | {"editor": {"cells": []}}, indent=1, sort_keys=True)
    (path := tmp_path / "a.ssproj").write_text(text, encoding=encoding)
    assert ss.Analysis.load(path) == analysis


def test_a_formula_in_a_file_is_never_run(tmp_path):
    document = json.loads((FILES / "v1_formula.ssproj").read_bytes())
    document["model"]["family"]["cdf"] = f"open({str(tmp_path / 'ran')!r}, 'w')"
    with pytest.raises(ss.DataError):
        ss.Analysis.from_json(json.dumps(document))
    assert list(tmp_path.iterdir()) == []


def test_a_family_from_scipy_is_stored_by_name(analysis):
    changed = analysis.replace(family=(ss.Family.from_scipy("fisk"), "gamma"))
    assert ss.Analysis.from_json(changed.to_json()) == changed


def test_a_failed_save_leaves_the_old_file_and_nothing_else(analysis, tmp_path, monkeypatch):
    analysis.save(path := tmp_path / "a.ssproj")

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ss.DataError, match="No space left"):
        analysis.replace(seed=2).save(path)
    assert list(tmp_path.iterdir()) == [path]
    assert ss.Analysis.load(path) == analysis


def test_the_file_in_the_manual_is_as_the_product_writes_it():
    manual = (Path(__file__).parents[2] / "docs" / "reports.md").read_text(encoding="utf-8")
    text = manual.partition("```json")[2].partition("```")[0]
    written = json.loads(ss.Analysis.from_json(text).to_json())
    assert written | {"written_by": ""} == json.loads(text) | {"written_by": ""}
