"""A study's Bayesian figures keep to the rules of a single analysis."""

import numpy as np
import pytest

import sscore as ss
from sscore.bayes.existence import Expectations
from sscore.bayes.inference import PosteriorInference
from sscore.bayes.methods import sample
from tests.support.studies import figure, small

WEIBULL = {"family": "weibull", "truth": {"shape": 1, "strength.scale": 3, "stress.scale": 1}}
SHIFTED = {"family": "exponential2", "truth": {"loc": 1, "scale": 2}}
OGEE = {"family": "ogee", "truth": {"shape": 1, "rate": 1}, "model": {"fixed": {"rate": 1}}}
LOSSES = [("squared", 1.0), ("stein", 1.0), ("linex", 0.5), ("linex", -2.0)]


def test_a_prior_that_leaves_no_posterior_is_refused_before_any_work():
    with pytest.raises(ss.DataError, match=r"Under type2:9:1: priors: vague: .*improper"):
        small(estimators="bayes", priors={"vague": "flat"}, schemes=["type2:9:6", "type2:9:1"], draws=200)


def test_an_infinite_posterior_mean_is_counted_as_failed_and_reported():
    """Under 1/θ an exponential scale is inverse gamma with shape m, so its mean needs two failures."""
    methods = {"estimators": ["bayes", "plug-in"], "losses": ["squared", "stein", "linex:-1"], "draws": 200}
    results = small(schemes=["type2:5:1", "type2:5:2"], replications=20, **methods).run(jobs=1)
    failed = results.table.groupby(["quantity", "method", "cell"])["failed"].first()
    assert list(failed["stress.scale", "bayes:squared (default)"]) == [20, 0]
    assert list(failed["stress.scale", "bayes:stein (default)"]) == [0, 0]
    assert list(failed["stress.scale", "bayes:linex:-1 (default)"]) == [20, 20]
    assert list(failed["R", "plug-in (default)"]) == list(failed["R", "bayes:stein (default)"]) == [20, 0]
    assert figure(results, "bayes:squared (default)", "mse").used == 20
    assert "bayes:squared (default) of stress.scale on 20" in results.warnings[-1]


@pytest.mark.parametrize(
    ("model", "scheme"), [(WEIBULL, "type2:12:8"), (SHIFTED, "type2:6:2"), (OGEE, "type2:4:2")]
)
def test_a_batch_has_the_estimates_that_its_members_have_alone(model, scheme):
    (cell,) = small(schemes=scheme, **model)._cells
    batch = cell.scenario.sample(cell.design, 3, np.random.default_rng(2)).batches[0]
    together = Expectations(sample(batch, draws=4000))
    estimates = {loss: together.estimates(*loss) for loss in LOSSES}
    assert {True, False} == {bool(one) for _, infinite in estimates.values() for one in infinite.ravel()}
    for member in range(batch.size):
        alone = PosteriorInference(sample(batch.take([member]), draws=4000))
        for (loss, c), (values, infinite) in estimates.items():
            for slot, name in enumerate(batch.structure.names):
                if infinite[slot, member]:
                    with pytest.raises(ss.NotApplicableError, match="does not exist"):
                        alone.estimate(loss, c=c, param=name)
                elif not (one := alone.estimate(loss, c=c, param=name)).warnings:
                    assert values[slot, member] == pytest.approx(one, rel=1e-6, abs=8 * one.mc_error)


def test_a_credible_bound_of_a_parameter_takes_any_level():
    study = small(parameter_intervals="hpd", side="lower", level=0.4, draws=200)
    row = figure(study.run(jobs=1), "hpd (default)", "coverage", quantity="stress.scale")
    assert abs(row.value - 0.4) < 4 * row.mc_error


def test_a_data_set_with_too_few_failures_for_a_posterior_counts_as_failed():
    """With one failure, 1/θ leaves a Weibull infinite mass as its shape goes to 0."""
    changes = {"schemes": "type1:8:1", "known_stress": True, "replications": 40, "draws": 200}
    study = small(intervals="hpd", **WEIBULL, **changes)
    (cell,) = study._cells
    batch = cell.scenario.sample(cell.design, 40, cell.generator(study.to_dict()["seed"], 0, "data")).batches[
        0
    ]
    results, lone = study.run(jobs=1), (batch.fit.usable & (batch.failures("strength") == 1)).sum()
    assert (
        lone and figure(results, "hpd (default)", "coverage").used == (batch.failures("strength") >= 2).sum()
    )
    assert any(f"{lone} data sets had too few failures for a proper" in text for text in results.warnings)
