"""Every scheme goes to text and back, and so does a sample under it."""

import io

import numpy as np
import pytest

import sscore as ss
from sscore.censoring import SCHEMES
from sscore.reading import Observations, assemble, format_scheme, parse_scheme

TEXTS = [
    "complete:12",
    "type2:12:7",
    "type1:12:0.30000000000000004",
    "progressive:2,0*4,4",
    "joint:12:9:15",
    "hybrid1:12:7:0.9",
    "hybrid1:12:7:1e-05",
    "hybrid2:12:7:1",
    "progressive_hybrid:2,0*4,4:0.7",
    "adaptive:2,0,0,3,0,1:0.4",
    "first_failure:1,0,0,2:2",
    "generalized_hybrid1:12:4:7:0.9",
    "generalized_hybrid2:12:7:0.8:1.1",
    "progressive_hybrid2:2,0*4,4:1",
    "joint_progressive:8:7:3,0,2,0,3,1",
]


SET_LOADS = ["steps:12:0.5,1,1.25", "pass_fail:12:400,450"]


def rows_of(sample):
    return Observations(sample.values, sample.failures, sample.withdrawals)


def by_value(sample):
    return [np.repeat(sample.values, counts).tolist() for counts in (sample.failures, sample.withdrawals)]


def test_every_kind_formats_back():
    assert {text.partition(":")[0] for text in TEXTS + SET_LOADS} == set(SCHEMES) - {"right", "intervals"}
    assert [format_scheme(parse_scheme(text)) for text in TEXTS + SET_LOADS] == TEXTS + SET_LOADS
    assert format_scheme(ss.Sample.right_censored([1, 2], [1, 0]).scheme) == "right"


@pytest.mark.parametrize("text", [text for text in TEXTS if not text.startswith("joint")])
def test_rows_and_text_rebuild_a_sample(text):
    scheme, rng = parse_scheme(text), np.random.default_rng(1)
    for _ in range(10):
        sample = ss.Sample.complete(rng.weibull(2, scheme.n).round(1) + 0.1).censor(scheme, rng=rng)
        rebuilt = assemble([rows_of(sample)], text).strength
        assert rebuilt.scheme == scheme
        assert by_value(rebuilt) == by_value(sample)


@pytest.mark.parametrize("text", [TEXTS[-1], "joint_progressive"])
def test_rows_rebuild_a_joint_progressive_test_with_ties(text):
    design, rng = parse_scheme(TEXTS[-1]), np.random.default_rng(1)
    for _ in range(30):
        complete = (rng.weibull(2, n).round(1) for n in (8, 7))
        joint = ss.JointSample.under(design, *design.observe(*complete, rng))
        rebuilt = assemble([rows_of(joint.strength), rows_of(joint.stress)], text).joint
        assert by_value(rebuilt.strength) == by_value(joint.strength)
        assert by_value(rebuilt.stress) == by_value(joint.stress)
        assert rebuilt.design == design or (text == "joint_progressive" and len(set(joint.values)) < 6)


def test_a_joint_progressive_file_must_say_whose_units_left():
    bare = "sample,value\nstrength,3\nstress,1\nstress,2\n"
    with pytest.raises(ss.DataError, match="must show where each sample's units were withdrawn"):
        ss.read(io.StringIO(bare), scheme="joint_progressive:3:3:1,1,1")
    with pytest.raises(ss.DataError, match="it has 2 failures, the data 3"):
        ss.read(io.StringIO(bare), scheme="joint_progressive:3:3:2,2")
