"""Quantiles, the load factor and the margins are the library's in every front end."""

import pytest
from pytest import approx
from scipy import stats

import sscore as ss
from sscore import report
from tests.support.cli import sscore

STRENGTH = ss.Sample.type2([412, 436, 451, 467, 478, 490, 503, 511], n=12)
STRESS = [288, 301, 315, 322, 330, 341, 356, 362, 375, 398]


def outcome_of(data, **settings):
    outcome = ss.Analysis(data, **{"family": "weibull"} | settings).run()
    assert outcome.part("design_values").error is None
    return outcome


def test_one_sample_on_the_command_line_and_in_its_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "x.txt").write_text("412 436 451 467 478 490 503 511")
    line = "fit x.txt --scheme type2:12 --family weibull --quantile 10% --quantile 0.01 --survival 330"
    record = sscore(f"{line} --save x.ssproj --json").json
    life, (first, second) = ss.LifetimeModel(STRENGTH).fit(), record["quantiles"]
    assert (first["sample"], first["p"], second["p"]) == ("strength", 0.1, 0.01)
    assert (first["estimate"], first["lower"], first["upper"]) == approx(
        (life.quantile(0.1), *life.quantile_interval(0.1))
    )
    assert first["lower_bound"] == approx(365.09, abs=0.005)
    (survival,) = record["survival"]
    assert (survival["estimate"], survival["lower_bound"]) == approx((life.survival(330), 0.9479), abs=5e-5)
    assert "365.09" in sscore("fit x.ssproj").out


@pytest.mark.parametrize("flag", ["--quantile 10", "--survival high"])
def test_a_bad_value_names_its_flag(flag):
    done = sscore(f"fit jute {flag}")
    assert done.status == 2 and flag.split()[0] in done.err


def test_the_largest_load_just_meets_the_target_as_it_is_printed():
    outcome = outcome_of(STRENGTH, known_stress=300, target=0.9)
    allowed = outcome.to_dict()["load_factor"]
    assert (allowed["value"] * 300, allowed["load"]) == approx((365.09, 365.09), abs=0.005)
    printed = float(outcome.parts["design_values"].tables[0].rows[1][1])
    shown = [
        outcome.analysis.replace(known_stress=load).run().answer.target_shown
        for load in (printed, printed + 0.1)
    ]
    assert shown == [True, False]


@pytest.mark.parametrize(("failures", "printed"), [([340, 420], "419.9"), ([], "500")])
def test_a_load_that_broke_a_unit_is_not_allowed_by_counting(failures, printed):
    outcome = outcome_of(ss.Sample.type1(failures, n=60, limit=500), known_stress=250, target=0.9)
    assert outcome.parts["design_values"].tables[0].rows[1][1] == printed
    assert outcome.analysis.replace(known_stress=float(printed)).run().answer.target_shown


def test_no_load_is_given_where_none_qualifies_or_a_finding_blocks():
    few = outcome_of(
        ss.Sample.type1([], n=10, limit=500), known_stress=400, target=0.99, quantiles=0.1
    ).to_dict()
    assert few["load_factor"]["value"] is None and "299" in few["load_factor"]["reason"]
    assert few["quantiles"][0]["estimate"] is None
    weak = ss.Sample.right_censored([*range(480, 520)] * 10 + [290, 291, 292, 293], observed=[True] * 404)
    blocked = outcome_of(weak, known_stress=300, target=0.99, quantiles=0.0001)
    record = blocked.to_dict()
    assert blocked.answer.blocked and record["load_factor"]["value"] is record["reliability_index"] is None
    assert record["quantiles"][0]["lower"] is None and "no-limits" in [one.code for one in blocked.warnings]


def test_the_margins_and_moments_of_normal_laws():
    record = ss.Analysis(STRESS, family="normal", known_stress="normal:mean=200,sd=30").run().to_dict()
    mean, sd = stats.norm.fit(STRESS)
    assert record["moments"]["strength"] == approx({"mean": mean, "sd": sd, "cv": sd / mean})
    assert record["moments"]["stress"] == approx({"mean": 200, "sd": 30, "cv": 0.15})
    assert record["safety_factor"] == approx(mean / 200)
    index = record["reliability_index"]
    assert index["estimate"] == approx((mean - 200) / (sd**2 + 30**2) ** 0.5)
    limits = record["lower_bound"]["lower"], record["interval"]["lower"], record["interval"]["upper"]
    assert [index[key] for key in ("lower_bound", "lower", "upper")] == approx(stats.norm.ppf(limits))


def test_the_script_and_the_posterior_have_them_too(capsys):
    bayes = ss.BayesSettings(draws=1000)
    outcome = outcome_of((STRENGTH, STRESS), target=0.99, quantiles=0.1, survival_at=400, bayes=bayes)
    posterior, names = outcome.part("posterior").record, {}
    exec(report.python_script(outcome.analysis, parts=outcome.parts), names)
    record, printed = outcome.to_dict(), capsys.readouterr().out
    assert names["load_factor"] == record["load_factor"]["value"]
    assert [row["sample"] for row in record["quantiles"]] == ["strength", "stress"]
    for row in (*record["quantiles"], *posterior["quantiles"]):
        assert str(row["lower"]) in printed and str(row["estimate"]) in printed
    assert posterior["survival"][1]["estimate"] == names["posterior"].survival(400, sample="stress")


def test_the_posterior_of_an_exponential_tail_has_its_closed_form():
    posterior = ss.LifetimeModel([1, 2, 4, 5, 8], family="exponential").posterior(
        prior={"scale": "inverse_gamma(2,3)"}
    )
    scale, hazard = stats.invgamma(7, scale=23), stats.expon.ppf(0.1)
    assert posterior.quantile(0.1) == approx(hazard * scale.median(), rel=0.02)
    assert posterior.quantile_interval(0.1, "equal-tailed") == approx(
        hazard * scale.ppf([0.025, 0.975]), rel=0.03
    )
    assert posterior.survival(2) == approx((23 / 25) ** 7, rel=5e-3)
    assert posterior.survival_interval(2, side="lower").lower == approx(
        stats.expon.sf(2 / scale.ppf(0.05)), rel=0.02
    )
    with pytest.raises(ss.DataError, match="sample must be one of"):
        posterior.quantile(0.1, sample="stress")
