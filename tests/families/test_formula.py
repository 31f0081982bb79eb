"""Reading a typed formula, and refusing what is hostile or is not a CDF."""

import subprocess
import sys
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sscore as ss
from sscore.families.custom.algebra import Algebra
from sscore.families.custom.density import derivative
from sscore.families.custom.formula import FUNCTIONS, evaluate, names_in, parse
from sscore.families.custom.program import Program
from sscore.numerics import jets, quiet

POSITIVE, REAL = (0, inf), (-inf, inf)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9),
        ("2**-x**2 * 512", 1),
        ("2^x^2", 512),
        ("12/x/2 - 1 - 1", 0),
        ("ln(e^x) + .5e1 + 1.", 9),
        (" 1 − 2·x ×\n+2", -11),
        ("cos(pi)^x", -1),
    ],
)
def test_precedence_and_spellings(text, value):
    assert evaluate(parse(text), {"x": 3.0}) == pytest.approx(value)


def test_the_parameters_are_listed_in_order_of_use():
    assert names_in("1 - exp(-(lambda*x)^k * lambda/pi)") == ["lambda", "k"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("__import__('os').getcwd()", "'_' at character 1"),
        ("import os", "'os' at character 8"),
        ("x.__class__", r"'\.' at character 2"),
        ("eval(x)", "calls 'eval'"),
        ("(lambda: 1)()", "':' at character 8"),
        ("[b for b in x]", r"'\[' at character 1"),
        ("x; b", "';'"),
        ("exp(x, b)", "','"),
        ("x\0", "character 2"),
        ("٣*x", "character 1"),
        ("9**9**9", "not a finite number"),
        ("x + 1e999", "not a finite number"),
        ("x + 1/0", "not a finite number"),
        ("(" * 900 + "x" + ")" * 900, "depth 50"),
        ("-" * 1900 + "x", "depth 50"),
        ("x^" * 900 + "x", "depth 50"),
        ("x+" * 900 + "x", "depth 50"),
        ("exp(" * 300 + "x" + ")" * 300, "depth 50"),
        ("x" * 2001, "2,000 characters"),
        ("1 - exp(-2b*x)", r"such as \*"),
        ("1 - exp(-b*x", "ends where '\\)'"),
        ("1 - exp", "after exp"),
        ("", "empty"),
        (None, "is text"),
        ("1 - exp(-c*x)", "uses 'c'"),
        ("1 - exp(-x)", "does not use b"),
        ("b/(1 + b)", "does not use x"),
    ],
    ids=lambda value: ascii(value)[:24],
)
def test_hostile_and_broken_text_is_refused(text, reason):
    with pytest.raises(ss.DataError, match=reason):
        ss.Family.from_cdf(text, params={"b": POSITIVE})


