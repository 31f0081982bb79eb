"""R agrees with right answers, and with no others. The cases share R processes, which start slowly."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import sscore as ss
from sscore.families import COMPARED, FAMILIES
from sscore.rbridge import process
from sscore.rbridge.check import CrossCheck, crosscheck_each
from sscore.rbridge.comparison import compare
from sscore.rbridge.program import library_code, model_code
from tests.support import r_sweep, thresholds
from tests.support.r import needs_r

pytestmark = needs_r

load = ss.datasets.load
Model, Sample = ss.StressStrengthModel, ss.Sample
ALWAYS_UNCHECKED = {"confidence limits", "refitted p-values"}


def censored_fluid():
    data = load("fluid")
    return Sample.type2(data.strength.values[:7], 10), Sample.type2(data.stress.values[:6], 10)


def normal_values(mean, sd, n):
    return stats.norm(mean, sd).ppf((np.arange(n) + 0.5) / n)


# Each paper's model, with the R that SciPy and mpmath give for it.
PAPERS = {
    "jute": (lambda: ss.TwoParameterExponentialModel(load("jute")), 0.5255690739),
    "jute_progressive": (lambda: ss.TwoParameterExponentialModel(load("jute_progressive")), 0.5163741287),
    "fluid": (lambda: ss.ExponentialModel(*censored_fluid()), 0.4289817101),
    "fluid, OGEE": (lambda: ss.OGEEModel(*censored_fluid(), rate=0.5), 0.4023801450),
    "fluid_joint": (lambda: ss.GeneralizedExponentialModel(load("fluid_joint")), 0.3991763),
    "glass_pair": (lambda: ss.PoissonExponentialModel(load("glass_pair")), 0.380974),
    "weibull": (lambda: Model(load("jute_progressive")), 0.4996398),
    "shared shape": (lambda: Model(load("jute_progressive"), shared=["shape"]), 0.5141572),
}
GLASS = {
    "generalized_exponential": -69.707885,
    "poisson_exponential": -69.710107,
    "burr12": -70.414252,
    "weibull": -71.077013,
}
AWKWARD = {
    "ties": lambda: ss.LifetimeModel(np.round(normal_values(20, 4, 40))),
    "99 values": lambda: ss.LifetimeModel(normal_values(20, 4, 99)),
    "100 values": lambda: ss.LifetimeModel(normal_values(20, 4, 100)),
    "many rows": lambda: ss.LifetimeModel(normal_values(20, 4, 6000), family="gamma"),
    "far tail": lambda: Model(
        np.exp(normal_values(6, 0.05, 20)), np.exp(normal_values(5, 0.1, 20)), family="lognormal"
    ),
    "narrow law": lambda: Model(
        normal_values(100, 0.01, 9), np.exp(normal_values(3, 1, 9)), family=("normal", "lognormal")
    ),
    "pole": lambda: Model(
        normal_values(1, 1, 9), ss.distribution("gamma", shape=0.06, scale=1), family="normal"
    ),
    "zeros": lambda: Model(
        [0.5, 1, 3], Sample.right_censored([0, 1, 2, 3], [0, 1, 1, 0]), family="exponential"
    ),
    "nothing free": lambda: Model(load("fluid"), family="exponential", fixed={"scale": 2}),
    "R is a half": lambda: Model(load("fluid"), family="lognormal", shared="mu"),
    "threshold, censored": lambda: ss.LifetimeModel(
        Sample.progressive([2, 3, 5, 9], "3,0,0,1"), family="exponential2"
    ),
    "system": lambda: Model(*censored_fluid(), family="exponential", system=(2, 3)),
    "load": lambda: Model(load("glass").strength, 15.0),
}
LIMITS = {
    "tied Pareto limit": lambda: r_sweep.case(559)[1],
    "exponential limit": lambda: ss.LifetimeModel([0.1, 0.2, 0.5, 1, 2, 5, 14], family="ogee"),
    "Pareto limit": lambda: ss.LifetimeModel([1, 1.05, 1.2, 1.5, 2.2, 4, 11], family="burr12"),
    "beyond floats": lambda: Model(
        normal_values(1000, 1, 9), normal_values(998, 1, 9), family="generalized_exponential"
    ),
}


@pytest.fixture(scope="module")
def checks():
    models = {name: build() for name, (build, _) in PAPERS.items()}
    models |= {f"glass {name}": ss.LifetimeModel(load("glass"), family=name) for name in GLASS}
    models |= {name: build() for name, build in (AWKWARD | LIMITS).items()}
    return dict(zip(models, crosscheck_each([model.fit() for model in models.values()]), strict=True))


def from_r(check, column="r"):
    return check.table.set_index("quantity")[column]


def assert_all_checked_and_agreeing(check):
    assert check.agrees, check
    assert set(check.not_checked) == ALWAYS_UNCHECKED


@pytest.mark.parametrize("name", PAPERS)
def test_papers_models(checks, name):
    assert_all_checked_and_agreeing(checks[name])
    assert from_r(checks[name])["reliability"] == pytest.approx(PAPERS[name][1], abs=6e-7)


@pytest.mark.parametrize("family", GLASS)
def test_glass_log_likelihoods(checks, family):
    assert_all_checked_and_agreeing(checks[f"glass {family}"])
    assert from_r(checks[f"glass {family}"])["llf"] == pytest.approx(GLASS[family], abs=1e-6)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_cases(checks, name):
    assert_all_checked_and_agreeing(checks[name])


def test_ks_values_of_jute(checks):
    found = from_r(checks["jute"])
    assert found[["strength: KS", "stress: KS"]].tolist() == pytest.approx([0.118281, 0.146951], abs=1e-6)
    pvalues = found[["strength: KS p-value, classical", "stress: KS p-value, classical"]]
    assert pvalues.tolist() == pytest.approx([0.75168, 0.49075], abs=1e-5)


@pytest.mark.parametrize(
    ("name", "quantity", "source"),
    [
        ("weibull", "strength.shape", "survival::survreg"),
        ("shared shape", "se(shape)", "survival::survreg"),
        ("fluid", "stress.scale", "survival::survreg"),
        ("fluid_joint", "stress.rate", "fitdistrplus::fitdistcens"),
        ("many rows", "shape", "optim"),
        ("glass_pair", "rate", "optim"),
        ("jute", "stress: AD", "fitdistrplus::gofstat"),
        ("jute", "stress: CvM (goftest)", "goftest::cvm.test"),
        ("99 values", "sample: KS p-value, classical", "ks.test, exact"),
        ("100 values", "sample: KS p-value, classical", "ks.test, asymptotic"),
        ("ties", "sample: KS p-value, classical", "ks.test, asymptotic"),
    ],
)
def test_which_function_did_the_work(checks, name, quantity, source):
    assert from_r(checks[name], "note")[quantity] == source


def test_bic_counts_units_not_rows(checks):
    assert from_r(checks["weibull"])["bic"] == pytest.approx(2 * 183.248386 + 4 * math.log(60), abs=1e-5)


def test_system_against_the_exponential_closed_form(checks):
    ratio = (16.19 / 6) / (14.19 / 7)
    expected = 3 / (1 + 2 * ratio) - 2 / (1 + 3 * ratio)
    assert from_r(checks["system"])["reliability"] == pytest.approx(expected, rel=1e-7)


def test_a_tiny_failure_probability_is_compared_and_printed_in_its_own_digits(checks):
    row = checks["far tail"].table.set_index("quantity").loc["failure_probability"]
    assert 0 < row["tolerance"] < 1e-3 * row["r"] < 1e-20
    assert str(checks["far tail"]).count("1 - ") >= 2


@pytest.mark.parametrize("name", ["exponential limit", "Pareto limit"])
def test_parameters_at_a_limit_are_not_checked(checks, name):
    check = checks[name]
    assert check.agrees, check
    assert check.warnings
    unchecked = {"rate", "se(rate)"} if name == "exponential limit" else {"c", "k"}
    assert unchecked <= set(check.not_checked)
    assert from_r(check, "agrees")[list(unchecked)].isna().all()


def test_an_infinite_statistic_is_not_checked(checks):
    assert checks["tied Pareto limit"].agrees
    assert "without end" in checks["tied Pareto limit"].not_checked["strength: AD"]


def test_what_r_cannot_reach_does_not_agree(checks):
    check = checks["beyond floats"]
    assert not check.agrees
    assert check.table["agrees"].isna().all()
    assert "could not confirm" in check.verdict
    assert "beyond floating point" in check.verdict


@pytest.mark.parametrize(("families", "cases"), [(COMPARED, 28), (["sev", "logistic"], 8)])
def test_sweep_of_families_schemes_and_ties(families, cases):
    checks, refused = r_sweep.sweep(range(cases), families)
    assert not refused
    assert {name: check.verdict for name, check in checks.items() if not check.agrees} == {}
    assert set(r_sweep.RANGES) == set(FAMILIES)


def test_families_with_a_threshold():
    steps = ss.Sample.interval_censored(np.floor(thresholds.STRENGTH), np.floor(thresholds.STRENGTH) + 1)
    truncated = ss.Sample.complete(thresholds.STRENGTH).truncated(above=80)
    models = [
        *(
            ss.LifetimeModel(one, family=name)
            for one in (steps, truncated)
            for name in ("weibull3", "exponential2")
        ),
        ss.LifetimeModel(thresholds.ALLOY, family="weibull3"),
        ss.StressStrengthModel(thresholds.ALLOY, 100, family="lognormal3"),
        ss.StressStrengthModel(thresholds.LEFT_SKEWED, 80, family="weibull3"),
        ss.StressStrengthModel(thresholds.STRENGTH, 52, family="weibull3", fixed={"loc": 48}),
        ss.StressStrengthModel(thresholds.STRENGTH, thresholds.STRESS, family="weibull3", shared="shape"),
    ]
    checks = crosscheck_each([model.fit() for model in models])
    assert [check.verdict for check in checks if not check.agrees] == []


@pytest.fixture(scope="module")
def judge():
    """Compare any results with R's answers for the Weibull model of jute, asking R only once."""
    model = Model(load("jute"))
    session = process.run(library_code([model]), [model_code(model)], "Rscript", 120, None)
    return lambda results: CrossCheck(tuple(compare(results, session.answers[0])), session.via, {}, [])


