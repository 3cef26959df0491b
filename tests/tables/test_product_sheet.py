"""A clerk fills in a template workbook alone: by its lists, its notes and its sheet of products."""

import io
import re

import openpyxl
import pytest

import reqote_builder as reqote
from tests.support.batches import messages_in
from tests.support.command import run
from tests.support.requests import ESA, MALO

CALLS = ["35001", "35002", "35003"]
CALLS += [f"{number} --role {role}" for number in ("35004", "35005") for role in ("NB", "LF")]
POSITION = "gateway_values.thresholds.1.position"


@pytest.fixture
def template(tmp_path):
    def template(call):
        assert run("template", *call.split(), tmp_path / "t.xlsx")[0] == 0
        return openpyxl.load_workbook(tmp_path / "t.xlsx")

    return template


def lists_in(book):
    """Return what each drop-down list offers, by its header."""
    found = {}
    for rule in book["requests"].data_validations.dataValidation:
        assert rule.type == "list" and not rule.showErrorMessage and not rule.showDropDown
        (cells,) = rule.sqref.ranges
        assert cells.min_row == 2 and cells.max_row > 250_000
        sheet, source = rule.formula1.split("!")
        header = book["requests"].cell(1, cells.min_col).value
        found[header] = [cell.value for (cell,) in book[sheet][source.replace("$", "")]]
    return found


@pytest.mark.parametrize(
    ("call", "counts"),
    [
        ("35002", {}),
        ("35003", {"backend_values": 17, "gateway_values.product": 14, POSITION: 20}),
        ("35004 --role NB", {"gateway_values.product": 19, POSITION: 32}),
        ("35004 --role LF", {"gateway_values.product": 11, POSITION: 20}),
        ("35005 --role NB", {"products": 9}),
        ("35005 --role LF", {"products": 2}),
    ],
)
def test_each_list_has_what_the_role_can_use(call, counts, template):
    book = template(call)
    assert {header: len(set(names)) for header, names in lists_in(book).items()} == counts
    assert book.sheetnames[2:] == ["products"] * bool(counts)


def test_the_sheet_explains_each_product(template):
    sheet = template("35003")["products"]
    rows = {row[0]: row[1:] for row in sheet.iter_rows(min_row=3, values_only=True)}
    product = reqote.products["9991000000747"]
    assert sheet.sheet_state == "visible" and "MARKET_LOCATION_REACTIVE_LOAD_PROFILE" not in rows
    assert rows["MARKET_LOCATION_LOAD_PROFILE_OPTIONAL"] == (
        product.description,
        "backend_values",
        "At a Marktlokation. An MSB may refuse it.",
        product.name,
        product.code,
    )
    assert rows["FEED_IN_POWER"][2] == "In kW. For FEED_IN_THRESHOLD."


def test_a_configuration_has_the_short_columns_and_their_products(template):
    book = template("35004 --role LF")
    headers = [cell.value for cell in book["requests"][1]]
    assert [each for each in headers if each.endswith("product")] == ["gateway_values.product"]
    explained = {cell.value for cell in book["products"]["C"]}
    assert {"switching_times.definition", "power_curve.definition", "control_channel"} <= explained
    assert explained - {None, "Column"} <= set(headers)


@pytest.mark.parametrize("call", CALLS)
def test_no_note_is_for_programmers(call, template):
    book = template(call)
    notes = [cell.comment.text for cell in book["requests"][1]]
    notes += [cell.value for cell in book["template"]["C"]]
    jargon = r"`|codes\.|\(\)|\b(MIG|AHB|BGM|CCI|CNI|COM|CTA|DTM|FTX|IMD|LIN|LOC|NAD|PIA|RFF|UNH)\b"
    assert [note for note in notes if re.search(jargon, note)] == []


def test_the_note_says_how_to_type_several_products(template):
    notes = {cell.value: cell.comment.text for cell in template("35005 --role NB")["requests"][1]}
    assert "Pick a name from the list" in notes["products"] and "commas" in notes["products"]


@pytest.mark.parametrize("titles", [("requests", "products"), ("products", "Tabelle2")])
def test_the_sheet_is_known_by_its_mark_and_not_by_its_name(titles, template, build):
    book = template("35003")
    requests, _, products = book
    products.title, requests.title = "other", titles[0]
    products.title = titles[1]
    products.insert_rows(1, 2)
    products.insert_cols(1)
    products["A1"] = "Unsere Produkte"
    row = {"location": MALO, "backend_values": "MARKET_LOCATION_LOAD_PROFILE"}
    requests.append([row.get(cell.value) for cell in requests[1]])
    shared = {key: value for key, value in ESA.build().to_dict().items() if key not in row}
    book.save(file := io.BytesIO())
    assert messages_in(build(file.getvalue(), template=shared)[1]) == [ESA.build()]

    book.remove(requests)
    book.save(file := io.BytesIO())
    assert "it has no header" in build(file.getvalue(), template=shared)[2]


@pytest.mark.parametrize(
    ("sheet", "words"),
    [("Products", "'products' only explains the products"), ("template", "what all rows share")],
)
def test_naming_a_sheet_without_requests_is_told_why(sheet, words, template, build):
    template("35003").save(file := io.BytesIO())
    status, _, errors = build(file.getvalue(), "--sheet", sheet)
    assert status == 1 and words in errors and "Leave out --sheet" in errors
