import io
import re
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from tests.support.batches import EXPECTED, messages_in, rewritten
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
    esa_gateway,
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


def with_cell(value):
    return workbook([*ROWS[:2], [*ROWS[2], value]])


def saved(result):
    return rewritten(
        with_cell("=X1"),
        b'"D3"><f>X1</f><v /></c>',
        b'"D3" t="str"><f>X1</f><v>%s</v></c>' % result,
    )


def moved(pattern, end):
    with zipfile.ZipFile(io.BytesIO(workbook())) as source:
        part = re.search(pattern, source.read("xl/worksheets/sheet1.xml"))[0]
    return rewritten(rewritten(workbook(), part, b""), end, part + end)


def with_start(value):
    return workbook([*ROWS[:2], [*ROWS[2][:2], value]])


def as_iso(text):
    return rewritten(with_start(7), b't="n"><v>7<', b't="d"><v>%s<' % text)


def shared_texts():
    """Excel keeps its texts in a part of their own, in runs, maybe with a phonetic guide."""
    link = b'<Relationship Id="s" Type="x/sharedStrings" Target="texts.xml"/></Relationships>'
    data = rewritten(with_cell(0), b't="n"><v>0<', b't="s"><v>1<')
    with zipfile.ZipFile(
        file := io.BytesIO(rewritten(data, b"</Relationships>", link)), "a"
    ) as book:
        runs = "<r><t>Tech</t></r><r><rPr/><t>nik</t></r><rPh><t>x</t></rPh>"
        book.writestr("xl/texts.xml", f'<sst xmlns="x"><si><t/></si><si>{runs}</si></sst>')
    return file.getvalue()


def hide_the_others(sheet):
    sheet.parent.active = sheet
    for other in sheet.parent:
        other.sheet_state = "visible" if other is sheet else "hidden"


WRAPPER = b'<mc:AlternateContent xmlns:mc="mc"><mc:Choice><xf/></mc:Choice><mc:Fallback>'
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
    "strict": rewritten(
        workbook(),
        b"schemas.openxmlformats.org/spreadsheetml/2006/main",
        b"purl.oclc.org/ooxml/spreadsheetml/main",
    ),
    "odd style": rewritten(workbook(), b"</fills>", b'<fill/><fill x="1"/></fills>'),
    "odd print titles": rewritten(
        workbook(),
        b"<definedNames />",
        b'<definedNames><definedName name="_xlnm.Print_Titles" localSheetId="0">#N/A'
        b"</definedName></definedNames>",
    ),
    "odd part names": rewritten(
        workbook(), b"/xl/", b"/XL/", lambda n: n.title().replace("/", "\\")
    ),
    "rows out of order": moved(b'<row r="1">.*?</row>', b"</sheetData>"),
    "cells out of order": moved(b'<c r="A3".*?</c>', b"</row></sheetData>"),
    "a row in two pieces": rewritten(workbook(), b'<c r="C2"', b'</row><row r="2"><c r="C2"'),
    "no cell names": rewritten(rewritten(workbook(), b' r="B2"', b""), b' r="3"', b""),
    "formatted to the last column": rewritten(
        workbook(),
        b"</sheetData>",
        b"".join(b'<row r="%d"><c r="XFD%d" s="0"/></row>' % (n, n) for n in range(4, 20_000))
        + b"</sheetData>",
    ),
    "a hidden sheet with a header": workbook(change=hide_the_others, Alt=[HEADER, ["D9"]]),
    "days from 1904": workbook(change=lambda sheet: setattr(sheet.parent, "epoch", MAC_EPOCH)),
    "a time that shows as midnight": with_start(datetime(2027, 6, 30, 23, 59, 59, 800_000)),
    "a date cell in UTC": as_iso(b"2027-06-30T22:00:00.000Z"),
    "a date cell with a day": as_iso(b"2027-07-01"),
    "shared texts": shared_texts(),
    "a form control": rewritten(
        workbook(),
        b"</sheetData>",
        b'<row r="1048576"/></sheetData><controls xmlns:x="drawing"><control><from>'
        b'<x:col hidden="1"/><x:row>1</x:row><x:mergeCell/></from></control></controls>',
    ),
    "a foreign element in a row": rewritten(
        workbook(), b'<c r="C2"', b'<x:c xmlns:x="other" r="A2"><x:v>1</x:v></x:c><c r="C2"'
    ),
    "a foreign element in a cell": rewritten(
        workbook(), b"</v></c></row>", b'</v><x:f xmlns:x="other"/><x:v xmlns:x="other"/></c></row>'
    ),
    "a style with a fallback": rewritten(
        rewritten(workbook(), b'<cellXfs count="3">', b"<cellXfs>" + WRAPPER),
        b'<xf numFmtId="164"',
        b'</mc:Fallback></mc:AlternateContent><xf numFmtId="164"',
    ),
    "a title across the columns": workbook([["Titel"], *ROWS], lambda s: s.merge_cells("A1:D1")),
    "a request that is two rows high": workbook(
        change=lambda sheet: [sheet.merge_cells(f"{each}3:{each}9") for each in "ABC"]
    ),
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
        sheet.column_dimensions["C"].hidden = True

    _, output, errors = build(workbook(change=hide))
    assert messages_in(output) == EXPECTED and "hidden, and built all the same: 1." in errors
    assert "Columns that are hidden, and read all the same: start." in errors


