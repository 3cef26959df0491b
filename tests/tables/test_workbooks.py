import io
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest

from tests.support.batches import EXPECTED, messages_in
from tests.support.requests import (
    EMPTY_CONFIGURATION,
    ENDPOINT,
    ESA,
    GAS_THEM,
    GAS_US,
    MALO,
    MELO,
    OTHER_MALO,
    TAKEOVER,
    threshold,
)

HEADER = ["Document Number", "LOCATION", "start", "contact.name"]
ROWS = [
    HEADER,
    ["D1", int(MALO), datetime(2027, 2, 1), "Büro"],
    ["D2", float(OTHER_MALO), date(2027, 7, 1)],
]


def workbook(rows=ROWS, change=lambda sheet: None, **other_sheets):
    book = openpyxl.Workbook()
    for sheet, content in [
        (book.active, rows),
        *((book.create_sheet(name, 0), its) for name, its in other_sheets.items()),
    ]:
        for row in content:
            sheet.append(row)
    change(book["Sheet"])
    book.save(file := io.BytesIO())
    return file.getvalue()


def rewritten(data, old, new):
    """Make what only Excel writes, such as a formula with its saved value."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target,
    ):
        parts = {name: source.read(name) for name in source.namelist()}
        assert any(old in part for part in parts.values())
        for name, part in parts.items():
            target.writestr(name, part.replace(old, new))
    return file.getvalue()


def with_cell(value):
    return workbook([*ROWS[:2], [*ROWS[2], value]])


def saved(result):
    return rewritten(
        with_cell("=X1"),
        b'"D3"><f>X1</f><v /></c>',
        b'"D3" t="str"><f>X1</f><v>%s</v></c>' % result,
    )


FORMS = {
    "plain": workbook(),
    "title and gaps": workbook(
        [
            ["Anfragen 2027"],
            [],
            *([None, *row, None, " "] for row in ROWS[:2]),
            [],
            [None, *ROWS[2]],
        ]
    ),
    "text cells": workbook(
        [HEADER, ["D1", f" {MALO}", "01.02.2027", "Büro"], ["D2", OTHER_MALO, "2027-07-01"]]
    ),
    "notes on another sheet": workbook(Hinweise=[["Bitte bis Freitag"]]),
    "formula": saved(b"Technik"),
    "formula that gives empty text": saved(b""),
    "wrong dimension": rewritten(workbook(), b'ref="A1:D3"', b'ref="A1:A1"'),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_workbook_gives_the_same_messages(form, build):
    status, output, _ = build(FORMS[form], name="a.xlsx")
    assert (status, messages_in(output)) == (0, EXPECTED)


def test_days_and_times_are_german(build):
    gas = TAKEOVER.sender(GAS_US).receiver(GAS_THEM).build()
    assert messages_in(
        build(workbook([["start"], [datetime(2027, 2, 1)]]), template=gas.to_dict())[1]
    ) == [gas]
    esa = ESA.start("2027-07-01T08:15Z").build()
    assert messages_in(
        build(workbook([["start"], [datetime(2027, 7, 1, 10, 15)]]), template=esa.to_dict())[1]
    ) == [esa]


def test_flags_numbers_and_links(build):
    def change(sheet):
        sheet["E2"].hyperlink = "mailto:t@example.org"
        sheet["F2"].number_format = "00000"

    builder = EMPTY_CONFIGURATION.location(MELO).document_number("00017")
    expected = builder.gateway_values(
        "9991000000911",
        endpoint=ENDPOINT,
        self_service=True,
        thresholds=[threshold("1.234", "0.3")],
    ).build()
    parts = ["self_service", "thresholds.1.position", "thresholds.1.upper", "thresholds.1.lower"]
    rows = [
        [*(f"gateway_values.{part}" for part in parts), "contact.email", "document_number"],
        [True, 9991000001274, 1.234, 0.1 + 0.2, None, 17],
    ]
    assert messages_in(build(workbook(rows, change), template=expected.to_dict())[1]) == [expected]


def test_hidden_rows_are_built_and_counted(build):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.row_dimensions[9].hidden = True

    _, output, errors = build(workbook(change=hide))
    assert messages_in(output) == EXPECTED and "hidden, and built all the same: 1." in errors


def test_one_of_several_sheets(build):
    book = workbook(Alt=[HEADER, ["D9", 1]])
    assert "Pass --sheet with 'Alt' or 'Sheet'." in build(book)[2]
    assert messages_in(build(book, "--sheet", "sheet")[1]) == EXPECTED
    assert "has no sheet 'Neu'" in build(book, "--sheet", "Neu")[2]
    assert "no workbook" in build("start\n1.2.2027", "--sheet", "Neu")[2]


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("=X1", "the formula has no saved value"),
        ("#N/A", "#N/A is a spreadsheet's error"),
        ("#NULL!", "#NULL! is a spreadsheet's error"),
        (12345678901234567, "Excel keeps 15 digits"),
        (date(2027, 2, 1), "holds a date or a time"),
        (time(8), "holds a date or a time"),
        (True, "holds a truth value"),
    ],
)
def test_a_cell_without_a_usable_value_is_an_error_at_its_place(value, words, build):
    status, _, errors = build(with_cell(value))
    problem, _ = errors.splitlines()
    assert (
        status == 1
        and problem.startswith("row 3, column contact.name: error:")
        and words in problem
    )


def archive(name, content=b""):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        target.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (workbook([["Ort"], [1]]), "has no header"),
        (workbook([HEADER]), "holds no request"),
        (workbook()[:-200], "no whole .xlsx workbook"),
        (rewritten(workbook(), b"</sheetData>", b""), "no whole .xlsx workbook"),
        (rewritten(workbook(), b'<row r="3"', b'<row r="3000000000"'), "has a row 3000000000"),
        (archive("content.xml"), "an .ods file. Save it as an Excel workbook"),
        (archive("word/document.xml"), "no whole .xlsx workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_workbook_that_cannot_be_used(content, words, build):
    status, output, errors = build(content, name="a.xlsx")
    assert (status, output) == (1, b"") and errors.startswith("a.xlsx: ") and words in errors


def test_the_limits_apply_before_the_rows_are_built(build, monkeypatch):
    monkeypatch.setattr("reqote_builder.tables.opening.MOST_ROWS", 1)
    assert "more rows than the limit" in build(workbook([*ROWS, *ROWS]))[2]
    monkeypatch.setattr("reqote_builder.tables.opening.LARGEST_FILE", 2**20)
    assert "unpacked, it is larger than the limit of 1 MiB" in build(archive("a", bytes(2**21)))[2]
