"""The data, models, analyses and studies from which every stored file and answer comes."""

from functools import cache
from math import inf

import numpy as np
from scipy import stats

import sscore as ss

POSITIVE = (0, inf)
HIGH = [212.0, 305.5, 371.0, 440.2, 498.0, 560.7, 655.0, 790.3]
LOW = [61.0, 118.4, 160.0, 204.9, 251.0, 322.6, 380.0, 471.5]
REMOVALS = "2,0,1,0*4,2"
POOLED = sorted(HIGH[:6] + LOW[:6])
IS_STRENGTH = [value in HIGH for value in POOLED]

JUTE = ss.datasets.load("jute_progressive")
FLUID = ss.datasets.load("fluid")
NORMAL = ss.distribution("normal", mu=200, sigma=40)
TYPED = ss.Family.from_cdf(
    "(1 - exp(-(x/scale)^2))^a", params={"a": POSITIVE, "scale": POSITIVE}, support=POSITIVE, name="Burr X"
)
SCIPY = ss.Family.from_scipy("fisk")


class Subclassed(ss.CustomFamily):
    """A user's own class. The stored pickles refer to it by this module and name."""

    params = {"shape": POSITIVE, "scale": POSITIVE}  # noqa: RUF012
    support = POSITIVE

    def cdf(self, x, shape, scale):
        return -np.expm1(-((x / scale) ** shape))

    def pdf(self, x, shape, scale):
        z = (x / scale) ** shape
        return shape / x * np.exp(np.log(z) - z)


def pair(make):
    return ss.Dataset(make(HIGH), make(LOW))


def together(joint):
    return ss.Dataset(joint.strength, joint.stress, joint=joint)


SCHEMES = {
    "complete": pair(ss.Sample.complete),
    "type2": pair(lambda values: ss.Sample.type2(values, 12)),
    "type1": pair(lambda values: ss.Sample.type1(values, 11, values[-1] + 20)),
    "hybrid1": pair(lambda values: ss.Sample.hybrid1(values, 12, 10, values[-1] + 20)),
    "hybrid2": pair(lambda values: ss.Sample.hybrid2(values, 12, 6, values[-1] + 20)),
    "progressive": pair(lambda values: ss.Sample.progressive(values, REMOVALS)),
    "progressive_hybrid": pair(
        lambda values: ss.Sample.progressive_hybrid(values[:7], REMOVALS, values[6] + 9)
    ),
    "adaptive": pair(lambda values: ss.Sample.adaptive(values, REMOVALS, values[1] + 9)),
    "first_failure": pair(lambda values: ss.Sample.first_failure(values, REMOVALS, 3)),
    "right": pair(
        lambda values: ss.Sample.right_censored(values, [1, 1, 0, 1, 1, 0, 1, 1], counts=[1, 2] * 4)
    ),
    "joint": together(ss.JointSample.type2(POOLED, IS_STRENGTH, 9, 8)),
    "joint_progressive": together(ss.JointSample.progressive(POOLED, IS_STRENGTH, "1,0*10,2", "0,1,0*9,1")),
}
ALONE = ss.Dataset(SCHEMES["type2"].strength)
FAMILIES = [
    *("exponential", "exponential2", "generalized_exponential", "ogee", "poisson_exponential", "weibull"),
    *("frechet", "loglogistic", "gamma", "rayleigh", "normal", "lognormal", "gumbel", "burr12"),
]


def _model(*data, **options):
    return lambda: ss.StressStrengthModel(*data, **options)


#: Each makes a new model.
MODELS = {
    **{f"scheme_{name}": _model(data, family="weibull") for name, data in SCHEMES.items()},
    **{name: _model(JUTE, family=name) for name in FAMILIES},
    "typed": _model(JUTE, family=TYPED),
    "scipy": _model(JUTE, family=SCIPY),
    "subclass": _model(JUTE, family=Subclassed()),
    "two_families": _model(JUTE, family=("weibull", "lognormal"), fixed={"stress.sigma": 0.8}),
    "shared": _model(JUTE, family="weibull", shared=["shape"]),
    "system": _model(JUTE, family="weibull", system=(2, 3)),
    "known_stress": _model(ALONE.strength, NORMAL, family="weibull"),
    "known_scipy": _model(ALONE.strength, stats.norm(200, 40), family="weibull"),
    "fixed_load": _model(ALONE.strength, 150.0, family="lognormal"),
    "paper_exponential": lambda: ss.ExponentialModel(FLUID),
    "paper_exponential2": lambda: ss.TwoParameterExponentialModel(JUTE),
    "paper_generalized": lambda: ss.GeneralizedExponentialModel(ss.datasets.load("fluid_joint")),
    "paper_ogee": lambda: ss.OGEEModel(FLUID, rate=0.5),
    "paper_poisson": lambda: ss.PoissonExponentialModel(ss.datasets.load("glass_pair")),
    "lifetime": lambda: ss.LifetimeModel(JUTE.strength, family="weibull"),
    "lifetime_fixed": lambda: ss.LifetimeModel(SCHEMES["type1"].strength, family="gamma", fixed={"shape": 3}),
    "lifetime_typed": lambda: ss.LifetimeModel(JUTE.strength, family=TYPED),
    "lifetime_scipy": lambda: ss.LifetimeModel(JUTE.strength, family=SCIPY),
}


