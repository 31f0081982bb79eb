"""No family × scheme fit is beaten by a multi-start SciPy search, unless the result says why."""

import numpy as np
import pytest

import sscore as ss
from sscore.censoring import Progressive
from tests.support.exact_laws import PARAMETERS, REAL_LINE, params_for, product_law
from tests.support.search import best_loglike, loglike
from tests.support.sweeps import cases

NAMES = list(PARAMETERS)
SCHEMES = ["complete", "type2", "progressive", "type1", "right", "joint"]


def censor(scheme, values, m, rng):
    """A sample with about m failures, made from complete data with no help from the product's simulators."""
    values, n = np.sort(values), len(values)
    if scheme == "complete":
        return ss.Sample.complete(rng.choice(values, m, replace=False))
    if scheme == "type2":
        return ss.Sample.type2(values[:m], n)
    if scheme == "progressive":
        return ss.Sample.complete(values).censor(Progressive(rng.multinomial(n - m, np.ones(m) / m)), rng=rng)
    if scheme == "type1":
        return ss.Sample.type1(values[:m], n, (values[m - 1] + values[min(m, n - 1)]) / 2)
    limits = rng.choice(values[: min(n, 2 * m)], n)
    limits[:3] = np.inf
    return ss.Sample.right_censored(np.minimum(values, limits), values <= limits)


def random_data(name, scheme, rng, source=None):
    """Two samples: 3 to 1,000 failures, up to 95% censored, units from 1e-9 to 1e9, spreads from 0.1%."""
    m = int(np.exp(rng.uniform(np.log(3), np.log(1001))))
    n = int(m / (1 - rng.choice([0.0, 0.3, 0.6, 0.8, 0.95])))
    unit, spread = 10 ** rng.uniform(-9, 9), 10 ** rng.uniform(-3, 0.3)
    # Half the time the family is the wrong one, as it is for users.
    source = source or (
        name if rng.random() < 0.5 else rng.choice([one for one in NAMES if one not in REAL_LINE])
    )
    truths = [params_for(source, unit * shift, spread, rng) for shift in (1 + spread / 3, 1)]
    values = [product_law(source, truth).rvs(n, rng=rng) for truth in truths]
    guesses = [params_for(name, abs(np.median(one)), spread, rng) for one in values]
    if scheme != "joint":
        return [censor(scheme, one, m, rng) for one in values], guesses
    pooled = np.concatenate(values)
    stop = max(np.sort(one)[m - 1] for one in values)
    joint = ss.JointSample.type2(pooled[pooled <= stop], (np.arange(2 * n) < n)[pooled <= stop], n, n)
    return [joint], guesses


def assert_is_maximum(results, names, guesses, rng):
    structure, samples = results.model.structure, results.model.samples

    def function(theta):
        laws = structure.laws(theta[:, None])
        return sum(
            loglike(name, one, np.ravel(law.theta))
            for name, one, law in zip(names, samples, laws, strict=True)
        )

    found = results.batch.fit.theta[:, 0]
    assert function(found) == pytest.approx(results.llf, abs=1e-6)
    if any("degenerate" in warning for warning in results.warnings):
        return
    guess = results.model.reduceparams(np.concatenate(guesses))
    steps = np.array(
        [0.3 if one.logarithmic else np.ptp(samples[0].values) / 5 for one in structure.parameters]
    )
    starts = [found, structure.working(guess), found + 4 * steps * rng.normal(size=len(found))]
    assert results.llf >= best_loglike(function, starts, steps) - 1e-6


@pytest.mark.parametrize("case", cases(2 * 14 * 6))
def test_every_family_and_scheme(case):
    rng = np.random.default_rng([3, case])
    name, scheme = NAMES[case % 14], SCHEMES[case // 14 % 6]
    data, guesses = random_data(name, scheme, rng)
    both = ss.StressStrengthModel(*data, family=name).fit()
    alone = [ss.LifetimeModel(sample, family=name).fit() for sample in both.model.samples]
    assert both.llf == pytest.approx(sum(one.llf for one in alone), abs=1e-8)
    assert_is_maximum(alone[0], [name], guesses[:1], rng)


@pytest.mark.parametrize("case", cases(56))
def test_shared_and_fixed_parameters(case):
    rng = np.random.default_rng([4, case])
    name, scheme = NAMES[case % 14], rng.choice(SCHEMES)
    data, guesses = random_data(name, scheme, rng, source=name)
    place = rng.integers(len(PARAMETERS[name]))
    parameter = PARAMETERS[name][place]
    if case // 14 % 2:
        ties = {"shared": [parameter]}
    else:
        value = guesses[1][place]
        if (name, parameter) == ("exponential2", "loc"):
            value = min(value, ss.StressStrengthModel(*data, family=name).stress.values[0])
        ties = {"fixed": {f"stress.{parameter}": value}}
    results = ss.StressStrengthModel(*data, family=name, **ties).fit()
    assert_is_maximum(results, [name, name], guesses, rng)
