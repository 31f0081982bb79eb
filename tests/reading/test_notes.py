"""Files that can be read, but would give a wrong number if taken at face value."""

import io
import re
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

import sscore as ss
from sscore.reading import load_table, read_text
from sscore.reading.notes import as_notes
from sscore.reading.plausibility import question_values
from tests.support.tables import contents

VALUES = "410\n420\n433\n397\n"


def doubts(data):
    return " ".join(data.cautions)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("value,remark\n410,\n420,did not break\n433,chip\n450,Run-out", "did not fail in rows 3 and 5"),
        ("value,valid\n410,1\n420,0\n433,1", "If it says which units failed"),
        ("value,censored units\n410,0\n420,3\n433,2", "If it shows censoring"),
        ("strength,stress\n410,300\n420,310\n433,-999", "-999 in row 4"),
        ("strength,stress\n410,300\n420,310\n433,0\n399,0", "0 in row 4"),
        (f"value\n{VALUES}9999", "9999 in row 6"),
        (f"value\n{VALUES}1660", "row 6 is the sum"),
        (f"value\n{VALUES}401\n412.2", "row 7 is the mean"),
        ("value\n10\n250\n33\n97\n97.5\n108.1", "rows 6 and 7 hold the mean and the standard deviation"),
        ("1 234 1 310 1 402", "'1 234' was read as two values"),
        ("1 234 1 310 1 402\n1 188 1 290 1 350", "'1 234' was read as two values"),
        (f"399 MPa\n{VALUES}", "'399 MPa' in row 1 was read as a title"),
        ("strength (tonnes),stress (kN)\n4,30\n5,31", "must be in one unit"),
        ("strength,stress\n4,4\n5,5", "very same values"),
    ],
)
def test_what_may_be_misread_is_doubted(text, said):
    assert said in doubts(read_text(text))


def test_a_doubt_ends_once_the_user_has_answered_it():
    text = "value,remark\n410,ok\n420,run-out\n433,ok"
    assert not doubts(read_text(text, status=""))
    assert "The strength comes first" in doubts(read_text("stress\n1\n2", "value\n3\n4"))
    assert not doubts(read_text("Stress (MPa)\n3\n4", "Stress (MPa)\n1\n2"))


def test_ordinary_samples_are_seldom_doubted_and_never_refused():
    rng, doubted = np.random.default_rng(1), 0
    for _ in range(600):
        values = 10 ** rng.uniform(1, 3) * rng.weibull(rng.choice([1, 3, 20]), rng.integers(4, 30))
        doubted += bool(question_values(values.round(rng.integers(0, 3)), np.arange(len(values))))
    assert doubted <= 3


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f"value\n{VALUES}\n415\n15.25", "rows 7 and 8 hold the mean and the standard deviation"),
        (f"strength\n399 (grip)\n{VALUES}", r"row 2, column 1: '399 \(grip\)' is not a number"),
        ("strength,unit,stress,unit\n4,kN,3000,N\n5,kN,3100,N", "in kN and the stress in N"),
        ("unit,stress,unit,strength\nN,3000,kN,4\nN,3100,kN,5", "in kN and the stress in N"),
        ("strength,stress,stress_unit,strength_unit\n4,3000,N,kN", "in kN and the stress in N"),
        ("value,R_i\n0.2,0\n0.8,3\n0.9,0", "--removed"),
        ("value,status,weight\n410,1,1\n420,1,1\n450,0,5", "--count"),
        ("strength,410,420,433\nstress,300,310,322", "runs along a row"),
    ],
)
def test_what_would_surely_be_misread_is_refused(text, said):
    with pytest.raises(ss.DataError, match=said):
        read_text(text)


def test_units_in_the_labels_of_the_groups_are_compared():
    text = "sample,value\nstrength (kN),4\nstrength (kN),5\nstress (N),3000\nstress (N),3100"
    with pytest.raises(ss.DataError, match="in kN and the stress in N"):
        read_text(text, strength="strength (kN)")


@pytest.mark.parametrize("ids", ["1234", "ABCD"])
def test_the_whole_block_of_statistics_of_a_test_machine_is_skipped(ids):
    rows = [f"{name},{value}" for name, value in zip(ids, VALUES.split(), strict=True)]
    rows += ["Mean,415", "Standard deviation,15.2", "Coefficient of variation,3.6", "Mean + 1 SD,430.2"]
    rows += ["B-basis,351"] * ids.isdigit()
    assert contents(read_text("\n".join(["specimen,strength", *rows]))) == "397 410 420 433"


