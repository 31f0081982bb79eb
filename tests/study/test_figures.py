"""What a study measures, against exact values and against users' own analyses."""

import csv
import io
import re

import numpy as np
import pytest
from scipy import special, stats

import sscore as ss
from sscore.study.layout import with_error
from tests.support.studies import assert_near, figure, small


def test_data_sets_without_a_fit_are_counted_for_every_method():
    results = small(schemes="type1:4:1", intervals="logit", replications=2000).run(jobs=1)
    fitted = (1 - np.exp(-4 / 3)) * (1 - np.exp(-4))
    lost = results.cells.loc[1, "no_fit"]
    assert stats.binomtest(lost, 2000, 1 - fitted).pvalue > 1e-3
    assert (results.table["failed"] == lost).all() and (results.table["used"] == 2000 - lost).all()
    assert f"{lost} of 2,000 data sets had no fit" in results.warnings[0]
    assert results.cells.loc[1, "failures"] == pytest.approx(
        8 - 4 * np.exp(-1 / 3) - 4 * np.exp(-1), abs=0.12
    )


def test_a_study_in_which_nothing_fits_says_so():
    results = small(schemes="type1:3:1e-9", intervals="logit").run(jobs=1)
    assert "200 of 200 data sets had no fit" in results.summary().as_text()
    assert "had no fit" in results.to_latex()


def test_limiting_fits_count_for_r_and_not_for_the_parameter():
    truth = {"shape": 0.5, "rate": 1}
    results = small(family="poisson_exponential", truth=truth, model={"shared": "rate"}).run(jobs=1)
    limiting = results.cells.loc[1, "limiting_fit"]
    assert figure(results, "mle", "mse").failed == results.cells.loc[1, "no_fit"] < 3
    assert 10 < figure(results, "mle", "mse", "strength.shape").failed <= limiting + 3


def test_a_wrong_family_converges_to_the_wrong_answer_and_has_no_true_parameters():
    truth = {"shape": 3, "strength.scale": 2, "stress.scale": 1}
    study = small(family="weibull", truth=truth, model={"family": "exponential"}, schemes="complete:300")
    results = study.run(jobs=1)
    assert study.quantities == ["R"] == list(results.table["quantity"].unique())
    assert figure(results, "mle", "mean").true_value == pytest.approx(8 / 9)
    assert_near(figure(results, "mle", "mean"), 2 / 3)


def test_a_fixed_load_has_the_exact_mean_and_keeps_the_digits_of_a_tiny_failure_probability():
    truth = {"scale": 1, "load": 1e-20}
    study = small(family=["exponential", "fixed_load"], truth=truth, intervals="auto", replications=1000)
    results = study.run(jobs=1)
    assert results.cells.loc[1, "n_stress"] == 0
    # 1 − R̂ is the load over the estimated scale, and E[scale/estimate] = m/(m − 1).
    assert_near(figure(results, "mle", "bias"), -1e-20 / 5)
    assert_near(figure(results, "auto", "coverage"), 0.95)
    assert 1e-20 < figure(results, "auto", "length").value < 3e-20


def test_a_system_against_a_known_stress():
    results = small(system=[2, 3], known_stress=True, intervals="auto", replications=1000).run(jobs=1)
    assert results.cells.loc[1, "reliability"] == pytest.approx(3 / (1 + 2 / 3) - 2 / (1 + 3 / 3))
    assert list(results.table["quantity"].unique()) == ["R", "strength.scale"]
    assert_near(figure(results, "auto", "lower_too_high"), 0.025)


@pytest.mark.parametrize(("side", "tail"), [("lower", "lower_too_high"), ("upper", "upper_too_low")])
def test_one_sided_bounds(side, tail):
    # With Jeffreys' prior the credible bounds of the exponential are the exact ones.
    changes = {"intervals": ["exact", "hpd"], "parameter_intervals": "hpd", "priors": {"J": "jeffreys"}}
    results = small(side=side, level=0.8, replications=1000, draws=200, **changes).run(jobs=1)
    assert set(results.table.query("kind == 'interval'")["measure"]) == {"coverage", tail, side}
    assert_near(figure(results, "exact", tail), 0.2)
    assert_near(figure(results, "hpd (J)", tail, "stress.scale"), 0.2)
    assert figure(results, "hpd (J)", side).value == pytest.approx(figure(results, "exact", side).value)


def test_a_formula_gives_the_figures_of_the_built_in_family():
    formula = {"cdf": "1 - exp(-x/scale)", "params": {"scale": [0, np.inf]}}
    built_in, typed = (small(model={"family": one}, intervals="logit") for one in ("exponential", formula))
    values = [one.run(jobs=1).table.query("quantity == 'R'")["value"].tolist() for one in (built_in, typed)]
    assert values[1] == pytest.approx(values[0], abs=1e-4)


def test_every_further_scheme_runs():
    schemes = ["hybrid1:n:80%:4", "hybrid2:n:50%:1", "progressive_hybrid:first=20%:9", "adaptive:even=30%:1"]
    schemes += ["first_failure:last=20%:3", "joint_progressive:n:n:first=20%"]
    results = small(schemes=schemes, sizes=40, intervals="profile", replications=300).run(jobs=1)
    for cell in results.cells.index:
        assert_near(figure(results, "profile", "coverage", cell=cell), 0.95, 0.01)


