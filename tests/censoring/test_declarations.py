"""All that the library knows of a scheme comes from its class."""

import io
import pickle
import subprocess
import sys

import numpy as np
import pytest

import sscore as ss
from sscore.censoring import SCHEMES, JointType2, RightCensored, Separate, Type1, Type2
from sscore.reading import format_scheme, parse_scheme
from sscore.reading.scheme_text import examples
from sscore.study.schemes import at_size
from tests.support.toy_scheme import Paused


@pytest.fixture
def listed(monkeypatch):
    monkeypatch.setitem(SCHEMES, Paused.kind, Paused)


def test_a_new_scheme_has_a_text(listed):
    scheme = parse_scheme("Paused: 10: 3: 2,4.5")
    assert scheme == Paused(10, 3, [2, 4.5]) == pickle.loads(pickle.dumps(scheme))
    assert format_scheme(scheme) == "paused:10:3:2,4.5"
    assert scheme.describe() == "paused at 2,4.5 until failure 3"
    with pytest.raises(ss.DataError, match="write it as paused:N:R:LOADS"):
        parse_scheme("paused:10")


def test_a_new_scheme_is_read_stored_and_resampled(listed):
    data = ss.read(io.StringIO("strength,stress\n1,0.5\n3,1\n3.5,1.5\n"), scheme="paused:10:3:2,4.5")
    assert (data.strength.values[-1], data.stress.values[-1], data.stress.withdrawals[-1]) == (4.5, 2, 7)
    analysis = ss.Analysis(data, family="exponential", interval="boot-percentile", draws=200)
    assert ss.Analysis.from_json(analysis.to_json()) == analysis
    interval = ss.ExponentialModel(data).fit().reliability_interval("boot-percentile", draws=200)
    assert 0 < interval.lower < interval.upper < 1


def test_a_new_scheme_is_planned_at_any_size(listed):
    assert at_size("paused:n:50%:2,4.5", [20, 20]) == "paused:20:10:2,4.5"
    with pytest.raises(ss.DataError, match="cannot be the loads"):
        at_size("paused:n:3:50%", [20, 20])
    laws = (ss.distribution("exponential", scale=scale) for scale in (3, 1))
    plan = ss.plan(*laws, schemes="paused:n:50%:2,4.5", n=20, method="logit", replications=100)
    assert 10 < plan.table["failures_strength"][0] < 20


def test_the_declarations_load_no_numpy():
    code = "import sys, sscore.reading.scheme_text; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_settings_of_one_name_can_share_a_field():
    settings = [setting for rule in SCHEMES.values() for setting in rule.settings.values()]
    fields = {
        (setting.name, setting.type, setting.label, setting.help, setting.scales) for setting in settings
    }
    assert len(fields) == len({setting.name for setting in settings})


def test_the_examples_for_the_help():
    assert examples() == "`joint`, `right`, `type2:30`, `type1:30:500`, `progressive:2,0*9,3`"


def test_a_scheme_cannot_be_changed():
    with pytest.raises(AttributeError):
        Type2(10, 5).n = 12


def test_a_design_names_its_samples():
    assert Separate((Type2(10, 5), Type1(8, 2))).units == {"strength": 10, "stress": 8}
    assert Separate((Type2(10, 5),), ("supplier A",)).units == {"supplier A": 10}
    assert JointType2(4, 6, 7).units == {"strength": 4, "stress": 6}
    assert RightCensored.assumption.code == "unknown-censoring-rule"


def test_a_sample_shares_no_array_with_its_caller():
    values, counts = np.array([1.0, 2, 3]), np.array([1, 1, 1])
    joint = ss.JointSample.progressive(values, [1, 0, 1], counts, counts)
    right = ss.Sample.right_censored(values, [1, 0, 1], counts=counts)
    values[0], counts[0] = 0, 5
    assert joint.values[0] == joint.strength_removals[0] == right.values[0] == right.failures[0] == 1
