import io
import json
from itertools import takewhile

import openpyxl
import pytest

import reqote_builder as reqote
from tests.support.batches import messages_in
from tests.support.command import run
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    ESA,
    GRID,
    IN_AHB_1_2,
    MALO,
    OTHER_MALO,
    ROOT,
    SUPPLIER_CHANGE,
    TAKEOVER,
    THEM,
    US,
)

LEFT_OUT = {"created_at": IN_AHB_1_2, "message_reference": "M1"}


def flat(value, path=""):
    if isinstance(value, dict):
        return {k: v for key, part in value.items() for k, v in flat(part, f"{path}.{key}").items()}
    return {path[1:]: ", ".join(value) if isinstance(value, list) else value}


@pytest.fixture
def filled_in(tmp_path):
    def filled_in(builder):
        values = flat(builder.build().to_dict())
        values.pop("switching_times.product", None)
        role = ["--role", values.pop("role").lower()] if "role" in values else []
        assert run("template", values.pop("use_case"), tmp_path / "t.xlsx", *role)[0] == 0
        book = openpyxl.load_workbook(tmp_path / "t.xlsx")
        assert book.sheetnames[:2] == ["requests", "template"] and book["requests"].max_row == 1
        book["requests"].append([values.pop(cell.value, None) for cell in book["requests"][1]])
        for key, value, _ in book["template"]:
            value.value = values.pop(key.value, value.value)
        assert list(values) == ["version", "created_at", "message_reference"]
        return book

    return filled_in


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "builder", [TAKEOVER, BILLING, ESA, CONFIGURATION, CHANGE, SUPPLIER_CHANGE]
)
def test_a_request_fits_into_its_workbook(builder, filled_in, build):
    assert messages_in(build(saved(filled_in(builder)), template=LEFT_OUT)[1]) == [builder.build()]


@pytest.mark.parametrize(
    ("call", "marked", "absent"),
    [
        ("35002", "receiver location start earliest_start", "window"),
        (
            "35004 --role NB",
            "receiver location start msb_change.transaction msb_change.grid_operator",
            ("control_channel.endpoint", "backend_values"),
        ),
        ("35005 --role NB", "receiver location window.start window.end products", "customer"),
        (
            "35005 --role LF",
            "receiver location window.start window.end products "
            "customer.name customer.email customer.phone customer.mobile",
            ("contact", "market_locations", "technical_resources"),
        ),
    ],
)
def test_required_columns_come_first_and_each_has_its_hint(call, marked, absent, tmp_path):
    run("template", call.split()[0], tmp_path / "t.xlsx", *call.split()[1:])
    requests, template, *_ = openpyxl.load_workbook(tmp_path / "t.xlsx")
    (header,) = requests
    hints = [cell.comment.text for cell in header]
    assert [cell.value for cell in takewhile(lambda cell: cell.font.bold, header)] == marked.split()
    assert header[len(marked.split())].value == "document_number"
    assert not any(str(cell.value).startswith(absent) for cell in [*header, *template["A"]])
    assert hints[0].startswith("MP-ID Empfänger. Required.\nThe market partner ID of the MSB")
    assert all("_" not in hint.partition(".")[0] for hint in hints)
    assert [requests.column_dimensions[each].number_format for each in "ABC"] == [
        "@",
        "@",
        "General",
    ]


@pytest.mark.parametrize(
    ("call", "column", "words"),
    [
        ("35001", "location", "The ID of a Messlokation (33 characters"),
        ("35002", "location", "The ID of a Marktlokation (11 digits, the first not 0)."),
        ("35005 --role NB", "location", "or a Steuerbare Ressource"),
        (
            "35005 --role LF",
            "location",
            "20 letters or digits).",
        ),
        ("35002", "start", "Give either start or earliest_start, but not both."),
        ("35002", "earliest_start", "Give either start or earliest_start, but not both."),
        ("35002", "earliest_start", "Type the year too"),
        ("35003", "location", "Give either location or tranche"),
        ("35003", "gateway_values.endpoint.ipv6_uri", "Required if another column of gateway_"),
        ("35003", "backend_values", "can be combined with gateway_values."),
        ("35004 --role LF", "power_curve.definition", "with switching_times and control_channel."),
        ("35004 --role LF", "gateway_values.product", "for a Messlokation, and needs its own row"),
        ("35004 --role NB", "gateway_values.thresholds.1.lower", "Required if the product's name"),
        ("35004 --role NB", "replaces.document", "Required if another column of replaces"),
        ("35004 --role NB", "replaces.transaction", "only its digits"),
        ("35004 --role NB", "msb_change.grid_operator", "only its 13 digits"),
        ("35005 --role LF", "power_of_attorney.password", "Required if another column"),
        ("35002", "document_number", "Advised."),
    ],
)
def test_a_hint_says_what_goes_into_its_column(call, column, words, tmp_path):
    run("template", call.split()[0], tmp_path / "t.xlsx", *call.split()[1:])
    (header,) = openpyxl.load_workbook(tmp_path / "t.xlsx")["requests"]
    assert words in {cell.value: cell.comment.text for cell in header}[column]


