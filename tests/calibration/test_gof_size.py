"""The fit tests keep their level under a true model, and reject a wrong one."""

import pytest

import sscore as ss
from sscore.censoring import Complete, Progressive, Type2
from tests.support.fit_checks import OTHER_RECORDS, rejection_rates

SCHEMES = pytest.mark.parametrize(
    "scheme", [Complete(30), Type2(30, 20), Progressive("5,0*6,5,0*6,5")], ids=lambda scheme: scheme.kind
)
WEIBULL = ss.distribution("weibull", shape=2, scale=1)


@SCHEMES
@pytest.mark.parametrize("truth", [WEIBULL, ss.distribution("exponential2", loc=5, scale=2)], ids=repr)
def test_a_true_family_is_rejected_4_to_6_times_in_100(truth, scheme):
    # 19 draws are the fewest with which a simulated test has a level of exactly 5%.
    rates = rejection_rates(truth, truth.family, scheme, data_sets=4000, draws=19, seed=1)
    assert ((rates >= 0.04) & (rates <= 0.06)).all(), rates


@SCHEMES
def test_a_wrong_family_is_rejected(scheme):
    rates = rejection_rates(WEIBULL, "exponential", scheme, data_sets=300, draws=99, seed=1)
    # The weakest is KS on 15 failures of a progressive test, at about one half.
    assert (rates > 0.4).all(), rates


@pytest.mark.parametrize("name", OTHER_RECORDS)
def test_other_records_keep_the_level_and_have_power(name):
    size = rejection_rates(WEIBULL, "weibull", OTHER_RECORDS[name], data_sets=4000, draws=19, seed=1)
    assert ((size >= 0.035) & (size <= 0.065)).all(), size
    power = rejection_rates(WEIBULL, "exponential", OTHER_RECORDS[name], data_sets=300, draws=99, seed=1)
    assert (power > 0.4).all(), power
