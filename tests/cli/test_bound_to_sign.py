"""The default bound as a user meets it: open families, proof tests, and bounds that the data refute."""

import json
import re
import runpy
from pathlib import Path

import pytest

import sscore as ss
from sscore.analysis import figures
from sscore.report import python_script
from tests.support.cli import sscore

FILES = Path(__file__).parent / "files"
NONE, ONE, WEAK = (
    FILES / f"{name}.csv" for name in ("proof_no_failure", "proof_one_failure", "one_weak_part")
)
REFUTED = "--family normal --known-stress 400 --target 0.99999"
RELEASED = Path(__file__).parents[1] / "release" / "files" / "projects"


def codes(done):
    return {finding["code"]: finding["severity"] for finding in done.json["findings"]}


def test_one_failure_of_thirty_does_not_show_nine_in_ten():
    answer = sscore("fit --family weibull --known-stress 500 --target 0.9 --json", ONE).json
    assert answer["lower_bound"]["lower"] == pytest.approx(0.851404, abs=1e-6)
    assert answer["target"]["shown"] is False


def test_fifty_nine_survivors_are_a_result():
    answer = sscore("fit --known-stress 500 --json", NONE).json
    assert answer["lower_bound"]["lower"] == pytest.approx(0.950492, abs=1e-6)
    assert answer["distribution_free"]["lower"] == pytest.approx(0.950492, abs=1e-6)
    assert "Estimate" not in sscore("fit --known-stress 500", NONE).out
    assert "give the stress" in sscore("fit", NONE).err


def test_one_weak_part_refutes_the_model():
    done = sscore(f"fit {REFUTED} --bayes --json", WEAK)
    assert done.status == 0
    assert codes(done)["refuted"] == "blocks"
    assert done.json["target"] == {"value": 0.99999, "shown": False, "pvalue": None}
    assert "target_probability" not in done.json["posterior"]
    assert "DO NOT SIGN: The data refute" in sscore(f"fit {REFUTED}", WEAK).text


def test_equal_stresses_are_a_fixed_load():
    path = FILES / "constant_stress.csv"
    for options in ("", "--family weibull,auto --candidates normal,gumbel"):
        done = sscore(f"fit --json {options}", path)
        assert done.json["known_stress"] == 330
        assert codes(done)["constant-stress"] == "info"
    assert sscore("compare --draws 0 --json", path).json["known_stress"] == 330


def test_nothing_in_a_refuted_report_suggests_the_target(tmp_path):
    page, tables = tmp_path / "report.html", tmp_path / "tables.csv"
    assert sscore(f"report {REFUTED} --bayes --draws 200", WEAK, "-o", page, "--tables", tables).status == 0
    for text in (page.read_text("utf-8"), tables.read_text("utf-8")):
        assert "DO NOT SIGN" in text
        assert not re.search(
            "meets the|is met|probability that R is at least|recommended|Test of R|lowest bound|the lower "
            "bound on R is",
            text,
        )


def test_plots_of_a_refuted_model_are_marked_and_show_no_target():
    outcome = ss.Analysis(ss.read(WEAK), family="normal", known_stress=400, target=0.99999, draws=200).run()
    table = outcome.part("methods").value
    for name in ("overlap", "likelihood", "intervals"):
        assert "Not to be signed" in figures.draw(outcome, name).axes[0].get_title("left")
    for figure in (
        figures.draw(outcome, "intervals"),
        ss.plots.intervals(outcome.results, table=table, target=0.99999),
    ):
        assert not re.search("Target|Recommended", str(figure.axes[0].get_legend_handles_labels()[1]))


def test_the_three_statements_are_in_order_and_in_every_export(tmp_path):
    answer = sscore("fit glass --known-stress 17 --json").json
    assert answer["distribution_free"]["lower"] < answer["lower_bound"]["lower"] <= answer["vouched"]["lower"]
    page, latex = tmp_path / "report.html", tmp_path / "tables.tex"
    done = sscore(
        "report glass --known-stress 17 --skip methods,gof,ranking --sections answer",
        "-o",
        page,
        "--tables",
        latex,
    )
    for text in (done.text, page.read_text("utf-8"), latex.read_text("utf-8")):
        for words in (
            "The data alone",
            "The bound to sign",
            "vouched for",
            "set by",
            "reaches past the data",
        ):
            assert words in text


@pytest.mark.parametrize(
    "options",
    [
        "jute_progressive",
        "jute_progressive --family weibull,auto --candidates gamma,scipy:fisk",
        "glass --known-stress 17 --candidates normal,custom --cdf 1-exp(-(x/b)^a)",
        f"'{NONE}' --known-stress 500 --target 0.9",
        f"'{NONE}' --known-stress 400 --fixed shape=8",
        f"'{NONE}' --known-stress normal:mu=300,sigma=40",
        f"'{ONE}' --known-stress 500",
    ],
)
def test_a_project_and_a_script_give_the_same_bound(options, tmp_path, capsys):
    project, script = tmp_path / "saved.ssproj", tmp_path / "script.py"
    bound = sscore(f"fit {options} --json --save", project).json["lower_bound"]
    assert sscore("fit --json", project).json["lower_bound"] == bound
    script.write_text(python_script(ss.Analysis.load(project)), "utf-8")
    assert runpy.run_path(str(script))["bound"].lower == bound["lower"]
    assert not re.search(r"\bnan\b", capsys.readouterr().out, re.IGNORECASE)


