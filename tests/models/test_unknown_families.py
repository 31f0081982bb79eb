"""``family="auto"``: the candidates, and limits that hold under each plausible one."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import sscore as ss
from sscore.engine import candidates

JUTE, RNG = ss.datasets.load("jute"), np.random.default_rng(7)
STRENGTHS, LOADS = np.sort(500 * RNG.weibull(10, 30)), RNG.gumbel(220, 25, 25)
STANDARD = {"weibull", "lognormal", "normal", "loglogistic", "gumbel"}
CASES = {
    "jute": ((JUTE,), {}),
    "Type-II": ((ss.Sample.type2(STRENGTHS[:10], 30), LOADS), {}),
    "Type-I system": ((ss.Sample.type1(STRENGTHS[STRENGTHS < 460], 30, 460), LOADS), {"system": (2, 3)}),
    "fixed load": ((STRENGTHS, 300), {}),
    "known law": ((STRENGTHS, stats.norm(250, 30)), {}),
    "shared": ((JUTE,), {"shared": "shape"}),
    "fixed": ((STRENGTHS, LOADS), {"fixed": {"strength.shape": 10}}),
    "either sign": ((STRENGTHS[::3] - 300, LOADS[:8] - 300), {}),
    "proof test": ((ss.Sample.type1([455], 30, 500), LOADS + 150), {"candidates": ["normal", "gumbel"]}),
}


def fitted(*data, family="auto", **options):
    return ss.StressStrengthModel(*data, family=family, **options).fit()


@pytest.mark.parametrize("case", CASES)
def test_each_limit_is_the_most_cautious_of_the_plausible_pairs(case):
    data, options = CASES[case]
    res = fitted(*data, **options)
    table, options = res.candidates, {key: value for key, value in options.items() if key != "candidates"}
    pairs = [tuple(row) for row in table.loc[table["plausible"], res.model.structure.estimated].to_numpy()]
    named = {pair: fitted(*data, family=(pair[0], pair[-1]), **options) for pair in pairs}
    limits = {pair: one.reliability_interval(alpha=0.1) for pair, one in named.items()}
    interval, bound = res.reliability_interval(alpha=0.1), res.reliability_interval(side="lower")
    assert bound.log_odds_lower == approx(min(one.log_odds_lower for one in limits.values()), rel=1e-5)
    assert bound.log_odds_lower == approx(limits[bound.families].log_odds_lower, rel=1e-5)
    assert interval.log_odds_upper == approx(max(one.log_odds_upper for one in limits.values()), rel=1e-5)
    assert res.test_reliability(bound.lower).pvalue == approx(0.05, abs=1e-4)

    best = named[pairs[0]]
    assert (dict(res.params), res.reliability) == (approx(dict(best.params)), approx(best.reliability))
    assert list(table["deviance"][: len(pairs)]) == approx(
        [one.aic - best.aic for one in named.values()], abs=1e-6
    )
    assert list(table["reliability"][: len(pairs)]) == approx([one.reliability for one in named.values()])


@pytest.mark.parametrize(
    ("data", "options", "strength", "stress"),
    [
        ((STRENGTHS, LOADS), {}, STANDARD, STANDARD),
        ((STRENGTHS, LOADS - 220), {}, STANDARD, {"normal", "logistic", "gumbel", "sev"}),
        ((STRENGTHS, LOADS), {"family": ("gamma", "auto")}, {"gamma"}, STANDARD),
        ((STRENGTHS, LOADS), {"fixed": {"stress.sigma": 30}}, STANDARD, {"normal", "lognormal"}),
        (
            (STRENGTHS, LOADS),
            {"candidates": ["gamma", "rayleigh"]},
            {"gamma", "rayleigh"},
            {"gamma", "rayleigh"},
        ),
    ],
)
def test_the_candidates(data, options, strength, stress):
    table = fitted(*data, **options).candidates
    assert (set(table["strength"]), set(table["stress"]), len(table)) == (
        strength,
        stress,
        len(strength) * len(stress),
    )
    assert list(table["plausible"]) == list(table["deviance"] <= 8)


def test_ten_fits_serve_twenty_five_pairs(monkeypatch):
    fits, fit = [], candidates.fit
    monkeypatch.setattr(candidates, "fit", lambda likelihood: fits.append(1) or fit(likelihood))
    assert len(fitted(JUTE).candidates) == 25 and len(fits) == 10


@pytest.mark.parametrize("options", [{}, {"shared": "sigma"}])
def test_neither_the_unit_nor_the_seed_matters_and_a_swap_mirrors(options):
    limits = fitted(STRENGTHS, LOADS + 150, **options).reliability_interval()
    scaled = fitted(STRENGTHS * 1e6, (LOADS + 150) * 1e6, **options).reliability_interval(rng=5)
    swapped = fitted(LOADS + 150, STRENGTHS, **options).reliability_interval()
    assert tuple(scaled) == approx(tuple(limits)) == (swapped.failure_lower, swapped.failure_upper)


def test_a_simulated_method_gives_each_pair_the_draws_that_it_would_get_alone():
    limit = fitted(JUTE, candidates=["weibull", "lognormal"]).reliability_interval(
        "gpq", draws=400, side="lower"
    )
    alone = fitted(JUTE, family=limit.families).reliability_interval("gpq", draws=400, side="lower")
    assert (limit.lower, limit.draws) == (approx(alone.lower), 400)


def test_it_pickles_and_its_summary_has_three_claims():
    res = pickle.loads(pickle.dumps(fitted(STRENGTHS, LOADS)))
    assert res.reliability_interval() == fitted(STRENGTHS, LOADS).reliability_interval()
    (claims,) = (table for table in res.summary().sections if table.name == "claims")
    alone, signed, vouched = (row[1].value for row in claims.rows)
    assert alone == ss.distribution_free(STRENGTHS, LOADS, side="lower").lower
    assert signed == res.reliability_interval(side="lower").lower
    assert vouched == approx(
        fitted(STRENGTHS, LOADS, family=res.model.families).reliability_interval(side="lower").lower
    )
    assert "best-families-only" in [finding.code for finding in res.model.posterior(draws=200).warnings]


def test_one_sample():
    res = ss.LifetimeModel(STRENGTHS, family="auto").fit()
    best = min(STANDARD, key=lambda name: ss.LifetimeModel(STRENGTHS, family=name).fit().aic)
    assert res.distribution.family.name == res.candidates["family"][0] == best


def test_a_candidate_with_no_fit_is_named():
    res = fitted(STRENGTHS, LOADS - 220, candidates=["normal", "weibull"])
    assert "no fit to the stress: weibull" in res.warnings[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"candidates": []}, "empty"),
        ({"candidates": ["weibul"]}, "Did you mean"),
        ({"family": "weibull", "candidates": ["normal"]}, "every family is named"),
        ({"fixed": {"rate": 1}}, "No candidate family has 'rate'"),
    ],
)
def test_mistakes(options, words):
    with pytest.raises(ss.DataError, match=words):
        fitted(JUTE, **options)


def test_equal_stresses_are_a_fixed_load():
    for family in ("auto", "weibull"):
        res = fitted(STRENGTHS, [330] * 6, family=family)
        assert res.reliability_interval() == fitted(STRENGTHS, 330, family=family).reliability_interval()
        assert res.warnings[0].code == "constant-stress"
    assert fitted(STRENGTHS, [330] * 6, family="rayleigh").warnings[0].code == "constant-stress-fitted"
