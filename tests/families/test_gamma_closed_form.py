"""R for two gamma laws is an incomplete beta function."""

import numpy as np
import pytest

from sscore.engine.structure import Structure
from sscore.families.gamma import Gamma
from sscore.numerics import jets


@pytest.mark.parametrize(
    "params", [(5, 1, 2, 1), (0.1, 3, 0.2, 900), (3000, 1.0, 5000, 0.5), (40, 9, 3, 1), (2, 1, 2, 1)]
)
def test_the_closed_form_and_its_derivatives_match_quadrature(params, monkeypatch):
    structure = Structure.of(["gamma", "gamma"])
    theta = jets.variables(np.log(params)[:, None])
    closed = jets.dense(Gamma().log_odds(theta[:2], theta[2:], ()), 4)
    monkeypatch.setattr(Gamma, "log_odds", lambda *_: None)
    integrated = jets.dense(structure.log_odds(theta), 4)
    for one, other, digits in zip(closed, integrated, (1e-9, 1e-7, 1e-5), strict=True):
        assert one == pytest.approx(other, rel=digits, abs=digits)
