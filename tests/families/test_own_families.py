"""Typed, SciPy and subclassed families, against the built-in ones and against mpmath."""

import pickle
from functools import cache
from math import inf

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

import sscore as ss
from sscore.families.custom.formula import evaluate, names_in
from sscore.intervals.auto import FOR_PROOF_TESTS
from sscore.numerics import jets, quiet

POSITIVE, REAL = (0, inf), (-inf, inf)
RANGES = {"loc": REAL, "mix": (0, 1), "tilt": (-1, 1)}
DATA = ss.datasets.load("jute_progressive")
GE, WEIBULL = "(1 - exp(-rate*x))**shape", "1 - exp(-(x/scale)**shape)"
KUMARASWAMY = "1 - (1 - x^a)^b"


@cache
def typed(text, support=POSITIVE):
    params = {name: RANGES.get(name, POSITIVE) for name in names_in(text)}
    return ss.Family.from_cdf(text, params=params, support=support)


class Weibull(ss.CustomFamily):
    params = {"shape": POSITIVE, "scale": POSITIVE}  # noqa: RUF012

    def cdf(self, x, shape, scale):
        return 1 - np.exp(-((x / scale) ** shape))

    def pdf(self, x, shape, scale):
        return shape / x * (x / scale) ** shape * np.exp(-((x / scale) ** shape))


def numbers(res, *methods):
    limits = [end for method in methods for end in res.reliability_interval(method, draws=200)]
    return [res.llf, res.reliability, res.reliability_se, *limits]


@pytest.mark.parametrize(("text", "name"), [(GE, "generalized_exponential"), (WEIBULL, "weibull")])
@pytest.mark.parametrize(
    "ties", [{}, {"shared": "shape"}, {"fixed": {"stress.shape": 2.0}}, {"system": (2, 3)}]
)
def test_a_typed_family_gives_the_built_in_results(text, name, ties):
    own, built_in = (ss.StressStrengthModel(DATA, family=one, **ties).fit() for one in (typed(text), name))
    for column in ("params", "bse"):
        assert dict(getattr(own, column)) == pytest.approx(dict(getattr(built_in, column)), rel=1e-6)
    methods = ("rstar", "profile", "boot-percentile")
    assert numbers(own, *methods) == pytest.approx(numbers(built_in, *methods), rel=1e-6)
    assert own.warnings == built_in.warnings


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (Weibull, "weibull"),
        (lambda: ss.Family.from_scipy(stats.fisk), "loglogistic"),
        (lambda: ss.Family.from_scipy("gumbel_r"), "gumbel"),
    ],
)
def test_python_code_gives_the_built_in_results_in_any_unit(make, name):
    family = make()
    expected = numbers(ss.StressStrengthModel(DATA, family=name).fit(), "rstar")[1:]
    for unit in (1e-9, 1e6):
        samples = (ss.Sample.under(one.scheme, unit * one.values) for one in (DATA.strength, DATA.stress))
        res = ss.StressStrengthModel(*samples, family=family).fit()
        assert numbers(res, "rstar")[1:] == pytest.approx(expected, rel=1e-5)
        assert res.warnings == []


@pytest.mark.parametrize(
    ("text", "support", "name"),
    [
        (GE, POSITIVE, "generalized_exponential"),
        ("1 - exp(-a*x^k)", POSITIVE, "weibull"),
        ("x^k/(s^k + x^k)", POSITIVE, "loglogistic"),
        ("Phi((log(x) - loc)/s)", POSITIVE, "lognormal"),
        ("(1 + erf((x - loc)/(s*sqrt(2))))/2", REAL, "normal"),
        ("1 - exp(-a*(exp(b*x) - 1))", POSITIVE, "ogee"),
        ("(exp(-a*exp(-b*x)) - exp(-a))/(1 - exp(-a))", POSITIVE, "poisson_exponential"),
    ],
)
def test_the_maximum_is_found_in_any_unit_and_at_a_boundary(text, support, name):
    rng = np.random.default_rng(1)
    for shape, unit in [(0.5, 1e-9), (0.5, 1), (2, 1e9), (8, 1e-3), (60, 300)]:
        sample = ss.Sample.type2(np.sort(unit * rng.weibull(shape, 25))[:12], 25)
        own, built_in = (ss.LifetimeModel(sample, family=one).fit() for one in (typed(text, support), name))
        assert own.llf == pytest.approx(built_in.llf, abs=1e-6)
        assert own.batch.fit.status == built_in.batch.fit.status


