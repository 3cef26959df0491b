"""Rows that repeat each other, also in a list that grows for months."""

import json

import pytest

from tests.support.batches import SWITCHED, WATCHED, as_csv, as_workbook, problems_in
from tests.support.requests import GRID, MELO, NELO, SUPPLIER_CHANGE

REPEATED = [("repeated-id", "warning", "")]
CHANNEL = SWITCHED | {"switching_times.definition": None, "control_channel": "yes"}
AT_A_CHANGE = {"start": None, "msb_change.transaction": "T1", "msb_change.grid_operator": GRID}
EVERY_NIGHT = ["--out", "sent", "--gateway", "as4", "--strict", "--json"]


@pytest.fixture
def problems(configure):
    return lambda *rows: problems_in(configure(as_csv(*rows), "--out", "sent", "--json")[1])


def test_a_row_for_each_phase(configure):
    position = "gateway_values.thresholds.1.position"
    rows = [WATCHED | {position: f"VOLTAGE_L{phase}"} for phase in (1, 2, 3)]
    status, _, errors = configure(as_csv(*rows))
    assert status == 0
    for row in (3, 4):
        assert f"row {row}: warning: row 2 asks for another configuration" in errors
    assert errors.count("Put all positions and thresholds into one row.") == 2


def test_a_change_of_msb_counts_as_the_start(problems):
    assert problems(SWITCHED | AT_A_CHANGE, CHANNEL | AT_A_CHANGE) == [[], REPEATED]


@pytest.mark.parametrize(
    "other",
    [
        {"sender": GRID},
        {"receiver": GRID},
        {"role": "LF"},
        {"location": NELO},
        {"start": "2.2.2027"},
        AT_A_CHANGE,
    ],
    ids=str,
)
def test_what_tells_two_configurations_apart(other, problems):
    assert problems(SWITCHED, CHANNEL | other) == [[], []]


def test_two_changes_of_msb_are_two_starts(problems):
    another = AT_A_CHANGE | {"msb_change.transaction": "T2"}
    assert problems(SWITCHED | another, CHANNEL | AT_A_CHANGE) == [[], []]


def test_a_copy_is_no_other_configuration(problems, configure):
    assert problems(SWITCHED, SWITCHED) == [[], REPEATED]
    errors = configure(as_csv(SWITCHED, CHANNEL, SWITCHED))[2]
    assert "row 4: warning: row 2 has the same" in errors and "row 4: warning: row 3 asks" in errors


def test_an_esa_may_ask_for_two_products(build):
    row = {"use_case": "esa_values", "location": MELO, "start": "1.2.2027"}
    products = (f"METERING_LOCATION_{way}_LOAD_PROFILE" for way in ("CONSUMPTION", "GENERATION"))
    assert build(as_csv(*(row | {"backend_values": e} for e in products)), "--strict")[0] == 0


def outcomes(done):
    status, output, _ = done
    return status, [(row["outcome"], len(row["problems"])) for row in json.loads(output)]


def test_what_is_done_is_struck_out_and_its_correction_stands_below(configure, tmp_path):
    old, new = SWITCHED | {"document_number": "A1"}, CHANNEL | {"document_number": "A2"}
    configure(as_workbook(old), *EVERY_NIGHT)
    grown = as_workbook(old, new, struck=["A2", "B2", "C2", "D2"])
    assert outcomes(configure(grown, *EVERY_NIGHT)) == (0, [("skipped", 0), ("written", 0)])
    assert outcomes(configure(grown, *EVERY_NIGHT)) == (0, [("skipped", 0), ("skipped", 0)])
    assert len(list((tmp_path / "as4").iterdir())) == 2


@pytest.mark.parametrize(
    "content",
    [
        as_workbook(SWITCHED, struck=["A2"]),
        as_csv(SWITCHED | {"power_curve.definition": "-"}),
        as_csv(SWITCHED, CHANNEL),
        as_csv(SWITCHED, SWITCHED),
    ],
    ids=["struck out", "a dash", "split", "a copy"],
)
def test_a_new_row_is_still_stopped(content, configure, tmp_path):
    assert configure(content, *EVERY_NIGHT)[0] == 1 and not list((tmp_path / "as4").iterdir())


@pytest.mark.parametrize(
    ("slip", "as_json"),
    [
        (
            {"power_curve.definition": "-"},
            {"power_curve": {"definition": "-"}, "switching_times": {"definition": "NT1"}},
        ),
        ({"switching_times.definition": "0"}, {"switching_times": {"definition": "0"}}),
    ],
    ids=["an error", "a warning"],
)
def test_a_placeholder_that_has_left_already_stops_nothing(slip, as_json, configure):
    sent = {"location": SWITCHED["location"], "start": "1.2.2027"} | as_json
    configure(json.dumps(sent), *EVERY_NIGHT, name="sent.json")
    assert outcomes(configure(as_csv(SWITCHED | slip), *EVERY_NIGHT)) == (0, [("skipped", 0)])


def test_a_label_that_has_left_already_stops_nothing(build):
    row = as_csv({"power_of_attorney.url": "Vollmacht"})
    template = SUPPLIER_CHANGE.build().to_dict()
    assert "not a label" in build(row, "--out", "sent", template=template)[2]
    assert outcomes(build(row, *EVERY_NIGHT, template=template)) == (0, [("skipped", 0)])


def test_a_copy_warns_until_it_is_sent_wherever_it_stands(configure):
    old, again = (SWITCHED | {"document_number": number} for number in ("A1", "A2"))
    configure(as_csv(old), *EVERY_NIGHT)
    status, _, errors = configure(as_csv(again, old), "--out", "sent", "--resume")
    assert status == 0 and "row 2: warning: row 3 has the same request" in errors
    assert outcomes(configure(as_csv(again, old), *EVERY_NIGHT)) == (0, [("skipped", 0)] * 2)


def test_a_struck_row_with_an_error_is_told_to_go_at_once(configure):
    content = as_workbook(SWITCHED | {"location": "17"}, struck=["A2", "B2", "C2"])
    assert "the row is struck out" in configure(content, *EVERY_NIGHT)[2]
