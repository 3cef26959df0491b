"""A cell that says "none" must not ask for something."""

import json

import pytest

import reqote_builder as reqote
from tests.support.batches import (
    AS_GRID_OPERATOR,
    SWITCHED,
    WATCHED,
    as_csv,
    as_workbook,
    problems_in,
)
from tests.support.requests import GRID, SR

CURVE, ITS_PRODUCT = "power_curve.definition", {"power_curve.product": "9991000000721"}
AT_A_CHANGE = SWITCHED | {"start": None, "msb_change.grid_operator": GRID}
REPLACING = SWITCHED | {"replaces.document": "IFTSTA1", "replaces.transaction": "1"}
ROWS = {
    CURVE: SWITCHED,
    "switching_times.definition": SWITCHED,
    "replaces.document": REPLACING,
    "replaces.transaction": REPLACING,
    "msb_change.transaction": AT_A_CHANGE,
}
SELF_SERVICE = "gateway_values.self_service"


@pytest.fixture
def problems(configure):
    def problems(content, **options):
        (found,) = problems_in(configure(content, "--out", "sent", "--json", **options)[1])
        return found

    return problems


@pytest.mark.parametrize("column", ROWS)
@pytest.mark.parametrize(
    "text", ["-", "–", "./.", "?", "n/a", "N/A", "NaN", "No", "nein", "yes", "JA"]
)
def test_a_placeholder_is_one_error(column, text, problems, tmp_path):
    assert problems(as_csv(ROWS[column] | {column: text})) == [("cell", "error", column)]
    assert not (tmp_path / "sent").exists()


@pytest.mark.parametrize(
    ("column", "cell", "severity"),
    [
        *(
            (CURVE, cell, "warning")
            for cell in (0, "x", "X", "na", "kA", "NV", "tbd", "N", "j", "0,0", "0.0")
        ),
        ("msb_change.transaction", 0, "warning"),
        *(("replaces.document", cell, "warning") for cell in ("x", "k.A.", "n.v.")),
        ("replaces.document", 0, "error"),
        ("replaces.transaction", 0, "error"),
    ],
)
def test_what_could_be_a_code(column, cell, severity, problems):
    assert problems(as_workbook(ROWS[column] | {column: cell})) == [("cell", severity, column)]


@pytest.mark.parametrize("text", ["00", "A", "W-1", "ä", "xx"])
def test_a_code_is_silent(text, problems):
    assert problems(as_csv(SWITCHED | {CURVE: text})) == []


@pytest.mark.parametrize("text", ["NO", "0", "x", "n/a"])
def test_a_definition_with_its_product_is_meant(text, configure):
    status, output, _ = configure(as_csv(SWITCHED | ITS_PRODUCT | {CURVE: text}), "--strict")
    assert status == 0 and f"CCI+Z53++{text}'".encode() in output


def test_the_cures(configure):
    assert (
        "Empty the cell. If it is your code, give 9991000000721 as power_curve.product"
        in (configure(as_csv(SWITCHED | {CURVE: "no"}))[2])
    )
    assert (
        "Empty the cell, and power_curve.product too."
        in (configure(as_csv(SWITCHED | ITS_PRODUCT | {CURVE: "-"}))[2])
    )


@pytest.mark.parametrize(
    ("row", "column"),
    [(WATCHED, CURVE), (SWITCHED, "msb_change.transaction"), (SWITCHED, "replaces.document")],
    ids=["at a meter", "beside a start", "without its second part"],
)
def test_nothing_is_said_of_the_step_that_it_added(row, column, problems):
    assert problems(as_csv(row | {column: "-"})) == [("cell", "error", column)]


def test_other_mistakes_of_the_row_are_still_told(problems):
    found = problems(as_csv(SWITCHED | {CURVE: "-", "start": "bald"}))
    assert found == [("cell", "error", CURVE), ("time", "error", "start")]


def test_the_sheet_template_counts_where_the_row_takes_its_value(configure):
    rows = SWITCHED, SWITCHED | {"start": "1.3.2027", CURVE: "W1"}
    status, _, errors = configure(as_workbook(*rows, shared={CURVE: "-"}))
    assert status == 1 and f"sheet template, {CURVE} (for row 2): error: '-'" in errors


def test_json_is_taken_at_its_word(problems):
    curve = {"power_curve": {"definition": "-"}}
    assert problems(json.dumps(curve | {"location": SR, "start": "1.2.2027"}), name="a.json") == []
    assert problems(as_csv(SWITCHED), template=AS_GRID_OPERATOR | curve) == []


@pytest.mark.parametrize(
    "content",
    [as_csv(SWITCHED | {SELF_SERVICE: "no"}), as_workbook(SWITCHED, shared={SELF_SERVICE: False})],
    ids=["in the row", "in the sheet template"],
)
def test_a_lone_no_under_self_service_is_passed_over(content, configure):
    status, output, _ = configure(content, "--strict")
    assert status == 0 and reqote.read(output).messages[0].request.gateway_values is None


def test_any_more_of_that_step_asks_for_it(problems):
    server = {"gateway_values": {"endpoint": {"uri": "https://192.0.2.1:443"}}}
    as_json = {"location": SR, "start": "1.2.2027", "gateway_values": {"self_service": False}}
    for found in (
        problems(as_csv(SWITCHED | {SELF_SERVICE: "yes"})),
        problems(as_csv(SWITCHED | {SELF_SERVICE: "no"}), template=AS_GRID_OPERATOR | server),
        problems(json.dumps(as_json), name="a.json"),
    ):
        assert ("missing", "error", "gateway_values.product") in found
