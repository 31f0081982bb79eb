"""Demonstration plans, against published sizes and the bounds that their tests then get."""

import numpy as np
import pytest
from scipy import stats

import sscore as ss


@pytest.mark.parametrize(
    ("options", "units"),
    [
        ({"target": 0.95, "failures": 3}, [59, 93, 124, 153]),
        ({"target": 0.95, "level": 0.9}, [45]),
        ({"target": 0.999, "shape": 8, "overload": 1.25}, [503]),
        ({"target": 0.5, "level": 0.75}, [2]),
        ({"target": 0.9, "shape": 500, "overload": 10, "failures": 1}, [1, 2]),
    ],
)
def test_the_sizes_are_the_published_ones(options, units):
    plan = ss.plan(**options)
    assert list(plan.demonstrations["n"]) == units
    assert plan.table.empty and "Chance" not in repr(plan)


@pytest.mark.parametrize("system", [None, (2, 3), (3, 3)])
@pytest.mark.parametrize(("shape", "overload"), [(None, 1), (3, 1.2)])
def test_the_planned_test_shows_the_target_and_one_unit_fewer_does_not(shape, overload, system):
    plan = ss.plan(target=0.97, failures=3, shape=shape, overload=overload, system=system)
    for row in plan.demonstrations.itertuples():

        def bound(units, row=row):
            # Units that break early do the most harm.
            values = [*np.arange(1.0, row.failures + 1), *[100 * overload] * (units - row.failures)]
            sample = ss.Sample.right_censored(values, np.arange(units) < row.failures)
            model = ss.StressStrengthModel(sample, 100, fixed=shape and {"shape": shape}, system=system)
            return model.fit().reliability_interval(method=row.method, side="lower").lower

        assert bound(row.n - 1) < 0.97 <= bound(row.n)


def test_the_chance_of_passing_comes_beside_the_simulated_plans():
    strength = ss.distribution("weibull", shape=8, scale=300)
    options = {"target": 0.999, "failures": 2, "overload": 1.25}
    plan = ss.plan(strength, 100, shape=8, schemes="complete:10", replications=100, **options)
    table, breaks = plan.demonstrations, stats.weibull_min(8, scale=300).cdf(125)
    assert list(table["chance"]) == pytest.approx(stats.binom.cdf(table["failures"], table["n"], breaks))
    assert "complete:10" in repr(plan) and "Chance of passing" in repr(plan) and not plan.warnings
    (warning,) = ss.plan(strength, 100, shape=12, schemes=[], **options).warnings
    assert "against the assumed law" in warning


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"target": None}, "needs a target"),
        ({"overload": 2}, "only a known shape"),
        ({"shape": 0}, "shape: it must be a positive number"),
        ({"shape": 2, "overload": np.nan}, "overload: it must be a positive number"),
        ({"shape": 500, "overload": 0.01}, "would take more than"),
        ({"failures": -1}, "failures"),
        ({"failures": 101}, "at most 100"),
        ({"n": 20}, "n is for simulated plans"),
        ({"stress": 100}, "both the strength and the stress"),
        (
            dict.fromkeys(["strength", "stress"], ss.distribution("exponential", scale=1)) | {"failures": 0},
            "fixed load",
        ),
    ],
)
def test_a_mistake_is_named(options, message):
    with pytest.raises(ss.DataError, match=message):
        ss.plan(**{"target": 0.9} | options)
