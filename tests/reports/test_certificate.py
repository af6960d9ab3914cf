"""The certificate, read back by another program."""

import hashlib
import re
from collections import Counter
from dataclasses import replace

import pytest

import boundaryqa
from boundaryqa.reports import certify
from boundaryqa.reports.common import Contents, shortened
from boundaryqa.reports.document import Facts, Section, Table
from boundaryqa.reports.pdf import pdf
from boundaryqa.reports.pdf.layout import lay_out
from boundaryqa.reports.pdf.sheets import LEFT, PAGE_HEIGHT, WIDTH
from support import SHIPPED, read_rows, write_rows
from support.pages import Page, pdf_text
from support.reports import carrera_report, report_of, snapshot

BLANK = Contents("Title", "pass", "Headline", [], "2026-01-01T00:00:00Z", "0" * 64, "mark")


@pytest.fixture(scope="module")
def carrera(tmp_path_factory):
    return carrera_report(tmp_path_factory.getbasetemp())


def test_it_has_every_part_and_every_point(carrera):
    text = pdf_text(carrera / "certificate.pdf", "-layout")
    for words in ("FAIL", "Scope", "Method", "WGS 72", "0.100 m", "What was not checked", "Place and date"):
        assert words in text
    for table in ("table1.csv", "table2.csv"):
        assert hashlib.sha256((SHIPPED / "carrera" / table).read_bytes()).hexdigest() in text
    for row in read_rows(SHIPPED / "carrera" / "table2.csv"):
        verdict = "fail" if row["id"] in ("22", "24", "25", "27", "28", "29") else "pass"
        assert re.search(rf"^ *{row['id']} +{row['lat']} +{row['lon']} +{verdict} ", text, re.MULTILINE)
    assert b"/Subtype /Image" in (carrera / "certificate.pdf").read_bytes()


def test_each_page_is_numbered_and_names_its_report(carrera):
    pages = pdf_text(carrera / "certificate.pdf").split("\f")[:-1]
    digest = hashlib.sha256((carrera / "report.json").read_bytes()).hexdigest()
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert digest in page


def test_it_has_every_word_of_the_html_page(carrera):
    page = Counter(" ".join(Page(carrera / "report.html").texts).lower().split())
    assert not page - Counter(pdf_text(carrera / "certificate.pdf", "-layout").lower().split())


def test_the_same_inputs_give_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    points = write_rows(tmp_path / "line.csv", "lat,lon", [(1, 2), (3, 4)])
    for name in "ab":
        boundaryqa.certify(points, crs="WGS84", out=tmp_path / name)
    assert snapshot(tmp_path / "a") == snapshot(tmp_path / "b")
    assert b"D:20231114221320Z" in (tmp_path / "a" / "certificate.pdf").read_bytes()


def test_what_the_font_cannot_set_is_spelt_out(tmp_path_factory):
    text = "".join(pdf_text(report_of("certify alone", tmp_path_factory)[1] / "certificate.pdf").split())
    for words in ("[U+5CF6][U+062C]", "[U+1F30A]", "Unicodenumber", r"\x1b[2J", ")Tj/JavaScript(\\", "é"):
        assert words in text


def test_seven_thousand_points_are_all_listed_under_repeated_headings(tmp_path):
    rows = [(f"P{k}", 10 + k / 1e4, 20 + k / 1e4) for k in range(7000)]
    boundaryqa.certify(write_rows(tmp_path / "a.csv", "id,lat,lon", rows), crs="WGS84", out=tmp_path / "out")
    text = pdf_text(tmp_path / "out" / "certificate.pdf")
    assert re.findall(r"^(P\d+) .* pass$", text, re.MULTILINE) == [row[0] for row in rows]
    assert all("Latitude" in page for page in text.split("\f")[3:-1])


def test_a_cut_table_says_so_and_keeps_its_faults():
    rows = [(str(k), "fail" if k == 900 else "pass") for k in range(1000)]
    note, table = shortened(Table(("Point", "Verdict"), rows), 3)
    assert [row[0] for row in table.rows] == ["0", "1", "900"]
    assert "3 of 1,000 rows" in note
    assert "report.json" in note


def test_a_flood_of_one_warning_buries_nothing(tmp_path):
    result = boundaryqa.certify([(1, 2)] * 40 + [(3, 4)], crs="WGS84")
    repeat = next(each for each in result.findings if each.severity == "warning")
    result = replace(result, findings=(*[repeat] * 500, replace(repeat, code="rare", message="Rare.")))
    rows = Contents.of(result, certify.document(result), "").sections[1].blocks[0].rows
    assert len(rows) == 12
    assert "490 more" in rows[-2][1]
    assert rows[-1][1] == "Rare."


def test_endless_words_stay_on_the_paper_and_none_is_lost(tmp_path):
    word = "Q" * 9000
    blocks = [word, Facts([(word, word)]), Table(("a", "b", "c"), [(word, "1", word)])]
    contents = replace(BLANK, title="Q" * 250, sections=[Section("Long", blocks)])
    for words in (each for sheet in lay_out(contents) for each in sheet.words):
        assert LEFT <= words.x <= LEFT + WIDTH + 0.01 - words.style.width(words.text)
        assert 20 < words.y < PAGE_HEIGHT - 20
    (tmp_path / "long.pdf").write_bytes(pdf(contents))
    assert pdf_text(tmp_path / "long.pdf").count("Q") == 5 * 9000 + 250
