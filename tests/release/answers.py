"""Library calls and commands. Each names its family, method, draws and seed, except those in `AUTO`."""

import os
import re
import tempfile
from functools import cache, partial
from pathlib import Path
from unittest import mock

import sscore as ss
from tests.release import cases
from tests.release.cases import JUTE, MODELS, fit
from tests.release.recorded import plain
from tests.support.cli import sscore

SEEDED = {"draws": 60, "rng": 7}
BOOTSTRAPS = ["boot-normal", "boot-percentile", "boot-t"]
REGULAR = ["rstar", "calibrated", "gpq", "profile", "wald", "logit", *BOOTSTRAPS]
LOSSES = ["squared", "linex", "stein"]
PRIOR = {"shape": "gamma(2,1)", "scale": "lognormal(6,1)"}
CANDIDATES = ["weibull", "gamma", "lognormal", "exponential2"]
#: What a comparison takes from the default interval, for which no method can be named.
BOUND = ["lower", "failure_upper", "log_odds_lower", "method"]


def without(tree, keys):
    if isinstance(tree, dict):
        return {key: without(one, keys) for key, one in tree.items() if key not in keys}
    return [without(one, keys) for one in tree] if isinstance(tree, list) else tree


def fitted(name):
    results = fit(name)
    found = {"results": results, "cov": results.cov_params(), "limits": results.conf_int(method="log-wald")}
    if isinstance(results, ss.StressStrengthResults):
        found["interval"] = results.reliability_interval("boot-percentile", draws=40, rng=7)
    # At a boundary the laws are stand-ins for the limit, and their parameters are not determined.
    return without(plain(found), ["distributions"] if results.at_boundary else [])


def intervals(name, method, **options):
    results, options = fit(name), {**options, **SEEDED}
    return {
        "two-sided": results.reliability_interval(method, **options),
        "lower": results.reliability_interval(method, alpha=0.1, side="lower", **options),
        "upper": results.reliability_interval(method, alpha=0.1, side="upper", **options),
    }


def target(name, method):
    return fit(name).test_reliability(0.3, method=method, **SEEDED)


def limits(name, method, **options):
    return fit(name).conf_int(0.1, method=method, **options, **SEEDED)


def estimate(name, method):
    return fit(name).estimate(method, **SEEDED)


def posterior(name, prior, method, draws=240):
    return MODELS[name]().posterior(prior, method=method, draws=draws, rng=7)


def credible(post):
    """What a posterior says, under each loss."""
    param = next(iter(post.priors))
    found = {"param": post.estimate("squared", param=param)}
    found |= {loss: post.estimate(loss, c=0.5) for loss in LOSSES}
    if post.method != "lindley":
        found |= {kind: post.interval(kind, alpha=0.1) for kind in ("hpd", "equal-tailed")}
        found |= {"bound": post.interval("equal-tailed", side="lower"), "chance": post.probability(0.4)}
        found |= {"param_interval": post.interval("hpd", param=param), "plug_in": post.plug_in()}
    return {"posterior": post, **found}


POSTERIORS = {
    "exact": partial(posterior, "paper_exponential", {"scale": "inverse_gamma(2,3)"}, "exact"),
    "gibbs": partial(posterior, "exponential2", {"loc": "flat", "scale": "jeffreys"}, "gibbs"),
    **{
        method: partial(posterior, "weibull", PRIOR, method)
        for method in ("quadrature", "importance", "mcmc", "lindley")
    },
}


def bayes(method):
    """R-hat rests on ranks, whose ties are broken by rounding, so it depends on the processor."""
    return without(plain(credible(POSTERIORS[method](draws=8000))), ["rhat"])


def comparison():
    return ss.compare(JUTE, families=CANDIDATES, draws=19, rng=7)


def plan(**options):
    laws = [ss.distribution("exponential", scale=scale) for scale in (19, 1)]
    return ss.plan(*laws, target=0.9, replications=100, **SEEDED, **options)


def known():
    strength = ss.distribution("weibull", shape=20, scale=900)
    return [
        [function(strength, stress, system=system) for function in (ss.reliability, ss.failure_probability)]
        for stress in (cases.NORMAL, 700.0, ss.distribution(cases.TYPED, a=2, scale=300))
        for system in ((1, 1), (2, 3))
    ]


