"""People strike out what they take back, and think that it is gone."""

import io

import openpyxl
import pytest
from openpyxl.styles import Font

from tests.support.batches import SWITCHED, as_csv, as_workbook, messages_in, problems_in, rewritten
from tests.support.command import run
from tests.support.requests import ROOT, THEM

LATER = SWITCHED | {"start": "1.3.2027"}
WARNING = ("cell", "warning", "")


@pytest.fixture
def problems(configure):
    def problems(content, *options, **template):
        return problems_in(configure(content, "--out", "sent", "--json", *options, **template)[1])

    return problems


def changed(content, change):
    book = openpyxl.load_workbook(io.BytesIO(content))
    change(book.active)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("struck", "words"),
    [
        (["A3", "B3", "C3"], "the row is struck out, but would be sent all the same. Delete it."),
        (["A3", "B3"], "what is struck out under location, start would be sent all the same."),
    ],
)
def test_a_row_gets_one_warning_and_still_builds(struck, words, configure):
    status, output, errors = configure(as_workbook(SWITCHED, LATER, struck=struck))
    assert (status, len(messages_in(output)), errors.count("(cell)")) == (0, 2, 1)
    assert f"row 3: warning: {words}" in errors


def test_only_a_value_of_ours_counts(problems):
    row = SWITCHED | {"document_number": None, "remark": "done"}
    assert problems(as_workbook(row, struck=["A1", "D2", "E2"]), "--ignore", "remark") == [[]]


@pytest.mark.parametrize(
    ("flag", "expected"), [(b"", [WARNING]), (b'val="true"', [WARNING]), (b'val="0"', [])]
)
def test_the_flag_as_programs_write_it(flag, expected, problems):
    content = as_workbook(SWITCHED, struck=["A2"])
    assert problems(rewritten(content, b'<strike val="1"', b"<strike " + flag)) == [expected]


@pytest.mark.parametrize(("font", "expected"), [(b"<strike/>", [WARNING]), (b"<b/>", [])])
def test_a_part_of_a_text(font, expected, problems):
    runs = b"<is><r><t>NT</t></r><r><rPr>" + font + b"</rPr><t>1</t></r></is>"
    assert problems(rewritten(as_workbook(SWITCHED), b"<is><t>NT1</t></is>", runs)) == [expected]


def test_a_part_of_a_shared_text(problems):
    """Excel keeps all texts in one table, to which the cells refer."""
    path = ROOT / "tests" / "stored" / "0.6" / "workbooks" / "35004.xlsx"
    runs = b"<r><t>NT</t></r><r><rPr><strike/></rPr><t>1</t></r>"
    content = rewritten(path.read_bytes(), b'<t xml:space="preserve">NT1</t>', runs)
    assert problems(content) == [[WARNING], []]


@pytest.mark.parametrize(("cell", "expected"), [("A2", [WARNING]), ("A3", [])])
def test_a_merged_cell_has_the_font_of_its_top(cell, expected, problems):
    def merge(sheet):
        sheet.merge_cells("A2:A3")
        sheet[cell].font = Font(strike=True)

    assert problems(changed(as_workbook(SWITCHED, LATER), merge)) == [expected, expected]


def test_a_value_of_the_sheet_template_counts_where_it_is_used(problems):
    shared = {"contact.name": "Netz", "start": "1.4.2027", "receiver": THEM}
    rows = SWITCHED | {"start": None}, LATER
    content = as_workbook(*rows, shared=shared, struck=["template!B2", "template!B3"])
    assert problems(content) == [[("cell", "warning", "start")], []]


def test_a_workbook_as_the_template_still_builds(tmp_path, configure):
    configure(as_csv(SWITCHED))
    shared = {"use_case": "configuration", "role": "NB", "sender": THEM, "receiver": THEM}
    shared |= {"contact.name": "Netz", "contact.phone": "030 5550100"}
    (tmp_path / "t.xlsx").write_bytes(as_workbook(shared, struck=["E2"]))
    status, _, errors = run("build", "rows.csv", "--template", "t.xlsx", cwd=tmp_path)
    assert status == 0 and "t.xlsx: warning: what is struck out under contact.name" in errors
