"""Files, workbooks and DataFrames, and the limits on them."""

import datetime
import io
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

import sscore as ss
from sscore.common import limits
from sscore.reading import AmbiguityError, guess_columns, load_table, parse_cell, parse_status
from tests.support.tables import contents, write_workbook

FILES = Path(__file__).parent / "files"


def saved(folder, content, name="data.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(tmp_path, encoding):
    data = ss.read(saved(tmp_path, "Résistance (µm)\r\n1.5\r\n2.5\r\n".encode(encoding)))
    assert (contents(data), data.labels[0], data.unit) == ("1.5 2.5", "Résistance", "µm")
    assert bool(data.notes) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("encoding", "label"), [("cp1251", "Прочность"), ("cp932", "引張強さ"), ("gbk", "抗拉强度")]
)
def test_a_code_page_is_guessed_aloud_or_given(tmp_path, encoding, label):
    path = saved(tmp_path, f"{label};note\n1,5;a\n2,5;b\n".encode(encoding))
    assert contents(ss.read(path)) == "1.5 2.5"
    assert "--encoding" in " ".join(ss.read(path).notes)
    assert ss.read(path, encoding=encoding).labels[0] == label
    with pytest.raises(AmbiguityError, match="not valid utf-8"):
        ss.read(path, encoding="utf-8")


@pytest.mark.parametrize("name", ["long.xls", "long.ods"])
def test_other_workbook_formats(name):
    data = ss.read(FILES / name)
    assert (contents(data), data.unit) == ("980.25 1234.5 1500+ | 377 410.125", "MPa")


def test_the_content_and_not_the_name_tells_the_format(tmp_path):
    assert contents(ss.read(saved(tmp_path, "strength\tstress\n2\t1", "rig.xls"))) == "2 | 1"
    assert contents(ss.read(write_workbook(tmp_path / "book.csv", Data=[["value"], [2]]))) == "2"