def differing(check):
    return set(check.table["quantity"][check.table["agrees"].eq(False).fillna(False)])


@pytest.mark.parametrize(
    "name", ["llf", "aic", "bic", "reliability", "failure_probability", "reliability_se"]
)
@pytest.mark.parametrize("factor", [1.002, math.nan])
def test_an_altered_number_disagrees(judge, monkeypatch, name, factor):
    results = Model(load("jute")).fit()
    assert judge(results).agrees
    monkeypatch.setattr(type(results), name, getattr(results, name) * factor, raising=False)
    vars(results).pop(name, None)
    check = judge(results)
    assert not check.agrees
    assert name in differing(check)
    assert "DIFFERS" in str(check)
    assert "nan" not in check.verdict


def test_altered_parameters_errors_and_statistics_disagree(judge, monkeypatch):
    results = Model(load("jute")).fit()
    params, errors = results.params, results.bse
    params["stress.scale"] *= 1.0001
    errors["strength.shape"] *= 1.002
    monkeypatch.setattr(type(results), "params", params)
    monkeypatch.setattr(type(results), "bse", errors)
    table = results.gof(draws=0)
    table.loc[0, "pvalue_naive"] += 0.001
    table.loc[5, "statistic"] += 0.0001
    monkeypatch.setattr(results, "gof", lambda draws: table)
    assert differing(judge(results)) == {
        "stress.scale",
        "se(strength.shape)",
        "strength: KS p-value, classical",
        "stress: CvM",
        "stress: CvM (goftest)",
    }


def test_the_verdict_says_whose_likelihood_is_higher(judge):
    short = Model(load("jute")).fit()
    short.batch.fit.theta[0] += 0.1
    short = type(short)(short.model, short.batch.polished(), [], "newton", {})
    assert "R has the higher log-likelihood" in judge(short).verdict
    inflated = Model(load("jute")).fit()
    inflated.batch.fit.loglike[0] += 0.5
    assert "Python has the higher log-likelihood, by 0.5," in judge(inflated).verdict


def test_table_and_plain_data(checks):
    check = checks["exponential limit"]
    assert list(check.table) == ["quantity", "python", "r", "tolerance", "agrees", "note"]
    plain = json.loads(json.dumps(check.to_dict(), allow_nan=False))
    assert [row["agrees"] for row in plain["table"]] == [
        None if one is pd.NA else one for one in check.table["agrees"]
    ]
    assert plain["agrees"] is True
    assert set(plain["versions"]) == {"R", "survival", "fitdistrplus", "goftest"}
