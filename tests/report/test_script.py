"""The exported Python script gives the same numbers."""

import dataclasses
import math

import pytest

import sscore as ss
from sscore import report
from tests.support.schemes import TEXTS, dataset


def run(analysis, parts=()):
    names = {}
    exec(report.python_script(analysis, parts=parts), names)
    return names


def assert_same(analysis, parts=()):
    names, outcome = run(analysis, parts), analysis.run()
    assert ss.Analysis(names["data"]) == ss.Analysis(analysis.data)
    assert names["reliability"] == outcome.to_dict()["reliability"]
    assert (names["interval"], names["bound"]) == (outcome.answer.interval, outcome.answer.bound)
    assert names["limits"].equals(outcome.parts["parameters"].value)
    return names, outcome


@pytest.mark.parametrize("scheme", TEXTS)
def test_under_every_scheme(scheme):
    assert_same(
        ss.Analysis(
            dataset(scheme, decimals=1), family="weibull", interval="boot-percentile", draws=60, seed=3
        )
    )


def test_with_every_setting_and_labels_that_look_like_code():
    labels = ('"""\nraise SystemExit #', "\\' <b> =1+1 50%_a $x \u2028" + " long" * 30)
    data = dataclasses.replace(ss.datasets.load("jute_progressive"), labels=labels)
    bayes = ss.BayesSettings(priors={"scale": "inverse_gamma(2,3)"}, loss="linex", c=2, draws=1000)
    analysis = ss.Analysis(
        data,
        family="exponential2",
        estimator="blu",
        interval="boot-t",
        parameter_interval="boot-normal",
        level=0.9,
        side="upper",
        draws=200,
        bayes=bayes,
        seed=9,
        title=labels[0],
    )
    names, outcome = assert_same(analysis, ["methods", "distribution_free"])
    assert names["methods"].equals(outcome.part("methods").value[["lower", "upper"]])
    assert names["bayes_estimate"] == pytest.approx(
        outcome.part("posterior").record["reliability"], rel=1e-14
    )


def test_with_a_chosen_family_a_known_stress_a_system_and_a_target():
    law = ss.distribution("normal", mu=20, sigma=3)
    names, outcome = assert_same(
        ss.Analysis(
            ss.datasets.load("glass"), known_stress=law, system=(2, 3), target=0.9, fixed={"shape": 7}
        )
    )
    assert names["test"] == outcome.answer.test


def test_with_a_formula():
    family = ss.Family.from_cdf("(1 - exp(-b*x))**a", params={"a": (0, math.inf), "b": (0, math.inf)})
    assert_same(ss.Analysis(ss.datasets.load("fluid"), family=(family, "gamma"), interval="logit"))


def test_with_one_sample():
    assert run(ss.Analysis(ss.datasets.load("glass"), family="weibull"))["results"].llf == pytest.approx(
        -71.077013
    )
