"""Fit checks against values computed with SciPy, mpmath and R."""

import subprocess

import numpy as np
import pytest

import sscore as ss
from tests.support.r import needs_r


def test_jute_has_the_papers_ks_values_and_smaller_refitted_pvalues():
    table = ss.TwoParameterExponentialModel(ss.datasets.load("jute")).fit().gof(draws=20_000)
    ks = table[table["test"] == "ks"]
    assert list(ks["sample"]) == ["strength", "stress"]
    assert list(ks["statistic"]) == pytest.approx([0.118281, 0.146951], abs=5e-7)
    assert list(ks["pvalue_naive"]) == pytest.approx([0.75168, 0.49075], abs=5e-6)
    assert list(ks["pvalue"]) == pytest.approx([0.57, 0.27], abs=0.015)


def test_glass_log_likelihoods():
    llf = ss.compare(ss.datasets.load("glass"), draws=0)["llf"]
    expected = {
        "generalized_exponential": -69.707885,
        "poisson_exponential": -69.710107,
        "burr12": -70.414252,
        "weibull": -71.077013,
    }
    assert dict(llf[list(expected)]) == pytest.approx(expected, abs=1e-6)


@needs_r
def test_kaplan_meier_agrees_with_survfit():
    rng = np.random.default_rng(3)
    values, failed = rng.integers(1, 15, 40), rng.random(40) < 0.6
    values[:2], failed[:2] = (0, 20), (True, False)
    code = (
        f"x <- c({','.join(map(str, values))}); d <- c({','.join(map(str, failed * 1))});"
        "f <- summary(survival::survfit(survival::Surv(x, d) ~ 1, conf.type = 'log-log'), censored = TRUE);"
        "cat(sprintf('%.15g', c(f$time, f$n.risk, f$surv, f$std.err, f$lower, f$upper)))"
    )
    done = subprocess.run(
        ["Rscript", "--vanilla", "-"], input=code, capture_output=True, text=True, check=True
    )
    table = ss.kaplan_meier(ss.Sample.right_censored(values, failed))
    ours = table[["value", "at_risk", "survival", "se", "lower", "upper"]].to_numpy().T.ravel()
    assert ours == pytest.approx([float(word) for word in done.stdout.split()], rel=1e-9)
