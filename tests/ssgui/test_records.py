"""Intervals, pass/fail rows, load steps and truncation in the window."""

import json

import pytest

import sscore as ss
from ssgui.document.draft import Draft, draft_from, to_json
from ssgui.document.schemes import SchemeDraft, offered
from ssgui.document.sheet import Sheet
from ssgui.jobs import checking, projects, reading
from ssgui.jobs.building import analysis_of
from ssgui.jobs.drafting import draft_of, example
from ssgui.jobs.samples import censored, sample_of
from ssgui.schemes.editor import SchemeEditor
from tests.support.desktop import CTRL, choose, fill, go, paste, press, settle, type_in_cell
from tests.support.schemes import SEPARATE, dataset


def sheet(text, *values, **columns):
    return Sheet(scheme=SchemeDraft.parse(text)).with_block(0, {"value": values, **columns})


@pytest.mark.parametrize("below", [None, 0.25])
@pytest.mark.parametrize("text", [*SEPARATE, "right", "intervals"])
def test_every_sample_comes_back_from_the_grid_a_recovery_file_and_a_project(text, below, tmp_path):
    data = dataset(text, unit=1 / 3)
    analysis = ss.Analysis((data.strength.truncated(below), data.stress), family="weibull")
    draft = draft_of(analysis)
    assert analysis_of(draft) == analysis
    assert draft_from(json.loads(to_json(draft))) == draft
    assert not projects.save(draft, tmp_path / "a.ssproj")
    assert projects.load(tmp_path / "a.ssproj") == draft


def test_negative_and_tiny_ends_come_back():
    sample = ss.Sample.interval_censored([-5, -2, None, 1e-9, 0], [-3, 4, -1, 2e-9, 1e22])
    assert analysis_of(draft_of(ss.Analysis(sample))) == ss.Analysis(sample)


@pytest.mark.parametrize("text", ["steps:30:200,400,600", "pass_fail:30:200,400,600"])
def test_set_loads_can_be_applied_to_complete_data(text):
    draft = censored(example("jute"), [SchemeDraft.parse(text)] * 2, "7")
    assert text.startswith(draft.strength.scheme.kind) and draft.strength.value == ("200", "400", "600")
    assert sample_of(draft, "strength").n == 30


@pytest.mark.parametrize(
    ("typed", "problem"),
    [
        (sheet("intervals", "5", "20-10"), "Row 2: the interval '20-10' runs backwards"),
        (sheet("type2:9", "5", "10-20"), "Row 2 is an interval"),
        (
            sheet("pass_fail", "5", "6", count=("4", "4"), failed=("1", "5")),
            "Row 2, failed: 5 failed, but only 4",
        ),
        (sheet("pass_fail", "5", "6", failed=("1",)), "Row 2, failed: Give the number"),
        (sheet("pass_fail", "5+", failed=("1",)), "Row 1: Beside a number failed"),
        (sheet("complete", "5", "6", failed=("", "1")), "Row 2 has a number failed"),
        (sheet("steps:9:5,6", "6", "5.5"), "Row 2: 5.5 is not one of the loads"),
        (
            sheet("complete", "9", "5").truncated(below="6"),
            "Row 2: 5 could not have been seen: the truncation below",
        ),
        (
            sheet("intervals", "<5", "9+").truncated(above="9"),
            "Row 2: 9+ could not have been seen: the truncation above",
        ),
        (sheet("right", "9", "5", below=("", "6")), "Row 2: 5 could not"),
        (sheet("right", "9", "5", above=("x",)), "Row 1, truncated above: 'x' is not a number"),
        (sheet("type2:9", "9", "5", below=("", "1")), "Row 2 has a truncation of its own"),
        (sheet("complete", "9").truncated(below="x"), "Truncated below: 'x' is not a number"),
        (sheet("complete", "9").truncated(below="9", above="2"), "must be less than"),
    ],
)
def test_a_bad_record_is_named_by_its_row(typed, problem):
    assert problem in checking.check(Draft(typed)).problems["strength"]


def test_a_row_keeps_its_cells_through_every_edit():
    typed = sheet("complete", "10-20", "<5", "7", below=("2",))
    assert typed.scheme.kind == "intervals"
    moved = typed.inserted(0, 1).sorted().marked({0, 1, 2}, True)
    assert (moved.value, moved.below) == (("<5", "7+", "10-20"), ("", "", "2"))
    assert moved.without({2}).below == ()


def test_rows_pasted_below_others_keep_their_truncation():
    text = "value,truncated below\n7,2\n8,2\n"
    draft = Draft(sheet("complete", "1", "3")).with_paste(reading.read_paste(text, 2).data, "strength", 2)
    assert sample_of(draft, "strength").records.below.tolist() == [-float("inf")] * 2 + [2, 2]


def test_typing_intervals_and_a_truncation(window):
    card = go(window, "data").cards["strength"]
    for text in ("12", "<5", "10-20", "9", "25+"):
        type_in_cell(card.grid, text)
    fill(card.truncation["below"], "2")
    settle(window)
    assert card.understood.text().endswith("left-, interval- and right-censored, truncated below at 2")
    assert window.session.result is not None
    press(card.grid, "Z", CTRL)
    settle(window)
    assert card.truncation["below"].text() == "" and card.understood.text().endswith("right-censored")


def test_entering_pass_fail_rows(window):
    card = go(window, "data").cards["strength"]
    choose(card.scheme.kind, "pass_fail")
    paste(card.grid, "400\t10\t1\n450\t12\t4\n500\t10\t8")
    settle(window)
    assert card.understood.text() == "32 units, 13 failures, pass/fail at 3 loads"


def test_the_diagram_shows_the_loads(qtbot):
    qtbot.addWidget(editor := SchemeEditor("Plan", offered(beside_data=False)))
    editor.display(SchemeDraft.parse("pass_fail:7:400,450"))
    assert [mark[:2] for mark in editor.diagram.marks] == [(3, "400"), (4, "450")]
    editor.display(SchemeDraft.parse("steps:7:450,400"))
    assert not editor.diagram.marks and "rising order" in editor.fields["loads"].toolTip()
