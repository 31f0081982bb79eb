"""The objects that are stored as pickles, and what is asked of each once it is loaded."""

import gzip
import pickle
import warnings
from functools import partial

import sscore as ss
from tests.release import answers, cases
from tests.release.cases import JUTE, MODELS, PROJECTS, SCHEMES, fit
from tests.release.recorded import FILES, plain

FOLDER = FILES / "pickles"
SEEDED = {"draws": 40, "rng": 7}
#: Fits whose profile likelihood takes too long to repeat for each pickle.
_SLOW = {"subclass", "scipy", "burr12", "ogee", "poisson_exponential", "paper_poisson", "lifetime_scipy"}


def of_fit(results, name=""):
    """These calls also fill the caches of a fit."""
    found = {"model": of_model(results.model), "cov": results.cov_params()}
    found["limits"] = results.conf_int(method="log-wald")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        found["bootstrap"] = results.bootstrap(nrep=20, rng=7)[:2]
    if isinstance(results, ss.StressStrengthResults):
        for method in ["boot-percentile", "gpq"] + ["profile"] * (name not in _SLOW):
            if results.interval_methods[method] is None:
                interval = results.reliability_interval(method, **SEEDED)
                found[method] = [interval.lower, interval.upper]
    elif name not in _SLOW:
        found["profile"] = results.conf_int(method="profile")
    assert results.summary(
        **({"method": "boot-normal", **SEEDED} if "boot-percentile" in found else {})
    ).as_text()
    return found


def of_model(model):
    return model.fit().llf


def of_law(law):
    functions = ("pdf", "cdf", "sf", "logpdf", "logcdf", "logsf", "hazard")
    return {name: getattr(law, name)(250.0) for name in functions} | {
        "ppf": law.ppf(0.1),
        "isf": law.isf(0.1),
    }


def of_family(family):
    return {"formula": family.formula, "llf": of_model(ss.LifetimeModel(JUTE.strength, family=family))}


def of_data(data):
    """The bootstrap repeats the scheme, and so shows that it came through."""
    results = ss.StressStrengthModel(data, family="exponential").fit()
    interval = results.reliability_interval("boot-percentile", **SEEDED)
    return {"describe": [data.strength.describe(), data.stress.describe()], "lower": interval.lower}


def of_outcome(outcome):
    part = outcome.part("distribution_free")
    assert all(one.tables for one in map(outcome.part, ("parameters", "samples")))
    return {"record": outcome.to_dict(), "part": part.value, "failed": part.error is not None}


def of_summary(thing):
    return {"has a summary": bool(thing.summary().as_text())}


def nothing(_):
    return None


def full_outcome():
    outcome = PROJECTS["bayes_exact"].replace(target=0.2).run()
    for name in ("methods", "sharing", "posterior", "plug_in"):
        outcome.part(name)
    outcome.part("gof", draws=19)
    outcome.part("ranking", draws=0, families=answers.CANDIDATES)
    return outcome


def refusal():
    try:
        fit("weibull").reliability_interval("exact")
    except ss.NotApplicableError as error:
        return error


def _fresh_fit(name):
    return MODELS[name]().fit()


def _checked():
    return ss.rbridge.crosscheck(fit("weibull"), via="Rscript")


_PRIORS = "gamma(2,1) inverse_gamma(2,3) normal(3,2) lognormal(0,1) beta_prime(2,2) flat jeffreys"
_FAMILIES = {"built_in": ss.distribution("weibull", shape=1, scale=1).family, "typed": cases.TYPED}

#: For each name, what makes the object, and what is asked of it beside its attributes.
OBJECTS = {
    **{f"fit_{name}": (partial(_fresh_fit, name), partial(of_fit, name=name)) for name in MODELS},
    **{f"data_{name}": (lambda data=data: data, of_data) for name, data in SCHEMES.items()},
    **{f"posterior_{name}": (make, answers.credible) for name, make in answers.POSTERIORS.items()},
    **{
        f"family_{name}": (lambda family=family: family, of_family)
        for name, family in {**_FAMILIES, "scipy": cases.SCIPY}.items()
    },
    **{
        f"analysis_{name}": (lambda name=name: PROJECTS[name].replace(), lambda one: one.run().answer)
        for name in ("known_stress", "typed", "scheme_joint", "bayes_importance")
    },
    **{f"outcome_{name}": (PROJECTS[name].run, of_outcome) for name in ("one_sample", "family_open")},
    "outcome_full": (full_outcome, of_outcome),
    # With the Weibull of `POSTERIORS`, the grid takes megabytes once it is used.
    "posterior_quadrature": (
        partial(answers.posterior, "exponential", {"scale": "lognormal(6,1)"}, "quadrature"),
        answers.credible,
    ),
    "model": (MODELS["shared"], of_model),
    "joint_sample": (lambda: SCHEMES["joint_progressive"].joint, of_data),
    "law": (lambda: cases.NORMAL, of_law),
    "law_typed": (lambda: ss.distribution(cases.TYPED, a=2, scale=300), of_law),
    "priors": (
        lambda: [ss.priors.parse(text) for text in _PRIORS.split()],
        lambda priors: [[one.proper, one.pdf(1.5) if one.proper else None] for one in priors],
    ),
    "intervals": (lambda: [answers.intervals("weibull", one) for one in ("rstar", "gpq", "boot-t")], nothing),
    "tests": (lambda: [answers.target("weibull", "rstar"), fit("shared").test_shared(**SEEDED)], nothing),
    "estimate": (lambda: answers.POSTERIORS["importance"]().estimate("linex", c=0.5), float),
    "comparison": (answers.comparison, nothing),
    "gof": (lambda: fit("weibull").gof(**SEEDED), nothing),
    "interval_table": (lambda: fit("exponential").interval_table(**SEEDED), nothing),
    "distribution_free": (lambda: fit("weibull").distribution_free(), of_summary),
    "summary": (
        answers.SUMMARIES["weibull"],
        lambda one: all([one.as_text(), one.as_html(), one.as_latex()]),
    ),
    "study": (partial(cases.study, "system"), lambda one: one.run(jobs=1).table["value"]),
    "study_results": (
        lambda: cases.study("bayes").run(jobs=1),
        lambda one: of_summary(one) | {"exports": bool(one.to_csv() and one.to_latex())},
    ),
    "plan": (answers.LIBRARY["plan given"], of_summary),
    "r_check": (_checked, lambda one: of_summary(one) | one.to_dict()),
    "error": (refusal, nothing),
}


def ask(name, thing):
    attributes = None if name in ("model", "summary") else plain(thing)
    return {"attributes": attributes, "calls": plain(OBJECTS[name][1](thing))}


def load(path):
    return pickle.loads(gzip.decompress(path.read_bytes()))


def stored(name):
    """The answers of the pickle that was written before any call."""
    return ask(name, load(FOLDER / f"{name}.gz"))
