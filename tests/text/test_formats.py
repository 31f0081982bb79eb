"""One table, in every format."""

import subprocess
import sys

import pytest

from sscore.text import formats
from sscore.text.formats import csv, html, latex, plain
from sscore.text.table import Number, Table

TABLE = Table("50% <b>", [("=1+1", Number("1.2e-09", 1.23e-9)), ("強度", Number("10", 10))], ("a_b", "p"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (plain.write(TABLE, terminal=80), ["  =1+1  1.2e-09", "  強度       10"]),
        (html.write(TABLE), ["<caption>50% &lt;b&gt;</caption>", "<td>1.2e-09</td>"]),
        (html.write(TABLE, styled=True), ["<h3>50% &lt;b&gt;</h3>", 'align="right">1.2e-09<']),
        (latex.write(TABLE), [r"50\% \textless{}b", r"a\_b & p \\", "{lr}", "1.2e-09"]),
        (latex.write(TABLE, ruled=True), [r"a\_b & p \\", r"$1.2 \times 10^{-9}$"]),
        (csv.write(TABLE.lines), ["'=1+1,1.2e-09\n"]),
        (csv.write(TABLE.lines, delimiter="\t", exact=True), ["'=1+1\t1.23e-09\n"]),
    ],
    ids=["terminal", "html", "styled", "latex", "ruled", "csv", "exact"],
)
def test_text_stays_text_and_numbers_follow_the_style(text, expected):
    assert [piece for piece in expected if piece not in text] == []


def test_a_new_format_is_one_file(tmp_path, monkeypatch):
    assert list(formats.exporters()) == [".csv", ".xlsx", ".tex"]
    (tmp_path / "markdown.py").write_text('SUFFIX = ".md"\ndef export(tables): return tables[0].title\n')
    monkeypatch.setattr(formats, "__path__", [*formats.__path__, str(tmp_path)])
    assert formats.exporters()[".md"]([TABLE]) == TABLE.title


def test_the_model_and_its_writers_load_no_numpy():
    code = (
        "import sys, sscore.text.formats as formats; formats.exporters(); assert 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