def test_methods_that_share_their_resamples_get_what_they_would_alone():
    def lengths(intervals):
        truth = {"shape": 2, "scale": 1}
        study = small(family="weibull", truth=truth, intervals=intervals, replications=10, draws=100)
        return figure(study.run(jobs=1), intervals[-1], "length").value

    assert lengths(["boot-t", "gpq", "boot-percentile"]) == lengths(["boot-percentile"])


def test_each_replicate_is_what_a_user_would_get():
    truth = {"shape": 2, "strength.scale": 2, "stress.scale": 1}
    study = small(family="weibull", truth=truth, intervals="auto", replications=4)
    (cell,) = study._cells
    batch = cell.scenario.sample(cell.design, 4, cell.generator(1, 0, "data")).batches[0]
    fits = [
        ss.StressStrengthModel(
            *(ss.Sample.type2(np.exp(rows.failed.values[:, i]), n=10) for rows in batch.likelihood.rows)
        ).fit()
        for i in range(4)
    ]
    results = study.run(jobs=1)
    for row, values in (
        (figure(results, "mle", "mean"), [one.reliability for one in fits]),
        (figure(results, "mle", "mean", "stress.shape"), [one.params["stress.shape"] for one in fits]),
        (figure(results, "auto", "lower"), [one.reliability_interval().lower for one in fits]),
    ):
        assert (row.value, row.mc_error) == pytest.approx((np.mean(values), stats.sem(values)), rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ((0.024412, 0.00034), "0.0244(3)"),
        ((0.024412, 0.00012), "0.02441(12)"),
        ((-3.14159, 0.096), "-3.14(10)"),
        ((1234.5, 51.0), "1.23(5)e3"),
        ((2.5e-21, 4e-23), "2.50(4)e-21"),
        ((special.expit(25), 4e-13, 1.0), "1 - 1.39(4)e-11"),
        ((1.0, 0.0), "1"),
        ((np.inf, np.nan), "inf"),
        ((np.nan, np.nan), "none"),
    ],
)
def test_a_figure_is_printed_to_the_digits_that_it_has(arguments, text):
    assert with_error(*arguments) == text


def test_exports_hold_the_figures_and_keep_names_as_text(tmp_path):
    priors = {"50% & $x_1$": "jeffreys"}
    study = small(
        schemes=["type2:10:6", "complete:4"], estimators=["mle", "bayes"], intervals="exact", priors=priors
    )
    results = study.run(jobs=1, replications=20)
    results.to_csv(tmp_path / "all.csv")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "all.csv").read_text(encoding="utf-8"))))
    assert [float(row["value"]) for row in rows] == results.table["value"].tolist()

    latex = results.to_latex(quantity="R", measures=["mse", "coverage"])
    row = figure(results, "mle", "mse", cell=2)
    assert f"complete:4 & ${with_error(row.value, row.mc_error)}$" in latex
    assert r"Scheme (type2) & Mean" in small().run(jobs=1).to_latex()
    assert r"50\% \& \$x\_1\$" in latex and "Bias" not in latex
    body = [
        line
        for line in latex.split(r"\endgroup")[0].splitlines()
        if " & " in line and "multicolumn" not in line
    ]
    columns = re.search(r"\{longtable\}\{(llr+)\}", latex)[1]
    assert {line.count(" & ") for line in body} == {len(columns) - 1}
    with pytest.raises(ss.DataError, match="no quantity 'shape'"):
        results.summary(quantity="shape")


def test_plots_show_the_figures():
    truth = {"strength.scale": [3, 9], "stress.scale": 1}
    results = small(truth=truth, sizes=[10, 20], schemes="type2:n:50%", intervals=["wald", "exact"]).run(
        jobs=1
    )
    for plot, method, measure in (
        (ss.plots.study_mse, "mle", "mse"),
        (ss.plots.study_coverage, "wald", "coverage"),
    ):
        (ax,) = plot(results, cells=[3, 4], against="failures").axes
        (line,) = [line for line in ax.lines if line.get_label() == method]
        assert list(line.get_xdata()) == [5, 10] and "R = 0.9000" in ax.get_title("left")
        assert list(line.get_ydata()) == [
            figure(results, method, measure, cell=cell).value for cell in (3, 4)
        ]
    with pytest.raises(ss.NotApplicableError, match=r"no coverage of stress\.scale"):
        ss.plots.study_coverage(results, quantity="stress.scale")


def test_under_jeffreys_prior_the_plug_in_methods_are_those_of_maximum_likelihood():
    changes = {"estimators": ["mle", "plug-in"], "intervals": ["boot-normal", "plug-in-normal"], "draws": 200}
    model = {"family": "ogee", "truth": {"shape": 1, "rate": 1}, "model": {"fixed": {"rate": 1}}}
    results = small(priors={"J": "jeffreys"}, replications=20, **model, **changes).run(jobs=1)
    assert figure(results, "plug-in (J)", "mse").value == pytest.approx(figure(results, "mle", "mse").value)
    lengths = [figure(results, name, "length").value for name in ("plug-in-normal (J)", "boot-normal")]
    assert lengths[0] == pytest.approx(lengths[1], rel=0.06)
