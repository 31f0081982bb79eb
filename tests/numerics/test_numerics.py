"""Derivatives, linear algebra and the solver, on problems with known answers."""

import mpmath as mp
import numpy as np
import pytest
from pytest import approx

from sscore.numerics import jets, logspace, quiet
from sscore.numerics.linalg import inverse_positive, solve_positive
from sscore.numerics.newton import Ending, maximize

EXACT = {
    logspace.log_cdf_at: lambda s: mp.log(-mp.expm1(-mp.exp(s))),
    logspace.mirror: lambda s: mp.log(-mp.log(-mp.expm1(-mp.exp(s)))),
    logspace.softplus: lambda s: mp.log1p(mp.exp(s)),
    logspace.log_softplus: lambda s: mp.log(mp.log1p(mp.exp(s))),
    logspace.log_ndtr: lambda s: mp.log(mp.ncdf(s)),
}


@pytest.mark.parametrize("function", EXACT, ids=lambda function: function.__name__)
@pytest.mark.parametrize("x", [-60.0, -3.0, 0.2, 2.5, 4.2])
def test_log_space_functions_and_their_derivatives(function, x):
    found = [one.item() for one in jets.dense(quiet(function)(jets.variable(np.array([x]))), 1)]
    with mp.workdps(80):
        exact = [float(mp.diff(EXACT[function], x, order)) for order in range(3)]
    assert found == approx(exact, rel=1e-9, abs=1e-15)


def test_jets_follow_the_chain_rule():
    def formula(a, b, lib):
        return lib.log(a * b + 2) / lib.sqrt(a) - b**a + lib.expm1(1 - a * a) * lib.log1p(3 / b)

    _, gradient, hessian = jets.dense(formula(*jets.variables(np.array([[0.7], [1.9]])), np), 2)
    with mp.workdps(30):
        orders = [(1, 0), (0, 1), (2, 0), (1, 1), (1, 1), (0, 2)]
        exact = [float(mp.diff(lambda a, b: formula(a, b, mp), (0.7, 1.9), order)) for order in orders]
    assert [*gradient.ravel(), *hessian.ravel()] == approx(exact, rel=1e-12)


def test_small_systems_match_numpy_and_always_point_uphill():
    rng = np.random.default_rng(0)
    roots, vectors = rng.normal(size=(50, 4, 4)), rng.normal(size=(4, 50))
    positive = roots @ roots.transpose(0, 2, 1)
    assert inverse_positive(np.moveaxis(positive, 0, -1)) == approx(
        np.moveaxis(np.linalg.inv(positive), 0, -1), rel=1e-6
    )
    mixed = positive - 0.3 * np.eye(4)
    steps, definite = solve_positive(np.moveaxis(mixed, 0, -1), vectors)
    assert list(definite) == list(np.linalg.eigvalsh(mixed)[:, 0] > 0)
    assert ((steps * vectors).sum(axis=0) > 0).all()


def test_each_member_gets_its_own_ending():
    # a·x − eˣ has a maximum at log a, levels off when a is 0, and is unbounded below that.
    slopes = np.array([5.0, 1e4, 0.0, -1.0, np.nan])

    def objective(point, members):
        x = jets.variable(point[0])
        return jets.dense(slopes[members] * x - np.exp(x), 1)

    search = quiet(maximize)(objective, np.zeros((1, 5)), logarithmic=np.array([True]))
    assert list(search.ending) == [
        Ending.MAXIMUM,
        Ending.MAXIMUM,
        Ending.DRIFTING,
        Ending.STUCK,
        Ending.STUCK,
    ]
    assert search.point[0, :2] == approx(np.log(slopes[:2]), abs=1e-9)
    assert search.travel[0, 2] < 0
