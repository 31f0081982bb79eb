"""A seeded slice of the calibration table."""

from dataclasses import replace

import pytest

from benchmarks.calibration import proof, unknown
from benchmarks.calibration.bounds import TARGET, count
from benchmarks.calibration.cells import Cell
from benchmarks.calibration.measure import measure, misses
from sscore.families import FAMILIES


@pytest.mark.parametrize(
    ("cell", "sets"),
    [
        (Cell("exponential", "progressive", 5, 15, 0.999), 4000),
        (Cell("two-parameter exponential", "progressive", 10, 30, 0.95), 4000),
        (Cell("Weibull", "Type-II", 10, 30, 0.95), 4000),
        (Cell("lognormal", "progressive", 20, 30, 0.999), 4000),
        (Cell("Weibull, fixed load", "Type-II", 10, 30, 0.999), 4000),
        (Cell("Weibull, known normal stress", "Type-II", 20, 30, 0.5), 1000),
        (Cell("Poisson-exponential", "Type-II", 20, 30, 0.95), 2000),
        (Cell("lognormal", "Type-I", 10, 30, 0.5), 4000),
        (Cell("lognormal", "any right censoring", 10, 30, 0.95), 2000),
        (Cell("Weibull", "adaptive progressive", 10, 30, 0.5), 2000),
    ],
    ids=str,
)
def test_each_tail_is_on_target(cell, sets):
    rates = measure(cell, "auto", sets)
    assert rates.missing == 0
    assert misses(cell, rates) == []


def test_the_same_check_catches_the_wald_interval():
    assert measure(Cell("Weibull", "Type-II", 10, 30, 0.95), "wald", 1000).percent("lower") > 10


@pytest.mark.parametrize(
    "case",
    [
        lambda: unknown.case(("lognormal", "weibull"), "50, and 200 loads", 0.001),
        lambda: unknown.case(("loglogistic", "fixed load"), "Type-I, 10 of 30", 1e-6),
        lambda: proof.case("weibull", 200, "a load at the stop", 3),
        lambda: proof.case("known shape", 15, "a load of 0.7", 1),
    ],
    ids=["two samples", "fixed load", "proof test", "known shape"],
)
def test_the_default_bound_is_on_target_with_every_data_set_counted(case):
    counted = count(case()._replace(informed=None), 1000)
    assert counted.percent <= TARGET and not counted.missing


def test_the_same_check_catches_a_wrong_family():
    case = unknown.case(("weibull", "fixed load"), "10 of 30", 0.001)
    wrong = replace(case.model, families=(FAMILIES["lognormal"],))
    assert count(case._replace(model=wrong, informed=None), 300).percent > 10
