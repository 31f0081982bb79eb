import csv
import io
import os
import signal
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from PySide6.QtWidgets import QApplication

import sscore as ss
from sscore.study import shipped_studies
from ssgui.document.draft import OWN, Formula
from ssgui.jobs import studying
from ssgui.jobs.designing import draft_of, study_of
from ssgui.study.clock import Clock
from ssgui.study.data import EXAMPLE
from ssgui.study.scheme_dialog import SchemeDialog
from ssgui.tasks.task import Task
from ssgui.tasks.workers import Workers
from tests.support.desktop import (
    Answers,
    choose,
    click,
    click_row,
    dialog,
    fill,
    go,
    open_tab,
    rows_on_screen,
    type_in_cell,
    wait_for,
)
from tests.support.pages import accept, tick

AWKWARD = {
    "family": [{"cdf": "1 - exp(-(x/s)^k)", "params": {"s": [0, float("inf")], "k": [0, 50]}}, "weibull"],
    "truth": [{"s": [1e-7, 2.5], "k": 2, "shape": 0.1 + 0.2, "scale": 1}],
    "model": {"family": ["lognormal", {"scipy": "fisk"}]},
    "sizes": [[10, 15], 1000],
    "schemes": ["progressive:even=40%", "Type-II:9:8"],
    "level": 0.975,
    "side": "lower",
    "system": [2, 3],
    "losses": [],
    "intervals": ["boot-normal"],
}
IN_STEP = {
    "family": "weibull",
    "truth": [{"shape": [1, 2], "scale": [3, 4], "strength.scale": 5}],
    "model": {"shared": "shape", "fixed": {"stress.scale": 3}},
    "schemes": "complete:9",
    "estimators": ["bayes"],
    "priors": {"a: b": {"shape": "gamma(shape=2, rate=1)", "strength.scale": "jeffreys"}, "none": {}},
}
LOAD = {"family": ["normal", "fixed_load"], "truth": {"mu": -3, "sigma": 1, "load": -5}, "sizes": 5}


def open_study(window):
    page = go(window, "study")
    wait_for(lambda: page.grid)
    fill(page.entries.texts["jobs"], "1")
    return page


def use_menu(button, words):
    assert button.isEnabled()
    (action,) = [one for one in button.menu().actions() if words in one.text()]
    action.trigger()


def run(page):
    wait_for(page.run.isEnabled)
    click(page.run)
    wait_for(lambda: not page.task.busy)
    assert page.task.failure is None and page.current


def copied(page):
    click(page.tables.copy_button)
    return list(csv.DictReader(io.StringIO(QApplication.clipboard().text()), dialect="excel-tab"))


def test_a_study_is_built_run_and_exported(window, tmp_path):
    page = open_study(window)
    design = page.design
    for role in ("strength", "stress"):
        choose(page.entries.choices[f"family.{role}"], "exponential")
    click_row(design.truth.table, 0, 0)
    type_in_cell(design.truth.table, "3")
    click(design.schemes.remove)
    click(design.schemes.change)
    box = dialog(SchemeDialog)
    choose(box.editors[0].entries.choices["kind"], "progressive")
    fill(box.editors[0].entries.texts["withdrawn"], "90")
    accept(box)
    fill(page.entries.texts["sizes"], "10, 20")
    for name in ("wald", "auto", "exact"):
        tick(design.methods["intervals"].boxes[name])
    fill(page.entries.texts["replications"], "4,000")
    run(page)

    assert page.size_text.text() == "2 cells, 8,000 data sets in all"
    assert rows_on_screen(page)[0][:4] == ["mle", "1", "0.7500", "progressive:9"]
    # From one failure a sample the estimate is 3F/(3F + 1), F being F(2, 2). Its mean is 3/2 - (3/4) log 3.
    first = copied(page)[0]
    assert abs(float(first["Mean"]) - 0.676041) < 3 * float(first["Mean, MC error"]) < 0.015
    choose(page.tables.which, "95% intervals for R")
    assert [float(row["Coverage"]) for row in copied(page)] == pytest.approx([0.95, 0.95], abs=0.011)
    open_tab(page.tabs, "Plots")
    wait_for(lambda: all(plot.current for plot in page.plots.plots.values()))

    for words, name in (("CSV", "a.csv"), ("LaTeX", "a.tex"), ("PDF", "a.pdf")):
        with Answers(tmp_path / name):
            use_menu(page.export_button, words)
        wait_for(lambda: not page.exporting.busy)
    with Answers(tmp_path / "a.toml"):
        click(page.save_button)
    wait_for(lambda: not page.saving.busy)
    assert (tmp_path / "a.csv").read_text() == ss.Study.from_toml(tmp_path / "a.toml").run(jobs=1).to_csv()
    assert "longtable" in (tmp_path / "a.tex").read_text()
    assert b"/Count 4" in (tmp_path / "a.pdf").read_bytes()

    fill(page.entries.texts["replications"], "many")
    assert "out of date" in page.state.text and not page.export_button.isEnabled()
    assert not page.tables.isEnabled() and not page.plots.plots["mse"].current
    assert "many" in wait_for(lambda: page.problem.text)
    assert page.entries.texts["replications"].property("invalid") and not page.run.isEnabled()


