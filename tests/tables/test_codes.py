"""IDs and codes as a number format shows them, and rows that stray quotes have swallowed."""

import json

import pytest

from tests.support.batches import TEMPLATE, WATCHED, as_csv, as_workbook, messages_in, problems_in
from tests.support.requests import (
    BILLING,
    CHANGE,
    GLN_THEM,
    GLN_US,
    MALO,
    OTHER_MALO,
    TAKEOVER,
    THEM,
)

ROW = {"start": "1.2.2027", "document_number": "D1"}


@pytest.mark.parametrize(
    "cells",
    [
        *({"receiver": each} for each in [f"{THEM},00", f"{THEM}.0", "9.912.345.000.002"]),
        *({"location": each} for each in ["41.373.559.241,00", "41\u202f373\u202f559\u202f241,0"]),
        *({"use_case": each} for each in ["MSB_Billing", "35002", "35.002", "35002,00"]),
    ],
    ids=ascii,
)
def test_it_gives_the_same_request(cells, build):
    assert messages_in(build(as_csv(ROW | cells))[1]) == [BILLING.build()]


@pytest.mark.parametrize("format", ["General", "0.00", "#,##0"])
def test_a_pruefidentifikator_in_a_number_cell(format, build):
    content = as_workbook({"use_case": 35002} | ROW, formats={"A2": format})
    assert messages_in(build(content)[1]) == [BILLING.build()]


@pytest.mark.parametrize(
    "cells",
    [
        *({"location": each} for each in [f"{MALO},50", "4137.3559241", "41,373,559,241"]),
        *({"location": each} for each in ["413.735.592,41", "41.373.559.241,"]),
        *({"use_case": each} for each in ["35009", "35,002", "15002"]),
    ],
    ids=ascii,
)
def test_what_is_no_such_code(cells, build):
    assert build(as_csv(ROW | cells))[0] == 1


@pytest.mark.parametrize("number", ["17,00", "1.700", f"{MALO}.0"])
def test_our_own_number_stays_as_it_is_typed(number, build):
    (message,) = messages_in(build(as_csv(ROW | {"document_number": number}))[1])
    assert message.document_number == number


@pytest.mark.parametrize(
    "text",
    [
        "9991000002305,00,9991000002321,00",
        "9.991.000.002.305,00 | 9991000002321.0",
        "9991000002305,9991000002321",
    ],
)
def test_decimals_in_a_list(text, build):
    done = build(as_csv(ROW | {"start": None, "products": text}), template=CHANGE.build().to_dict())
    assert messages_in(done[1]) == [CHANGE.products("TRANSFORMER").build()]


def test_the_sector_in_german(build):
    message = TAKEOVER.sender(GLN_US).receiver(GLN_THEM).sector("power").build()
    template = message.to_dict() | {"sector": "gas"}
    assert messages_in(build("sector\nSTROM", template=template)[1]) == [message]


def test_json_takes_none_of_this(build):
    for keys in ({"location": f"{MALO}.0"}, {"use_case": "35002"}):
        assert build(json.dumps(TEMPLATE | {"start": "2027-02-01"} | keys), name="a.json")[0] == 1


SWALLOWED = [("cell", "warning", "")]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (f'{MALO};1.2.2027;"\n{OTHER_MALO},00;1.3.2027;"', [SWALLOWED]),
        (f';;"\n{OTHER_MALO};1.3.2027;"\n{MALO};1.2.2027;', [[]]),
        (f'{MALO};1.2.2027;"Hauptstraße 1;\n10115 Berlin"', [[]]),
        (f'{MALO};1.2.2027;"wie\n{OTHER_MALO}"', [[]]),
        (f'{MALO};1.2.2027;"wie;{OTHER_MALO}"', [[]]),
    ],
    ids=["ditto marks", "in a row without a request", "an address", "no field", "one line"],
)
def test_a_swallowed_row(rows, expected, build):
    content, options = f"location;start;remark\n{rows}", ["--ignore", "remark", "--out", "out"]
    is_swallowed = f"\n{OTHER_MALO}" in rows and "wie" not in rows
    status, output, errors = build(content, *options, "--json")
    assert (status, problems_in(output), "swallowed" in errors) == (0, expected, is_swallowed)
    # The warning stays once the row around it is skipped.
    assert build(content, *options, "--resume", "--strict")[0] == is_swallowed


def test_a_limit_in_scientific_notation_may_be_rounded(configure):
    rows = as_csv(WATCHED | {"gateway_values.thresholds.1.upper": "1,25E+03"})
    expected = [[("cell", "warning", "gateway_values.thresholds[0].upper")]]
    assert problems_in(configure(rows, "--dry-run", "--json")[1]) == expected
    assert b":::1250:207'" in configure(rows)[1]
