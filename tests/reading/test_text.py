"""Text in every layout gives the right units, or a message that names the cause."""

import pickle

import pytest

import sscore as ss
from sscore.reading import AmbiguityError, read_text
from tests.support.tables import contents

ORDINARY = [
    # Long.
    ("sample,value\nstrength,2\nstress,1\nstrength,3.5", "2 3.5 | 1"),
    (" VALUE , Sample \n 2 , STRENGTH \n\n −1 , Stress \n,\n", "2 | -1"),
    ("sample,value,removed\nstrength,3,0\nstrength,2,2\nstress,1,1", "2 2+ 2+ 3 | 1 1+"),
    ("sample,value,status,count\nstrength,2,failed,2\nstrength,3,censored,1\nstress,1,F,1", "2 2 3+ | 1"),
    ("which,Load (kN)\nstrength,2\nstress,1.5", "2 | 1.5"),
    ("sample,Strength (MPa)\nstrength,2\nstress,1.5", "2 | 1.5"),
    ("strength,1.2\nstrength,1.5\nstress,0.4", "1.2 1.5 | 0.4"),
    ("sep=;\nsample;value\nstrength;1.234,5\nstress;900", "1234.5 | 900"),
    ('sample,value\nstrength,"1,234.5"\nstress,"2,000"', "1234.5 | 2000"),
    ("sample;value\nstrength;1\u202f234,5\nstress;1'200", "1234.5 | 1200"),
    ("```csv\nsample,value\nstrength,２.５\nstress,1e-3\n```", "2.5 | 0.001"),
    ("sample,value,note\nstrength,2,a; b\nstress,1,c; d", "2 | 1"),
    ('sample,value,note\nstrength,2,"two\nlines"\nstress,1,', "2 | 1"),
    ("Operator,Ann\nTemp,23\nSample,Jute\nSpeed,5\nsample,value\nstrength,2\nstress,1", "2 | 1"),
    # Wide.
    ("strength,stress\n2,1\n3,\n4", "2 3 4 | 1"),
    ("stress\tstrength\n1\t2\n1.5\t", "2 | 1 1.5"),
    ("strength;stress\n1,5;2,5\n3,5", "1.5 3.5 | 2.5"),
    ("strength,stress\n2,1\n3,NaN", "2 3 | 1"),
    ("strength,strength_removed,stress,stress_removed\n2,1,1,2\n3,0,,", "2 2+ 3 | 1 1+ 1+"),
    ("strength,status,stress,status\n1,1,2,0\n3,0,4,1", "1 3+ | 2+ 4"),
    ("Strength,,Stress,\nvalue,status,value,status\n1,F,2,F\n3,S,4,F", "1 3+ | 2 4"),
    ("id,Tensile strength,Applied stress\n1,2,1\n2,3,1.5", "2 3 | 1 1.5"),
    ('"","strength","stress"\n"1",1.5,1\n"2",2.5,NA', "1.5 2.5 | 1"),
    ('"strength" "stress"\n"1" 1.5 1\n"2" 2.5 NA', "1.5 2.5 | 1"),
    ("strength  stress\n1.5       1.1\n          2.5", "1.5 | 1.1 2.5"),
    ("# strength stress\n1.5 1.1\n2.5 1.2", "1.5 2.5 | 1.1 1.2"),
    ("| strength | stress |\n|---|---|\n| 1.5 | 1.1 |\n| 2.5 | |", "1.5 2.5 | 1.1"),
    # One sample.
    ("value\n12,5\n13,7", "12.5 13.7"),
    ("Strength, MPa\n12,5\n13,7", "12.5 13.7"),
    ("# Exported: 2024-03-28\nvalue\n1.5\n2.5", "1.5 2.5"),
    ("sample,value\n1,3.5\n2,4.5\n3,5.5", "3.5 4.5 5.5"),
    ("Date,Load (kN)\n2024-01-02,3.5\n2024-01-03,4.5", "3.5 4.5"),
    (",0\n0,1.5\n1,2.5\n2,3.5", "1.5 2.5 3.5"),
    ("time,outcome\n1.5,Failed\n2.5,Run-out", "1.5 2.5+"),
    ("12.5,F\n13.5,S\n14.5,F", "12.5 13.5+ 14.5"),
    ("12.5 MPa\n13.5 MPa", "12.5 13.5"),
    ("Specimen\tFailure load [kN]\tRunout?\nS-01\t12,41\tno\nS-02\t15\tyes", "12.41 15+"),
    ("Number in State,Type,Hours\n2,F,10\n1,F,12\n1,S,20", "10 10 12 20+"),
    # Bare numbers.
    ("7", "7"),
    ("12,15,18,20", "12 15 18 20"),
    ("120,150,180", "120 150 180"),
    ("120, 150, 180,\n200, and 210.", "120 150 180 200 210"),
    ("120 150 180\n200 210 220", "120 150 180 200 210 220"),
    ("1.2,3.4,5.6\n7.5,8.1", "1.2 3.4 5.6 7.5 8.1"),
    ("12,5 13,7 14\n15,1 16,2", "12.5 13.7 14 15.1 16.2"),
    ("12,5; 13,7; 14", "12.5 13.7 14"),
    ("1,234.5 2,000.1 900", "900 1234.5 2000.1"),
    ("1,200,000\n2,300,000", "1200000 2300000"),
    ("1\u00a0234,5 2\u00a0100,5 900", "900 1234.5 2100.5"),
    ("120\u00a0150\u00a0180", "120 150 180"),
    ("Strength (MPa)\n1.2 3.4 5.6\n7.8 9.1 9.2", "1.2 3.4 5.6 7.8 9.1 9.2"),
    ("Table 1. Strength of fibre, 10 mm\n1.2 3.4\n5.6 7.8 9.1", "1.2 3.4 5.6 7.8 9.1"),
    ("x <- c(1.2, 3.4,\n 5.6)", "1.2 3.4 5.6"),
    ("[1] 1.2 3.4 5.6\n[4] 7.8", "1.2 3.4 5.6 7.8"),
    ("1.2 & 3.4 & 5.6 \\\\", "1.2 3.4 5.6"),
    ("10 20+ >30 40 + > 50 1.5×10^2", "10 20+ 30+ 40+ 50+ 150"),
    ("10,20+,30,40+", "10 20+ 30 40+"),
]