@cache
def fit(name):
    return MODELS[name]().fit()


def analysis(data, **settings):
    """An analysis that leaves no method to a default."""
    named = {"family": "weibull", "estimator": "mle", "interval": "logit", "parameter_interval": "log-wald"}
    return ss.Analysis(data, **{**named, "draws": 60, "seed": 7, **settings})


def bayes(method, loss, kind, c=1.0, **priors):
    return ss.BayesSettings(priors=priors, method=method, loss=loss, c=c, kind=kind, draws=240)


PROJECTS = {
    **{f"scheme_{name}": analysis(data, interval="boot-percentile") for name, data in SCHEMES.items()},
    "one_sample": analysis(ALONE, family="gamma", interval="auto", parameter_interval="profile"),
    "known_stress": analysis(ALONE, known_stress=NORMAL, interval="profile", target=0.8, title="Öse, lot 7"),
    "fixed_load": analysis(ALONE, known_stress=150.0, family="lognormal", interval="gpq", side="lower"),
    "system": analysis(JUTE, system=(2, 3), level=0.9, side="upper", interval="wald"),
    "shared": analysis(JUTE, shared=["shape"], interval="rstar"),
    "fixed": analysis(JUTE, family=("weibull", "lognormal"), fixed={"stress.sigma": 0.8}),
    "typed": analysis(JUTE, family=(TYPED, "gamma")),
    "scipy": analysis(JUTE, family=SCIPY),
    "family_open": analysis(JUTE, family=None),
    "blu": analysis(
        JUTE, family="exponential2", estimator="blu", interval="boot-t", parameter_interval="boot-t"
    ),
    "bayes_exact": analysis(
        FLUID,
        family="exponential",
        interval="exact",
        bayes=bayes("exact", "stein", "hpd", scale="inverse_gamma(2,3)"),
    ),
    "bayes_importance": analysis(
        JUTE,
        bayes=bayes("importance", "linex", "equal-tailed", 0.5, shape="gamma(2,1)", scale="lognormal(6,1)"),
    ),
    "auto": analysis(JUTE, interval="auto", draws=None, seed=1),
}


#: Typed into the window over a project: the first strengths, and fields. Only the first is a valid analysis.
TYPING = {
    "as_typed": ("scheme_type2", ["212.000", "3.055e2"], {"title": "Öse, lot 7", "level": "97.50"}),
    "half_typed": ("fixed_load", ["oops", "41.", "1e"], {"load": "15o", "target": "0.", "unit": "kN"}),
}

#: The settings of each study.
STUDIES = {
    "grid": {
        "title": "Wald & logit, 50% censored",
        "family": "weibull",
        "truth": {"shape": 2, "strength.scale": [2, 3], "stress.scale": 1},
        "sizes": [[12, 10]],
        "schemes": ["type2:n:50%"],
        "model": {"shared": ["shape"]},
        "intervals": ["wald", "logit"],
        "parameters": False,
        "replications": 2500,
    },
    "resampling": {
        "family": "exponential2",
        "truth": {"strength.loc": 1, "stress.loc": 0.5, "scale": 1},
        "schemes": ["progressive:2,0*5,3"],
        "estimators": ["mle", "blu", "gpq"],
        "intervals": ["gpq", "boot-t:blu"],
        "parameter_intervals": ["boot-percentile"],
    },
    "bayes": {
        "family": "exponential",
        "truth": {"strength.scale": 3, "stress.scale": 1},
        "schemes": ["complete:8", "type2:10:6"],
        "estimators": ["umvue", "bayes", "plug-in"],
        "losses": ["squared", "linex:0.5", "stein"],
        "intervals": ["exact", "hpd", "equal-tailed"],
        "priors": {"informed": {"scale": "inverse_gamma(3, 5)"}},
        "sampler": "exact",
        "draws": 200,
        "parameters": False,
    },
    "system": {
        "family": "weibull",
        "truth": {"shape": 2, "strength.scale": 3, "stress.scale": 1},
        "schemes": ["joint:10:10:15", "type1:12:3"],
        "system": [2, 3],
        "intervals": ["profile"],
        "level": 0.9,
        "side": "lower",
        "parameters": False,
    },
    "typed": {
        "family": [{"cdf": "(1 - exp(-b*x))**a", "params": {"a": [0, inf], "b": [0, inf]}}, "fixed_load"],
        "truth": {"a": 2, "b": 0.01, "load": 20},
        "schemes": ["type2:30:20"],
        "model": {"family": {"scipy": "fisk"}},
        "intervals": ["logit"],
    },
}


def study(name):
    return ss.Study(**{"estimators": ["mle"], "replications": 20, "draws": 60, "seed": 7, **STUDIES[name]})