@pytest.mark.parametrize(
    ("text", "support"),
    [
        ("(1 - exp(-(x/s)^k))^a", POSITIVE),
        ("1 - (1 + b + b*x)/(1 + b)*exp(-b*x)", POSITIVE),
        ("(1 - exp(-b*x))/(1 - (1 - a)*exp(-b*x))", POSITIVE),
        ("(1 + tilt)*(1 - exp(-b*x)) - tilt*(1 - exp(-b*x))^2", POSITIVE),
        ("(a^(1 - exp(-b*x)) - 1)/(a - 1)", POSITIVE),
        ("1 - mix*exp(-a*x) - (1 - mix)*exp(-x/b)", POSITIVE),
        ("Phi((sqrt(x/b) - sqrt(b/x))/a)", POSITIVE),
        ("erf(x/s)", POSITIVE),
        ("1/2 + atan((x - loc)/s)/pi", REAL),
        ("(1 + tanh(loc + b*x))/2", REAL),
        ("1 - (5/x)^a", (5, inf)),
        ("exp(-(-x/s)^k)", (-inf, 0)),
    ],
)
def test_both_tails_and_the_derivatives_agree_with_mpmath(text, support):
    family = typed(text, support)
    law = ss.distribution(family, **family.example)
    functions = {name: getattr(mpmath, name) for name in ("exp", "sqrt", "erf", "atan", "tanh", "pi")}
    code = compile(text.replace("^", "**"), "test", "eval")

    def cdf(x, **changed):
        known = {name: mpmath.mpf(value) for name, value in law.params.items()}
        return eval(code, functions | known | changed | {"Phi": mpmath.ncdf, "x": mpmath.mpf(x)})

    def upper_tail_slope(x, order):
        first = family.parameters[0]
        value = mpmath.mpf(law.params[first.name])
        slope, bend = jets.dense(first.natural(jets.variable(law.theta[0])), 1)[1:]
        one, two = (
            mpmath.diff(lambda v: mpmath.log(1 - cdf(x, **{first.name: v})), value, n) for n in (1, 2)
        )
        return float(one * slope.item() if order == 1 else two * slope.item() ** 2 + one * bend.item())

    with mpmath.workdps(120):
        for p in (0.3, 1e-5, 1e-12, 1e-40):
            # Floats cannot get within 1e-12 of an end at 5.
            if support[0] != 5 or p > 1e-6:
                assert float(cdf(law.ppf(p))) == pytest.approx(p, rel=1e-7, abs=0)
                assert law.cdf(law.ppf(p)) == pytest.approx(p, rel=1e-7, abs=0)
            x = law.isf(p)
            assert float(1 - cdf(x)) == pytest.approx(p, rel=1e-7, abs=0)
            assert law.sf(x) == pytest.approx(p, rel=1e-7, abs=0)
            density = float(mpmath.diff(cdf, x, h=abs(x) * mpmath.mpf(10) ** -20))
            assert law.pdf(x) == pytest.approx(density, rel=1e-9, abs=0)
            theta = [jets.variable(np.array(law.theta[:1])), *law.theta[1:]]
            _, slope, bend = jets.dense(quiet(family.log_sf)(family.to_axis(np.array([x])), theta), 1)
            expected = [upper_tail_slope(x, order) for order in (1, 2)]
            assert [slope.item(), bend.item()] == pytest.approx(expected, rel=1e-6, abs=1e-8)
    assert law.pdf(law.ppf(0.3)) == pytest.approx(
        evaluate(family.density_tree, law.params | {"x": law.ppf(0.3)})
    )
    assert family.cautions == ()


@pytest.mark.parametrize("make", [lambda: typed(WEIBULL), Weibull])
def test_a_tiny_failure_probability_keeps_its_digits(make):
    strength, stress = (ss.distribution(make(), shape=6, scale=scale) for scale in (1000, 1))
    assert ss.failure_probability(strength, stress) == pytest.approx(1e-18, rel=1e-7, abs=0)
    assert ss.reliability(stress, 2.0) == pytest.approx(np.exp(-64), rel=1e-7, abs=0)


