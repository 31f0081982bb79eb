"""The PDF: what its pages hold, and that users' text stays text."""

import re

import numpy as np
import pypdfium2
import pytest
from PIL import Image

import sscore as ss
from sscore import report
from sscore.common.findings import Finding
from sscore.common.verdict import Verdict
from sscore.report import for_reader
from sscore.report.document import Document, Section
from sscore.text.table import Table

RNG = np.random.default_rng(4)
DATA = ss.Dataset(*map(ss.Sample.complete, (62 * RNG.weibull(16, 18), RNG.gumbel(24, 2.6, 18))), unit="kN")
HOSTILE = '#read("x") $a$ *b* @c <d> \\ // ] "Ωμέγα" Жук'


def pages(content):
    return [
        re.sub(r"\s+", " ", page.get_textpage().get_text_range()) for page in pypdfium2.PdfDocument(content)
    ]


@pytest.fixture(scope="module")
def document():
    return report.build(ss.Analysis(DATA, target=0.999, part=HOSTILE, author="Test laboratory").run())


@pytest.fixture(scope="module")
def content(document):
    return report.pdf(document)


def test_the_first_page_stands_alone(document, content):
    first, bound = pages(content)[0], document.outcome.answer.bound
    assert document.verdict.value == bound.lower
    assert re.findall(r"R [≥=] [\d.]+", first) == [f"R ≥ {bound.lower:.7f}"]
    for words in (
        HOSTILE,
        "Test laboratory",
        document.date,
        "at least 0.999",
        "1,000 ppm",
        "Requirement met",
        "ppm",
    ):
        assert words in first
    for words in (
        "What the number assumes",
        "What the data alone show",
        "Value (kN)",
        "Signature",
        "Approved by",
    ):
        assert words in first


def test_pages_are_few_numbered_headed_and_drawn_as_vectors(document, content):
    every = pages(content)
    assert 2 <= len(every) <= 4
    for number, page in enumerate(every, start=1):
        assert f"Page {number} of {len(every)}" in page and HOSTILE in page and document.stamp in page
    assert b"/Subtype /Image" not in content and b"/Subtype/Image" not in content


def test_it_names_nothing_as_the_code_does(content):
    text = " ".join(pages(content)).replace(HOSTILE, "")
    assert not re.findall(
        r"--\w+|\w+_\w+|strength\.\w+|\b(?:auto|rstar|mle|weibull|loglogistic|gof|family)\b", text
    )


def test_html_has_the_same_words(document):
    page = report.html(document).replace("\xa0", " ")
    verdict = document.verdict
    assert all(words in page for words in (verdict.reason, verdict.figure, *verdict.assumes, document.stamp))


def test_the_checksum_follows_the_data_and_their_scheme_alone(document):
    def stamp(strength, **options):
        return ss.Analysis((strength, DATA.stress), family="normal", **options).run().to_dict()["checksum"]

    values = DATA.strength.values
    assert stamp(values[::-1], title="x")[:12] in document.stamp
    assert len({stamp(values), stamp(values + 1e-9), stamp(ss.Sample.type2(values, 19))}) == 3


def bare(verdict=None, body=(), **options):
    return Document("Title", verdict or Verdict("met", "Why."), None, body, "stamp", **options)


def test_letter_paper_and_a_logo(tmp_path):
    Image.new("RGB", (4000, 30), "red").save(tmp_path / "logo.jpg")
    content = report.pdf(bare(logo=report.Logo.read(tmp_path / "logo.jpg")), paper="Letter")
    (page,) = pypdfium2.PdfDocument(content)
    assert page.get_size() == (612, 792)
    assert [one for one in page.get_objects() if isinstance(one, pypdfium2.PdfImage)]
    (tmp_path / "logo.png").write_text("no image")
    with pytest.raises(ss.DataError, match="not a PNG, JPEG or SVG"):
        report.Logo.read(tmp_path / "logo.png")


def test_a_long_table_repeats_its_header_and_a_long_number_keeps_to_one_line():
    table = Table(
        "Long", [(f"row {place}", "x" * 300 * (place == 3)) for place in range(120)], ("Heading", "")
    )
    findings = tuple(Finding("other", f"Reservation number {place}.") for place in range(9))
    verdict = Verdict("met", "Why.", figure="R ≥ 1 - 1.872e-19 and more", findings=findings)
    content = report.pdf(bare(verdict, [Section("a", "A", [table])]))
    first, *rest = pages(content)
    assert verdict.figure in pypdfium2.PdfDocument(content)[0].get_textpage().get_text_range()
    assert "Approved by" in first and len(rest) > 1 and all("Heading" in page for page in rest)
    assert [" ".join([first, *rest]).count(one) for one in findings] == [1] * 9


def test_a_character_that_no_font_has_is_reported_and_still_text(monkeypatch):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    with pytest.warns(UserWarning, match="No installed font has the characters 强"):
        assert "强" in pages(report.pdf(bare(part="强")))[0]


def test_each_question_names_the_method_of_its_own_number():
    lots = {"A": DATA.strength, "B": ss.Sample.complete(DATA.strength.values + 3)}
    pooled = ss.Sample.complete(np.concatenate([one.values for one in lots.values()]))
    for data, options in (
        (DATA.strength, {"question": "load"}),
        (ss.Dataset(pooled, groups=lots), {"known_stress": 30}),
    ):
        outcome = ss.Analysis(data, family="normal", target=0.99, **options).run()
        assert dict(for_reader.record(outcome).tables[0].rows)["Method of the bound"] == "exact sampling law"


def test_a_typed_family_has_its_formula_in_the_report():
    family = ss.Family.from_cdf("1 - exp(-(x/b)^a)", params={"a": (0, np.inf), "b": (0, np.inf)}, name="Mine")
    notes = for_reader.model(ss.Analysis(DATA.strength, family=family, known_stress=40).run()).notes
    assert notes[0] == "The distribution function F(x) of “Mine” is 1 - exp(-(x/b)^a)."
