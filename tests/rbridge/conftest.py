import pytest

import sscore as ss


@pytest.fixture
def weibull_fit():
    return ss.StressStrengthModel(ss.datasets.load("jute_progressive"), family="weibull").fit()
