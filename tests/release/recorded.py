"""Where the release's files are, how an answer becomes JSON, and when two answers are the same."""

import json
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import sscore as ss

FILES = Path(__file__).with_name("files")
RTOL = 1e-7

_INTERVAL = """lower upper failure_lower failure_upper log_odds_lower log_odds_upper method level alpha side
    draws failed mc_error replicates warnings"""
_FIT = "params bse llf aic aicc bic nobs df_model df_resid at_boundary distributions warnings"
_RELIABILITY = "reliability failure_probability log_failure_probability log_odds reliability_se"
_ANALYSIS = """data family shared fixed known_stress system estimator interval parameter_interval level side
    draws target bayes seed title"""

#: The public attributes of each kind of object. A class with no public name is known by one attribute.
ATTRIBUTES = {
    ss.Sample: "values failures withdrawals n n_failures",
    ss.JointSample: "strength stress",
    ss.Dataset: "strength stress joint labels unit notes",
    ss.Family: "name parameter_names",
    ss.DistributionFree: f"{_INTERVAL} estimate estimate_range model_reliability agrees verdict",
    ss.Interval: _INTERVAL,
    ss.StressStrengthResults: f"{_FIT} {_RELIABILITY}",
    ss.LifetimeResults: f"{_FIT} distribution",
    ss.Posterior: "method priors draws chains log_odds params weights diagnostics warnings",
    ss.Analysis: _ANALYSIS,
    ss.Outcome: "analysis answer results warnings",
    ss.BayesSettings: "priors method loss c kind draws",
    ss.Study: "cells quantities",
    ss.StudyResults: "table cells settings warnings",
    ss.Plan: "table log_odds target level chance warnings",
    ss.rbridge.CrossCheck: "table agrees verdict not_checked via versions warnings",
    ss.NotApplicableError: "applicable",
    "params": "params",
    "pvalue": "statistic pvalue df method warnings",
    "risk": "real risk mc_error log_odds warnings",
    "sentence": "sentence log_odds interval bound test target_shown",
}
#: The entries that hold sentences. They are pinned apart from the numbers.
WORDS = {"warnings", "sentence", "note", "notes", "verdict", "not_checked", "describe", "errors", "cautions"}


def plain(value):
    """A public object as JSON values. Of an array of draws it keeps the first few, and a mean."""
    for kind, names in ATTRIBUTES.items():
        if _is(value, kind):
            return {name: plain(getattr(value, name)) for name in names.split()}
    if isinstance(value, pd.DataFrame):
        return plain({**dict(value.items()), **value.attrs})
    if isinstance(value, pd.Series):
        if not isinstance(value.index, pd.RangeIndex):
            return plain(value.to_dict())
        return plain(value.to_numpy() if len(value) >= 200 else value.tolist())
    if isinstance(value, Mapping):
        return {_key(key): plain(one) for key, one in value.items() if key != "version"}
    if isinstance(value, np.ndarray) and value.dtype == float and value.size >= 40:
        return plain({"shape": value.shape, "first": value.ravel()[:3], "mean size": np.abs(value).mean()})
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(one) for one in value]
    if isinstance(value, float):
        return float(f"{value:.11g}") if math.isfinite(value) else str(value)
    if value is None or isinstance(value, int | str):
        return value
    if value is pd.NA:
        return None
    if isinstance(value, ss.priors.Prior):
        return str(value)
    raise TypeError(f"{type(value)} is not among the kinds in ATTRIBUTES")


def _is(value, kind):
    if isinstance(kind, str):
        return not isinstance(value, pd.DataFrame | pd.Series) and hasattr(value, kind)
    return isinstance(value, kind)


def _key(key):
    return " / ".join(map(str, key)) if isinstance(key, tuple) else str(key)


def split(tree, path=""):
    """Take the sentences out of a plain answer. Returns the rest, and the sentences by their paths."""
    if not isinstance(tree, dict | list):
        return tree, {}
    rest, words = {}, {}
    for key, one in tree.items() if isinstance(tree, dict) else enumerate(tree):
        if key in WORDS:
            rest[key], words[f"{path}/{key}"] = "words", one
        else:
            rest[key], inner = split(one, f"{path}/{key}")
            words |= inner
    return (rest if isinstance(tree, dict) else list(rest.values())), words


def differences(old, new, path=""):
    """Each place where ``new`` departs from ``old``. It may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            if key in new:
                yield from differences(old[key], new[key], f"{path}/{key}")
            else:
                yield f"{path}/{key} is gone"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for place, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{path}/{place}")
    elif {type(old), type(new)} <= {int, float}:
        if not math.isclose(old, new, rel_tol=RTOL, abs_tol=0 if old else 1e-12):
            yield f"{path} was {old}, and is {new}"
    elif old != new:
        yield f"{path} was {old!r}, and is {new!r}"


def assert_same(old, new):
    found = list(differences(old, new))
    assert not found, "\n".join([f"{len(found)} differences from the release:", *found[:20]])


@cache
def pinned(name):
    """The recorded answers in one file of ``files/pins``, by case."""
    return json.loads((FILES / "pins" / f"{name}.json").read_text(encoding="utf-8"))
