"""Every kind of record, from the files of other programs; and no column is dropped in silence."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

import sscore as ss
from sscore.reading import (
    Observations,
    assemble,
    guess_columns,
    load_table,
    parse_ends,
    read_text,
)
from tests.support.tables import shown

FAULTS = Path(__file__).parent / "files" / "faults"


def codes(data):
    return [finding.code for finding in data.cautions]


@pytest.mark.parametrize(
    ("name", "expected", "cautions"),
    [
        ("side_by_side", (8, 3.69927, 414.2617), []),
        ("counted_side_by_side", (8, 3.69927, 414.2617), []),
        ("left_right", (8, 3.69927, 414.2617), []),
        ("one_two_status", (8, 3.69927, 414.2617), ["status-coding"]),
        ("start_end_frequency", (19, 3.344043, 501.2687), []),
        ("last_inspected", (12, 1.95077, 387.0243), []),
        ("count_heading", (13, 4.017817, 418.7693), []),
        ("x_n", (7, 7.807976, 316.3203), ["counts-assumed"]),
        ("footer_symbols", (6, 20.93069, 443.0842), []),
    ],
)
@pytest.mark.parametrize("as_frame", [False, True])
def test_a_file_gives_the_right_weibull(name, expected, cautions, as_frame):
    path = FAULTS / f"{name}.csv"
    results = ss.LifetimeModel(pd.read_csv(path) if as_frame else ss.read(path)).fit()
    assert (results.nobs, *results.params) == pytest.approx(expected, rel=2e-6)
    assert [warning.code for warning in results.warnings if "Check the data" in warning] == cautions


@pytest.mark.parametrize("load", ["Service load (kN)", "Load (kN)"])
def test_loads_beside_strengths_are_the_stress(load):
    data = read_text((FAULTS / "named_pair.tsv").read_text().replace("Service load (kN)", load))
    assert (data.strength.n, data.stress.n, data.unit, data.notes) == (6, 5, "kN", ())


def test_formulas_that_stand_at_zero_are_named():
    with pytest.raises(ss.DataError, match=r"row 2, column 2.*formula has not been calculated"):
        ss.read(FAULTS / "uncalculated.xlsx")
    assert codes(ss.read(FAULTS / "uncalculated.xlsx", status="")) == ["uncalculated-formulas"]


def test_formulas_whose_results_were_supplied_are_read():
    with xlsxwriter.Workbook(written := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["value", "censored"])
        for row, value in enumerate((3, 5), start=1):
            sheet.write(row, 0, value)
            sheet.write_formula(row, 1, f"=IF(A{row + 1}>4,1,0)", None, int(value > 4))
    assert shown(ss.read(io.BytesIO(written.getvalue()))) == "3 5+"


MIXED = "<5 7 10-20 30+"
LAYOUTS = [
    # In a cell.
    ("value\n<5\n7\n10-20\n>30", MIXED),
    ("≤ 5\n7\n10 to 20\n30+", MIXED),
    ("<5, 7, 10–20, 30+", MIXED),
    ("value;count\n<5,5;1\n10,5 - 20;2", "<5.5 10.5-20*2"),
    ("value\n-5--2\n1e-3", "-5--2 0.001"),
    ("strength,stress\n10-20,3\n30+,<2", "10-20 30+ | <2 3"),
    ("sample,value\nstrength,10-20\nstress,3", "10-20 | 3"),
    ('value\n"(10, 20]"\n"(20, 30]"', "10-20 20-30"),
    ("Coupon,Load\n1-1,410\n1-2,420\n1-3,430\n2-1,440", "410 420 430 440"),
    # survival.
    ("[1] 5-       7        [10, 20]\n[4] 30+", MIXED),
    ("[1] [ 3,  5] [10, 20]", "3-5 10-20"),
    ("[3, 5]", "3 5"),
    ('"","x"\n"1","5-"\n"2"," 7"\n"3","[10, 20]"\n"4","30+"', MIXED),
    ("[1] (0, 5] (2, 7+]", "5[0,inf] 7+[2,inf]"),
    ("time1,time2,status\n5,1,2\n7,1,1\n10,20,3\n30,1,0", MIXED),
    ("time,time2,status\n5,NA,2\n7,NA,1\n30,NA,0", "<5 7 30+"),
    ("time,time2\nNA,5\n7,7\n10,20\n30,Inf", MIXED),
    ("start,stop,event\n0,5,1\n2,7,0", "5[0,inf] 7+[2,inf]"),
    ("time,time2,status\n1,5,1\n2,7,0", "5[1,inf] 7+[2,inf]"),
    # fitdistrplus, Minitab, JMP and Weibull++.
    ('"","left","right"\n"1",NA,5\n"2",7,7\n"3",10,20\n"4",30,NA', MIXED),
    ("Start\tEnd\n*\t5\n7\t7\n10\t20\n30\t*", MIXED),
    ("Start Time,End Time,Count\n,5,2\n10,20,1\n30,,4", "<5*2 10-20 30+*4"),
    ("Time,Censor,Freq\n5,Failed,2\n7,Censored,3", "5*2 7+*3"),
    ("Last Inspected,State F or S,State End Time\n0,F,5\n7,F,7\n10,F,20\n20,S,30", MIXED),
    ("Number in State,State F or S,State End Time (hr),Subset ID\n2,F,5,\n3,S,7,", "5*2 7+*3"),
    ("sample,lower,upper\nstrength,10,20\nstrength,30,\nstress,3,3", "10-20 30+ | 3"),
    ("strength_lower,strength_upper,stress\n10,20,3\n30,,4\n,,5", "10-20 30+ | 3 4 5"),
    ("value,status\n5,left\n7,failure\n30,right", "<5 7 30+"),
    ("lower,upper,event\n0,5,Left\n7,7,Failure\n10,20,Interval\n30,30,Right", MIXED),
    # reliability.
    ("failures,right censored\n5,7\n6,", "5 6 7+"),
    ("failures,right censored\n5.5,7\n,8\n,8", "5.5 7+ 8+*2"),
    ("Failures,Suspensions\n212,400\n265,450", "212 265 400+ 450+"),
    ("Failures,Suspensions\n212,\n265,", "212 265"),
    ("Failures,Suspensions,Stress\n212,400,100\n265,,120", "212 265 400+ | 100 120"),
    ("Specimen,Failed,Survived\n1,212,\n2,,400\n3,265,\n4,,450", "212 265 400+ 450+"),
    ("failures,number of failures\n5,2\n6,1", "5*2 6"),
    ("event time,censor code,number of events\n5,F,2\n7,C,3", "5*2 7+*3"),
    # SurPyval.
    ("x,c\n5,-1\n7,0\n30,1", "<5 7 30+"),
    ("xl,xr,c\n-inf,5,-1\n7,7,0\n10,20,2\n30,inf,1", MIXED),
    ("xl,xr,c\n5,5,-1\n7,7,0\n10,20,2\n30,30,1", MIXED),
    ("x,tl,tr\n5,1,inf\n7,-inf,9", "5[1,inf] 7[-inf,9]"),
    # Pass or fail.
    ("Load (kN),Tested,Failed\n10,5,0\n20,5,2", "<20*2 10+*5 20+*3"),
    ("stress,No. tested,No. failed\n10,1,0\n20,1,1", "<20 10+"),
    ("load,passed,failed\n10,5,0\n20,3,2", "<20*2 10+*5 20+*3"),
    ("load,units tested,passed\n500,59,59", "500+*59"),
    # Test machines.
    ("Rm,Specimen\n412,1\n436,2\n451,3\n433,x̄\n19.7,s", "412 436 451"),
    ("Specimen;Rm\n;MPa\nA1;412\nA2;436\nA3;451\nx̄;433\ns;19,7\nν [%];4,5", "412 436 451"),
    ("Nr,Rm\n1,412\n2,436\n3,451\nSeries,Rm\nn = 3,MPa\nx,433\ns,19.7\nv,4.5", "412 436 451"),
    *((f"value,{heading}\n5,2\n7,1", "5*2 7") for heading in ("n_events", "# units", "pcs", "No. of parts")),
    ("value,truncated_below\n5,2\n7,", "5[2,inf] 7"),
    ("value,lower limit,upper limit\n5,1,9\n7,1,9", "5 7"),
    ("Serial,Date,Rig,value\n101,2024-01-02,A,5\n102,2024-01-02,A,7\n103,2024-01-03,A,8", "5 7 8"),
]


@pytest.mark.parametrize(("text", "expected"), LAYOUTS)
def test_a_layout_is_read_with_no_option_and_no_warning(text, expected):
    data = read_text(text)
    assert (shown(data), codes(data)) == (expected, [])


INSTRON = (
    "Results Table 1\n,Maximum Load,Tensile stress at Maximum Load,Yield stress\n,(kN),(MPa),(MPa)\n"
    '"1","8.2","412"'
    ',"300"\n"2","8.7","436","310"\nMean,"8.45","424","305"\nStandard deviation,"0.35","17","7"'
)
WARNED = [
    ("value,k\n5,3\n7,1\n8,4", "5 7 8", "ignored-counts", {"count": ""}),
    ("value,status,k\n5,F,3\n7,F,1\n8,S,4", "5 7 8+", "ignored-counts", {"count": "k"}),
    ("value,code\n5,2\n7,1\n8,2", "5 7 8", "ignored-groups", {"status": ""}),
    ("value,end\n5,B\n7,U\n8,B", "5 7 8", "ignored-groups", {"by": ""}),
    ("value,mark\n5,\n7,x\n8,", "5 7 8", "ignored-groups", {"status": ""}),
    ("value,status,line\n5,F,A\n7,S,B\n8,F,B", "5 7+ 8", "ignored-groups", {"by": ""}),
    ("value,other\n5,3.5\n7,4.1", "5 7", "ignored-measurements", {"value": "value"}),
    ("Strength (MPa),Load (kN)\n412,8.2\n436,8.7", "412 436", "ignored-measurements", {"stress": ""}),
    ("Tensile strength,Yield stress\n412,300\n436,310", "412 436", "ignored-measurements", {"value": 1}),
    (INSTRON, "412 436", "ignored-measurements", {"value": 3}),
    ("value,specimens\n5,2\n7,1", "5*2 7", "counts-assumed", {"count": "specimens"}),
    ("Failures,Suspensions\n212,2\n265,1", "212 212+*2 265 265+", "counts-assumed", {"removed": 2}),
    ("load,n,failed\n10,5,0\n20,5,2", "<20*2 10+*5 20+*3", "counts-assumed", {"tested": "n"}),
    ("Load,Suspensions\n212,400\n265,450", "212 265 400+ 450+", "survivors-assumed", {"removed": 2}),
    ("x,c\n5,0\n7,1", "5 7+", "status-coding", {"failed": 0}),
    ("time,status\n1.5,2\n2.5,1", "1.5 2.5+", "status-coding", {"failed": 2}),
    ("load,result\n5,pass\n5,fail\n7,pass", "5 5+ 7+", "pass-fail", None),
    ("load,result\n10,pass\n20,fail", "10+ 20", "pass-fail", None),
    (
        "load,failed,survived\n10,1,5\n20,2,3",
        "<10 <20*2 10+*5 20+*3",
        "pass-fail",
        {"count": 2, "removed": 3},
    ),
    ("x, n\n212, 1\n265, 2", "212 265*2", "counts-assumed", {"count": "n"}),
    ("Failures,Suspensions\n2120,40\n2650,", "40+ 2120 2650", "survivors-assumed", {"removed": 2}),
    (
        "Tensile strength,Start,End\n412,0.5,9.5\n436,20.5,31.5",
        "412 436",
        "ignored-measurements",
        {"value": 1},
    ),
    ("2023-2024\n412", "412 2023-2024", "ranges", None),
    ("(1,5]\n(2,7]", "1-5 2-7", "ranges", None),
    ("No,value\n1,412\n2,436\n3,451\n4,398\nPromedio,424", "398 412 424 436 451", "worded-rows", None),
]


@pytest.mark.parametrize(("text", "expected", "code", "answer"), WARNED)
def test_what_could_change_the_answer_is_a_warning_until_it_is_settled(text, expected, code, answer):
    data = read_text(text)
    assert (shown(data), codes(data)) == (expected, [code])
    assert answer is None or not codes(read_text(text, **answer))


def test_one_end_of_an_interval_is_not_read_in_silence():
    assert "ignored-interval" in codes(ss.read(FAULTS / "last_inspected.csv", value="State End Time"))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,b\n10,20\n30,", {"lower": "a", "upper": 2}, "10-20 30+"),
        ("a,b,c\n10,5,2", {"value": "a", "tested": "b", "status": "c"}, "<10*2 10+*3"),
        ("a,b,c\n10,5,2", {"tested": "b", "failed": "c"}, "<10*2 10+*3"),
        ("5 7", {"truncated_below": 2, "truncated_above": "9.5"}, "5[2,9.5] 7[2,9.5]"),
        ("value,seen\n5,2\n7,3", {"truncated_below": "seen"}, "5[2,inf] 7[3,inf]"),
        ("strength,stress\n5,1", {"truncated_below": 2}, "5[2,inf] | 1"),
        ("strength,stress\n5,1", {"truncated_above": "/3"}, "5 | 1[-inf,3]"),
        ("strength,stress\n5,1", {"truncated_below": (2, 0)}, "5[2,inf] | 1[0,inf]"),
        ("5 7", {"truncated_below": 2, "scheme": "type2:3"}, "5[2,inf] 7[2,inf] 7+[2,inf]"),
        ("Failures,Suspensions,B\n212,400,3.5", {"strength": 1, "stress": "B"}, "212 400+ | 3.5"),
        ("left,right\n9,5\n7,8", {"strength": "left"}, "7 9 | 5 8"),
    ],
)
def test_options_name_what_headings_do_not(text, options, expected):
    assert shown(read_text(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Title\n\nlower,upper\n1,2\n20,10", {}, "row 5: the interval runs backwards, from 20 down to 10"),
        ("sample,value\nstress,1\nstrength,20-10", {}, "strength: row 3: the interval runs backwards"),
        (
            "load,tested,failed\n10,5,1\n20,5,6",
            {},
            r"row 3, column 3.*more units failed \(6\) than were tested \(5\)",
        ),
        ("load,tested,failed\n10,5,1\n20,5,", {}, "row 3, column 3.*number failed is missing"),
        ("value\n30\n\n27", {"truncated_below": 28}, "row 4: 27 is outside the truncation"),
        ("x,tr\n3,9\n12,9", {}, "row 3: 12 is outside the truncation"),
        ("start,stop,status\n1,5,1\n9,7,0", {}, "row 3: 7 is outside the truncation"),
        ("5 7", {"truncated_below": 9, "truncated_above": 2}, "truncation runs backwards"),
        ("5 7", {"truncated_below": float("nan")}, "--truncated-below.*finite number"),
        ("lower,upper\n1,2\n-inf,inf", {}, "row 3.*neither end"),
        ("lower,upper\n1,2\n3,x", {}, "row 3, column 2.*not a number"),
        ("lower (kN),upper (N)\n1,2000\n3,4000", {}, "one unit"),
        ("start,end,status\n1,5,1\n2,7,0", {}, "row 3.*--truncated-below"),
        ("value,status\n5,F\n7,interval", {}, "row 3.*needs both ends"),
        ("x,c\n5,0\n7,3", {}, "row 3.*not one of the codes"),
        ("value,count\n5,1-2", {}, "row 2, column 2.*one number is needed"),
        ("a,b\n1,2", {"lower": "a"}, "give both --lower"),
        ("<5 7", {"scheme": "type2:9"}, "take no --scheme"),
    ],
)
def test_a_bad_record_is_refused_with_its_row(text, options, message):
    with pytest.raises(ss.DataError, match=message):
        read_text(text, **options)


def test_single_cells_give_their_ends():
    ends = [parse_ends(text) for text in ("7", "<5", "5-", "10-20", "[10, 20]", ">30")]
    assert ends == [(7, 7), (-np.inf, 5), (-np.inf, 5), (10, 20), (10, 20), (30, np.inf)]
    with pytest.raises(ss.DataError, match="backwards"):
        parse_ends("20-10")


def test_rows_of_any_kind_are_assembled():
    rows = Observations([5, 20, 30], [1, 2, 0], [0, 0, 1], lower=[-np.inf, 10, 30], below=[1, 1, -np.inf])
    assert shown(assemble([rows])) == "<5[1,inf] 10-20*2[1,inf] 30+"


def test_the_columns_of_new_layouts_are_guessed():
    assert guess_columns(load_table(FAULTS / "start_end_frequency.csv")) == {
        "lower": 1,
        "upper": 2,
        "count": 3,
    }


def test_a_model_reads_a_frame_as_read_does():
    frame = pd.DataFrame({"strength": [5, 7, 8, 9.5], "stress": [3, 4, 6, np.nan], "k": [3, 1, 1, 5]})
    results = ss.StressStrengthModel(frame).fit()
    assert results.reliability == ss.StressStrengthModel([5, 7, 8, 9.5], [3, 4, 6]).fit().reliability
    assert "ignored-counts" in [warning.code for warning in results.warnings]
    censored = pd.DataFrame({"value": [5, 7, 8, 9], "status": [1, 1, 1, 0]})
    sample, loads = ss.Sample.right_censored([5, 7, 8, 9], [1, 1, 1, 0]), [3, 4, 6]
    for stress in (4.0, loads, pd.DataFrame({"value": loads}), pd.Series(loads)):
        expected = ss.StressStrengthModel(sample, stress).fit().reliability
        assert ss.StressStrengthModel(censored, stress).fit().reliability == expected
    assert ss.StressStrengthModel(loads, censored).stress.n_failures == 3


def test_one_column_of_numbers_is_still_values_under_any_name():
    frame = pd.DataFrame({"count": [5, 7, 8]}, index=pd.Index([3, 1, 2], name="value"))
    assert ss.LifetimeModel(frame).sample.values.tolist() == [5, 7, 8]


def test_inspections_without_their_end_times_are_not_exact_in_silence():
    text = "Number in State,Last Inspected,State F or S\n2,100,F\n3,200,F\n4,300,F\n5,500,S"
    assert codes(read_text(text)) == ["inspections-as-exact"]
    assert codes(read_text(text, value="Last Inspected")) == []


def test_outcomes_at_repeated_loads_may_be_pass_or_fail():
    outcomes = [False, False, True, False, False, True, True]
    frame = pd.DataFrame({"load": [60, 60, 70, 70, 80, 80, 90], "broke": outcomes})
    assert codes(ss.read(frame)) == ["pass-fail"]
    assert codes(ss.read(frame.assign(load=[60, 62, 70, 70, 80, 80, 90]))) == []
    marked = "load,broke\n60,0\n60,0\n<70,1\n70,0\n80,0\n<80,1\n<90,1"
    assert codes(read_text(marked)) == []


@pytest.mark.parametrize(
    ("failed", "expected"),
    [((9, 4, 1), ["falling-failures"]), ((1, 4, 9), []), ((3, 1, 2), []), ((0, 0, 0), [])],
)
def test_failures_that_fall_as_the_load_rises_are_questioned(failed, expected):
    assert codes(ss.read(pd.DataFrame({"load": [60, 70, 80], "tested": 10, "failed": failed}))) == expected


def test_a_load_survived_beside_a_load_failed_may_be_one_unit():
    text = "survived load,failed load\n400,450\n450,500\n420,470\n380,440"
    assert codes(read_text(text)) == ["ignored-interval"]
    assert codes(read_text(text, value="failed load")) == []
    ends = read_text(text, lower="survived load", upper="failed load")
    assert (ends.strength.n, codes(ends)) == (4, [])


@pytest.mark.parametrize("heading", ["% failed", "Failed (%)"])
def test_percentages_are_not_taken_for_units(heading):
    with pytest.raises(ss.DataError, match="holds percentages"):
        read_text(f"load,tested,{heading}\n500,50,0\n550,50,10\n600,50,40")
