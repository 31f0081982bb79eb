"""A new layout is one recogniser, and a new role for a column one declaration."""

import inspect
import io
from dataclasses import dataclass

import pytest

import sscore as ss
from sscore.reading import Observations, guess_columns, layouts, load_table, names, read_text
from sscore.reading.choices import COLUMN_ROLES, KEYWORDS, ColumnRole
from sscore.reading.companions import Part
from sscore.reading.extract import Extract, Layout, heading
from sscore.reading.numeric import read_counts, read_values


@dataclass(frozen=True)
class Tallies(Layout):
    """Each row has a value, the units that broke at it, and those that held."""

    shows_censoring = True

    def samples(self, table, choices, decimal, notes):
        (part,) = self.parts
        counts = [read_counts(table, part.companions[name], decimal) for name in ("breaks", "holds")]
        rows = Observations(read_values(table, part.value, decimal)[0], *counts)
        return [Extract(rows, *heading(table, part.value))]


def recognise_tallies(columns):
    value = columns.take(0)
    tallies = {name: columns.take(at) for name in ("breaks", "holds") for at in columns.table.matches(name)}
    return Tallies((Part(value, companions=tallies),)) if len(tallies) == 2 else None


@pytest.fixture
def with_tallies(monkeypatch):
    monkeypatch.setattr(layouts, "RECOGNISERS", [recognise_tallies, *layouts.RECOGNISERS])


def test_a_listed_layout_is_read_like_any_other(with_tallies):
    data = read_text("Load (kN);Breaks;Holds;Rig\n10,5;2;0;a\n12,5;1;4;a", "stress\n3\n4")
    assert data.strength.failure_values.tolist() == [10.5, 10.5, 12.5]
    assert (data.strength.n_failures, data.strength.n, data.unit, data.label("strength")) == (
        3,
        7,
        "kN",
        "Load",
    )
    assert data.notes == ("strength: Ignored column 'Rig'.",)


def test_a_recogniser_that_declines_takes_nothing(with_tallies):
    assert read_text("value,breaks\n410,a\n420,a").notes == ("Ignored column 'breaks'.",)


def test_a_declared_role_is_found_by_its_heading(monkeypatch):
    monkeypatch.setitem(COLUMN_ROLES, "oven", ColumnRole("Oven", "Where it was cured.", "the ovens", "kiln"))
    monkeypatch.setitem(names._JOBS, "kiln", "oven")
    assert guess_columns(load_table(io.StringIO("kiln,value\na,410\nb,420"))) == {"value": 2, "oven": 1}
    with pytest.raises(ss.DataError, match="Name it strength_oven or stress_oven"):
        read_text("strength,stress,kiln\n410,300,a\n420,310,b")
    names.job.cache_clear()


def test_every_role_is_a_keyword_of_read():
    assert set(KEYWORDS) <= set(inspect.signature(ss.read).parameters)
