"""Choosing the model, and what the results and plots then show."""

import math
import zipfile

import pypdfium2
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ssgui.model.best import BestFitDialog
from ssgui.model.families import FamiliesCard
from ssgui.model.formula import FormulaDialog
from ssgui.view_models import Checked
from ssgui.widgets.law import LawEditor
from tests.support import desktop as user
from tests.support.desktop import Answers, choose, click, estimate, fill, go, paste, settle, wait_for
from tests.support.r import needs_r


def example(window, key):
    click(window.page("start").examples[key])
    settle(window)
    assert window.page_key == "results"
    return window.page("results")


def test_a_known_stress_and_a_system_match_the_exponential_closed_forms(window):
    data = go(window, "data")
    paste(data.cards["strength"].grid, "5\n10\n15\n")
    stress = data.cards["stress"]
    choose(stress.source, "load")
    fill(stress.load, "2")
    model = go(window, "model")
    choose(model.families.families["strength"], "exponential")
    one = math.exp(-2 / 10)
    assert estimate(window) == pytest.approx(one, abs=6e-5)
    fill(model.system.texts["system.k"], "3")
    fill(model.system.texts["system.s"], "2")
    assert estimate(window) == pytest.approx(3 * one**2 - 2 * one**3, abs=6e-5)
    fill(model.system.texts["system.s"], "1")
    fill(model.system.texts["system.k"], "1")
    fill(go(window, "data").question.target, "0.99")
    choose(stress.source, "law")
    choose(stress.law.kind, "exponential")
    fill(stress.law.fields["scale"], "2.5")
    assert estimate(window) == pytest.approx(10 / 12.5, abs=6e-5)
    assert window.glance.verdict.title.text() == "Requirement not met"


def test_only_what_applies_is_offered_and_a_tooltip_says_why(window):
    example(window, "jute_progressive")
    model = go(window, "model")
    method = model.methods.choices["interval"]
    profile = method.model().index(method.findData("profile"), 0)
    assert not profile.flags() & Qt.ItemFlag.ItemIsEnabled
    assert "not regular" in profile.data(Qt.ItemDataRole.ToolTipRole)
    choose(model.families.families["strength"], "weibull")
    assert estimate(window) == 0.4996 and "exp(-(x/scale)^shape)" in model.families.formulas["stress"].text()
    choose(method, "profile")
    click(model.parameters.shared["shape"])
    assert estimate(window) == 0.5142
    choose(model.families.preset, "exponential2")
    settle(window)
    assert "does not apply" in model.methods.problems.text and window.session.result is None


def test_the_best_fit_and_a_formula_of_ones_own(window):
    example(window, "jute_progressive")
    model = go(window, "model")
    choose(model.methods.choices["interval"], "auto")
    click(model.families.best)
    best = user.dialog(BestFitDialog)
    settle(window)
    user.click_row(best.ranking, [row[0] for row in best.ranking.table.rows].index("weibull"))
    click(best.confirm)
    assert estimate(window) == 0.4996
    choose(model.methods.choices["interval"], "logit")

    click(model.families.own)
    dialog = user.dialog(FormulaDialog)
    for text, verdict in (
        ("__import__('os')", "error"),
        ("exp(-x/s)", "error"),
        ("1 - exp(-(x/s)^k)", "good"),
    ):
        fill(dialog.text, text)
        assert not dialog.confirm.isEnabled()
        wait_for(lambda: dialog.verdict.property("tone") != "info")
        assert dialog.verdict.property("tone") == verdict
    assert list(dialog.rows) == ["s", "k"]
    wait_for(lambda: dialog.plot.current)
    click(dialog.confirm)
    assert estimate(window) == 0.4996 and "a custom strength" in window.glance.basis.text()
    assert list(model.parameters.shared) == ["s", "k"]


def test_the_rows_of_priors_can_be_rebuilt_again_and_again(window):
    """Wrappers of the layout's items, left behind by each rebuild, once corrupted memory."""
    model, session = go(window, "model"), window.session
    for count in [4, 2, 0, 3, 6] * 12:
        session.checked = Checked(priors={f"strength.p{at}": "flat" for at in range(count)})
        session.results_changed.emit()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        assert len(model.bayes.findChildren(LawEditor)) == count


