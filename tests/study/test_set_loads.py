"""Load steps and pass/fail tests in studies and plans."""

import numpy as np
import pytest

import sscore as ss

LAW = ss.distribution("weibull", shape=10, scale=480)
SCHEMES = ["steps:n:400,450,500", "pass_fail:n:400,450,500"]


def test_a_plan_counts_the_failures_and_the_highest_load():
    schemes = [*SCHEMES, "steps:n:450,600,900"]
    table = ss.plan(LAW, 350, schemes=schemes, n=30, method="logit", replications=400).table
    broken = LAW.cdf(np.array([400.0, 450, 500]))
    assert table["failures_strength"][:2].tolist() == pytest.approx(
        [30 * broken[2], 10 * broken.sum()], abs=0.4
    )
    # A test ends at the step at which its last unit breaks.
    unfinished = 1 - LAW.cdf(600.0) ** 30
    assert table["duration_strength"].tolist() == pytest.approx([500, 500, 600 + 300 * unfinished], abs=2)


def study(scheme, **settings):
    truth = {"shape": 10, "strength.scale": 480, "stress.scale": 430}
    return ss.Study(family="weibull", truth=truth, schemes=[scheme], sizes=[60], replications=200, **settings)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_study_covers(scheme):
    table = study(scheme, intervals=["profile"]).run(jobs=1).table
    assert table.query("measure == 'coverage'")["value"].item() == pytest.approx(0.95, abs=0.045)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(
    "asked",
    [{"estimators": ["blu"]}, {"estimators": ["umvue"]}, {"intervals": ["gpq"]}, {"intervals": ["exact"]}],
)
def test_a_method_that_needs_exact_failures_is_refused(scheme, asked):
    with pytest.raises(ss.NotApplicableError, match=f"Under {scheme.partition(':')[0]}:60"):
        study(scheme, **asked).run(jobs=1)
