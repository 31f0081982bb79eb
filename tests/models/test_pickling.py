"""Models, results and posteriors pickle as their data and settings."""

import pickle
import pickletools

import pytest

import sscore as ss

JUTE = ss.datasets.load("jute")
INTERNALS = ("sscore.engine", "sscore.intervals", "sscore.numerics", "sscore.estimands", "sscore.bayes.batch")


@pytest.mark.parametrize(
    "model",
    [
        ss.StressStrengthModel(JUTE, family=("weibull", "gamma"), shared="shape", system=(2, 3)),
        ss.StressStrengthModel(JUTE.strength, 40.0, fixed={"shape": 1.5}),
        ss.ExponentialModel(ss.datasets.load("fluid_joint")),
    ],
)
def test_a_pickle_names_no_internals_and_answers_the_same(model):
    fit, posterior = model.fit(), model.posterior(draws=200)
    bound, fit.checked_by = fit.reliability_interval("boot-t", draws=99), "a reviewer"
    stored = pickle.dumps((fit, posterior))
    assert not [name for _, name, _ in pickletools.genops(stored) if str(name).startswith(INTERNALS)]
    again, posterior_again = pickle.loads(stored)
    assert again.reliability_interval("boot-t", draws=99) == bound
    assert again.checked_by == "a reviewer"
    assert again.model.known_stress == model.known_stress
    assert str(again.summary(draws=99)) == str(fit.summary(draws=99))
    assert str(posterior_again.summary()) == str(posterior.summary())


def test_a_finding_keeps_its_code():
    fit = ss.StressStrengthModel(JUTE.strength, 0.01).fit()
    (finding,) = pickle.loads(pickle.dumps(fit)).warnings
    assert (finding.code, finding.severity) == ("extrapolation", "caution")
    assert finding == finding.text and "cannot show so small" in finding