@pytest.mark.parametrize(("text", "expected"), ORDINARY)
def test_ordinary_text_is_read(text, expected):
    assert contents(read_text(text)) == expected


@pytest.mark.parametrize(
    ("yes", "no"), [("yes", "no"), ("Y", "n"), ("TRUE", "FALSE"), ("T", "F"), ("1", "0"), ("1.0", "0.0")]
)
def test_censored_is_the_opposite_of_status(yes, no):
    for heading in ("status", "Event", "failed?"):
        assert contents(read_text(f"value,{heading}\n1,{yes}\n2,{no}")) == "1 2+"
    for heading in ("censored", "Is_Censored", "runout"):
        assert contents(read_text(f"value,{heading}\n1,{yes}\n2,{no}")) == "1+ 2"


@pytest.mark.parametrize("heading", ["status", "censored", "cens"])
def test_words_mean_the_same_under_any_heading(heading):
    assert contents(read_text(f"value,{heading}\n1,F\n2,S\n3,Failed.\n4,CENSORED")) == "1 2+ 3 4+"


AMBIGUOUS = [
    ("1,234\n2,345", "delimiter", {"delimiter": ",", "value": "all"}, "1 2 234 345"),
    ("1,234\n2,345", "delimiter", {"delimiter": "none", "decimal": "."}, "1234 2345"),
    ("1,234\n2,345", "delimiter", {"decimal": ","}, "1.234 2.345"),
    ("12,5\n13,7", "decimal", {"decimal": ","}, "12.5 13.7"),
    ("1 ,2 ,3", "decimal", {"decimal": "."}, "1 2 3"),
    ("1 234,5\n987,2", "delimiter", {"delimiter": "none"}, "987.2 1234.5"),
    ("value\n1,234\n2,345", "decimal", {"decimal": "."}, "1234 2345"),
    ('strength,stress\n"1,234",900', "decimal", {"decimal": "."}, "1234 | 900"),
    ("strength\tstress\n1.020\t950", "decimal", {"decimal": ","}, "1020 | 950"),
    ("value;count\n1;1.000", "decimal", {"decimal": "."}, "1"),
    ("group,value\nA,2\nB,1\nA,3", "strength", {"strength": "a"}, "2 3 | 1"),
    ("group,value\nA,2\nB,1\nB,3", "strength", {"stress": "A"}, "1 3 | 2"),
    ("group,value\n1,2.5\n2,1.5\n1,3.5", "strength", {"strength": "2", "stress": "1"}, "1.5 | 2.5 3.5"),
    ("group,value\nA,2\nB,1\nA,3\nC,x", "strength", {"strength": "A", "stress": "B"}, "2 3 | 1"),
    ("group,value\nA,2\nB,1\nA,3\nC,4", "strength", {"strength": "A", "stress": ""}, "2 3"),
    ("A,B\n1.5,2.5\n3.5,4.5", "strength", {"strength": "B"}, "2.5 4.5 | 1.5 3.5"),
    ("stress,cycles\n300,12000\n320,9000", "strength", {"value": "cycles"}, "9000 12000"),
    ("12.5\t13.1\n14.2\t15.1", "value", {"strength": 2, "stress": 1}, "13.1 15.1 | 12.5 14.2"),
    ("12.5,1\n13.2,0\n14.2,1", "value", {"value": 1, "status": 2}, "12.5 13.2+ 14.2"),
    ("1 2.5 3.1\n2 4.2 5.1\n3 4.3 5.2", "value", {"value": "2"}, "2.5 4.2 4.3"),
    ("Jute fibre strength\n1.2 3.4 5.6\n7.8 9.1 9.2", "value", {"value": "all"}, "1.2 3.4 5.6 7.8 9.1 9.2"),
    ("value,Value\n1,2", "value", {"value": "Value"}, "2"),
    ("time,cens\n1.5,1\n2.5,0", "failed", {"failed": 1}, "1.5 2.5+"),
    ("time,status (1 = censored)\n1.5,1\n2.5,0", "failed", {"failed": "0"}, "1.5+ 2.5"),
    ("time,cens\n1.5,2\n2.5,1", "failed", {"failed": "2"}, "1.5 2.5+"),
    ("value,n\n10,3\n20,1", "count", {"count": "n"}, "10 10 10 20"),
    ("count,value\n1,5\n2,6\n3,7\n4,9", "count", {"count": ""}, "5 6 7 9"),
    ("12.5x\n13\n14", "header", {"header": 1}, "13 14"),
]