@pytest.mark.parametrize(
    ("call", "equals"),
    [
        ("35002", "start earliest_start"),
        ("35003", "location tranche"),
        ("35003", "backend_values gateway_values.product"),
        (
            "35004 --role NB",
            "switching_times.definition power_curve.definition control_channel "
            "gateway_values.product",
        ),
    ],
)
def test_the_columns_of_a_choice_stand_together_and_look_alike(call, equals, tmp_path):
    run("template", *call.split(), tmp_path / "t.xlsx")
    (header,) = openpyxl.load_workbook(tmp_path / "t.xlsx")["requests"]
    assert equals in " ".join(cell.value for cell in header)
    looks = {(e.font.bold, e.fill.fgColor.rgb) for e in header if e.value in equals.split()}
    assert len(looks) == 1


@pytest.mark.parametrize("call", ["35001", "35002", "35004 --role NB", "35005 --role LF"])
def test_each_colour_is_explained(call, tmp_path):
    assert "--dry-run" in run("template", *call.split(), tmp_path / "t.xlsx")[2]
    requests, template, *_ = openpyxl.load_workbook(tmp_path / "t.xlsx")
    keys = [*requests[1], *(cell for cell in template["A"] if cell.value)]
    legend = [note for key, _, note in template if not key.value and note.fill.fill_type]
    assert {e.fill.fgColor.rgb for e in keys} == {e.fill.fgColor.rgb for e in legend}


def test_a_workbook_from_the_template_of_0_3_builds_and_notices_sorting(build):
    book = openpyxl.load_workbook(ROOT / "tests" / "stored" / "0.3" / "template-35002.xlsx")
    for location in (MALO, OTHER_MALO):
        book["requests"].append([THEM, location, "1.2.2027"])
    assert [each.request.location for each in messages_in(build(saved(book))[1])] == [
        MALO,
        OTHER_MALO,
    ]
    book["requests"].move_range("A1:H2", rows=4)  # as sorting by location leaves it
    status, output, errors = build(saved(book))
    assert (status, output, errors.count("above the header")) == (1, b"", 2)


def test_it_never_overwrites_and_has_no_row_to_send(tmp_path):
    path = tmp_path / "t.xlsx"
    run("template", "35002", path)
    before = path.read_bytes()
    assert run("template", "35001", path)[::2] == (
        1,
        f"{path} exists already. Pass another name.\n",
    )
    assert path.read_bytes() == before and "holds no request" in run("build", path)[2]


@pytest.mark.parametrize(
    "call", ["35005 t.xlsx", "35002 t.xlsx --role NB", "35002 t.csv", "mig_1_0 t.xlsx"]
)
def test_a_wrong_call(call, tmp_path):
    assert run("template", *call.split(), cwd=tmp_path)[0] == 2 and not any(tmp_path.iterdir())


def test_the_option_wins_over_the_sheet(filled_in, build):
    output = build(
        saved(filled_in(BILLING)),
        template=LEFT_OUT | {"contact": {"name": "Andere"}, "sender": GRID},
    )[1]
    assert messages_in(output) == [
        BILLING.sender(GRID).contact("Andere", email="t@example.org").build()
    ]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"B2": US[:-1]}, "sheet template, sender (for row 2): error:"),
        ({"B2": "=A1"}, "sheet template: sender: the formula has no saved value"),
        ({"A2": "sendr"}, "sheet template: the key 'sendr' is unknown. Did you mean 'sender'?"),
        ({"A2": None}, "sheet template: row 2 has a value, but no key"),
        ({"A1": "sender"}, "the key 'sender' is given twice"),
    ],
)
def test_a_mistake_in_the_template_sheet(change, words, filled_in, build):
    book = filled_in(BILLING)
    for cell, value in change.items():
        book["template"][cell] = value
    assert words in build(saved(book), template={})[2]


def test_the_template_sheet_is_not_taken_for_the_requests(filled_in, build):
    book = filled_in(BILLING)
    book["requests"].delete_rows(1)
    assert "it has no header" in build(saved(book))[2]


def test_a_hidden_template_sheet_is_not_read(filled_in, build):
    book = filled_in(BILLING)
    book["template"].sheet_state = "hidden"
    status, _, errors = build(saved(book), template={})
    assert status == 1 and "The sheet template is hidden" in errors


@pytest.mark.parametrize("row", [["start"], ["start", "document_number"]])
def test_a_sheet_of_requests_may_be_called_template(row, build):
    book = openpyxl.Workbook()
    book.active.title = "Template"
    for cells in (row, ["1.2.2027"]):
        book.active.append(cells)
    assert build(saved(book))[0] == 0


def test_the_columns_are_those_of_todays_edition():
    columns = run("schema", "--columns", "35005")[1].decode().split()
    assert "customer.name" in columns and "contact.name" not in columns
    assert b"control_channel.endpoint" not in run("schema", "--columns", "configuration")[1]


def test_a_missing_header_points_to_the_command(build):
    assert "`reqote template`" in build("Ort;Beginn\n1;2")[2]


@pytest.mark.parametrize("words", ["Wärmepumpe", "heat pump", "Wallbox", "14a", "§ 14a"])
def test_the_control_box_is_found_by_what_it_controls(words):
    found = json.loads(run("products", words, "--json")[1])
    assert "9991000002363" in [each["code"] for each in found]
    assert all("Steuerbox" in reqote.products[each["code"]].name for each in found)
