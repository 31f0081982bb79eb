"""A small slice of the simulation-based calibration in benchmarks/sbc.py."""

import numpy as np
import pytest

from benchmarks.sbc import cases, ranks, uniformity

CASES = cases()


@pytest.mark.parametrize("name", CASES)
def test_the_rank_of_the_true_r_is_uniform(name):
    found, doubtful = ranks(CASES[name], "auto", 400, 200, seed=1)
    assert uniformity(found) > 0.002
    assert np.isnan(found).mean() < 0.03
    assert doubtful <= 4


def test_the_check_notices_a_wrong_posterior():
    found, _ = ranks(CASES["exponential"], "auto", 400, 200, seed=1, assumed={"scale": "inverse_gamma(8,12)"})
    assert uniformity(found) < 1e-4


def test_the_even_points_of_quadrature_do_not_lean_one_way():
    found, _ = ranks(CASES["exponential"], "quadrature", 2000, 200, seed=1)
    assert uniformity(found) > 0.002
