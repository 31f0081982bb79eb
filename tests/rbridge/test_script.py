"""The exported script, and samples in R's own layouts."""

import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import sscore as ss
from sscore.families import FAMILIES
from sscore.families.weibull import Weibull
from sscore.rbridge import from_left_right, from_surv, to_left_right, to_surv
from sscore.rbridge.laws import r_code, r_family
from sscore.rbridge.literals import r_numbers, r_string
from tests.support.exact_laws import SHIFTED
from tests.support.r import needs_r, needs_rpy2

LABELS = ('10" bar \\ "); stop("x") #', "it's C:\\new\\\n`%s` \\u00e9")


def rscript(code, folder):
    (folder / "run.R").write_text(code, encoding="ascii")
    done = subprocess.run(["Rscript", "run.R"], cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


@needs_r
def test_script_prints_the_same_r_and_the_labels_as_typed(weibull_fit, tmp_path):
    printed = rscript(ss.rbridge.script(weibull_fit, labels=LABELS), tmp_path)
    assert float(re.search(r"^R = (.*)$", printed, re.M)[1]) == pytest.approx(
        weibull_fit.reliability, abs=1e-9
    )
    assert all(label in printed for label in LABELS)


def test_script_holds_no_estimate_and_only_the_families_in_use(weibull_fit):
    text = ss.rbridge.script(weibull_fit)
    for value in [*weibull_fit.params, weibull_fit.llf, weibull_fit.reliability]:
        assert repr(abs(value))[:6] not in text
    assert "families$weibull" in text
    assert "families$gamma" not in text


def test_script_takes_the_labels_of_the_data():
    data = ss.datasets.load("jute")
    results = ss.StressStrengthModel(ss.Dataset(data.strength, data.stress, labels=LABELS)).fit()
    assert ss.rbridge.script(results) == ss.rbridge.script(results, labels=LABELS)
    with pytest.raises(ss.DataError, match="one label for each sample"):
        ss.rbridge.script(results, labels="ab")


@needs_r
def test_literals_come_back_from_r(tmp_path):
    texts = [*LABELS, "", "µε 强度 😀", "\t\r\x7f", "é" * 11_000]
    numbers = [0.1, -1e-300, 5e-324, 1e22, 123456789012345680.0, -np.inf]
    code = [f"cat(utf8ToInt({r_string(text)}), '\\n')" for text in texts]
    *lines, last = rscript(
        "\n".join([*code, f"cat(sprintf('%.17g', {r_numbers(numbers)}))"]), tmp_path
    ).split("\n")
    assert ["".join(chr(int(code)) for code in line.split()) for line in lines] == texts
    assert [float(word) for word in last.split()] == pytest.approx(numbers, rel=3e-16, abs=0)


@pytest.mark.parametrize("name", FAMILIES)
def test_every_family_has_its_r_file(name):
    assert f"families${name} <- {'shifted_family' if name in SHIFTED else 'list'}(" in r_code(
        r_family(FAMILIES[name]).files[-1]
    )


def test_python_code_is_not_mistaken_for_the_family_it_is_named_after():
    class Altered(Weibull):
        pass

    with pytest.raises(ss.NotApplicableError, match="only as Python code"):
        ss.rbridge.crosscheck(ss.LifetimeModel([1, 2, 4], family=Altered()).fit())


SAMPLE = ss.Sample.progressive([1.5, 2.0, 4.0], "2,0,1")


def test_layouts():
    assert to_surv(SAMPLE).to_dict("list") == {"time": [1.5, 1.5, 1.5, 2, 4, 4], "status": [1, 0, 0, 1, 1, 0]}
    expected = pd.DataFrame({"left": [1.5, 1.5, 1.5, 2, 4, 4], "right": [1.5, None, None, 2, 4, None]})
    pd.testing.assert_frame_equal(to_left_right(SAMPLE), expected)


@pytest.mark.parametrize(("there", "back"), [(to_surv, from_surv), (to_left_right, from_left_right)])
def test_round_trips_keep_the_likelihood(there, back):
    fits = [ss.LifetimeModel(sample).fit() for sample in (SAMPLE, back(there(SAMPLE)))]
    assert (fits[1].nobs, fits[1].llf) == (6, pytest.approx(fits[0].llf))
    assert back(there([3, 1, 2])).describe() == ss.Sample.complete([1, 2, 3]).describe()


@pytest.mark.parametrize("status", [[1, 0, 1], [True, False, True], [2, 1, 2]])
def test_each_coding_of_status(status):
    assert from_surv({"time": [1, 2, 3], "status": status}).failure_values.tolist() == [1, 3]


@pytest.mark.parametrize(
    ("read", "table", "message"),
    [
        (from_surv, {"time": [1, 2, 3], "status": [0, 1, 2]}, "Row 3: the status"),
        (from_surv, {"time": [1, 2], "status": [1, None]}, "Row 2: the status"),
        (from_surv, {"time": [1, 2]}, "time and status"),
        (from_surv, {"time": [1, 2], "status": [1, 1], "weights": [3, 4]}, "also has weights"),
        (from_surv, [[0, 1, 1], [0, 2, 1]], "shape"),
        (from_surv, {"start": [0, 2], "stop": [1, 2], "status": [1, 1]}, "Row 2: start"),
        (from_surv, {"time1": [1, 2], "time2": [2, 3], "status": [3, 4]}, "Row 2: the status"),
        (from_surv, {"time1": [1, 2], "time2": [2, None], "status": [3, 3]}, "Row 2: .* no time2"),
        (from_left_right, {"left": [1, None], "right": [1, None]}, "record 2 has neither"),
        (from_left_right, {"left": [4, 2], "right": [3, 2]}, "record 1 runs backwards"),
    ],
)
def test_bad_tables_are_refused(read, table, message):
    with pytest.raises(ss.DataError, match=message):
        read(table)


@needs_rpy2
def test_real_r_objects():
    code = """
import pytest, sscore as ss
from rpy2.robjects import r
for sample in (
    ss.rbridge.from_surv(r("survival::Surv(c(5, 2, 7), c(1, 0, 1))")),
    ss.rbridge.from_left_right(r("data.frame(left = c(5, 2, 7), right = c(5, NA, 7))")),
    ss.rbridge.from_surv(r("data.frame(time = c(5L, 2L, 7L), status = c(TRUE, FALSE, TRUE))")),
):
    assert (sample.n, sample.failure_values.tolist()) == (3, [5, 7])
inf = float("inf")
for surv, expected in {
    "c(5, 2), c(1, 0), type = 'left'": [[-inf, 5], [2, 5], [1, 1], [-inf, -inf]],
    "1:3, c(NA, 4, NA), c(2, 3, 0), type = 'interval'": [[-inf, 2, 3], [1, 4, inf], [1] * 3, [-inf] * 3],
    "c(NA, 2, 3), c(1, 4, NA), type = 'interval2'": [[-inf, 2, 3], [1, 4, inf], [1] * 3, [-inf] * 3],
    "c(1, 2), c(4, 5), c(1, 0)": [[4, 5], [4, inf], [1, 1], [1, 2]],
}.items():
    records = ss.rbridge.from_surv(r(f"survival::Surv({surv})")).records
    assert [column.tolist() for column in records[:4]] == expected, surv
with pytest.raises(ss.DataError):
    ss.rbridge.from_surv(r("data.frame(time = c(5L, NA, 7L), status = c(1, 0, 1))"))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
