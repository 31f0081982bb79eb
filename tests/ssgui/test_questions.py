"""Each question from a paste to a PDF, in the engineer's view of one window; and the remedies."""

import time

import pypdfium2
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import sscore as ss
from ssgui.data.proof import ProofDialog
from ssgui.document.draft import Draft
from ssgui.document.examples import EXAMPLES
from ssgui.document.remedies import remedy
from ssgui.jobs import drafting, reading, results
from ssgui.jobs.building import analysis_of
from ssgui.jobs.entries import requirement
from ssgui.window.application import use_home
from ssgui.window.main import MainWindow
from ssgui.window.report import ReportDialog, usual_paper
from tests.support import desktop as user
from tests.support.desktop import CTRL, Answers, click, go, press, settle, wait_for, words_on_screen


def cells(key, count=3):
    columns = [column.split(":") for column in EXAMPLES[key].columns[:count]]
    return "\n".join(map("\t".join, zip(*([name, *rest.split()] for name, rest in columns), strict=True)))


def text_of(path):
    return " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path.read_bytes()))


@pytest.fixture(scope="module")
def shared(workers, tmp_path_factory):
    window = MainWindow(workers, use_home(tmp_path_factory.mktemp("home")))
    window.resize(1280, 720)
    window.show()
    yield window
    window.close_now()
    window.deleteLater()


@pytest.fixture
def window(shared):
    shared.session.begin(Draft())
    shared.session.use_view(False)
    shared.show_page("start")
    return shared


class Engineer:
    """Counts each click, paste, run of typing and choice of a file as one action."""

    def __init__(self, window):
        self.window, self.actions = window, 0

    def click(self, widget):
        self.actions += 1
        click(widget)

    def type(self, field, text):
        """One action more if the cursor is not there yet."""
        if not field.hasFocus():
            self.click(field)
        self.actions += 1
        QTest.keyClicks(QApplication.focusWidget(), text)

    def ask(self, question):
        user.focus(self.window.navigation)
        self.click(self.window.page("start").questions[question])
        return self.window.page("data")

    def paste(self, text):
        self.actions += 1
        user.paste(QApplication.focusWidget(), text)
        settle(self.window)

    def report(self, path, part=""):
        """Returns the verdict, which must be the same on both pages, in the library and in the PDF."""
        window = self.window
        settle(window, checks=True)
        self.click(window.glance.report)
        dialog = user.dialog(ReportDialog)
        if part:
            wait_for(dialog.fields["part"].hasFocus)
            self.type(dialog.fields["part"], part)
        self.actions += 1
        with Answers(path):
            self.click(dialog.confirm)
        settle(window, checks=True)
        assert window.notice.text == f"Wrote {path}"
        verdict, text = window.session.verdict, text_of(path)
        assert analysis_of(window.session.draft).run().verdict.figure == verdict.figure
        for panel in (window.glance.verdict, go(window, "results").verdict):
            assert (panel.title.text(), panel.figure.text()) == (verdict.title, verdict.figure)
            assert panel.property("tone") == verdict.tone
        for said in (verdict.title, verdict.figure, part, *verdict.findings):
            assert "".join(said.split()) in "".join(text.split())
        return verdict


def test_will_it_hold_takes_eight_actions(window, tmp_path):
    engineer, panel, tones = Engineer(window), window.glance.verdict, set()
    data = engineer.ask("hold")
    engineer.paste(cells("hold"))

    def note():
        tones.add((panel.property("tone"), window.session.vetted))

    window.session.results_changed.connect(note)
    engineer.type(data.question.target, "99%")
    verdict = engineer.report(tmp_path / "hold.pdf", part="M10 bolt")
    window.session.results_changed.disconnect(note)
    assert engineer.actions == 8 and verdict.state == "met"
    assert ("good", True) in tones and ("good", False) not in tones
    assert analysis_of(window.session.draft).part == "M10 bolt"
    go(window, "data")
    assert words_on_screen(window.glance).count("0.99") == 1 and not user.rows_on_screen(window.glance)


def test_what_load_is_allowed(window, tmp_path):
    engineer = Engineer(window)
    data = engineer.ask("load")
    engineer.paste(cells("hold", 1))
    engineer.type(data.question.target, "1000 ppm")
    verdict = engineer.report(tmp_path / "load.pdf")
    assert engineer.actions == 7 and verdict.figure.endswith("kN") and 30 < verdict.value < 46.9


def test_what_the_proof_test_showed(window, tmp_path):
    engineer = Engineer(window)
    data = engineer.ask("proof")
    engineer.click(user.dialog(ProofDialog).cancel)
    user.focus(data.first)
    engineer.paste(cells("proof"))
    engineer.type(data.cards["stress"].load, "500")
    engineer.type(data.question.target, "0.95")
    verdict = engineer.report(tmp_path / "proof.pdf")
    assert engineer.actions == 10 and verdict.state == "met"
    assert verdict.value == pytest.approx(0.05 ** (1 / 59))


