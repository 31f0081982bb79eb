"""Batches and groups in the window."""

import json
from dataclasses import replace

import pytest

import sscore as ss
from sscore.common.resources import resource_path
from sscore.reading import read_text
from ssgui.document.draft import Draft, draft_from, to_json
from ssgui.document.schemes import SchemeDraft
from ssgui.jobs import projects, reading, results
from ssgui.jobs.building import analysis_of
from ssgui.jobs.drafting import draft_of

TEXT = "value\tlot\n5\tB\n6\tA\n7+\tB\n4\tA\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TEXT, {"batch": "lot"}),
        (TEXT, {"group": "lot", "truncated_below": 2}),
        ("value,lot,removed\n5,A,1\n6,A,2\n7,B,0\n8,B,1\n", {"group": "lot"}),
        ("lower,upper,lot\n4,5,B\n5,6,A\n7,,B\n3,4,A\n", {"group": "lot"}),
    ],
)
def test_labels_come_back_from_the_grid_a_recovery_file_and_a_project(text, options, tmp_path):
    analysis = ss.Analysis(read_text(text, **options), family="weibull")
    draft = draft_of(analysis)
    assert analysis_of(draft) == analysis
    assert draft_from(json.loads(to_json(draft))) == draft
    assert not projects.save(draft, tmp_path / "a.ssproj")
    assert projects.load(tmp_path / "a.ssproj") == draft


def test_pasted_labels_stay_with_their_rows():
    draft = Draft().with_paste(reading.read_paste(TEXT).data, "strength", 0)
    sheet = draft.strength.sorted()
    assert (sheet.value, sheet.batch) == (("4", "5", "6", "7+"), ("A", "B", "A", "B"))
    with pytest.raises(ss.DataError, match="Row 5, batch: The batch is missing"):
        analysis_of(replace(draft, strength=sheet.with_block(4, {"value": ["8"]})))
    with pytest.raises(ss.DataError, match="must list every unit"):
        analysis_of(draft.under("strength", SchemeDraft.parse("type2:9")))


def test_an_imported_batch_file_gives_its_basis_values_and_plot():
    draft = reading.read_file(resource_path("data", "laminate.csv")).with_families("normal", "normal")
    part = results.part(results.analyse(draft).summary.packed, "basis")
    assert part.tables[0].rows[0][:3] == ("B-basis", "63.2028", "anova") and list(part.figures) == ["basis"]
