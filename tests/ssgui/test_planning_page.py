import re

import pytest
from PySide6.QtWidgets import QApplication
from scipy import stats

import sscore as ss
from ssgui.study.scheme_dialog import SchemeDialog
from tests.support.desktop import choose, click, dialog, fill, go, rows_on_screen, wait_for
from tests.support.pages import accept, set_law, set_schemes, tab_stops, tick


def exact_chance(failures):
    """Of an exact 95% bound reaching 0.9, for exponential laws whose odds of R are 19."""
    law = stats.f(2 * failures, 2 * failures)
    return law.sf(9 / 19 * law.ppf(0.95))


@pytest.fixture
def page(window):
    page = go(window, "planning")
    set_law(page.card.editors["strength"], "exponential", "19")
    set_law(page.card.editors["stress"], "exponential", "1")
    return page


def make_plan(page):
    click(page.run)
    wait_for(lambda: not page.task.busy)
    assert page.task.failure is None
    return rows_on_screen(page.view)


def test_the_plan_has_the_size_that_the_f_distribution_gives(page):
    rows = make_plan(page)
    units = int(re.match(r"Test (\d+) strength and \1 stress units", page.view.verdict.text)[1])
    smallest = next(size for size in range(2, 99) if exact_chance(size) >= 0.8)
    assert smallest <= units <= smallest + 2
    assert rows[0][:2] == [f"complete:{units}", f"{units} + {units}"]
    assert float(rows[2][1].partition("(")[0]) == pytest.approx(exact_chance(units), abs=0.027)
    click(page.view.tables.cards[0].copy)
    assert QApplication.clipboard().text().startswith(f"Scheme\tUnits\tFailures\tBound\ncomplete:{units}\t")

    fill(page.entries.texts["target"], "0.99")
    assert "out of date" in page.state.text and not page.view.isEnabled() and not page.view.verdict.text
    make_plan(page)
    assert "R = 0.9500" in page.problem.text and not page.view.isEnabled()
    fill(page.entries.texts["target"], "0.9")
    assert page.view.isEnabled() and not page.state.text and not page.problem.text


def test_a_plan_for_unknown_families_is_the_librarys(page):
    click(page.more)
    candidates = page.entries.texts["candidates"]
    assert not candidates.isEnabled()
    tick(page.entries.ticks["unknown_families"])
    for key, text in {"candidates": "exponential, weibull", "n": "20", "replications": "100"}.items():
        fill(page.entries.texts[key], text)
    laws = (ss.distribution("exponential", scale=scale) for scale in (19, 1))
    model = {"family": "auto", "candidates": ["exponential", "weibull"]}
    plan = ss.plan(*laws, target=0.9, n=20, replications=100, rng=1, **model)
    assert list(plan.summary().sections[2].rows[0]) in make_plan(page)


def test_a_demonstration_needs_no_laws_and_with_them_has_a_chance(page):
    texts = page.entries.texts
    assert not texts["overload"].isEnabled()
    tick(page.entries.ticks["demonstration"])
    fill(texts["target"], "0.95")
    assert make_plan(page)[:2] == [["0", "59", "counting"], ["1", "93", "counting"]]
    assert page.view.verdict.text.startswith("Test 59 units. If none breaks")
    fill(texts["overload"], "2")
    make_plan(page)
    assert texts["overload"].property("invalid") and "known shape" in page.problem.text
    set_law(page.card.editors["strength"], "exponential", "1000")
    set_law(page.card.editors["stress"], "fixed_load", "1")
    for key, text in {"shape": "1", "n": "10"}.items():
        fill(texts[key], text)
    rows = make_plan(page)
    assert rows[0][0] == "complete:10" and ["0", "30", "weibayes", "0.942"] in rows


def test_a_test_that_is_too_small_is_not_recommended(page):
    click(page.schemes.remove)
    click(page.schemes.change)
    box = dialog(SchemeDialog)
    editor = box.editors[0]
    tick(editor.is_open)
    assert not box.confirm.isEnabled() and "Units on test" in box.verdict.text
    fill(editor.written.fields["n"], "8")
    fill(editor.written.fields["failures"], "10")
    wait_for(lambda: box.task.failure)
    assert not box.confirm.isEnabled()
    fill(editor.written.fields["n"], "30")
    accept(box)
    rows = make_plan(page)
    assert rows[0][:3] == ["type2:30:10", "30 + 30", "10 + 10"]
    assert float(rows[1][1].partition("(")[0]) == pytest.approx(exact_chance(10), abs=0.034)
    assert page.view.verdict.text.startswith("No candidate has a chance of 80%")


def test_mistakes_are_marked_and_a_long_search_can_be_cancelled(page):
    fill(page.entries.texts["level"], "0.95")
    make_plan(page)
    assert page.entries.texts["level"].property("invalid") and "percentage" in page.problem.text
    fill(page.entries.texts["level"], "95")
    set_schemes(page.schemes, "type1:n:10")
    click(page.more)
    choose(page.entries.choices["method"], "boot-t")
    click(page.run)
    wait_for(lambda: page.progress.bar.maximum())
    click(page.progress.cancel)
    assert (
        page.run.isEnabled() and page.progress.notice.text == "Cancelled." and not rows_on_screen(page.view)
    )


@pytest.mark.parametrize("key", ["calculator", "planning", "study"])
def test_every_stop_of_the_tab_key_has_a_name_and_follows_the_layout(window, key):
    page = go(window, key)
    wait_for(lambda: window.session.catalogue.families)
    QApplication.processEvents()
    stops = tab_stops(page)
    names = [one.accessibleName() or one.property("text") or one.parent().accessibleName() for one in stops]
    assert all(names)
    expected = {
        "calculator": ["Strength", "Strength: scale", "Stress", "Components that must hold"],
        "planning": ["Make the plan", "Strength", "Stress: scale", "Target for R", "Add a scheme"],
        "study": ["Title of the study", "Sizes", "Estimators: Maximum likelihood", "Losses", "Cores"],
    }[key]
    assert [name for name in names if name in expected] == expected