def test_a_papers_study_is_scaled_down_cancelled_and_resumed_in_another_window(make_window):
    window = make_window()
    page = open_study(window)
    use_menu(page.open_button, "Mohamed and Reda")
    wait_for(lambda: page.size_text.text() == "28 cells, 280,000 data sets in all")
    fill(page.entries.texts["replications"], "40")
    wait_for(page.run.isEnabled)
    page.task.progressed.connect(lambda done: done and click(page.progress.cancel))
    click(page.run)
    # A formula that the study does not use must not stop it.
    window.session.edit("formula", replace(window.session.draft, formulas=(Formula("Mine", "x"),)))
    assert page.task.busy and not page.design.isEnabled()
    wait_for(lambda: page.task.cancelled)
    assert page.run.text() == "Resume" and "Stopped with" in page.state.text and page.findings is None
    window.close_now()

    page = go(make_window(), "study")
    assert 0 < wait_for(lambda: page.grid).done < 1 and page.run.text() == "Resume"
    run(page)
    whole = ss.Study.from_toml(shipped_studies()["mohamed-reda-2022"]).run(replications=40, jobs=1)
    pd.testing.assert_frame_equal(page.findings.packed.open().table, whole.table, check_exact=True)


def test_a_bad_file_leaves_the_design_and_a_good_one_can_be_taken_back(window, tmp_path):
    page = open_study(window)
    before, path = page.design.draft, tmp_path / "study.toml"
    path.write_text('familly = "weibull"')
    with Answers(path):
        use_menu(page.open_button, "study file")
    assert "Did you mean 'family'" in wait_for(lambda: page.loading.failure).message
    assert page.design.draft == before
    ss.Study(**IN_STEP).to_toml(path)
    with Answers(path):
        use_menu(page.open_button, "study file")
    wait_for(lambda: page.size_text.text().startswith("4 cells"))
    assert study_of(page.design.draft).to_dict()["priors"] == ss.Study(**IN_STEP).to_dict()["priors"]
    use_menu(page.open_button, "before this one")
    assert page.design.draft == before


def test_the_form_holds_every_setting_of_a_file(window):
    page = open_study(window)
    model = {"family": ["weibull", "auto"], "candidates": ["gamma", {"scipy": "fisk"}]}
    unknown = {"family": "weibull", "truth": {"shape": 2, "scale": 1}, "sizes": 10, "model": model}
    studies = [ss.Study(**settings) for settings in (AWKWARD, IN_STEP, LOAD, unknown)]
    for study in [*studies, *map(ss.Study.from_toml, shipped_studies().values())]:
        page.design.display(draft_of(study))
        again = study_of(page.design.draft)
        # The truth may be spelled otherwise, so it is compared by its cells.
        assert again.to_dict() | {"truth": None} == study.to_dict() | {"truth": None}
        pd.testing.assert_frame_equal(again.cells, study.cells, check_exact=True)


def test_a_fitted_formula_that_is_not_in_the_analysis_is_refused_and_not_replaced(window):
    page = open_study(window)
    page.design.display(EXAMPLE._replace(values={**EXAMPLE.values, "fitted.stress": OWN + "Mine"}))
    assert "'Mine' is not in this analysis" in wait_for(lambda: page.problem.text)
    formula = Formula("Mine", "1 - exp(-x/s)", {"s": ("0", "inf")})
    window.session.edit("formula", replace(window.session.draft, formulas=(formula,)))
    assert study_of(page.design.draft).to_dict()["model"]["family"][1]["cdf"] == formula.text


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("strength.scale", "2,3", "one value or several"),
        ("strength.scale", "", "Fill in strength.scale"),
        ("strength.shape", "same", "parameter of the stress"),
        ("stress.scale", "-1", "scale"),
    ],
)
def test_a_doubtful_true_value_is_refused(tmp_path, key, text, words):
    draft = EXAMPLE._replace(truth=[{**EXAMPLE.truth[0], key: text}])
    assert words in studying.check(draft, tmp_path).message


def test_a_damaged_checkpoint_is_begun_again_and_only_the_latest_are_kept(tmp_path):
    draft = EXAMPLE._replace(values={**EXAMPLE.values, "replications": "5", "jobs": "1", "sizes": "10"})
    first = studying.run(draft, tmp_path)
    (own,) = tmp_path.iterdir()
    assert studying.check(draft, tmp_path).done == 1
    own.write_text("{")
    for age in range(25):
        (old := tmp_path / f"{age}.checkpoint.json").touch()
        os.utime(old, (1e9 - age, 1e9 - age))
    assert studying.check(draft, tmp_path).done == 0
    assert studying.run(draft, tmp_path).numbers == first.numbers
    assert {one.name for one in tmp_path.iterdir()} == {
        own.name,
        *(f"{n}.checkpoint.json" for n in range(19)),
    }


def test_the_time_left_leaves_out_the_start_and_the_work_of_earlier_runs():
    clock = Clock()
    assert [clock.status(*one) for one in ((0.5, 0), (0.55, 100), (0.6, 130))] == [
        "50% done",
        "55% done",
        "60% done, about 4 min left",
    ]


def children_of(parent):
    tasks = Path(f"/proc/{parent}/task").glob("*/children")
    return [int(one) for path in tasks for one in path.read_text().split()]


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_closing_while_the_workers_start_leaves_no_process(qapp, tmp_path):
    """The worst moment: the study cannot be told to stop, and its workers do not yet watch their parent."""
    workers, children = Workers(), []
    task = Task(workers, workers, "study")
    try:
        draft = EXAMPLE._replace(values={**EXAMPLE.values, "replications": "1000000", "jobs": "2"})
        task.start("ssgui.jobs.studying:run", draft, tmp_path)
        parent = wait_for(lambda: workers.lane("study").process_id)

        def started():
            children[:] = children_of(parent)
            return sum(b"LokyProcess" in Path(f"/proc/{one}/cmdline").read_bytes() for one in children) == 2

        wait_for(started)
        workers.close()
        wait_for(lambda: not any(map(is_running, [parent, *children])))
    finally:
        workers.close()
        for one in filter(is_running, children):
            os.kill(one, signal.SIGKILL)
