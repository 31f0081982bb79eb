"""A project file gives back what was saved, and a damaged one a message."""

import json

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import sscore as ss
from sscore.censoring import SCHEMES
from sscore.families import FAMILIES
from sscore.intervals import METHODS
from tests.support.schemes import TEXTS, dataset

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=120)
positive = st.floats(1e-300, 1e300)
probability = st.floats(0, 1, exclude_min=True, exclude_max=True)
family = st.sampled_from(list(FAMILIES))
names = st.sampled_from(["shape", "scale", "stress.shape"])


@st.composite
def analyses(draw):
    options = draw(st.sampled_from(TEXTS)), draw(st.integers(0, 99)), draw(st.sampled_from([0, 3, 15]))
    data = dataset(*options, unit=draw(st.sampled_from([1.0, 1e-9, 1e9 / 3])))
    if data.joint is None and draw(st.booleans()):
        data = ss.Dataset(data.strength.truncated(below=-1e-3), data.stress.truncated(-1.0, 1e12))
    about = (draw(st.text()), draw(st.text())), draw(st.text()), tuple(draw(st.lists(st.text(), max_size=2)))
    law = st.builds(lambda a, b: ss.distribution("weibull", shape=a, scale=b), positive, positive)
    priors = st.dictionaries(names, st.builds(ss.priors.Gamma, positive, positive) | st.just("jeffreys"))
    return ss.Analysis(
        ss.Dataset(data.strength, data.stress, data.joint, *about),
        family=draw(st.none() | family | st.tuples(family, family)),
        shared=draw(st.lists(names)),
        fixed=draw(st.dictionaries(names, positive)),
        known_stress=draw(st.none() | positive | law),
        system=draw(st.sampled_from([(1, 1), (2, 3)])),
        interval=draw(st.sampled_from(list(METHODS))),
        level=draw(probability),
        target=draw(st.none() | probability),
        draws=draw(st.none() | st.integers(2, 10**8)),
        bayes=draw(st.none() | st.builds(ss.BayesSettings, priors=priors, c=positive)),
        seed=draw(st.integers(0, 2**80)),
        title=draw(st.text()),
    )


def test_every_kind_of_scheme_is_tried():
    assert {text.partition(":")[0] for text in TEXTS} == set(SCHEMES)


@seeded
@given(analyses())
def test_what_is_saved_comes_back_to_the_last_bit(analysis):
    back = ss.Analysis.from_json(analysis.to_json())
    assert back == analysis
    assert hash(back) == hash(analysis)
    assert back.to_json() == analysis.to_json()
    for role in ("strength", "stress"):
        samples = [getattr(one.data, role) for one in (back, analysis)]
        assert samples[0].describe() == samples[1].describe()
        assert all(map(np.array_equal, *(sample.records for sample in samples)))
        for column in ("values", "failures", "withdrawals") * samples[1].is_plain:
            assert np.array_equal(*(getattr(sample, column) for sample in samples))


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 2)):
            yield from places(value[key], (*path, key))


JUNK = [None, True, -1, 0.5, 10**400, float("nan"), "", "x", "joint", [], [[]], [None, None], {}, {"a": 1}]


@settings(seeded, max_examples=400)
@given(
    st.sampled_from(["progressive:2,0*5,3", "right", "joint:12:12:17", "intervals", "steps:12:9.5,11.5"]),
    st.data(),
)
def test_a_damaged_entry_is_refused_with_a_message_or_is_a_valid_analysis(scheme, data):
    bayes = ss.BayesSettings(priors={"shape": "gamma(2,1)"})
    whole = ss.Analysis(
        dataset(scheme),
        family=("weibull", "gamma"),
        known_stress="rayleigh(scale=2)",
        bayes=bayes,
        fixed={"shape": 2},
        shared="scale",
    )
    holder = document = json.loads(whole.to_json())
    path = data.draw(st.sampled_from(list(places(document))))
    assume(path)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = data.draw(st.sampled_from(JUNK))
    if data.draw(st.integers(0, 9)) == 0:
        del holder[path[-1]]
    try:
        found = ss.Analysis.from_json(json.dumps(document))
    except ss.DataError as error:
        assert "project file" in str(error)
    else:
        assert ss.Analysis.from_json(found.to_json()) == found
