"""Study files: what they can say, and that each mistake is named before any work."""

import pickle
import re

import pytest

import sscore as ss
from sscore.study import shipped_studies
from sscore.study.schemes import at_size
from tests.support.studies import small

FORMULA = {"cdf": "1 - exp(-x/scale)", "params": {"scale": [0, float("inf")]}}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"replication": 5}, "Did you mean 'replications'?"),
        ({"replications": 2.5}, "replications: expected a whole number"),
        ({"seed": True}, "seed: expected a whole number"),
        ({"level": 95}, "level: it must be a number strictly between 0 and 1"),
        ({"side": "left"}, "side: expected one of"),
        ({"format": 2, "novelty": 1}, "needs a newer release"),
        ({"family": None}, "'family' is missing"),
        ({"family": "weibul"}, "Did you mean 'weibull'?"),
        ({"family": ["fixed_load", "exponential"], "truth": {"load": 1, "scale": 1}}, "only the stress"),
        ({"truth": {"strength.scale": 1}}, "truth: there is no value for stress.scale"),
        ({"truth": {"scale": [1, -1]}}, "truth: strength.scale must be positive"),
        ({"truth": {"scale": 1, "shape": 2}}, "truth: it names 'shape', which is not a parameter"),
        ({"truth": {"scale": "big"}}, "truth: scale: expected a number"),
        ({"truth": {"scale": 10**400}}, "truth: scale: expected a number"),
        ({"truth": [{"scale": 1}, {"scale": [1, 2]}]}, "given twice"),
        ({"truth": []}, "the grid is empty"),
        ({"truth": {"strength.scale": range(1, 400), "stress.scale": range(1, 400)}}, "100,000 cells"),
        ({"schemes": "type2:5:9"}, "9 failures among only n = 5"),
        ({"schemes": "complete:900000000"}, "past the limit of 1,000,000 entries"),
        ({"schemes": "type3:5"}, "no scheme named 'type3'"),
        ({"schemes": "joint:5:5:4/complete:5"}, "or one joint test"),
        ({"schemes": "type2:n:50%"}, "needs sizes"),
        ({"schemes": "type2:n:150%", "sizes": 10}, "more than all the units"),
        ({"sizes": [10]}, "no scheme has an n"),
        ({"known_stress": True, "schemes": "joint:5:5:4"}, "the stress is known"),
        ({"system": [3, 2]}, "1 <= s <= k"),
        ({"model": {"share": "scale"}}, "model: there is no setting 'share'"),
        ({"model": {"fixed": {"scale": 1}}}, "nothing to estimate"),
        ({"estimators": []}, "nothing to study"),
        ({"estimators": ["mle", "mle"]}, "listed twice"),
        ({"estimators": "map"}, "estimators: there is none named 'map'"),
        ({"losses": "linex"}, "there is no loss 'linex'"),
        ({"intervals": "wald:blu"}, "only a bootstrap takes an estimator"),
        ({"intervals": "boot-t", "draws": 20}, "at least 39 draws"),
        ({"intervals": "exact", "schemes": "type1:10:2"}, "Under type1:10:2: The interval 'exact' does not"),
        ({"parameter_intervals": "wald", "model": {"family": "weibull"}}, "has a true value"),
        ({"priors": {"a": "jeffreys"}}, "no method uses them"),
        ({"estimators": "bayes", "priors": {"a": {"shape": "gamma(1,1)"}}}, "priors: a: "),
        ({"estimators": "bayes", "priors": {"a": {"scale": "gama(1,1)"}}}, "priors: a: scale: "),
        ({"estimators": "bayes", "sampler": "nuts"}, "sampler: there is none named"),
        ({"estimators": "bayes", "draws": 50}, "a posterior needs at least"),
        ({"intervals": "hpd", "sampler": "lindley"}, "no intervals"),
    ],
)
def test_a_mistake_is_named(change, message):
    with pytest.raises((ss.DataError, ss.NotApplicableError), match=re.escape(message)):
        small(**change)


def test_a_file_that_is_not_toml_is_named_with_its_line(tmp_path):
    (tmp_path / "bad.toml").write_text('family = "weibull"\ntruth = [\n= 3')
    with pytest.raises(ss.DataError, match=r"bad\.toml: this is not valid TOML.*line 3"):
        ss.Study.from_toml(tmp_path / "bad.toml")
    with pytest.raises(ss.DataError, match="cannot be read"):
        ss.Study.from_toml(tmp_path / "absent.toml")


