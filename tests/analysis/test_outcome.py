"""Running an analysis, and its parts."""

import pickle

import numpy as np
import pytest
from scipy import stats

import sscore as ss
from sscore.analysis import Number, figures

JUTE = ss.datasets.load("jute_progressive")


def weibull(count, scale, shape=8):
    """Evenly spaced quantiles: a sample that the Weibull family fits."""
    return stats.weibull_min(shape, scale=scale).ppf((np.arange(count) + 0.5) / count)


def test_the_answer_is_said_in_words_and_shown_in_a_table():
    outcome = ss.Analysis(JUTE, family="weibull", interval="rstar").run()
    assert tuple(outcome.answer.interval) == pytest.approx((0.2978, 0.6960), abs=1e-4)
    bound = f"{outcome.results.reliability_interval('rstar', side='lower').lower:.4f}"
    assert f"R = 0.4996. With 95% confidence, R is at least {bound}" in outcome.answer.sentence
    assert outcome.answer.headline[1] == ("95% lower bound", bound)
    cell = outcome.parts["answer"].tables[0].rows[0][1]
    assert (cell, cell.value) == ("0.4996", pytest.approx(0.4996398, abs=1e-7))


def test_a_method_that_undercovers_is_not_presented_as_keeping_its_level():
    outcome = ss.Analysis(JUTE, family="weibull", interval="wald").run()
    assert "a nominal 95%" in outcome.answer.sentence
    assert "cover far less" in outcome.warnings[0]


@pytest.mark.parametrize("step", [-1e-4, 1e-4])
def test_the_verdict_on_a_target_agrees_with_the_bound_and_the_test(step):
    analysis = ss.Analysis(JUTE, family="weibull")
    answer = analysis.replace(target=analysis.run().answer.bound.lower + step).run().answer
    assert answer.target_shown == (step < 0) == (answer.test.pvalue <= 0.05) == ("meets" in answer.sentence)


def test_r_never_reads_as_one():
    outcome = ss.Analysis((weibull(20, 900, 20), weibull(20, 100)), family="weibull").run()
    assert all(text.startswith("1 - ") for _, text in outcome.answer.headline[:2])
    assert 0 < outcome.to_dict()["failure_probability"] < 1e-16


def test_without_a_family_the_bound_is_the_lowest_of_the_plausible_pairs():
    outcome = ss.Analysis((weibull(15, 200), weibull(15, 100))).run()
    pairs = outcome.results.candidates.query("plausible")[["strength", "stress"]].itertuples(
        index=False, name=None
    )
    bounds = {pair: outcome.analysis.replace(family=pair).run().answer.bound.lower for pair in pairs}
    assert outcome.answer.bound.families == min(bounds, key=bounds.get)
    assert outcome.answer.bound.lower == pytest.approx(min(bounds.values()))
    assert f"one of {len(bounds)} plausible pairs" in outcome.answer.sentence
    assert not outcome.part("ranking", draws=0).warnings


def test_beside_a_named_family_the_disagreement_of_others_is_warned_of():
    analysis = ss.Analysis((weibull(15, 200), weibull(15, 100)), family="weibull")

    def ranking(target):
        return analysis.replace(target=target).run().part("ranking", draws=0)

    part = ranking(None)
    assert any("equally well disagree" in text for text in part.warnings)
    lowest, highest = part.value["lower"].min(), part.value["lower"].max()
    assert any("depends on the family" in text for text in ranking((lowest + highest) / 2).warnings)
    assert not any("depends on the family" in text for text in ranking(lowest / 2).warnings)


def test_a_handful_of_failures_leaves_every_family_plausible_and_is_warned_of():
    outcome = ss.Analysis(([5, 6], [1, 2])).run()
    assert outcome.results.candidates["plausible"].all()
    assert "few-failures" in [finding.code for finding in outcome.warnings]


@pytest.mark.parametrize(
    "setting", [{"interval": "exact"}, {"estimator": "umvue"}, {"parameter_interval": "boot-t", "draws": 3}]
)
def test_a_method_that_fails_leaves_the_estimate_and_the_rest(setting):
    record = ss.Analysis(JUTE, family="weibull", **setting).run().to_dict()
    assert len(record["errors"]) == 1
    assert (record["estimator"], record["reliability"]) == ("mle", pytest.approx(0.4996398))
    assert record["params"]["strength.shape"] == pytest.approx(1.616751)


def test_a_part_does_not_depend_on_which_came_before_and_survives_pickling():
    analysis = ss.Analysis(JUTE, family="exponential2", draws=200, bayes=ss.BayesSettings(draws=2000))
    first, second = analysis.run(), analysis.run()
    for outcome, order in ((first, 1), (second, -1)):
        for name in ["methods", "sharing", "posterior"][::order]:
            assert outcome.part(name).error is None
    back = pickle.loads(pickle.dumps(second))
    assert back.to_dict() == first.to_dict()
    assert isinstance(back.parts["methods"].tables[1].rows[0][1], Number)
    assert {"intervals", "posterior", "bootstrap"} <= set(figures.available(back))
    assert "likelihood" not in figures.available(back)


@pytest.mark.parametrize("stop", [KeyboardInterrupt, ss.FitError])
def test_progress_cancels_by_raising_and_leaves_no_part_behind(stop):
    def cancel(done, total):
        raise stop

    outcome = ss.Analysis(JUTE, family="weibull").run()
    for name in ("methods", "gof", "ranking"):
        with pytest.raises(stop):
            outcome.part(name, progress=cancel)
        assert name not in outcome.parts


def test_one_sample_has_a_fit_but_no_r():
    outcome = ss.Analysis(ss.datasets.load("glass"), family="weibull").run()
    assert outcome.to_dict()["llf"] == pytest.approx(-71.077013)
    assert outcome.to_dict()["reliability"] is None
    assert isinstance(outcome.part("methods").error, ss.NotApplicableError)
    with pytest.raises(ss.DataError, match="needs a stress"):
        outcome.analysis.replace(system=(2, 3)).run()


def test_a_misfit_and_a_false_sharing_reach_the_warnings():
    outcome = ss.Analysis((weibull(30, 200), weibull(30, 100)), family="exponential").run()
    outcome.part("gof", draws=200)
    assert any("does not fit the strength" in text for text in outcome.warnings)
    outcome = ss.Analysis((weibull(30, 200), weibull(30, 100, 2)), family="weibull", shared="shape").run()
    outcome.part("sharing")
    assert any("against a common shape" in text for text in outcome.warnings)


def test_the_ranking_includes_and_marks_a_pair_of_families():
    outcome = ss.Analysis(JUTE, family=("weibull", "gamma")).run()
    table = outcome.part("ranking", draws=0).tables[0]
    assert (len(table.rows), table.rows[table.highlight][0]) == (15, "weibull,gamma")


def test_a_family_in_use_that_fits_clearly_worse_is_warned_of():
    outcome = ss.Analysis((weibull(15, 120), weibull(15, 100)), family="rayleigh").run()
    (warning,) = outcome.part("ranking", draws=0, families=["weibull", "rayleigh"]).warnings
    bound = outcome.analysis.replace(family="weibull").run().answer.headline[1][1]
    assert warning.startswith("The weibull family fits better than rayleigh")
    assert warning.endswith(f"lower bound on R is {bound}.")


def test_a_verdict_that_rests_on_the_seed_is_warned_of():
    analysis = ss.Analysis(JUTE, family="exponential2", draws=500)
    bound = analysis.run().answer.bound.lower
    assert "another seed" in analysis.replace(target=bound - 1e-4).run().warnings[0]
    assert analysis.replace(target=bound - 0.1).run().warnings == []