def test_candidates_need_an_open_family_and_those_of_a_project_give_way(tmp_path):
    project = tmp_path / "saved.ssproj"
    answer = sscore("fit glass --candidates gamma,normal --json --save", project).json
    assert {row["family"] for row in answer["candidates"]} == {"gamma", "normal"}
    assert sscore("fit --family weibull --json", project).json["candidates"] is None
    assert "every family is named" in sscore("fit glass --family weibull --candidates gamma").err


@pytest.mark.parametrize(
    "options", ["--known-stress 500", "--known-stress 400 --family weibull --fixed shape=8"]
)
def test_a_report_on_a_proof_test_is_whole(options, tmp_path):
    page, tables = tmp_path / "report.html", tmp_path / "tables.csv"
    for _ in range(2):  # The second export may replace the first.
        done = sscore(
            f"report {options}", NONE, "-o", page, "--tables", tables, "--tables", tmp_path / "t.xlsx"
        )
        assert done.status == 0
    assert "0 of 59" in page.read_text("utf-8")
    assert not re.search(
        r"\bnan\b|undefined|could not be completed", tables.read_text("utf-8"), re.IGNORECASE
    )


def test_what_needs_a_law_says_so():
    assert "Too few units failed" in sscore("check --family weibull --fixed shape=8", NONE).err
    assert "use sscore fit" in sscore("compare --known-stress 500", NONE).err
    results = ss.StressStrengthModel(ss.read(NONE), 500).fit()
    for name in ("overlap", "cdf", "probability", "hazard", "likelihood", "intervals", "bootstrap"):
        with pytest.raises(ss.NotApplicableError, match="too few units failed"):
            getattr(ss.plots, name)(results)
    with pytest.raises(ss.NotApplicableError, match="too few units failed"):
        ss.rbridge.script(ss.LifetimeModel(ss.read(NONE), fixed={"shape": 8}).fit())


@pytest.mark.parametrize(
    "text",
    [
        "500+\n500+\n",
        "value,count\n500+,2\n",
        "load,broke\n500,no\n500,no\n",
        "load,result\n500,pass\n500,pass\n",
    ],
)
def test_a_file_with_no_failure_is_read(text, tmp_path):
    (path := tmp_path / "proof.csv").write_text(text)
    sample = ss.read(path).strength
    assert (sample.n, sample.n_failures) == (2, 0)


def test_passes_at_several_values_may_be_strengths_and_are_questioned(tmp_path):
    (path := tmp_path / "strengths.csv").write_text("load,result\n500,pass\n520,pass\n511,pass\n")
    data = ss.read(path)
    assert (data.strength.n_failures, data.cautions[0].code) == (3, "ignored-status")


def test_a_released_project_with_an_open_family_is_told_of_the_correction(tmp_path):
    old = RELEASED / "family_open.ssproj"
    assert codes(sscore("fit --json", old))["corrected-bound"] == "info"
    assert sscore("fit", old).text.count("saved by an earlier release") == 1
    sscore("report --skip methods,gof,ranking", old, "-o", tmp_path / "report.html")
    assert "saved by an earlier release" in (tmp_path / "report.html").read_text("utf-8")
    assert "earlier release" not in sscore("fit --family weibull --json", old).out
    assert "earlier release" not in sscore("fit --json", RELEASED / "fixed.ssproj").out


@pytest.mark.parametrize(("family", "version"), [(None, 2), (("weibull", "auto"), 2), ("weibull", 1)])
def test_only_an_open_family_takes_the_new_format(family, version):
    text = ss.Analysis(ss.datasets.load("jute_progressive"), family=family).to_json()
    assert json.loads(text)["version"] == version
    assert not ss.Analysis.from_json(text).data.notes


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ("--known-stress 17 --level 0.05", "low-level"),
        ("--level 0.05", "low-level"),
        ("--known-stress 17 --target 1e-6", "low-target"),
        ("--known-stress 17 --target 0.99%", "low-target"),
    ],
)
def test_a_likely_slip_is_a_caution(options, code):
    findings = sscore(f"fit glass --family weibull {options} --json").json["findings"]
    assert [one["severity"] for one in findings if one["code"] == code] == ["caution"]


def test_no_caution_is_about_a_limit_that_was_not_asked_for():
    line = "fit glass --family weibull --known-stress 8 --interval wald --json"
    assert "empty-limit" in codes(sscore(line))
    assert "empty-limit" not in codes(sscore(f"{line} --side lower"))


def test_a_pooled_bound_does_not_pass_for_that_of_a_group(tmp_path):
    values = [447, 458, 460, 482, 490, 493, 497, 520, 530, 543]
    rows = (f"{name},{value + shift}" for shift, name in enumerate("ABC") for value in values)
    (path := tmp_path / "lots.csv").write_text("\n".join(["lot,strength", *rows]))
    line = "fit --group lot --family normal --known-stress 400 --target 0.95"
    answer, text = sscore(f"{line} --json", path).json, sscore(line, path).text
    assert answer["verdict"]["value"] < 0.95 < answer["lower_bound"]["lower"]
    assert answer["target"] == {"value": 0.95, "shown": False, "pvalue": None}
    assert text.index("Bounds that hold together") < text.index("pools the groups, and is not to be signed")
    assert "bound to sign" not in text and "meets the target" not in text