LIBRARY = {
    **{f"fit {name}": partial(fitted, name) for name in MODELS},
    **{f"interval {method}": partial(intervals, "weibull", method) for method in REGULAR},
    "interval exact": partial(intervals, "paper_exponential", "exact"),
    "interval gpq, threshold": partial(intervals, "exponential2", "gpq"),
    "interval boot-t, blu": partial(intervals, "exponential2", "boot-t", estimator="blu"),
    "interval calibrated, joint": partial(intervals, "scheme_joint", "calibrated"),
    **{
        f"interval rstar, {name}": partial(intervals, name, "rstar")
        for name in ("gamma", "typed", "shared", "system", "known_stress", "fixed_load")
    },
    **{f"target {method}": partial(target, "weibull", method) for method in REGULAR},
    "target exact": partial(target, "paper_exponential", "exact"),
    **{
        f"limits {method}": partial(limits, "weibull", method)
        for method in ("log-wald", "wald", "profile", *BOOTSTRAPS)
    },
    "limits boot-t, blu": partial(limits, "exponential2", "boot-t", estimator="blu"),
    **{
        f"estimate {method}": partial(estimate, "paper_exponential", method)
        for method in ("mle", "blu", "umvue", "gpq")
    },
    "estimate_table": lambda: fit("exponential2").estimate_table(**SEEDED),
    "estimate_params": lambda: fit("exponential2").estimate_params("blu"),
    "exact_bias_mse": lambda: list(fit("paper_exponential").exact_bias_mse(reliability=0.7)),
    "interval_table": lambda: fit("exponential").interval_table(**SEEDED).drop(columns="recommended"),
    "likelihood_curve": lambda: fit("weibull").likelihood_curve(points=9),
    "test_shared": lambda: [fit("shared").test_shared("shape", draws=draws, rng=7) for draws in (None, 60)],
    "wald_test": lambda: fit("weibull").wald_test("strength.shape = stress.shape", scalar=True).pvalue,
    **{f"bayes {method}": partial(bayes, method) for method in POSTERIORS},
    "bayes plug_in_interval": lambda: POSTERIORS["exact"]().plug_in_interval(**SEEDED),
    **{
        f"gof {name}": lambda name=name: fit(name).gof(**SEEDED)
        for name in ("weibull", "scheme_type1", "scheme_right", "scheme_joint", "lifetime")
    },
    "compare": lambda: comparison().drop(columns=BOUND),
    "distribution_free complete": lambda: ss.distribution_free(cases.HIGH, cases.LOW, side="lower"),
    "distribution_free censored": lambda: fit("scheme_right").distribution_free(alpha=0.1),
    "kaplan_meier": lambda: ss.kaplan_meier(JUTE.strength),
    "plotting_positions": lambda: ss.plotting_positions(JUTE.strength),
    "plan search": partial(plan, method="exact", schemes=["complete:n", "type2:n:50%"]),
    "plan given": partial(plan, method="boot-percentile", schemes="progressive:first=40%", n=15),
    "known laws": known,
    "datasets": lambda: {
        name: ss.datasets.load(name) for name in ("jute", "fluid_joint", "glass", "glass_pair")
    },
}


def run(line, *more):
    """A command that has to succeed, as in a terminal of 100 columns."""
    with mock.patch.dict(os.environ, COLUMNS="100"):
        done = sscore(line, *more)
    assert done.status == 0, done.err
    return done


def as_json(line):
    return run(line, "--json").json


_NAMED = "--parameter-interval log-wald --draws 60 --seed 7"
_BAYES = "--bayes-draws 400 --prior"
FITS = {
    "plain": f"jute_progressive --family weibull --interval rstar --target 0.3 {_NAMED}",
    "further": f"jute --family lognormal --interval profile --gof --test-shared --distribution-free {_NAMED}",
    "threshold": f"jute_progressive --family exponential2 --estimator blu --interval gpq {_NAMED}",
    "joint": f"fluid_joint --family generalized_exponential --interval boot-t --level 90% {_NAMED}",
    "system": "glass --family weibull --known-stress normal:mu=18,sigma=2 --system 2/3 --side lower"
    f" --interval logit {_NAMED}",
    "one sample": f"glass --family gamma --fixed shape=20 {_NAMED}",
    "typed": f"jute --cdf '1 - exp(-(x/b)^a)' --family custom --shared a --interval wald {_NAMED}",
    "bayes": f"fluid --family exponential --interval exact {_NAMED} {_BAYES} 'scale=inverse_gamma(2,3)'"
    " --bayes-method exact --loss linex --linex-c 0.5 --credible equal-tailed --plug-in",
}
_COMPARE = f"compare jute_progressive --family {','.join(CANDIDATES)} --draws 19 --seed 7"
_ALL = f"fit fluid --family exponential --interval exact --all-methods {_NAMED}"


COMMANDS = {
    **{f"fit {name}": partial(as_json, f"fit {line}") for name, line in FITS.items()},
    "fit all methods": lambda: without(as_json(_ALL), ["recommended"]),
    "compare": lambda: without(as_json(_COMPARE), BOUND),
    "calc": partial(as_json, "calc weibull:shape=20,scale=900 'normal(mu=300, sigma=30)'"),
    "calc load": partial(as_json, "calc gamma:shape=3,scale=100 120 --system 2/4"),
    "plan": partial(
        as_json,
        "plan weibull:shape=4,scale=300 100 --target 0.9 --scheme type2:n:60% --n 20 --interval logit"
        " --replications 100 --draws 60 --seed 7",
    ),
}

#: Answers that rest on the default interval or the default family.
AUTO = {
    **{
        f"interval {name}": partial(intervals, name, "auto")
        for name in ("weibull", "exponential", "exponential2", "scheme_type1")
    },
    "compare": comparison,
    "sscore compare": partial(as_json, _COMPARE),
    "sscore fit": partial(as_json, "fit jute_progressive"),
}

SUMMARIES = {
    "weibull": lambda: fit("weibull").summary(method="rstar"),
    "boundary": lambda: fit("burr12").summary(method="boot-percentile", **SEEDED),
    "lifetime": lambda: fit("lifetime").summary(),
    "posterior": lambda: POSTERIORS["exact"]().summary(),
    "distribution_free": lambda: fit("weibull").distribution_free().summary(),
    "plan": lambda: LIBRARY["plan given"]().summary(),
}


@cache
def report_tables():
    """The tables of a report, by suffix: to eight digits, and without the table of versions."""
    with tempfile.TemporaryDirectory() as folder:
        paths = {suffix: Path(folder, f"report.{suffix}") for suffix in ("html", "tex", "csv")}
        line = f"report {FITS['bayes'].removesuffix(' --plug-in')} --skip ranking --skip gof --skip methods"
        run(line, "-o", paths["html"], "--tables", paths["tex"], "--tables", paths["csv"])
        texts = {suffix: paths[suffix].read_text(encoding="utf-8") for suffix in ("tex", "csv")}
    texts["csv"] = re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):.8g}", texts["csv"])
    return {
        suffix: "\n\n".join(block for block in text.split("\n\n") if "statsmodels" not in block)
        for suffix, text in texts.items()
    }
