"""R's fits and layouts of intervals, pass/fail and truncated records."""

import numpy as np
import pytest

import sscore as ss
from sscore.censoring import Records
from sscore.rbridge import from_left_right, from_surv, to_left_right, to_surv
from sscore.rbridge.check import crosscheck_each
from tests.rbridge.test_script import rscript
from tests.support.other_records import SAMPLES, random_records
from tests.support.r import needs_r

ENTERED = ss.Sample.from_records(
    Records.checked([3, 4, 5, 6, 7, 8], [3, 4, None, 6, None, 8], below=[None, 1, 2, 3.5, 5, 5])
)
LEFT = ss.Sample.interval_censored([None, 3, 4], [2, 3, 4], [2, 1, 1])


@needs_r
def test_survreg_agrees_on_random_mixed_records():
    families = ["weibull", "lognormal", "loglogistic", "normal", "exponential", "sev"] * 2
    fits = [ss.LifetimeModel(random_records(seed), family=one).fit() for seed, one in enumerate(families)]
    fits.append(ss.StressStrengthModel(SAMPLES["pass/fail"], SAMPLES["steps"], shared=["shape"]).fit())
    for check in crosscheck_each(fits):
        assert check.agrees and len(check.not_checked) == 2, check
        assert check.table.set_index("quantity")["note"]["llf"] == "survival::survreg"


@needs_r
def test_the_likelihood_written_in_r_agrees():
    fits = [
        ss.StressStrengthModel(sample, 20.0, family=family).fit()
        for sample in SAMPLES.values()
        for family in ("gamma", "weibull")
    ]
    for check in crosscheck_each(fits):
        assert check.agrees and len(check.not_checked) == 2, check


@needs_r
@pytest.mark.parametrize(
    ("sample", "surv", "tolerance"),
    [
        # survfit stops its iteration early.
        (SAMPLES["mixed"], "time1, time2, status, type = 'interval'", 2e-3),
        (ENTERED, "start, stop, status", 1e-7),
    ],
)
def test_survfit_finds_the_same_curve(sample, surv, tolerance, tmp_path):
    to_surv(sample).to_csv(tmp_path / "data.csv", index=False)
    table = ss.kaplan_meier(sample)
    code = f"""library(survival)
    curve <- survfit(Surv({surv}) ~ 1, read.csv("data.csv"), timefix = FALSE)
    cat(summary(curve, c({", ".join(map(str, table["value"] + 1e-9))}), extend = TRUE)$surv)"""
    found = np.array(rscript(code, tmp_path).split(), dtype=float)
    assert table["survival"].to_numpy() == pytest.approx(found, abs=tolerance)


@pytest.mark.parametrize(
    ("sample", "kind", "written"),
    [
        (SAMPLES["mixed"], None, "interval"),
        (SAMPLES["mixed"], "interval2", "interval2"),
        (ENTERED, None, "counting"),
        (LEFT, "left", "left"),
    ],
)
def test_each_type_of_surv_goes_both_ways(sample, kind, written):
    table = to_surv(sample, type=kind)
    assert table.attrs["type"] == written and len(table) == sample.n
    for back in (from_surv(table), from_surv(table.to_numpy(), type=written)):
        np.testing.assert_array_equal(back.records, sample.records)
    if written != "left":
        np.testing.assert_array_equal(from_surv(table.to_dict("list")).records, sample.records)


def test_left_and_right_go_both_ways():
    np.testing.assert_array_equal(from_left_right(to_left_right(LEFT)).records, LEFT.records)


@pytest.mark.parametrize(
    ("sample", "kind"),
    [(SAMPLES["truncated by row"], None), (ENTERED, "interval2"), (LEFT, "right"), (LEFT, "mstate")],
)
def test_a_type_that_would_lose_something_is_refused(sample, kind):
    with pytest.raises(ss.DataError, match="A Surv of type"):
        to_surv(sample, type=kind)