@pytest.mark.parametrize(
    ("pattern", "sizes", "scheme"),
    [
        ("complete:n", (8, 8), "complete:8"),
        ("type2:n:50%", (5, 10), "type2:5:3/type2:10:5"),
        ("type1:n:2.5/complete:40", (5, 10), "type1:5:2.5/complete:40"),
        ("joint:n:n:60%", (15, 20), "joint:15:20:21"),
        ("progressive:first=40%", (10, 10), "progressive:4,0*5"),
        ("progressive:last=40%", (10, 10), "progressive:0*5,4"),
        ("progressive:even=60%", (10, 10), "progressive:1,2,1,2"),
        ("joint_progressive:n:n:even=50%", (4, 6), "joint_progressive:4:6:1*5"),
    ],
)
def test_an_open_scheme_takes_its_size(pattern, sizes, scheme):
    assert at_size(pattern, sizes) == scheme


def test_the_grid_multiplies_out():
    cells = small(
        truth=[{"strength": {"scale": [1, 3]}, "stress.scale": 1}, {"scale": 1, "stress.scale": 4}],
        sizes=[10, [4, 6]],
        schemes=["complete:n", "joint:7:9:8"],
    ).cells
    assert cells["reliability"].tolist() == pytest.approx([0.5] * 3 + [0.75] * 3 + [0.2] * 3)
    assert list(zip(cells["n_strength"], cells["n_stress"], strict=True)) == [(10, 10), (4, 6), (7, 9)] * 3


@pytest.mark.parametrize(
    "change",
    [
        {"title": 'A "quoted" \\ title\nwith ü and \x7f', "estimators": [], "intervals": "exact"},
        {"family": [FORMULA, "exponential"], "model": {"family": FORMULA, "fixed": {"stress.scale": 1}}},
        {
            "estimators": "bayes",
            "priors": {"a.b c": {"scale": ss.priors.Gamma(2, 1)}, "d": "jeffreys", "e": {}},
        },
        {"sizes": [5, [5, 8]], "schemes": "complete:n", "system": (2, 3), "losses": []},
    ],
)
def test_a_study_survives_its_own_file(tmp_path, change):
    study = small(**change)
    study.to_toml(tmp_path / "study.toml")
    assert ss.Study.from_toml(tmp_path / "study.toml").to_dict() == study.to_dict()
    assert pickle.loads(pickle.dumps(study)).cells.equals(study.cells)


def test_family_objects_are_stored_as_data():
    typed = ss.Family.from_cdf(FORMULA["cdf"], params=FORMULA["params"])
    assert small(family=typed).to_dict()["family"]["cdf"] == FORMULA["cdf"]


@pytest.mark.parametrize(
    ("name", "cells", "replications", "reliabilities"),
    [
        ("abd-elfattah-mohamed", 152, 2999, [0.4, 0.25, 0.538, 0.5]),
        ("arabi-belaghi-2022", 18, 1000, [0.2, 0.36]),
        ("ashour-abo-kasem", 12, 1000, [0.683]),
        ("mohamed-reda-2022", 28, 10_000, [0.667, 0.5, 0.983, 0.333]),
        ("rostamian-2024", 54, 10_000, [0.3032, 0.5, 0.6967]),
    ],
)
def test_the_shipped_studies_have_the_published_sizes_and_run(name, cells, replications, reliabilities):
    study = ss.Study.from_toml(shipped_studies()[name])
    settings = study.to_dict()
    assert (len(study.cells), settings["replications"]) == (cells, replications)
    assert list(study.cells["reliability"].round(9).unique()) == pytest.approx(reliabilities, abs=1e-3)
    first = {
        key: value[0] if isinstance(value, list) else value for key, value in settings["truth"][0].items()
    }
    corner = {
        "truth": first,
        "schemes": settings["schemes"][-1],
        "sizes": settings["sizes"][:1],
        "draws": 200,
    }
    table = ss.Study(**settings | corner).run(replications=3, jobs=1).table
    assert table["value"].notna().all() and not table["failed"].any()
