"""`reqote build --dry-run` shows what a batch asks for, so that an odd row stands out."""

import json
import re
from datetime import date, timedelta

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.batches import SWITCHED, WATCHED, as_csv, as_workbook
from tests.support.requests import (
    CHANGE,
    ESA,
    GAS_THEM,
    GAS_US,
    GRID,
    SUPPLIER_CHANGE,
    TAKEOVER,
)
from tests.support.stored import STORED, once_written

SAMPLES = sorted(STORED.glob("*/*.json"))
UPPER = "gateway_values.thresholds.1.upper"


def boxes(count):
    return [
        SWITCHED | {"location": testing.identifier("controllable_resource", n)}
        for n in range(count)
    ]


def meters(count):
    second = {key.replace(".1.", ".2."): value for key, value in WATCHED.items()}
    both = WATCHED | second | {"gateway_values.thresholds.2.position": "VOLTAGE_L2"}
    return [both | {"location": testing.identifier("metering_location", n)} for n in range(count)]


@pytest.fixture
def look(configure):
    """Return the lines, each with one blank between its columns."""

    def look(rows, *options):
        status, output, _ = configure(as_csv(*rows), "--dry-run", *options)
        lines = output.decode().splitlines()
        assert status == 0 and max(map(len, lines)) <= 80
        return [" ".join(line.split()) for line in lines]

    return look


@pytest.fixture
def look_at(build):
    def look_at(*requests):
        status, output, errors = build(
            json.dumps(requests), "--dry-run", name="a.json", template={}
        )
        assert status == 0
        return " ".join(output.decode().split()), errors

    return look_at


def test_the_whole_summary(configure):
    rows = boxes(40)
    rows[15] |= {"start": "1.2.2026"}
    for index in (3, 7):
        rows[index] |= {"power_curve.definition": "W1"}
    assert configure(as_workbook(*rows), "--dry-run")[1].decode().splitlines() == [
        "40 requests for a configuration (35004)",
        "  sender               9900259000002",
        "  receiver             9912345000002",
        "  contact",
        "    name               Technik",
        "    email              t@example.org",
        "  role                 NB",
        "  location             40 different",
        "  start                Sunday 2026-02-01, 320 days ago    row 17",
        "                       Monday 2027-02-01, in 45 days      39 rows, such as row 2",
        "  asks for             switching_times and power_curve    rows 5, 9",
        "                       switching_times                    38 rows, such as row 2",
        "  switching_times",
        "    product            Schaltzeitdefinition",
        "                         A device, such as a heat pump, is switched on and off",
        "                         by your schedule.",
        "    definition         NT1",
        "  power_curve",
        "    product            Leistungskurvendefinition          rows 5, 9",
        "                         The power of a device, such as a wallbox, is limited",
        "                         (dimmed) by your curve.",
        "    definition         W1                                 rows 5, 9",
        "",
        "Nothing was written. Rows that would be written: 40.",
    ]