def test_a_refusal_does_not_wait_for_sympy():
    code = (
        "import sys, sscore as ss\n"
        "for text in ('9**9**9', 'b*x'):\n"
        "    try: ss.Family.from_cdf(text, params={'b': (0, 1)})\n"
        "    except ss.DataError: print('sympy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "False"], done.stderr


def test_a_tower_of_powers_hidden_in_a_valid_cdf_is_never_computed_exactly():
    three = "(b/b + b/b + b/b)"
    tower = f"{three}^-({three}^{three}^{three})"
    family = ss.Family.from_cdf(f"1 - exp(-b*x*(1 + {tower}))", params={"b": POSITIVE})
    assert ss.distribution(family, b=2).sf(1.0) == pytest.approx(np.exp(-2))


@pytest.mark.parametrize(
    ("text", "ends", "support", "reason"),
    [
        ("exp(-b*x)", POSITIVE, POSITIVE, "falls from .* survival function"),
        ("b*exp(-b*x)", POSITIVE, POSITIVE, "not a CDF"),
        ("b*x", POSITIVE, POSITIVE, "between 0 and 1"),
        ("0.999*(1 - exp(-b*x))", POSITIVE, POSITIVE, "tends to 0.999, not to 1, as x goes to inf"),
        ("1/(1 + exp(-b*x))", POSITIVE, POSITIVE, "tends to 0.5, not to 0, as x goes to 0"),
        ("1 - exp(-b*x)", REAL, POSITIVE, "narrow their ranges"),
        ("1 - exp(-b*x)", POSITIVE, REAL, "between 0 and 1"),
        ("1 - exp(-(x - b)^1.5)", POSITIVE, POSITIVE, "has no value at .* support must not depend"),
        ("1 - (b/x)^2", POSITIVE, POSITIVE, "support must not depend"),
        ("1 - exp(-b*x)*cos(3*x)^2", POSITIVE, POSITIVE, "falls from"),
        ("(1 + b)*x - b*x^2", (-1.2, 1.2), (0, 1), "not a CDF"),
        ("(1 + x/sqrt(x^2))/4 + 1/(2 + 2*exp(-x - b))", REAL, REAL, "not a (continuous )?CDF"),
    ],
)
def test_what_is_not_a_cdf_is_refused_with_the_reason(text, ends, support, reason):
    with pytest.raises(ss.DataError, match=reason):
        ss.Family.from_cdf(text, params={"b": ends}, support=support)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"params": {}}, "at least one parameter"),
        ({"params": ["b"]}, "at least one parameter"),
        ({"params": {"b": (1, 0)}}, "range of b"),
        ({"params": {"b": (0, np.nan)}}, "range of b"),
        ({"params": {"b": "positive"}}, "range of b"),
        ({"params": {"b": POSITIVE, "e": POSITIVE}}, "has a meaning"),
        ({"params": {"b": POSITIVE, "a.b": POSITIVE}}, "cannot name a parameter"),
        ({"params": dict.fromkeys("abcdfghij", POSITIVE)}, "limit of 8"),
        ({"support": (0,)}, "The support"),
        ({"name": "exponential"}, "built-in"),
        ({"name": "two\nlines"}, "one line"),
    ],
)
def test_bad_declarations_are_refused(options, reason):
    with pytest.raises(ss.DataError, match=reason):
        ss.Family.from_cdf("1 - exp(-b*x)", **({"params": {"b": POSITIVE}} | options))


FORMULAS = st.recursive(
    st.sampled_from(["x", "x", "a", "m", "p", "1", "2", "0.5"]),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from([*FUNCTIONS, "-", "exp", "1-exp"]), inner)
    ),
    max_leaves=7,
)


@settings(derandomize=True, deadline=None, max_examples=400, database=None)
@given(FORMULAS)
@quiet
def test_rewriting_keeps_the_value_and_sympy_agrees_with_the_jets(text):
    try:
        tree = parse(text)
        slope_tree = derivative(tree)
    except ss.DataError:
        return
    values = {"x": np.array([0.31, 0.83, 1.7]), "a": 0.61, "m": -0.43, "p": 0.27}
    working = [np.log(values["x"]), *np.array([np.log(0.61), -0.43, np.log(0.27 / 0.73)])]
    algebra = Algebra()
    ranges = enumerate(zip(values, (POSITIVE, POSITIVE, REAL, (0, 1)), strict=True))
    known = {name: algebra.natural(algebra.input(index), *ends) for index, (name, ends) in ranges}
    plain, slope = (evaluate(one, values) + np.zeros(3) for one in (tree, slope_tree))
    ordinary = (np.abs(plain) > 1e-3) & (np.abs(plain) < 1e3) & (np.abs(slope) < 1e3)
    term = algebra.translate(tree, known)
    found = Program(term).run(*working) + np.zeros(3)
    assert found[ordinary] == pytest.approx(plain[ordinary], rel=1e-8)
    logged = Program(algebra.log(term)).run(jets.variable(working[0]), *working[1:]) + np.zeros(3)
    value, gradient, _ = jets.dense(logged, 1)
    assert value[ordinary] == pytest.approx(np.log(np.abs(plain))[ordinary], abs=1e-8)
    assert gradient[0][ordinary] == pytest.approx((slope * values["x"] / plain)[ordinary], rel=1e-6, abs=1e-8)