@pytest.mark.parametrize(("failed", "censored"), ["YN", "FS"])
def test_a_censored_row_above_a_total_is_kept(failed, censored):
    text = f"failed,value\n{failed},410\n{failed},420\n{censored},450\nTotal,1280"
    assert contents(read_text(text)) == "410 420 450+"


def test_named_specimens_after_a_subtotal_are_kept():
    text = "specimen,strength\nA1,410\nA2,420\nMean,415\nB1,433\nB2,397"
    assert contents(read_text(text)) == "397 410 420 433"


@pytest.mark.parametrize("header", ["strength,strength_removed,stress", "strength,removed,stress,removed"])
def test_removals_stay_with_their_column_when_the_samples_are_swapped(header):
    end = ",0" * header.endswith("removed")
    data = read_text(f"{header}\n4,0,1{end}\n5,1,2{end}", strength="stress", stress="strength")
    assert contents(data) == "1 2 | 4 5 5+"


def test_a_first_column_without_a_heading_is_not_dropped_in_silence():
    assert "Ignored column 1" in read_text(",stress\n410,300\n420,310").notes[0]
    assert read_text('"","stress"\n"1",300\n"2",310').notes == ()


@pytest.mark.parametrize("kind", ["constant", "formula"])
def test_a_failed_formula_in_xls_is_named(kind):
    content = (Path(__file__).parent / "files" / "long.xls").read_bytes()
    # Overwrite the first stored number, and pad to the end of a record so that no length changes.
    cell = re.search(rb"(?:\x03\x02\x0e\x00.{14}|\x7e\x02\x0a\x00.{10})", content, re.DOTALL)
    place, end = cell[0][4:10], cell.start()
    record = {
        "constant": b"\x05\x02\x08\x00" + place + b"\x07\x01",
        "formula": b"\x06\x00\x18\x00"
        + place
        + b"\x02\x00\x07\x00\x00\x00\xff\xff"
        + bytes(6)
        + b"\x02\x00\x1c\x07",
    }[kind]
    while end - cell.start() < len(record) + 4:
        end += 4 + struct.unpack_from("<H", content, end + 2)[0]
    spare = end - cell.start() - len(record) - 4
    spoilt = (
        content[: cell.start()] + record + struct.pack("<HH", 0x0FFF, spare) + bytes(spare) + content[end:]
    )
    table = load_table(io.BytesIO(spoilt))
    row, column = struct.unpack("<HH", place[:4])
    assert table.columns[column].cell(list(table.row_numbers).index(row + 1)) == "#ERROR!"


def test_a_formula_that_was_never_calculated_is_not_taken_for_padding():
    written, stripped = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(written, {"in_memory": True}) as book:
        book.add_worksheet().write_column(0, 0, ["value", 2, 3, "=A2+A3"])
    with zipfile.ZipFile(written) as source, zipfile.ZipFile(stripped, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</f><v>0</v>", b"</f><v></v>"))
    with pytest.raises(ss.DataError, match=r"row 4, column 1.*has not been calculated"):
        ss.read(io.BytesIO(stripped.getvalue()))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("value\n52\n47\n49\n58\n206", "total-row"),
        ("value\n52\n47\n49\n58\n61\n56\n53.83", "mean-row"),
        ("value\n52\n47\n49\n-999", "placeholder-value"),
        ("410 MPa\n420\n431", "title-or-value"),
        ("value,remark\n410,\n420,did not break\n431,fine", "ignored-survivors"),
    ],
)
def test_a_stored_sentence_gets_back_the_code_that_the_window_acts_on(text, code):
    (caution,) = read_text(text).cautions
    (stored,) = as_notes([caution.text])
    assert (caution.code, caution.severity) == (stored.code, stored.severity) == (code, "caution")


def test_a_note_keeps_its_code_and_names_its_sample_under_the_name_of_a_source():
    (note,) = read_text("1 2 3", "value\n52\n47\n49\n58\n206").notes
    assert note.startswith("stress: Check the data: ") and (note.code, note.subject) == (
        "total-row",
        "stress",
    )


def test_bare_sentences_become_findings():
    data = ss.Dataset(ss.Sample.complete([1, 2]), notes=["Dry.", "a.csv: Check the data: wet."])
    assert [(note.code, note.severity) for note in data.notes] == [("other", "info"), ("other", "caution")]
    assert data.samples == {"strength": data.strength}