@pytest.mark.parametrize(("text", "option", "answer", "expected"), AMBIGUOUS)
def test_an_ambiguity_names_the_option_that_settles_it(text, option, answer, expected):
    with pytest.raises(AmbiguityError) as caught:
        read_text(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.option, error.choices) == (option, caught.value.choices)
    assert f"--{option}" in str(error) and f"{option}=" in str(error)
    assert contents(read_text(text, **answer)) == expected


REFUSED = [
    ("", "empty"),
    ("sample,value\n", "no rows of data"),
    (
        "Title\n\nsample,value\nstrength,1\n\nstress,abc",
        r"row 6, column 2 \('value'\): 'abc' is not a number",
    ),
    ("line,load\nA,oops\nA,3\nA,4", "row 2, column 2"),
    ("1 2 3 4\n5 6x", "row 2, column 2: '6x'"),
    ("X: 1.2 3.4\nY: 5.6 7.8", "'Y:' is not a number"),
    ("value\n1\n2\nvalue\n3", "row 4"),
    ("value\n1\nNaN\n2", "row 3.*'NaN'"),
    ("value\n5%\n6%", "row 2.*5%"),
    ("Strength\n1.5\n2.5\n\nStress\n1.1", "row 5.*not a number"),
    ("1 234.5 2 000.1", "may be one number"),
    ("value\n1\n1e999", "row 3.*finite"),
    ("value\n3\n12.5¹", "row 3.*not a number"),
    ("value\n3\n120*", r"write 120\+"),
    ("value\n3\n2024-01-02", "a date"),
    ("strength;stress\n1,5;2.5", "decimal comma.*decimal point"),
    ("sample,value\nstrength,12,5\nstress,3,5", "row 2 has 3 cells"),
    ("strength,stress\n1,234,900\n2,000,800", "row 2 has 3 cells"),
    ("strength stress\n1.5 1.1\n2.5", "row 3 has 1 of 2 cells"),
    ('value,note\n1,"a\n2,b\n3,c', "row 2, column 2: a quote"),
    ("sample,value\nstrength,1\nstress,2\nstrenght,3", "row 4.*'strenght' is neither"),
    ("sample,value\nstrength,1\n,2\nstress,3", "row 3.*missing"),
    ("sample,value\nstrength,1\nstress,NA", "stress: the sample is empty"),
    ("strength,stress\n1,\n2,", "'stress' holds no values"),
    ("value,removed\n1,0\n,3\n2,0", "row 3.*value is missing"),
    ("value,removed\n1,0.5", "row 2, column 2.*whole number"),
    ("value,removed\n1,-1", "row 2, column 2.*whole number"),
    ("value,count\n1,2\n2,", "row 3.*count is missing"),
    ("value,count\n1,1e15", "limit of 5,000,000"),
    ("value,status\n1,F\n2,", "row 3.*status is missing"),
    ("value,status\n1,F\n2,S\n3,maybe", "row 4.*not a status"),
    ("value,status\n1+,failed", "row 2.*contradicts"),
    ("value,status,censored\n1,1,0\n2,1,1", "row 3.*contradicts"),
    ("value,status,removed\n1,S,2", "counted twice"),
    ("strength,stress,status\n1,2,1\n3,4,0", "strength_status"),
    ("strength (MPa),stress (ksi)\n1,2", "MPa.*ksi"),
    ("sample,value,unit\nstrength,1,kN\nstress,2,N", "kN.* N"),
    ("1.5 kN\n900 N", "one unit"),
    ("<html><table><tr><td>1</td></tr></table></html>", "HTML"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED)
def test_bad_text_is_refused_with_its_place_and_cause(text, message):
    with pytest.raises(ss.DataError, match=message):
        read_text(text)


NOTED = [
    ("Tensile test\n\nstrength,stress\n2,1", "2 | 1", "row 1 above the data: 'Tensile test'"),
    ("sample,value\nstrength,2\nstrength,NA\nstress,1", "2 | 1", "Skipped row 3"),
    ("value\n1\nNA\n2", "1 2", "Skipped row 3"),
    ("1 NA 2", "1 2", "Skipped 1 "),
    ("strength,stress\n2,1\n,3\n4,5", "2 4 | 1 3 5", "Skipped row 3"),
    ("id,strength\nS1,3.5\nS2,4.5\nMean,4\nSD,0.7\nMin,3.5", "3.5 4.5", "rows 4, 5 and 6"),
    ("value\n1\n2\n4\n7", "1 2 4 7", "row 5 is the sum"),
    ("value,flag\n1.5,1\n2.5,0", "1.5 2.5", "--status"),
    ("line,value\nA,1.5\nA,2\nB,2.5", "1.5 2 2.5", "--by"),
    ("strength;stress\n35,910;26,770", "35.91 | 26.77", "decimal mark"),
    ("strength;stress\n1.234;2,5", "1234 | 2.5", "grouping thousands"),
    ("value,censored\n1,\n2,yes", "1 2+", "read as failures"),
    ("value,removed\n1,\n2,1", "1 2 2+", "read as 0"),
]


@pytest.mark.parametrize(("text", "expected", "note"), NOTED)
def test_nothing_is_assumed_or_skipped_in_silence(text, expected, note):
    data = read_text(text)
    assert contents(data) == expected
    assert note in " ".join(data.notes)


@pytest.mark.parametrize(
    "text",
    [
        "Strength (MPa),Stress (MPa)\n2,1",
        "strength [MPa],stress [N/mm²]\n2,1",
        "strength_MPa,stress_MPa\n2,1",
        "strength,stress\nMPa,MPa\n2,1",
        "sample,value,unit\nstrength,2,MPa\nstress,1,MPa",
    ],
)
def test_units_are_found(text):
    data = read_text(text)
    assert (contents(data), data.unit, data.labels, data.notes) == (
        "2 | 1",
        "MPa",
        ("strength", "stress"),
        (),
    )


@pytest.mark.parametrize("label", ["<b>", "=1+1", "50%_a", "$x"])
def test_labels_stay_as_typed(label):
    for text in (f"group,value\n{label},2\nB,1\nB,3", f"{label},B\n2,1\n,3"):
        data = read_text(text, strength=label)
        assert (data.labels, contents(data)) == ((label, "B"), "2 | 1 3")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"value": "load"}, "no column 'load'. The columns are 'sample' and 'value'"),
        ({"value": "value", "by": "value"}, "two different jobs"),
        ({"strength": "C"}, "labels are 'A' and 'B'"),
        ({"strength": "A", "stress": "a"}, "same label"),
        ({"strength": "A", "failed": "1"}, "needs a status column"),
        ({"decimal": ";"}, "decimal mark must be"),
        ({"delimiter": "ab"}, "one character"),
        ({"header": -1}, "row number"),
        ({"header": 40}, "only 4 rows"),
        ({"sheet": "Data"}, "only to a workbook"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ss.DataError, match=message):
        read_text("sample,value\nA,1\nB,2\nA,3", **options)