def test_a_hidden_sheet_is_taken_only_by_name(build):
    book = workbook([["Notiz"]], hide_the_others, Alt=ROWS)
    assert "To read the hidden sheet 'Alt', pass --sheet." in build(book)[2]
    assert messages_in(build(book, "--sheet", "Alt")[1]) == EXPECTED


def test_a_merged_cell_stands_for_each_of_its_rows(build):
    covered = rewritten(
        with_cell("verdeckt"), b"</sheetData>", b'</sheetData><mergeCell ref="D2:D1048576"/>'
    )
    assert [each.request.contact.name for each in messages_in(build(covered)[1])] == ["Büro"] * 2


def test_a_cell_that_is_merged_across_our_columns(build):
    errors = build(workbook(change=lambda sheet: sheet.merge_cells("C3:D3")))[2]
    assert "row 3, column contact.name: error: the cell is merged across columns" in errors


def formatted(value, format, column="document_number"):
    def change(sheet):
        sheet["B2"].number_format = format

    return workbook([["start", column], ["1.2.2027", value]], change)


@pytest.mark.parametrize(
    ("value", "format", "number"),
    [
        (17, '"A-"0000', "A-0017"),
        (2027017, "0000\\/000", "2027/017"),
        (123456, "00-00", "1234-56"),
        (17, '[Red]"Nr. "General', "Nr. 17"),
        (17, "#,##0_);(#,##0)", "17"),
        (0, '0;-0;"N"0', "N0"),
        ("17", '"A-"@', "A-17"),
        ("A17", "0.00", "A17"),
        ("A_x005F_x0041_", "General", "A_x0041_"),
        (1700, "#,##0", None),
        (17, "0.00", None),
        (17.4, "0", None),
        (17, "0%", None),
        (17, "0,", None),
        (17, "[>9]0;00", None),
        ("A17", ";;;", None),
    ],
)
def test_a_value_is_sent_as_it_is_shown_or_not_at_all(value, format, number, build):
    _, output, errors = build(formatted(value, format))
    assert [message.document_number for message in messages_in(output)] == [number] * bool(number)
    assert number or "row 2, column document_number: error: the cell's format" in errors


@pytest.mark.parametrize("format", ["#,##0", "0.00E+00", '"MaLo "0'])
def test_an_id_is_the_same_in_any_format(format, build):
    (message,) = messages_in(build(formatted(int(OTHER_MALO), format, "location"))[1])
    assert message.request.location == OTHER_MALO


@pytest.mark.parametrize(
    ("format", "is_sent"),
    [("#,##0.00", True), ('0.0 "kW"', True), ("General\\ W", True), ("0", False), ("0%", False)],
)
def test_a_threshold_is_not_sent_if_it_is_shown_rounded_or_scaled(format, is_sent, build):
    def change(sheet):
        sheet["B2"].number_format = format

    header = [f"gateway_values.thresholds.1.{part}" for part in ("position", "upper", "lower")]
    expected = esa_gateway(threshold("2.5")).build()
    book = workbook([header, [9991000001274, 2.5, 1]], change)
    assert messages_in(build(book, template=expected.to_dict())[1]) == [expected] * is_sent


