"""The notation for removals and the text of a scheme."""

import contextlib

from hypothesis import given, settings
from hypothesis import strategies as st

import sscore as ss
from sscore.censoring import Progressive, Type1, format_removals, parse_removals
from sscore.reading import parse_scheme

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)
runs = st.lists(st.tuples(st.integers(0, 500), st.integers(1, 12)), min_size=1, max_size=8)


def expanded(terms):
    return tuple(removed for removed, repeats in terms for _ in range(repeats))


@seeded
@given(runs)
def test_removals_survive_being_written(terms):
    removals = expanded(terms)
    assert parse_removals(format_removals(removals)) == removals
    assert parse_scheme(f"progressive:{format_removals(removals)}") == Progressive(removals)


@seeded
@given(
    runs,
    st.sampled_from([",", ", ", " ", ";"]),
    st.sampled_from(["*", " * ", "×"]),
    st.sampled_from(["{}", "({})", " [{}] "]),
)
def test_every_way_of_typing_removals(terms, between, times, around):
    text = around.format(between.join(f"{r}{times}{k}" if k > 1 else str(r) for r, k in terms))
    assert parse_removals(text) == expanded(terms)


@seeded
@given(st.integers(1, 10**9), st.floats(allow_nan=False, allow_infinity=False))
def test_a_limit_keeps_every_digit(n, limit):
    assert parse_scheme(f"type1:{n}:{limit!r}") == Type1(n, limit)


@seeded
@given(
    st.sampled_from(["", "progressive:", "type1:", "type2:", "joint:", "complete:", "right:"]),
    st.text("0123456789:,*.-+e ()x²٣", max_size=14),
)
def test_any_text_gives_a_scheme_or_a_data_error(kind, rest):
    with contextlib.suppress(ss.DataError):
        assert parse_scheme(kind + rest, failures=2).width >= 1