def test_choosing_sheets(tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", Old=[["value"], [1]], New=[["value"], [2]], Empty=[])
    with pytest.raises(AmbiguityError) as caught:
        ss.read(path)
    assert (caught.value.option, caught.value.choices) == ("sheet", ("Old", "New"))
    assert contents(ss.read(path, sheet="new")) == contents(ss.read(path, sheet=2)) == "2"
    assert (
        contents(ss.read(path, sheet=("New", "Old"))) == contents(ss.read(path, sheet="New/Old")) == "2 | 1"
    )
    with pytest.raises(ss.DataError, match="The sheets are 'Old', 'New' and 'Empty'"):
        ss.read(path, sheet="Other")


def test_sheets_that_choose_themselves(tmp_path):
    pair = write_workbook(tmp_path / "a.xlsx", Stress=[[1]], Strength=[[2], [3]])
    assert contents(ss.read(pair)) == "2 3 | 1"
    covered = ss.read(write_workbook(tmp_path / "b.xlsx", Cover=[["Order", 17]], Data=[["value"], [2]]))
    assert contents(covered) == "2"
    assert "'Cover'" in covered.notes[0]


def test_a_block_of_numbers_in_a_sheet(tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", Data=[["Strength (MPa)"], [1.5, 2.5, 3.5], [4.5, "5.5+"]])
    assert contents(ss.read(path)) == "1.5 2.5 3.5 4.5 5.5+"


def test_a_date_is_named_by_its_place_in_the_sheet(tmp_path):
    rows = [[], [None, "value"], [None, 1], [None, datetime.date(2024, 5, 1)]]
    with pytest.raises(ss.DataError, match=r"a.xlsx: row 4, column 2.*a date"):
        ss.read(write_workbook(tmp_path / "a.xlsx", Data=rows))


def test_a_failed_formula_is_not_taken_for_padding(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["strength", 2, 3])
        sheet.write_column(0, 1, ["stress", 1])
        sheet.write_formula(2, 1, "=1/0", value="#DIV/0!")
    with pytest.raises(ss.DataError, match="row 3, column 2"):
        ss.read(tmp_path / "a.xlsx")


def test_a_merged_label_belongs_to_each_of_its_rows(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 1, ["value", 2, 3, 1, 1.5])
        sheet.write(0, 0, "sample")
        sheet.merge_range("A2:A3", "strength")
        sheet.merge_range("A4:A5", "stress")
    assert contents(ss.read(tmp_path / "a.xlsx")) == "2 3 | 1 1.5"


def test_one_sample_a_file(tmp_path):
    first, second = saved(tmp_path, "Load (kN)\n2\n3+", "a.csv"), saved(tmp_path, "1 1.5 0.5", "b.txt")
    data = ss.read(first, second)
    assert (contents(data), data.unit) == ("2 3+ | 0.5 1 1.5", "kN")
    with pytest.raises(ss.DataError, match=r"c.csv: row 3"):
        ss.read(first, saved(tmp_path, "value\n1\nx", "c.csv"))
    with pytest.raises(ss.DataError, match=r"kN.* N"):
        ss.read(first, saved(tmp_path, "Load (N)\n1", "c.csv"))
    both = saved(tmp_path, "strength,stress\n5,4", "c.csv")
    with pytest.raises(ss.DataError, match="holds two samples"):
        ss.read(first, both)
    assert contents(ss.read(first, both, stress="stress")) == "2 3+ | 4"
    with pytest.raises(ss.DataError, match="strength first"):
        ss.read(io.StringIO("stress\n1"), io.StringIO("strength\n2"))


def test_data_frames():
    long = pd.DataFrame(
        {
            "sample": pd.Categorical(["strength", "strength", "stress"]),
            "value": [2, 3, 1],
            "event": [True, False, True],
        }
    )
    assert contents(ss.read(long)) == contents(ss.read(long.set_index("sample"))) == "2 3+ | 1"
    wide = pd.DataFrame({"strength": [2.5, "3+"], "stress": pd.array([1, None], dtype="Int64")})
    assert contents(ss.read(wide)) == "2.5 3+ | 1"
    assert contents(ss.read(pd.Series([2.0, 1.0]))) == "1 2"
    with pytest.raises(ss.DataError, match=r"row 2.*finite"):
        ss.read(pd.DataFrame({"value": [1, np.inf]}))
    with pytest.raises(ss.DataError, match="no data"):
        ss.read(pd.DataFrame())


def test_what_is_not_a_table_is_refused(tmp_path):
    whole = write_workbook(tmp_path / "a.xlsx", Data=[[1]]).read_bytes()
    for source, message in [
        (tmp_path / "absent.csv", "absent.csv: there is no such file"),
        (tmp_path, "a folder"),
        ("1\n2", "io.StringIO"),
        ([1, 2], "not list"),
        (io.BytesIO(b"%PDF-1.7\n1 0 obj"), "not a text file"),
        (io.BytesIO(bytes(range(256))), "not a text file"),
        (io.BytesIO(whole[:-200]), "damaged"),
        (io.BytesIO((FILES / "long.xls").read_bytes()[:700]), "damaged"),
    ]:
        with pytest.raises(ss.DataError, match=message):
            ss.read(source)


def test_the_limit_on_bytes(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(ss.DataError, match="limit of 200 MB"):
        ss.read(tmp_path / "big.csv")


def test_a_workbook_counts_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr("sscore.reading.workbook.MAX_FILE_BYTES", 1_000_000)
    path = write_workbook(tmp_path / "a.xlsx", Data=[[1]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/media/blank.bin", bytes(2_000_000))
    assert path.stat().st_size < 20_000
    with pytest.raises(ss.DataError, match="unpacks to 2 MB"):
        ss.read(path)


@pytest.mark.parametrize("line", ["1\n", "1 2\r", "A,1\n"])
def test_the_limit_on_rows(line):
    with pytest.raises(ss.DataError, match="limit of 5,000,000 rows"):
        ss.read(io.StringIO(line * (limits.MAX_FILE_ROWS + 2), newline=""))


def test_a_stray_cell_in_the_far_corner_of_a_sheet(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD20000", 1)
    with pytest.raises(ss.DataError, match="limit of 100,000,000 cells"):
        ss.read(tmp_path / "a.xlsx")


def test_a_table_can_be_previewed_and_then_mapped():
    table = load_table(io.StringIO("Rig 4\nsample;Load;other;status\nstrength;2,5;7;F\nstress;1;8;S"))
    assert (table.names, table.header_row) == (("sample", "Load", "other", "status"), 2)
    assert table.preview(1) == [["strength", "2,5", "7", "F"]]
    assert guess_columns(table) == {}
    assert contents(ss.read(table, value=2)) == "2.5 | 1+"
    assert contents(ss.read(table, value=3, status="")) == "7 | 8"
    assert guess_columns(load_table(FILES / "long.xls")) == {"by": 1, "value": 2, "status": 3}


def test_single_cells():
    assert [parse_cell(text) for text in (" 12,5 ", "120+", "> 1.234", "−1e3")] == [
        (12.5, False),
        (120, True),
        (1.234, True),
        (-1000, False),
    ]
    assert parse_cell("1,234", ".") == (1234, False)
    assert [parse_status(text) for text in ("F", "suspended", "1", "no")] == [True, False, True, False]
    for text in ("", "1,234", "<5", "nan", "1_000", "1e999", "1,23,4", "--1"):
        with pytest.raises(ss.DataError):
            parse_cell(text)


def test_single_cells_need_no_numpy():
    code = "import sys; from sscore.reading import parse_cell; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_row_of_a_frame_that_has_no_value_gets_a_note():
    data = ss.read(pd.DataFrame({"value": [5, None, 6, 9, None]}))
    assert (data.strength.n, data.notes) == (3, ("Skipped rows 2 and 5: no value is given.",))