@pytest.mark.parametrize(
    ("make", "slip", "line"),
    [
        (boxes, {"receiver": GRID}, f"receiver {GRID} row 19"),
        (boxes, {"contact.phone": "030 5550100"}, "phone +49305550100 row 19"),
        (boxes, {"switching_times.definition": "NT2"}, "definition NT2 row 19"),
        (boxes, {"control_channel": "x"}, "asks for switching_times and control_channel row 19"),
        (boxes, {"replaces.document": "I1", "replaces.transaction": "1"}, "document I1 row 19"),
        (boxes, {"start": "18.12.2026"}, "start Friday 2026-12-18, today row 19"),
        (meters, {UPPER: "2530"}, "VOLTAGE_L1 above 2530 V or below 207 V row 19"),
        (meters, {"gateway_values.self_service": "ja"}, "self_service yes row 19"),
        (
            meters,
            {key.replace(".1.", ".2."): None for key in WATCHED if "thresholds" in key},
            "thresholds VOLTAGE_L1 row 19",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_odd_row_stands_on_the_line_of_its_value(make, slip, line, look):
    rows = make(30)
    rows[17] |= slip
    assert line in look(rows)


@pytest.mark.parametrize(
    "keys",
    [["document_number"], ["replaces.document", "replaces.transaction"], ["contact.fax"]],
    ids=str,
)
def test_the_one_row_that_lacks_a_key(keys, look):
    start = "030 5550" if keys == ["contact.fax"] else ""
    rows = [row | dict.fromkeys(keys, f"{start}{n}") for n, row in enumerate(boxes(30), 100)]
    rows[17] |= dict.fromkeys(keys)
    assert sum(line.endswith("(not given) row 19") for line in look(rows)) == 1


def test_on_a_terminal_only_the_odd_value_is_yellow(configure, monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr("reqote_builder.cli.output._takes_escape_codes", lambda _: True)
    monkeypatch.setattr("click.utils.should_strip_ansi", lambda *_: False)
    rows = boxes(30)
    rows[17] |= {"receiver": GRID}
    lines = configure(as_csv(*rows), "--dry-run")[1].decode().splitlines()
    (yellow,) = (line for line in lines if "\x1b[33m" in line)
    assert GRID in yellow


def test_a_location_that_stands_twice(look):
    rows = boxes(30)
    rows[17] = rows[16] | {"start": "1.3.2027"}
    lines = look(rows)
    start = lines.index("location 29 different, among them")
    assert lines[start + 1] == f"{rows[16]['location']} repeated in rows 18, 19"
    assert lines[start + 2] == "and 28 more"


def test_a_short_batch_names_a_repeated_location_too(look):
    assert any("repeated in rows 2, 3" in line for line in look([SWITCHED, SWITCHED]))


def test_the_lowest_and_the_highest_of_each_limit(look):
    rows = [row | {UPPER: 250 + n} for n, row in enumerate(meters(30))]
    rows[17][UPPER], rows[20]["gateway_values.thresholds.1.lower"] = "2530", "20,7"
    rows[9]["gateway_values.thresholds.2.upper"] = "225"  # the lowest only for its own quantity
    lines = look(rows)
    start = lines.index("limits 32 different, among them the lowest and highest")
    assert lines[start + 1 : start + 9] == [
        "VOLTAGE_L1 above 250 V or below 207 V row 2",
        "VOLTAGE_L1 above 251 V or below 207 V row 3",
        "VOLTAGE_L1 above 252 V or below 207 V row 4",
        "VOLTAGE_L2 above 225 V or below 207 V row 11",
        "VOLTAGE_L1 above 2530 V or below 207 V row 19",
        "VOLTAGE_L1 above 270 V or below 20.7 V row 22",
        "VOLTAGE_L2 above 253 V or below 207 V 29 rows, such as row 2",
        "and 25 more",
    ]


def test_the_order_of_a_rows_products_makes_no_difference(look_at):
    one = CHANGE.products("TRANSFORMER").build().to_dict()
    other = one | {"document_number": "D2", "products": one["products"][::-1]}
    text, _ = look_at(one, other)
    assert text.count("SMART_METER and TRANSFORMER") == 1 and "TRANSFORMER and" not in text


def test_a_short_batch_shows_each_location(look):
    rows = boxes(2)
    assert {f"location {rows[0]['location']} row 2", f"{rows[1]['location']} row 3"} < {*look(rows)}


def test_many_values_give_their_number_the_rarest_and_the_commonest(look):
    rows = boxes(40)
    for index, code in enumerate("AABBCCDEFGG"):
        rows[index] |= {"switching_times.definition": code}
    lines = look(rows)
    assert lines[lines.index("definition 8 different, among them") + 1 :][:5] == [
        *["D row 8", "E row 9", "F row 10"],
        *["NT1 29 rows, such as row 13", "and 4 more"],
    ]


def test_past_a_thousand_values_the_first_and_the_last_day_are_still_exact(look):
    days = [date(2027, 2, 1) + timedelta(n) for n in range(1010)]
    days[1005:1007] = [date(2026, 12, 19)] * 2
    lines = look([row | {"start": day} for row, day in zip(boxes(1010), days, strict=True)])
    assert lines[lines.index("location over 1,000 different") + 1 :][:3] == [
        "start over 1,000 different, from 2026-12-19 to 2029-11-06",
        "Tuesday 2029-11-06, in 1,054 days row 1011",
        "Saturday 2026-12-19, tomorrow rows 1007, 1008",
    ]
    assert len(lines) < 25


def test_each_use_case_has_its_block_and_a_time_is_german(look_at):
    in_gas = TAKEOVER.sender(GAS_US).receiver(GAS_THEM).document_number("D2")
    text, _ = look_at(ESA.build().to_dict(), in_gas.build().to_dict())
    values, takeover = text.split("1 request for a takeover of devices (35001), in row 2")
    assert values.startswith("1 request for values (35003), in row 1")
    assert f"MARKET_LOCATION_LOAD_PROFILE {reqote.products['9991000003056'].description}" in values
    assert "start Monday 2027-02-01 06:00, in 45 days sector gas" in takeover


def test_a_password_is_only_said_to_be_there(look_at):
    text, errors = look_at(SUPPLIER_CHANGE.build().to_dict())
    assert "password (given, but not shown)" in text and "s3cr3t" not in text + errors


def test_an_unknown_product_and_a_long_text(look_at):
    builder = ESA.without("backend_values").backend_values("9991000009997").note("Ja " * 800)
    text, _ = look_at(builder.build().to_dict())
    assert "backend_values 9991000009997 (unknown)" in text and len(text) < 700


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_every_key_of_any_request_is_shown(path, look_at):
    stored = json.loads(path.read_text("utf-8"))
    with once_written(path):
        text, _ = look_at(stored)
    assert stored.keys() - set(re.findall(r"\w+", text)) == {"use_case"}
