"""Typed formulas and SciPy's distributions, in R."""

import subprocess

import numpy as np
import pytest
from numpy import inf
from scipy import stats

import sscore as ss
from sscore.families.custom.formula import FUNCTIONS, evaluate, parse
from sscore.families.scipy_law import FrozenSciPy
from sscore.rbridge.check import crosscheck_each
from sscore.rbridge.laws import r_code, r_family, scipy_names
from sscore.rbridge.literals import r_formula, r_numbers
from tests.support.r import needs_r

load, Model = ss.datasets.load, ss.StressStrengthModel


def typed(text, *positive, support=(0, inf), **others):
    return ss.Family.from_cdf(text, params=dict.fromkeys(positive, (0, inf)) | others, support=support)


MODELS = {
    "generalized exponential": lambda: Model(
        load("fluid_joint"), family=typed("(1 - exp(-b*x))**a", "a", "b")
    ),
    # The names mean something else in R.
    "weibull": lambda: Model(
        load("jute_progressive"), family=typed("1 - exp(-(x/q)^TRUE)", "TRUE", "q"), shared="TRUE"
    ),
    "three parameters": lambda: Model(
        load("glass_pair").stress, 15.0, family=typed("(1 - exp(-(x/s)^k))^a", "a", "k", "s")
    ),
    "far tail": lambda: Model(load("glass").strength, 0.05, family=typed("1 - exp(-(x/s)^k)", "k", "s")),
    "real line": lambda: Model(
        load("glass_pair"), family=typed("(1 + erf((x - m)/s))/2", "s", m=(-inf, inf), support=(-inf, inf))
    ),
    "bounded": lambda: Model(
        [0.5, 0.7, 0.8, 0.9], [0.1, 0.3, 0.4, 0.6], family=typed("1 - (1 - x^a)^b", "a", "b", support=(0, 1))
    ),
    "named as a built-in one": lambda: Model(
        load("jute_progressive"),
        family=ss.Family.from_cdf("1 - exp(-b*x)", params={"b": (0, inf)}, name="logistic"),
    ),
    "from SciPy": lambda: Model(load("jute_progressive"), family=ss.Family.from_scipy("fatiguelife")),
    "frozen stress": lambda: Model(load("glass").strength, stats.uniform(10, scale=15), system=(2, 3)),
}


@pytest.fixture(scope="module")
def checks():
    models = {name: build() for name, build in MODELS.items()}
    models["Lomax"] = ss.LifetimeModel(
        load("jute_progressive").stress, family=typed("1 - (1 + x/s)^(-a)", "a", "s")
    )
    return dict(zip(models, crosscheck_each([model.fit() for model in models.values()]), strict=True))


def numbers_from_r(*lines):
    done = subprocess.run(["Rscript", "-"], input="\n".join(lines), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return np.array(done.stdout.split(), dtype=float)


@needs_r
@pytest.mark.parametrize("name", MODELS)
def test_r_agrees(checks, name):
    assert checks[name].agrees, checks[name]
    assert set(checks[name].not_checked) == {"confidence limits", "refitted p-values"}


@needs_r
@pytest.mark.parametrize(
    ("name", "expected"), [("generalized exponential", 0.3991763), ("weibull", 0.5141572)]
)
def test_r_finds_the_built_in_answers(checks, name, expected):
    assert checks[name].table.set_index("quantity")["r"]["reliability"] == pytest.approx(expected, abs=2e-7)


@needs_r
def test_r_does_not_climb_rounding_errors_on_the_way_to_a_limit(checks):
    exponential = ss.LifetimeModel(load("jute_progressive").stress, family="exponential").fit()
    assert checks["Lomax"].agrees
    assert checks["Lomax"].table.set_index("quantity")["r"]["llf"] == pytest.approx(exponential.llf, abs=1e-6)


@needs_r
def test_every_operation_means_the_same_in_r_and_has_a_derivative():
    texts = [f"{name}(x - 0.1)" for name in FUNCTIONS]
    texts += [
        "-x^2",
        "(-x)^2",
        "(-x)^3",
        "2^x^2",
        "(2^x)^3",
        "x^-2*3",
        "1/x/3",
        "1/(x/3)",
        "1-(x-3)",
        "1-x-3",
        "-(x+1)*pi",
    ]
    trees = [parse(text) for text in texts]
    setup = [
        r_code("laws.R"),
        r_code("formula.R"),
        "x <- wide(0.4); at <- function(e) plain(eval(widened(e)))",
    ]
    lines = (f"e <- quote({r_formula(tree, {'x': 'x'})}); cat(at(e), at(D(e, 'x')), '')" for tree in trees)
    values, slopes = numbers_from_r("options(digits = 15)", *setup, *lines).reshape(-1, 2).T
    below, at, above = np.array([evaluate(tree, {"x": 0.4 + np.array([-1e-6, 0, 1e-6])}) for tree in trees]).T
    assert values == pytest.approx(at, rel=1e-13)
    assert slopes == pytest.approx((above - below) / 2e-6, rel=1e-7)


def test_the_typed_text_does_not_reach_r():
    family = typed("1 - exp(-x**system / quit)", "system", "quit")
    assert "quote(1 - exp(-x ^ p1 / p2))" in r_family(family).expression


@needs_r
def test_each_scipy_law_is_the_same_in_r():
    laws = [getattr(stats, name) for name in scipy_names()]
    laws = [law(*(1.7, 2.9)[: law.numargs], 3.0, scale=2.5) for law in laws]
    lines, expected = [r_code(file) for file in ("guesses.R", "scipy.R")], []
    for law in laws:
        x = law.ppf([0.01, 0.4, 0.99])
        lines.append(f"law <- {r_family(FrozenSciPy(law)).expression}; x <- {r_numbers(x)}")
        lines.append(
            "cat(law$log_density(x, NULL), law$log_prob(x, NULL, TRUE), law$log_prob(x, NULL, FALSE), '')"
        )
        expected += [*law.logpdf(x), *law.logcdf(x), *law.logsf(x)]
    assert len(laws) == 25
    assert numbers_from_r("options(digits = 15)", *lines) == pytest.approx(expected, rel=1e-9)


def test_a_scipy_law_that_r_lacks_is_refused():
    with pytest.raises(ss.NotApplicableError, match=r"cannot check the rice family.*weibull_min"):
        ss.rbridge.script(Model([3, 4, 6], stats.rice(2)).fit())
