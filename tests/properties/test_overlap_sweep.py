"""The smaller of R and 1 − R against mpmath: heavy tails, poles, narrow against wide, down to 1e-20."""

import numpy as np
import pytest
from scipy import special

import sscore as ss
from sscore.engine.reliability import RESAMPLED, Law, log_odds
from tests.support.exact_laws import PARAMETERS, params_for, probability_below, product_law
from tests.support.sweeps import cases

NAMES = list(PARAMETERS)


def random_pair(case):
    """Two laws, moved apart until the smaller probability is near a random power of ten."""
    rng = np.random.default_rng([2, case])
    names = NAMES[case % 14], NAMES[(case // 14 + 5 * case + 3) % 14]
    # Spreads from 0.01% (narrow) to 400% (a pole at zero and a heavy tail). mpmath's gamma needs shape < 1e4.
    spreads = [10 ** rng.uniform(-1.9 if name == "gamma" else -4, 0.6) for name in names]
    unit, wanted = 10 ** rng.uniform(-6, 6), 10 ** -rng.uniform(0.5, 20)

    def pair(log_ratio):
        centres = unit * np.exp(log_ratio), unit
        laws = zip(names, centres, spreads, strict=True)
        return [
            (name, params_for(name, centre, spread, np.random.default_rng(case)))
            for name, centre, spread in laws
        ]

    low, high = 0.0, 20.0
    for _ in range(14):
        middle = (low + high) / 2 if low else high / 8
        too_far = ss.failure_probability(*(product_law(*law) for law in pair(middle))) < wanted
        low, high = (low, middle) if too_far else (middle, high)
    return pair(low)


@pytest.mark.parametrize("case", cases(28))
def test_small_probability_matches_mpmath(case):
    strength, stress = random_pair(case)
    laws = product_law(*strength), product_law(*stress)
    if ss.failure_probability(*laws) > 0.5:
        strength, stress, laws = stress, strength, laws[::-1]
    expected = probability_below(strength, stress)
    assert ss.failure_probability(*laws) == pytest.approx(expected, rel=1e-8, abs=0)
    assert ss.reliability(*laws[::-1]) == pytest.approx(expected, rel=1e-8, abs=0)


# In case 126 a corner of the integrand lets two coarse rules agree by chance.
@pytest.mark.parametrize("case", sorted({*cases(42), 126}))
def test_resampled_draws_keep_five_digits(case):
    rng = np.random.default_rng(case)
    laws = []
    for name, params in random_pair(case):
        law = product_law(name, params)
        # Stay near the pair: jitter that is a share of the law's own spread, in each parameter.
        width = min(1.0, abs(law.isf(0.25) / law.ppf(0.25) - 1))
        steps = [
            0.3 * width * (1 if one.logarithmic else abs(value))
            for one, value in zip(law.family.parameters, law.theta, strict=True)
        ]
        laws.append(
            Law(
                law.family,
                [value + step * rng.normal(size=60) for value, step in zip(law.theta, steps, strict=True)],
            )
        )
    quick, exact = log_odds(*laws, tolerance=RESAMPLED), log_odds(*laws)
    assert not np.isnan(exact).any()
    relevant = np.abs(exact) < 50
    assert special.expit(-np.abs(quick[relevant])) == pytest.approx(
        special.expit(-np.abs(exact[relevant])), rel=1e-5, abs=0
    )
