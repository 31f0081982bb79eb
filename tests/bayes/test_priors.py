"""Priors, their text form, and which parameter gets which."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import sscore as ss
from sscore.bayes.defaults import resolve
from sscore.bayes.priors import BetaPrime, Flat, Gamma, InverseGamma, Jeffreys, LogNormal, Normal, parse
from sscore.engine.structure import Structure


@pytest.mark.parametrize(
    ("prior", "law"),
    [
        (Gamma(2.5, 1e-4), stats.gamma(2.5, scale=1e4)),
        (InverseGamma(2, 3), stats.invgamma(2, scale=3)),
        (Normal(-1 / 3, 2), stats.norm(-1 / 3, 2)),
        (LogNormal(0.5, 1.5), stats.lognorm(1.5, scale=np.exp(0.5))),
        (BetaPrime(2, 3), stats.betaprime(2, 3)),
    ],
)
def test_density_and_text(prior, law):
    x = np.array([-1.0, 0.01, 0.7, 4.0, 30.0])
    assert prior.pdf(x) == pytest.approx(law.pdf(x), rel=1e-12)
    assert prior.proper
    assert parse(str(prior)) == prior


def test_other_spellings():
    assert parse(" Gamma(rate=1, shape=2) ") == Gamma(2, 1)
    assert parse("inverse-gamma(2, 3)") == parse("InvGamma(2,3)") == InverseGamma(2, 3)
    assert [parse("flat"), parse("Jeffreys()")] == [Flat(), Jeffreys()]
    assert not any(one.proper for one in (Flat(), Jeffreys(), Gamma(0, 1), BetaPrime(1, 0)))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "beta(1,1)",
        "gamma",
        "gamma(1)",
        "gamma(1,2,3)",
        "gamma(-1,1)",
        "gamma(a,1)",
        "gamma(1,scale=2)",
        "normal(0,0)",
        "normal(nan,1)",
        "flat(1)",
        3,
    ],
)
def test_bad_text_is_refused(text):
    with pytest.raises(ss.DataError):
        parse(text)


def test_bare_and_dotted_names():
    found = resolve(
        Structure.of(["weibull", "normal"]),
        {"strength.shape": "flat", "shape": Gamma(2, 1), "mu": "jeffreys"},
    )
    assert list(found.values()) == [Flat(), Jeffreys(), Flat(), Jeffreys()]


@pytest.mark.parametrize(
    ("prior", "message"),
    [
        ({"rate": "flat"}, "not a parameter"),
        ({"strength.scale": "flat"}, "is fixed"),
        ({"loc": "flat", "stress.loc": "normal(0,1)"}, "is shared"),
        ({"loc": "gamma(2,1)"}, "may be negative"),
        ({"scale": (2, 1)}, "The prior of stress.scale"),
    ],
)
def test_unsuitable_priors_are_refused(prior, message):
    with pytest.raises(ss.DataError, match=message):
        resolve(Structure.of(["gumbel", "gumbel"], shared="loc", fixed={"strength.scale": 1.0}), prior)


def test_naming_a_prior_loads_no_scipy():
    code = "import sys, sscore as ss; ss.priors.parse('gamma(2,1)'); print('scipy' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "False"
    )
