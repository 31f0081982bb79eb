"""The scheme that rows show, and the one that the user names."""

import pytest

import sscore as ss
from sscore.censoring import Complete, JointType2, Progressive, Type1, Type2
from sscore.reading import parse_scheme, read_text
from tests.support.tables import contents

JOINT = "strength,stress\n1,2\n3,3+\n3+,3+"


@pytest.mark.parametrize(
    ("text", "scheme"),
    [
        ("3 1 2", Complete(3)),
        ("value,removed\n1,0\n2,0", Complete(2)),
        ("value,count\n1,2\n2,0\n3,1", Complete(3)),
        ("value,removed\n2,3\n1,0", Type2(5, 2)),
        ("2+ 1 2 2+", Type2(4, 2)),
        ("1 2 5+ 5+", Type1(4, 5)),
        ("5+ 5+", Type1(2, 5)),
        ("value,removed\n3,1\n1,2\n2,0", Progressive("2,0,1")),
        ("value,removed\n1,2\n1,0\n2,1", Progressive("2,0,1")),
        ("value,removed,count\n1,2,2\n2,1,1", Progressive("0,2,1")),
        ("1+ 1 2 3 3+ 1+", Progressive("2,0,1")),
    ],
)
def test_the_rows_show_their_scheme(text, scheme):
    assert read_text(text).strength.scheme == scheme


@pytest.mark.parametrize("text", ["1 1.5+ 2", "1 3+ 4+", "1 1+ 2 3+", "3+ 4+"])
def test_anything_else_is_right_censored(text):
    assert read_text(text).strength.scheme.kind == "right"


def test_progressive_by_coincidence_is_noted():
    assert "'right'" in read_text("1 1+ 2").notes[0]
    assert read_text("value,removed\n1,1\n2,0").notes == ()


@pytest.mark.parametrize(
    ("text", "option", "kind", "expected"),
    [
        ("1 2 2+", "right", "right", "1 2 2+"),
        ("1 2 2+", "Type-I", "type1", "1 2 2+"),
        ("1 2 2+", "progressive", "progressive", "1 2 2+"),
        ("2 1 2+", "type2:3", "type2", "1 2 2+"),
        ("2 1", "type2:4", "type2", "1 2 2+ 2+"),
        ("2 1", Type2(4, 2), "type2", "1 2 2+ 2+"),
        ("2 1", "type1:3:7.5", "type1", "1 2 7.5+"),
        ("1 2 3 4", "progressive:1,0*2,2", "progressive", "1 1+ 2 3 4 4+ 4+"),
        ("strength,stress\n2,1", "type2:2", "type2", "2 2+ | 1 1+"),
        ("strength,stress\n2,1", "type2:2/type1:2:5", "type2", "2 2+ | 1 5+"),
        ("strength,stress\n2,1", ("type2:2", None), "type2", "2 2+ | 1"),
        ("strength,stress\n1,2\n3,", "joint:3:3", "joint", "1 3 3+ | 2 3+ 3+"),
        (JOINT, "joint", "joint", "1 3 3+ | 2 3+ 3+"),
    ],
)
def test_a_named_scheme(text, option, kind, expected):
    data = read_text(text, scheme=option)
    assert (data.strength.scheme.kind, contents(data), data.notes) == (kind, expected, ())
    assert (data.joint is not None) == (kind == "joint")


@pytest.mark.parametrize(
    ("text", "option", "message"),
    [
        ("1 2 2+", "complete", "withdrawn at 2"),
        ("1 2 3+", "type2", "contradict"),
        ("1 2+ 3+", "type1", "contradict"),
        ("1 2+ 3", "type1", "past the limit"),
        ("1 2 3+", "progressive", "no unit failed at 3"),
        ("1 2 2+", "type2:5", "withdraws 3 of the units, and the rows withdraw 1"),
        ("1 2", "type2", "needs its settings: type2:N"),
        ("1 2 3", "type2:2", "does not add up"),
        ("1 2 3", "progressive:1,1", "does not add up"),
        ("2 1", "progressive:1,0", "not sorted"),
        ("1 2", "type1:5", "type1:N:LIMIT"),
        ("1 2", "type1:5:1,500", "without a comma"),
        ("1 2", "type2:2.5", "whole number"),
        ("1 2", "progressive:0*2000000", "limit of 1,000,000"),
        ("1 2", "weekly", "The schemes are"),
        ("1 2", "type2:3/type2:3", "2 schemes are given for 1 sample"),
        ("1 2", "joint", "both"),
        ("1 2", 3, "must be text"),
        (JOINT, "joint/type2", "both"),
        (JOINT, "joint:3:4", "stress: the rows contradict"),
        ("strength,stress\n1,2\n1+,2+", "joint", "strength: the rows contradict"),
    ],
)
def test_a_scheme_that_the_rows_contradict(text, option, message):
    with pytest.raises(ss.DataError, match=message):
        read_text(text, scheme=option)


def test_a_joint_test_is_suggested_but_never_assumed():
    data = read_text(JOINT)
    assert data.joint is None
    assert "'joint'" in data.notes[0]
    for separate in ("1,2\n1+,2+", "1,2\n5+,5+", "2,1\n2+,", "1,2"):
        assert read_text(f"strength,stress\n{separate}").notes == ()


def test_schemes_without_data():
    assert parse_scheme("complete:8") == Complete(8)
    assert parse_scheme(" Type II : 30 : 20") == Type2(30, 20)
    assert parse_scheme("joint:10:12:15") == JointType2(10, 12, 15)
    with pytest.raises(ss.DataError, match="type2:N:FAILURES"):
        parse_scheme("type2:30")
