"""The command line neither hides a doubt nor loses a file."""

import pytest

from sscore.report.sheets import is_export
from sscore.text.formats import html
from tests.support.cli import sscore
from tests.support.tables import write_workbook

TEXT = "strength (MPa),stress (MPa),remark\n410,300,\n420,350,\n433,322,\n397,380,\n450,341,did not break\n"


@pytest.fixture(autouse=True)
def rig(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rig.csv").write_text(TEXT, encoding="utf-8")
    return tmp_path / "rig.csv"


def test_a_doubt_of_the_reader_is_a_warning_and_is_saved_with_the_project():
    assert (
        "Warning: Check the data: column 'remark'"
        in sscore("fit rig.csv --family normal --save a.ssproj").text
    )
    for line in ("fit a.ssproj", "compare rig.csv --family normal --draws 0"):
        assert "did not fail in row 6" in sscore(line, "--json").json["warnings"][0]


def test_choosing_the_family_from_the_data_is_allowed_for():
    assert "plausible pairs of families; set by" in sscore("fit rig.csv --json").json["sentence"]
    assert "plausible" not in sscore("fit rig.csv --family normal").text


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("fit rig.csv --unit ksi", "does not convert"),
        ("fit rig.csv --prior mu=flat --prior mu=normal(1,2)", "two different priors"),
        ("report rig.csv --figures rig.csv", "takes a folder"),
        ("report jute --tables rig.csv", "not an earlier export"),
        ("report jute --tables rig.xlsx", "not an earlier export"),
    ],
)
def test_a_mistake_is_refused_before_anything_is_written(line, said, rig):
    write_workbook(rig.with_suffix(".xlsx"), summary=[["value"], [1]])
    before = {path: path.read_bytes() for path in rig.parent.iterdir()}
    done = sscore(line, "--family", "normal")
    assert done.status == 2
    assert said in done.err
    assert {path: path.read_bytes() for path in rig.parent.iterdir()} == before


def test_an_earlier_export_may_be_replaced(rig):
    assert (
        sscore("report glass --family normal --skip gof,ranking --tables t.csv --tables t.xlsx").status == 0
    )
    assert is_export(rig.with_name("t.csv"))
    assert is_export(rig.with_name("t.xlsx"))


def test_a_power_of_ten_is_not_split_across_lines_of_a_report():
    assert html.paragraph("<b> 6.4e-09") == '&lt;b&gt; <span class="word">6.4e-09</span>'