def test_cancel_leaves_the_old_answer_marked_as_stale(window):
    example(window, "fluid")
    model, glance = go(window, "model"), window.glance
    choose(model.families.preset, "generalized_exponential")
    choose(model.methods.choices["interval"], "boot-percentile")
    fill(model.methods.texts["draws"], "50,000,000")
    wait_for(lambda: glance.progress.bar.maximum() == 1000)
    assert "Updating…" in user.words_on_screen(go(window, "results"))
    go(window, "model")
    click(glance.progress.cancel)
    assert "Cancelled" in glance.progress.notice.text and "out of date" in user.words_on_screen(glance)
    fill(model.methods.texts["draws"], "100")
    settle(window)
    assert window.session.current and "out of date" not in user.words_on_screen(glance)


def test_tables_copy_into_a_spreadsheet_as_text(window):
    page = example(window, "fluid")
    user.open_tab(page.tabs, "Estimates")
    click(page.details.tables.cards[0].copy)
    assert "\t0.4290\t0.5710\n" in QApplication.clipboard().text()
    grid = go(window, "data").cards["strength"].grid
    user.type_in_cell(grid, "=1+1")
    user.click_row(grid, 0)
    user.press(grid, "C", user.CTRL)
    assert QApplication.clipboard().text() == "'=1+1\n"


def test_the_distribution_free_check(window):
    tab = user.open_tab(example(window, "jute").tabs, "Distribution-free")
    assert ["estimate", "0.5489"] in [row[:2] for row in user.rows_on_screen(tab)]


@needs_r
def test_the_cross_check_gives_its_verdict(window):
    page = example(window, "fluid")
    user.open_tab(page.tabs, "R cross-check")
    verdict = page.parts["r_check"].view.verdict
    assert verdict.text.startswith("R agrees") and verdict.property("tone") == "good"


def test_every_plot_is_drawn_and_zooms_copies_and_saves(window, tmp_path):
    example(window, "fluid")
    page, pictures = go(window, "plots"), {}
    view = page.plot
    while len(pictures) < page.list.count():
        user.click_row(page.list, len(pictures))
        settle(window)
        wait_for(lambda: view.current or view.task.failure)
        assert view.task.failure is None
        pictures[page.entries[len(pictures)][0]] = view.surface.image.constBits().tobytes()
    assert {"overlap", "scheme", "likelihood", "intervals", "comparison", "posterior"} <= set(pictures)
    assert len(set(pictures.values())) == len(pictures)

    user.click_row(page.list, 0)
    wait_for(lambda: view.current)
    QTest.mousePress(view.surface, Qt.MouseButton.LeftButton, pos=QPoint(150, 100))
    QTest.mouseRelease(view.surface, Qt.MouseButton.LeftButton, pos=QPoint(400, 300))
    wait_for(lambda: view.current)
    left, bottom, right, top = view.zoom[0]
    assert 0 < left < right < 0.6 and 0 < bottom < top < 1
    assert view.surface.image.constBits().tobytes() != pictures["overlap"]
    QApplication.clipboard().clear()
    view.copy()
    with Answers(tmp_path / "plot.svg"):
        view.save()
    settle(window)
    assert QApplication.clipboard().image().width() == 1440
    assert "<svg" in (tmp_path / "plot.svg").read_text(encoding="utf-8")


def test_the_other_exports(window, tmp_path):
    example(window, "fluid")
    names = {"pdf": "report.pdf", "tables": "tables.xlsx", "python": "again.py", "r": "again.R"}
    for key, name in names.items():
        user.export(window, key, tmp_path / name)
        settle(window)
        assert name in window.notice.text
    pages = pypdfium2.PdfDocument((tmp_path / "report.pdf").read_bytes())
    first = " ".join(pages[0].get_textpage().get_text_range().split())
    assert len(pages) > 2 and "fitted exponential" in first and window.session.verdict.title in first
    with zipfile.ZipFile(tmp_path / "tables.xlsx") as book:
        assert any(b"0.42898171" in book.read(name) for name in book.namelist())
    assert "import sscore" in (tmp_path / "again.py").read_text(encoding="utf-8")
    assert "<-" in (tmp_path / "again.R").read_text(encoding="utf-8")


def test_the_common_families_are_presets(window):
    preset = go(window, "model").findChild(FamiliesCard).preset
    for key in ("weibull", "normal", "lognormal"):
        choose(preset, key)
        assert set(window.session.draft.families.values()) == {key} and preset.key == key
