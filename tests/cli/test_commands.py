"""``sscore compare``, ``check``, ``report``, ``calc`` and ``examples``."""

import shlex
from pathlib import Path

import pytest
from pytest import approx

import sscore as ss
from sscore.rbridge import crosscheck
from tests.support.cli import sscore
from tests.support.r import needs_r


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_compare_ranks_every_family():
    found = sscore("compare glass --draws 0 --json").json
    rows = {row["family"]: row for row in found["families"]}
    assert (len(rows), found["best"]) == (14, found["families"][0]["family"])
    assert rows["generalized_exponential"]["llf"] == approx(-69.707885)
    assert rows["exponential2"]["comparable"] is False


def test_compare_shows_r_across_families_and_keeps_one_that_fails():
    Path("a.csv").write_text(
        "strength,stress\n" + "".join(f"{x + 2},{x}\n" for x in (-1, 0.2, 0.9, 1.4, 2, 3.1))
    )
    done = sscore("compare a.csv --family normal,gumbel,weibull --level 0.9 --draws 19")
    assert done.status == 0
    for words in ("90% lower bound", "weibull no fit", "is negative", "Fit tests: p-values"):
        assert words in done.text


@needs_r
def test_check_exits_1_when_r_disagrees(monkeypatch):
    checks = []

    def spoil(results, **options):
        params = results.params
        params["strength.shape"] *= 1.01
        monkeypatch.setattr(type(results), "params", params)
        checks.append(crosscheck(results, **options))
        return checks[0]

    monkeypatch.setattr(ss.rbridge, "crosscheck", spoil)
    done = sscore("check jute_progressive --family weibull --via Rscript")
    assert done.status == 1
    assert done.out.count("DISAGREES") == 1
    assert "reliability 0.4996397" in done.text or "reliability 0.4996398" in done.text
    assert checks[0].via == "Rscript"


@needs_r
def test_check_exits_0_when_r_agrees():
    done = sscore("check fluid --family gamma --json")
    assert (done.status, done.json["agrees"]) == (0, True)


def test_check_without_r_says_what_to_install_and_still_writes_the_script(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("R_HOME", raising=False)
    done = sscore("check fluid --family gamma --via Rscript --script a.R")
    assert done.status == 1
    assert "install" in done.err.lower()
    assert "0.49" in Path("a.R").read_text(encoding="utf-8")


def test_report_writes_each_export():
    line = (
        "report glass --family weibull --skip ranking,gof --tables t.csv --tables t.tex --script "
        "s.py --figures f"
    )
    assert sscore(line, "--figure-format", "svg").status == 0
    assert {path.name for path in Path().iterdir()} == {"glass.html", "t.csv", "t.tex", "s.py", "f"}
    assert {path.name for path in Path("f").iterdir()} == {
        "cdf.svg",
        "probability.svg",
        "hazard.svg",
        "scheme.svg",
    }


@pytest.mark.parametrize(
    "options", ["--tables a.csv", "-o a.csv", "--tables t.doc", "--figure-format gif", "--skip answer"]
)
def test_report_refuses_before_it_writes_anything(options):
    Path("a.csv").write_text(text := "value\n1\n2\n4\n")
    assert sscore(f"report a.csv --family weibull {options}").status == 2
    assert [path.read_text() for path in Path().iterdir()] == [text]


def test_calc():
    laws = "lognormal:mu=6,sigma=0.05 'lognormal(mu=5, sigma=0.1)'"
    assert "R = 1 - 1.872e-19" in sscore(f"calc {laws}").out
    assert sscore(f"calc {laws} --json").json["failure_probability"] == approx(
        1.8720486921e-19, rel=1e-8, abs=0
    )
    assert sscore("calc normal:mu=-5,sigma=1 -5 --system 1/3 --json").json["reliability"] == approx(7 / 8)
    assert "strength: weibull takes" in sscore("calc weibull:shape=2 5").err


def test_the_command_of_each_example_runs():
    examples = sscore("examples --json").json["examples"]
    assert list(examples) == list(ss.datasets.names())
    for about in examples.values():
        quick = ["--draws", "100"]
        assert sscore("", *shlex.split(about["command"])[1:], *quick).status == 0
    assert "Nelson (1982)" in sscore("examples").out
    assert "burr12 c, k, scale" in sscore("examples --families").text


def test_examples_are_copied_but_never_over_a_changed_file():
    assert sscore("examples --copy mine").status == 0
    assert ss.read("mine/jute.csv").strength.n == 30
    Path("mine/jute.csv").write_text("edited")
    assert sscore("examples --copy mine").status == 2
    assert Path("mine/jute.csv").read_text() == "edited"
