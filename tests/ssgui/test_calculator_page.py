import math
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication
from scipy import stats

from sscore.plots.densities import known_overlap
from ssgui.document.draft import OWN, Formula
from tests.support.desktop import choose, click, fill, go, wait_for, words_on_screen
from tests.support.pages import set_law


def answer(page):
    wait_for(page.copy_button.isEnabled)
    return [float(figure.text()) for figure in page.figures]


def test_two_laws_a_load_and_a_system_match_their_closed_forms(window):
    page = go(window, "calculator")
    strength, stress = page.card.editors.values()
    set_law(strength, "normal", "500", "30")
    set_law(stress, "normal", "300", "40")
    assert answer(page)[1] == pytest.approx(stats.norm.sf(200 / 50), rel=5e-3)

    set_law(strength, "exponential", "4")
    set_law(stress, "fixed_load", "1")
    assert answer(page)[0] == pytest.approx(math.exp(-1 / 4), abs=5e-5)

    set_law(stress, "exponential", "1")
    fill(page.card.entries.texts["system.k"], "3")
    fill(page.card.entries.texts["system.s"], "2")
    # 3 E[S²] - 2 E[S³], where E[S^j] = 4/(4 + j).
    assert answer(page)[0] == pytest.approx(3 * 4 / 6 - 2 * 4 / 7, abs=5e-5)
    wait_for(lambda: page.plot.current)
    click(page.copy_button)
    assert QApplication.clipboard().text().startswith("Reliability R\t0.8571\nFailure probability\t0.1429\n")


def test_an_old_answer_is_marked_and_a_mistake_is_shown_in_its_field(window):
    page = go(window, "calculator")
    answer(page)
    scale = page.card.editors["stress"].fields["scale"]
    fill(scale, "<b>12")
    assert "out of date" in words_on_screen(page) and not page.figures[0].isEnabled()
    assert "<b>12" in wait_for(lambda: page.problem.text)
    assert scale.property("invalid") and page.figures[0].text() == "—" and not page.plot.current
    fill(scale, "300")
    assert answer(page) == [0.5, 0.5] and not page.problem.text and not scale.property("invalid")


def test_it_follows_a_formula_of_the_analysis(window):
    def define(*texts):
        formulas = tuple(Formula("Mine", text, {"s": ("0", "inf")}) for text in texts)
        window.session.edit("formula", replace(window.session.draft, formulas=formulas))

    define("1 - exp(-x/s)")
    page = go(window, "calculator")
    set_law(page.card.editors["strength"], OWN + "Mine", "2")
    choose(page.card.editors["stress"].kind, "fixed_load")
    fill(page.card.editors["stress"].fields["load"], "1")
    assert answer(page)[0] == pytest.approx(math.exp(-1 / 2), abs=5e-5)
    define("1 - exp(-(x/s)^2)")
    assert answer(page)[0] == pytest.approx(math.exp(-1 / 4), abs=5e-5)
    define()
    assert "no longer in the analysis" in wait_for(lambda: page.problem.text)


def test_the_plot_draws_the_two_densities():
    laws = stats.norm(500, 60), stats.norm(300, 80)
    (axes,) = known_overlap(*laws).axes
    for line, law in zip(axes.lines[:2], laws, strict=True):
        np.testing.assert_allclose(line.get_ydata(), law.pdf(line.get_xdata()), rtol=1e-9)
    assert "0.9772" in axes.get_title("left")


def test_a_law_is_given_by_its_mean_and_standard_deviation(window):
    page = go(window, "calculator")
    strength, stress = page.card.editors.values()
    choose(strength.given_by, "moments")
    fill(strength.fields["mean"], "500")
    fill(strength.fields["sd"], "50")
    choose(strength.kind, "lognormal")
    set_law(stress, "fixed_load", "400")
    law = stats.lognorm(math.sqrt(math.log(1.01)), scale=500 / math.sqrt(1.01))
    assert answer(page)[1] == pytest.approx(law.cdf(400), rel=5e-3)
    assert not stress.given_by.isVisible()