def test_a_formula_may_hold_a_unit_of_its_own():
    law = ss.distribution(typed("1 - exp(-(1e6*x/s)^k)"), s=2, k=3)
    assert law.sf(2e-6) == pytest.approx(np.exp(-1))


def test_a_bounded_support():
    family = typed(KUMARASWAMY, (0, 1))
    strength = ss.distribution(family, a=5, b=0.8)
    assert strength.cdf([-1, 0, 0.5, 1, 2]) == pytest.approx([0, 0, 1 - (1 - 0.5**5) ** 0.8, 1, 1])
    assert strength.pdf([-1, 2]).tolist() == [0, 0]
    for stress in (ss.distribution(family, a=2, b=3), ss.distribution("weibull", shape=2, scale=0.7)):
        expected = integrate.quad(lambda x, law=stress: law.pdf(x) * (1 - x**5) ** 0.8, 0, 1, epsabs=1e-12)[0]
        assert ss.reliability(strength, stress) == pytest.approx(expected, rel=1e-8)

    # With a known, −log(1 − x^a) is exponential with rate b, and R does not depend on the axis.
    samples = [strength.rvs(15, rng=1), ss.distribution(family, a=5, b=3).rvs(15, rng=2)]
    own = ss.StressStrengthModel(*samples, family=family, fixed={"a": 5}).fit()
    plain = ss.ExponentialModel(*(-np.log1p(-(x**5)) for x in samples)).fit()
    assert numbers(own, "rstar")[1:] == pytest.approx(numbers(plain, "rstar")[1:], rel=1e-6)
    with pytest.raises(ss.DataError, match=r"1.2 is not inside \(0, 1\)"):
        ss.LifetimeModel([0.2, 0.5, 1.2], family=family).fit()


def test_a_three_parameter_family_runs_through_every_method():
    family = typed("(1 + (x/scale)^-a)^-p")
    strength, stress = (ss.distribution(family, a=4, p=0.7, scale=s).rvs(70, rng=s) for s in (300, 200))
    model = ss.StressStrengthModel(ss.Sample.type2(np.sort(strength)[:65], 70), stress, family=family)
    res = model.fit()
    # SciPy calls the Dagum law "burr".
    c, d, _, scale = stats.burr.fit(stress, 4, 0.7, floc=0, scale=200)
    assert list(res.params[3:]) == pytest.approx([scale, c, d], rel=1e-3)
    table = res.interval_table(draws=100)
    assert set(res.interval_methods) - set(table.dropna(subset="lower").index) <= {
        "auto",
        "exact",
        "gpq",
        "rstar-threshold",
        *FOR_PROOF_TESTS,
    }
    reference = res.reliability_interval("rstar")
    for lower, upper in table[["lower", "upper"]].dropna().to_numpy():
        assert [lower, upper] == pytest.approx(list(reference), abs=0.04)
    assert np.isfinite(res.conf_int().to_numpy()).all()
    assert res.gof(draws=60)["pvalue"].min() > 0.01
    assert res.distribution_free().agrees
    assert res.test_shared("a").pvalue > 0.01
    assert res.test_reliability(0.5, method="rstar").pvalue < 1e-3
    assert ss.compare(stress, families=[family, "exponential"], draws=0).index[0] == "custom"
    prior = {"a": ss.priors.Gamma(shape=2, rate=0.5), "p": ss.priors.Gamma(shape=2, rate=2)}
    prior["scale"] = ss.priors.Gamma(shape=2, rate=0.01)
    assert model.posterior(prior=prior, draws=2000).estimate() == pytest.approx(res.reliability, abs=0.02)


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("(1 - exp(-(x/s)^k))^a", {"k": inf, "a": 0}),
        ("(1 + (x/s)^-a)^-p", {"a": inf, "p": 0}),
        ("1 - (1 + (x/s)^c)^-k", {"s": inf, "k": inf}),
    ],
)
def test_a_flat_ridge_is_reported_with_the_parameters_that_run_along_it(text, limits):
    # The first two tend to a power law that ends at s, and the third to the Weibull.
    for sample in (DATA.strength, DATA.stress):
        res = ss.LifetimeModel(sample, family=typed(text)).fit()
        assert {name: value for name, value in res.params.items() if value in (0, inf)} == limits
        assert "no finite maximum" in res.warnings[0]


