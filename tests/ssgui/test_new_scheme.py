"""The window edits a scheme that it has never heard of."""

import json

import pytest

from sscore.censoring import SCHEMES
from ssgui.document.draft import draft_from, to_json
from ssgui.document.schemes import SchemeDraft, offered
from ssgui.document.switching import with_scheme
from ssgui.jobs import drafting
from ssgui.jobs.samples import censored, sample_of
from ssgui.schemes.editor import SchemeEditor
from ssgui.study.open_scheme import OpenSchemeEditor
from tests.support.toy_scheme import Paused


@pytest.fixture(autouse=True)
def listed(monkeypatch):
    monkeypatch.setitem(SCHEMES, Paused.kind, Paused)


def test_it_is_typed_applied_and_recovered(qtbot):
    qtbot.addWidget(editor := SchemeEditor("Strength", offered()))
    editor.display(SchemeDraft("paused"))
    assert editor.kind.currentText() == "Paused"
    fields = {name: field for name, field in editor.fields.items() if field.isVisibleTo(editor)}
    assert list(fields) == ["n", "r", "loads"]
    for field, text in zip(fields.values(), ("30", "5", "300,500"), strict=True):
        qtbot.keyClicks(field, text)
    draft = censored(drafting.example("jute"), [editor.scheme] * 2, "1")
    draft = draft_from(json.loads(to_json(draft)))
    assert sample_of(draft, "strength").scheme == Paused(30, 5, [300, 500])
    notes = with_scheme(draft, "strength", SchemeDraft("complete")).notes
    assert (notes[-1].code, notes[-1].subject) == ("units-dropped", "strength")


def test_its_size_can_be_left_open(qtbot):
    qtbot.addWidget(editor := OpenSchemeEditor("Strength", offered(beside_data=False)))
    editor.display("paused:n:60%:")
    qtbot.keyClicks(editor.entries.texts["loads"], "300,500")
    assert editor.text() == "paused:n:60%:300,500"
