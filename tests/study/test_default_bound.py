"""A study measures the bound that a user gets: with the families unknown, and when there is no fit."""

from contextlib import suppress

import numpy as np
import pytest
from scipy import stats

import sscore as ss
from tests.support.studies import assert_near, figure, small

WEIBULLS = {"family": "weibull", "truth": {"shape": 4, "strength.scale": 2, "stress.scale": 1}}
AT_A_LOAD = {"family": ["weibull", "fixed_load"], "truth": {"shape": 4, "scale": 2, "load": 1}}
NORMALS = {"family": "normal", "truth": {"strength.mu": 5, "stress.mu": 1.5, "sigma": 1}}
AUTO = {"family": "auto"}


def users_samples(study, limit=None):
    """The samples of each data set in a study's first chunk. ``limit`` is where Type-I tests stopped."""
    (cell,), size = study._cells, study.to_dict()["replications"]
    data = cell.scenario.sample(cell.design, size, cell.generator(1, 0, "data")).data
    for index in range(size):
        samples = []
        for rows, n in zip(data, cell.design.units.values(), strict=True):
            if n:
                values, counts = np.broadcast_arrays(*rows.failed)
                failed = np.sort(values[counts[:, index] > 0, index])
                samples.append(ss.Sample.type1(failed, n, limit) if limit else ss.Sample.type2(failed, n=n))
        yield samples


@pytest.mark.parametrize(
    ("truth", "scheme", "model", "stress"),
    [
        (WEIBULLS, "type2:14:10", AUTO, None),
        (WEIBULLS | {"system": (2, 3)}, "complete:12", {"family": ["weibull", "auto"]}, None),
        (WEIBULLS, "complete:12", AUTO | {"shared": "sigma", "candidates": ["lognormal", "normal"]}, None),
        (NORMALS, "complete:8", AUTO, None),
        (
            WEIBULLS | {"known_stress": True},
            "complete:12",
            AUTO,
            ss.distribution("weibull", shape=4, scale=1),
        ),
        (AT_A_LOAD, "complete:12", AUTO | {"fixed": {"shape": 4}}, 1),
        (AT_A_LOAD, "type1:30:1", AUTO, 1),
        (WEIBULLS, "type1:15:1.2", AUTO | {"candidates": ["weibull", "lognormal"]}, None),
        (WEIBULLS, "type1:10:0.6", {"family": "weibull"}, None),
    ],
)
def test_each_replicate_is_what_a_user_would_get(truth, scheme, model, stress):
    study = small(**truth, schemes=scheme, model=model, intervals="auto", side="lower", replications=6)
    limit, fits = float(scheme.split(":")[-1]) if scheme.startswith("type1") else None, []
    for samples in users_samples(study, limit):
        with suppress(ss.DataError):  # A stress with no failure is refused.
            fits.append(
                ss.StressStrengthModel(*[*samples, stress][:2], system=truth.get("system"), **model).fit()
            )
    results = study.run(jobs=1)
    bounds, row = (
        [fit.reliability_interval(side="lower").lower for fit in fits],
        figure(results, "auto", "lower"),
    )
    assert row.used == len(bounds) > 1
    assert (1 - row.value, row.mc_error) == pytest.approx((1 - np.mean(bounds), stats.sem(bounds)), rel=2e-3)
    if not limit:
        risk = np.mean([fit.failure_probability for fit in fits])
        assert 1 - figure(results, "mle", "mean").value == pytest.approx(risk, rel=1e-3)


def test_a_proof_test_is_counted_with_every_data_set():
    truth = {"shape": 4, "scale": 5, "load": 1}
    study = small(
        **AT_A_LOAD | {"truth": truth}, schemes="type1:59:1", intervals=["auto", "logit"], side="lower"
    )
    results, broken = study.run(jobs=1, replications=2000), np.arange(5)
    chances = stats.binom.pmf(broken, 59, stats.weibull_min.cdf(1, 4, scale=5))
    assert_near(figure(results, "auto", "lower"), chances @ stats.beta.ppf(0.05, 59 - broken, broken + 1))
    unfitted = results.cells["no_fit"][1]
    assert (figure(results, "auto", "lower").failed, figure(results, "mle", "mean").failed) == (0, unfitted)
    assert f"auto needs no fit, and its figures include {unfitted:,} of them" in results.warnings[0]
    assert all(one.subject != "auto" for one in results.warnings)


def test_refuted_bounds_are_reported():
    truth = {"mu": 110, "sigma": 10, "load": 100}
    model = {"fixed": {"sigma": 0.1}}
    study = small(
        family=["normal", "fixed_load"], truth=truth, model=model, schemes="complete:20", intervals="auto"
    )
    broke = sum((sample.values <= 100).any() for (sample,) in users_samples(study))
    assert any(f"On {broke} of 200 data sets the data refute" in one for one in study.run(jobs=1).warnings)


@pytest.mark.parametrize("scheme", ["joint:10:10:16", "hybrid1:12:9:2", "progressive:2,0*7,2"])
def test_the_bound_over_candidates_is_below_that_of_any_that_is_always_plausible(scheme):
    def lower(model):
        study = small(**WEIBULLS, schemes=scheme, model=model, intervals="auto", side="lower", replications=8)
        return figure(study.run(jobs=1), "auto", "lower")

    named, alone, among = map(lower, ({}, AUTO | {"candidates": "weibull"}, AUTO))
    assert named.used == among.used == 8 and among.value < named.value == pytest.approx(alone.value)


def test_a_negative_value_does_not_end_a_study_that_shares_a_shape():
    study = small(**NORMALS, schemes="complete:8", model=AUTO | {"shared": "shape"}, replications=40)
    negative = sum(any(one.values.min() <= 0 for one in samples) for samples in users_samples(study))
    assert 0 < negative == study.run(jobs=1).cells["no_fit"][1] < 40


def test_an_open_model_survives_its_file_and_is_named_in_the_results(tmp_path):
    model = {"family": ["weibull", "auto"], "candidates": ["gamma", {"scipy": "fisk"}]}
    study = small(**WEIBULLS, model=model, replications=4)
    study.to_toml(tmp_path / "study.toml")
    assert ss.Study.from_toml(tmp_path / "study.toml").to_dict() == study.to_dict()
    assert study.quantities == ["R"]
    assert "weibull and auto (among gamma, fisk)" in study.run(jobs=1).summary().as_text()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (AUTO, "family: 'auto' is no family"),
        ({"model": {"candidates": "weibull"}}, "model: .*every family is named"),
        ({"model": AUTO | {"candidates": "weibul"}}, "model: .*weibul"),
        ({"model": AUTO | {"shared": "rate"}}, "model: No candidate family has 'rate'"),
        ({"model": AUTO, "intervals": "hpd"}, "Bayesian methods cannot leave the family to the data"),
        ({"model": AUTO, "parameter_intervals": "wald"}, "parameter_intervals: the data choose the family"),
        ({"model": AUTO, "estimators": "umvue"}, "if the data choose weibull and weibull: .*umvue"),
    ],
)
def test_what_has_no_meaning_is_refused(change, message):
    with pytest.raises(ss.Error, match=message):
        small(**change)