def test_cells_without_a_value_do_not_share_a_document_number(build):
    errors = build(workbook([HEADER, *(["=X1", *row[1:]] for row in ROWS[1:])]))[2]
    assert errors.count("error:") == errors.count("no saved value") == 2


def test_a_zero_in_place_of_a_result_is_no_value(build):
    assert "the formula has no saved value" in build(saved(b"0"))[2]
    calculated = rewritten(saved(b"0"), b'fullCalcOnLoad="1"', b"")
    assert messages_in(build(calculated)[1])[1].request.contact.name == "0"


@pytest.mark.parametrize(
    ("book", "words"),
    [
        (with_start(datetime(2027, 6, 30, 23, 59, 57)), "Pass 2027-07-01."),
        (with_start(datetime(2027, 6, 30, 14)), "Pass 2027-06-30."),
        (as_iso(b"2027-07-01T00:00:00Z"), "is 02:00 in Germany"),
        (as_iso(b"morgen"), "the date cell holds 'morgen'"),
        (rewritten(workbook(), b"<v>46569</v>", b"<v>1e30</v>"), "#### is a spreadsheet's error"),
        (rewritten(workbook(), b'r="B3"', b'r="C3"'), "two values for this cell"),
    ],
)
def test_a_start_that_cannot_be_used(book, words, build):
    assert words in build(book)[2]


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
        (b"\r\n<html><table><tr><td>start", "a web page (HTML), whatever its name says"),
        ("<TABLE>".encode("utf-16"), "a web page (HTML)"),
        (b'<?xml version="1.0"?><Workbook/>', "an XML file"),
        (archive("content.xml"), "an .ods file. Save it as an Excel workbook"),
        (archive("word/document.xml"), "no whole .xlsx workbook"),
    ],
    ids=[
        "no header",
        "no request",
        "cut off",
        "broken XML",
        "row too far down",
        "HTML",
        "HTML in UTF-16",
        "XML",
        "OpenDocument",
        "Word",
    ],
)
def test_a_workbook_that_cannot_be_used(content, words, build):
    status, output, errors = build(content, name="a.xlsx")
    assert (status, output) == (1, b"") and errors.startswith("a.xlsx: ") and words in errors


def test_the_limits_apply_before_the_rows_are_built(build, monkeypatch):
    monkeypatch.setattr("reqote_builder.tables.opening.MOST_ROWS", 1)
    assert "more rows than the limit" in build(workbook([*ROWS, *ROWS]))[2]
    monkeypatch.setattr("reqote_builder.tables.workbook_rows._MOST_SHEET_ROWS", 101)
    assert (
        "more rows than the limit"
        in build(workbook([HEADER, *[["x"]] * 200]), "--ignore", HEADER[0])[2]
    )
    monkeypatch.setattr("reqote_builder.tables.opening.LARGEST_FILE", 2**20)
    assert "unpacked, it is larger than the limit of 1 MiB" in build(archive("a", bytes(2**21)))[2]


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        (datetime(2027, 6, 30, 22), "2027-07-01"),
        ("30.06.2027 22:00", "2027-07-01"),
        (datetime(2027, 1, 31, 23), "2027-02-01"),
        (datetime(2027, 1, 31, 22), "2027-01-31"),
        (datetime(2027, 6, 30, 12), "2027-06-30"),
    ],
    ids=["summer", "summer as text", "winter", "no export in winter", "noon"],
)
def test_a_day_that_was_exported_in_utc_gets_the_advice_for_that_day(cell, day, build):
    assert f"Pass {day}." in build(workbook([["start"], [cell]]))[2]


@pytest.mark.parametrize("number_format", ["0.00E+00", "#,##0"])
def test_the_position_of_a_threshold_is_an_id_in_any_format(number_format, build):
    expected = esa_gateway(threshold()).build()
    template = expected.to_dict()
    del template["gateway_values"]["thresholds"]
    header = [f"gateway_values.thresholds.1.{part}" for part in ("position", "upper", "lower")]

    def change(sheet):
        sheet["A2"].number_format = number_format

    output = build(workbook([header, [9991000001274, 10, 1]], change), template=template)[1]
    assert messages_in(output) == [expected]


def test_an_endless_number_format_is_refused(build):
    assert "more than 1,000 characters" in build(formatted(17, "[" * 2000))[2]