def test_which_supplier(window, tmp_path):
    engineer = Engineer(window)
    data = engineer.ask("supplier")
    assert "group" in data.first.cells.columns
    engineer.paste(cells("supplier"))
    settle(window)
    prompt = data.cards["stress"].problem
    assert (prompt.text, prompt.property("tone")) == ("Fill in the load.", "info")
    engineer.type(data.cards["stress"].load, "9")
    engineer.type(data.question.target, "0.99")
    verdict = engineer.report(tmp_path / "supplier.pdf")
    assert engineer.actions == 9 and "Alder" in verdict.caption
    assert [row[0] for row in user.rows_on_screen(window.page("results"))] == ["Alder", "Birch", "Cedar"]


def test_a_remedy_is_one_click_and_can_be_undone(window):
    window.session.begin(before := drafting.example("hold").setting({"target": "1e-3", "seed": "7"}))
    model = go(window, "model")
    settle(window)
    assert model.methods.isVisible() and not model.bayes.isVisible()
    assert "Model page: methods" in words_on_screen(window.glance)
    click(window.glance.reservations.remedies["low-target"])
    assert analysis_of(window.session.draft).target == 0.999
    press(window.navigation, "Z", CTRL)
    assert window.session.draft == before


@pytest.mark.parametrize(("key", "target", "is_proof"), [("hold", "0.9999", ""), ("proof", "0.99", "yes")])
def test_a_requirement_that_is_not_met_leads_to_a_plan_for_it(window, key, target, is_proof):
    window.session.begin(drafting.example(key).setting({"target": target}))
    go(window, "data")
    settle(window)
    click(window.glance.verdict.remedy)
    settle(window)
    values = window.page("planning").draft.values
    assert (window.page_key, values["target"]) == ("planning", target)
    assert values.get("demonstration", "") == is_proof and ("20 units" in values.get("source", "")) != bool(
        is_proof
    )


def test_the_report_dialog_and_what_can_go_wrong_with_its_file(window, tmp_path):
    window.session.begin(drafting.example("proof").setting({"author": "\U00030000\U00030f00"}))
    settle(window, checks=True)
    path, task = tmp_path / "report.pdf", window.exports.task
    window.menus.exports["pdf"].trigger()
    dialog = user.dialog(ReportDialog)
    user.choose(dialog.paper, "letter")
    click(dialog.more)
    dialog.sections["theory"].click()
    with Answers(path):
        click(dialog.confirm)
    settle(window)
    assert "No installed font" in window.notice.text and "Methods and references" in text_of(path)
    assert b"612 792" in path.read_bytes()
    assert [usual_paper(QLocale(name)) for name in ("en_US", "en_GB")] == ["letter", "a4"]

    # The worker is done before the window hears of the click.
    user.export(window, "python", late := tmp_path / "late.py")
    settle(window)
    late.write_text("old")
    task.repeat()
    QApplication.processEvents()
    time.sleep(0.2)
    task.cancel()
    assert "Cancelled" in words_on_screen(window)
    wait_for(lambda: "Cancelled" not in words_on_screen(window), longest_pause=100)
    assert late.read_text() == "old"
    late.chmod(0o444)
    task.repeat()
    settle(window)
    assert (
        f"{late} cannot be written: it is read-only" in words_on_screen(window) and late.read_text() == "old"
    )


def test_ctrl_tab_goes_through_the_pages_that_are_listed(window):
    seen = []
    for modifiers in [CTRL] * 7 + [CTRL | Qt.KeyboardModifier.ShiftModifier]:
        press(QApplication.focusWidget() or window.navigation, "Tab", modifiers)
        seen.append(window.page_key)
    assert seen == ["data", "model", "results", "plots", "planning", "help", "start", "help"]


def test_a_requirement_means_the_same_however_it_is_typed():
    ways = {
        "": ("0,999", "99.9 %", "1-1e-3", "1000ppm"),
        "risk": ("1e-3", "0.1%", "1000 ppm"),
        "ppm": ("1000",),
    }
    assert {requirement(text, kind) for kind, texts in ways.items() for text in texts} == {0.999}
    for text, kind in (("99", ""), ("0", "risk"), ("1-1e-3", "risk"), ("1%", "ppm"), ("1e-30", "risk")):
        with pytest.raises(ss.DataError):
            requirement(text, kind)


JUTE = drafting.example("jute")
_FAULTS = {
    "may-be-paired": lambda: drafting.example("shoes").with_pairing(False).with_families("normal", "normal"),
    "undercovers": lambda: JUTE.with_families("weibull", "weibull").setting({"interval": "wald"}),
    "low-level": lambda: JUTE.setting({"level": "5"}),
    "poor-fit": lambda: drafting.example("hold").with_families("exponential", "exponential"),
    "groups-differ": lambda: drafting.example("supplier").asking("hold"),
    "total-row": lambda: reading.read_paste("5\n6\n4.5\n7\n22.5").data.setting(
        {"stress": "load", "load": "2"}
    ),
}


@pytest.mark.parametrize("code", _FAULTS)
def test_a_remedy_takes_its_finding_away(code):
    def findings(draft):
        return {one.code: one for one in results.vet(results.analyse(draft).summary.packed, ())[0].findings}

    draft = _FAULTS[code]()
    assert code not in findings(remedy(findings(draft)[code], draft).action)
