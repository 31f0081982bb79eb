"""The numbers and the texts are those that the release gave."""

import pytest

from tests.release import pins
from tests.release.recorded import assert_same, differences, pinned


def each(groups):
    return pytest.mark.parametrize(("pin", "case"), [(pin, case) for pin in groups for case in pinned(pin)])


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path_factory, monkeypatch):
    """`sscore study` keeps a checkpoint in the current folder."""
    monkeypatch.chdir(tmp_path_factory.getbasetemp())


@each(pins.NUMBERS)
def test_numbers(pin, case):
    assert_same(pinned(pin)[case], pins.answer(pin, case)[0])


@each(pins.TEXTS)
def test_text(pin, case):
    assert_same(pinned(pin)[case], pins.TEXTS[pin][case]())


def test_an_answer_may_gain_keys_and_change_in_no_other_way():
    old = {"small": 1e-20, "rows": [1, "a"]}
    assert_same(old, {"small": 1.00000001e-20, "rows": [1.0, "a"], "more": 2})
    for change in ({"small": 1.000001e-20}, {"small": None}, {"rows": [1]}, {"rows": [True, "b"]}):
        assert list(differences(old, old | change))
    assert list(differences(old, {"small": 1e-20})) == ["/rows is gone"]
