"""A seeded slice of the calibration table."""

import pytest

from benchmarks.calibration.cells import Cell
from benchmarks.calibration.measure import measure, misses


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
        (Cell("lognormal", "Type-I", 10, 30, 0.5), 1000),
    ],
    ids=str,
)
def test_each_tail_is_on_target(cell, sets):
    rates = measure(cell, "auto", sets)
    assert rates.missing == 0
    assert misses(cell, rates) == []


def test_the_same_check_catches_the_wald_interval():
    assert measure(Cell("Weibull", "Type-II", 10, 30, 0.95), "wald", 1000).percent("lower") > 10