def test_what_cannot_be_trusted_is_said():
    sample = DATA.strength
    cancels = typed("(exp(b*x) - 1)/(exp(b*x) + 1)")
    assert "upper tail" in ss.LifetimeModel(sample, family=cancels).fit().warnings[0]
    assert "the very same law" in typed("1 - exp(-a*b*x)").cautions[0]
    # This is a CDF only while a < 100, which is further out than the family is tried when it is built.
    family = typed("1 - exp(-x)*(1 + a*x/100)")
    with pytest.raises(ss.FitError, match=r"at the estimates, the formula .* is not a CDF"):
        ss.LifetimeModel([5.0, 6.0, 7.0, 8.0], family=family, fixed={"a": 300}).fit()


def test_families_compare_by_value_and_pickle():
    ranges = {"rate": POSITIVE, "shape": POSITIVE}
    again = ss.Family.from_cdf("(1-exp(-rate*x)) ^ shape", params=ranges)
    assert again == typed(GE)
    assert again != ss.Family.from_cdf(GE, params=ranges | {"shape": (1, inf)})
    assert again != ss.Family.from_cdf(GE, params=ranges, name="mine")
    assert again == ss.Family.from_cdf(
        again.text, params=again.params, support=again.support, name=again.name
    )
    assert [one.role for one in again.parameters] == ["rate", "shape"]
    families = [again, typed(WEIBULL), Weibull(), ss.Family.from_scipy("fisk"), ss.Family.from_scipy("lomax")]
    copies = pickle.loads(pickle.dumps(families))
    assert copies == families
    assert len({*copies, Weibull(), ss.Family.from_scipy(stats.fisk)}) == len(families)
    for one, copy in zip(families, copies, strict=True):
        assert ss.distribution(copy, **copy.example).ppf(0.2) == ss.distribution(one, **one.example).ppf(0.2)


def test_a_family_pickles_as_its_declaration():
    for family in (typed(GE), ss.Family.from_scipy("fisk")):
        assert len(pickle.dumps(family)) < 300


def test_the_cautions_on_a_family_have_codes():
    family = ss.Family.from_cdf("1 - exp(-a*b*x)", params={"a": POSITIVE, "b": POSITIVE})
    assert [caution.code for caution in pickle.loads(pickle.dumps(family)).cautions] == [
        "redundant-parameters"
    ]


def test_a_wrong_density_is_refused():
    class Careless(Weibull):
        def pdf(self, x, shape, scale):
            return super().pdf(x, shape, scale) * scale

    with pytest.raises(ss.DataError, match="density is not the derivative"):
        Careless()


@pytest.mark.parametrize(
    ("law", "reason"),
    [
        (stats.genpareto, "support .* depends"),
        (stats.erlang, "whole-number"),
        (stats.uniform, "no parameter"),
        (stats.poisson, "continuous distribution"),
        (stats.norm(0, 1), "without values"),
        ("ttest_ind", "continuous distribution"),
    ],
)
def test_what_scipy_offers_but_cannot_be_fitted_is_refused(law, reason):
    with pytest.raises(ss.DataError, match=reason):
        ss.Family.from_scipy(law)


@pytest.mark.parametrize("name", ["sev", "logistic"])
def test_it_may_have_the_name_of_a_family_that_was_built_in_later(name, tmp_path):
    own = ss.Family.from_cdf(WEIBULL, params={"shape": POSITIVE, "scale": POSITIVE}, name=name)
    res, twin = (ss.StressStrengthModel(DATA, family=family).fit() for family in (own, "weibull"))
    assert res.llf == pytest.approx(twin.llf)

    restored = pickle.loads(pickle.dumps(res))
    assert restored.model.families == (own, own)
    assert restored.reliability == res.reliability

    table = ss.compare(DATA, families=[own, "weibull"], draws=0)
    assert table.loc[name, "llf"] == pytest.approx(twin.llf)
    with pytest.raises(ss.DataError, match=f"Two of the families are called '{name}'"):
        ss.compare(DATA, families=[own, name])

    ss.Analysis(DATA, family=own).save(tmp_path / "own.json")
    analysis = ss.Analysis.load(tmp_path / "own.json")
    assert analysis.family == own
    assert analysis.run().part("ranking").value.loc[name, "llf"] == pytest.approx(twin.llf)

    study = ss.Study(family=own, truth={"shape": 2, "scale": 1}, sizes=10)
    assert study.to_dict()["family"]["cdf"] == WEIBULL
