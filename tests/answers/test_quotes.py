"""The segments follow the handbook tables of 15001 to 15005."""

from decimal import Decimal

import pytest
from attrs import evolve

import reqote_builder as reqote
from tests.support.answers import PARTIES, answer_file
from tests.support.requests import MALO, MELO, utc

MADE = "DTM+137:202610200800?+00:303'"
DEVICES = (
    f"BGM+310+Q1'{MADE}DTM+76:202701312300?+00:303'IMD++Z08'RFF+AAV:D1'RFF+Z13:15001'"
    f"CUX+2:EUR:4'{PARTIES}NAD+DP'LOC+172+{MELO}'"
    "LIN+1++9990001000657:Z01'DTM+94:2019:602'FTX+ACB+++Satz:mit Plombe'CCI+++Z25'CAV+MIW:::50'"
    "PRI+CAL:0.123450:::30:DAY'RFF+Z09:W1'RFF+Z09:W2'"
    "LIN+2++9990001000772:Z01'IMD++Z09'UNS+S'"
)
VALUES = (
    f"BGM+Z57+Q3'{MADE}DTM+469:202701312300?+00:303'DTM+273:1:803'FTX+ACB+++Gern'"
    f"RFF+Z13:15003'CUX+2:EUR:4'{PARTIES}NAD+DP'LOC+172+{MALO}'"
    "LIN+1+Z67'PIA+Z02+9991000003056-02:Z09'PIA+5+1-1?:2.29.0:SRW'PIA+5+9991000003056:Z11'"
    "PRI+CAL:5::Z01:1:H87'PRI+CAL:0.02::Z02:1:H87'PRI+CAL:0.1::Z03:1:DAY'UNS+S'"
)


def read(segments, advice=""):
    (answer,) = reqote.read_answer(advice + answer_file(("QUOTES", segments)))
    return answer.quote


def test_a_quote_for_devices():
    quote = read(DEVICES)
    assert (quote.number, quote.pruefidentifikator, quote.location) == ("Q1", "15001", MELO)
    assert (quote.transfer, quote.currency, quote.note) == ("use", "EUR", None)
    assert (quote.start, quote.order_by) == (utc("2027-01-31T23:00"), utc("2026-10-23T22:00"))
    transformer, gateway = quote.positions
    assert transformer == reqote.Position(
        number="1",
        offered=True,
        product=None,
        articles=("9990001000657",),
        prices=(reqote.Price(amount=Decimal("0.12345"), per=30, unit="day", kind=None),),
        device_numbers=("W1", "W2"),
        obis=(),
        note="Satz mit Plombe",
        device="transformer",
    )
    assert str(transformer.prices[0].amount) == "0.123450"
    assert (gateway.number, gateway.offered, gateway.prices) == ("2", False, ())
    assert "CAV+MIW:::50'" in quote.segments


def test_a_quote_for_values():
    quote = read(VALUES)
    (position,) = quote.positions
    assert (position.product, position.obis) == ("9991000003056", ("1-1:2.29.0",))
    assert [price.kind for price in position.prices] == ["set-up", "transaction", "operation"]
    assert (quote.start, quote.earliest_start, quote.note) == (
        None,
        utc("2027-01-31T23:00"),
        "Gern",
    )


@pytest.mark.parametrize(
    ("made", "period", "until"),
    [
        ("202610200800", "1:803", "2026-10-27T09:00"),
        ("202610200800", "4:804", "2026-10-24T08:00"),
        ("202701302300", "1:802", "2027-02-27T23:00"),
        ("202610200800", "1:303", None),
        ("202610200800", "-1:804", None),
        ("202610200800", "99999:802", None),
        ("999912312200", "1:804", None),
    ],
)
def test_the_binding_period_runs_on_the_german_calendar(made, period, until):
    quote = read(VALUES.replace("202610200800", made).replace("1:803", period))
    assert quote.binding_until == quote.order_by == utc(until)


def test_a_count_without_an_amount_is_no_price():
    quote = read(
        f"BGM+Z29+Q'{MADE}DTM+203:202701312300?+00:303'LIN+1++4-02-0-001:Z09'PRI+CAL::::1:H87'"
    )
    assert (quote.pruefidentifikator, quote.positions[0].prices) == ("15002", ())
    assert (quote.start, quote.order_by) == (utc("2027-01-31T23:00"), utc("2026-10-30T23:00"))


def test_a_window_and_its_price_sheet():
    quote = read(f"BGM+Z93+Q'{MADE}DTM+472:202702282300?+00:303'RFF+ACW:P7'LIN+1+Z19'PRI+CAL'")
    assert (quote.end, quote.price_sheet, quote.order_by) == (utc("2027-02-28T23:00"), "P7", None)


@pytest.mark.parametrize(
    ("written", "quantity"),
    [("Z03+H87:2", (2, 2)), ("Z04+H87:0:4", (0, 4)), ("Z04+H87:1", None), ("Z03+H87:x", None)],
)
def test_the_quantity(written, quantity):
    assert read(f"BGM+Z93+Q'LIN+1+Z19'PRI+CAL'RNG+{written}'").positions[0].quantity == quantity


def test_an_older_edition_has_a_total_and_z12():
    quote = read("BGM+Z74+Q'LIN+1+Z64'PIA+5+9991000000713:Z12'MOA+203:7'PRI+CAL:7'UNS+S'MOA+97:14'")
    (position,) = quote.positions
    assert (quote.total, position.product) == (14, "9991000000713")
    assert position.prices == (reqote.Price(amount=7, per=None, unit=None, kind=None),)


@pytest.mark.parametrize(
    ("mark", "written", "amounts"),
    [
        (",", "1,5", ["1.5"]),
        (".", "-1.5", ["-1.5"]),
        (".", "12,50", ["12.50"]),
        (",", "12.5", ["12.5"]),
        (".", "0,125", ["0.125"]),
        (".", "1250,125", ["1250.125"]),
        (".", "1.250", ["1.250"]),
        (".", "1.250,50", []),
        (",", "1.500", []),
        (".", "1,500", []),
        (".", "NaN", []),
        (".", "1e3", []),
    ],
)
def test_an_amount_is_read_unless_its_mark_could_group_thousands(mark, written, amounts):
    quote = read(DEVICES.replace("0.123450", written), f"UNA:+{mark}? '")
    assert [str(price.amount) for price in quote.positions[0].prices] == amounts
    assert quote.positions[0].garbled_prices == (() if amounts else (written,))


def test_a_price_whose_basis_cannot_be_read_is_not_one_per_day():
    position = read(DEVICES.replace(":30:DAY", ":1,000:DAY")).positions[0]
    assert (position.prices, position.garbled_prices) == ((), ("0.123450 per 1,000",))


def test_a_garbled_segment_costs_only_its_own_value():
    damaged = DEVICES.replace("76:20270131", "76:20271331").replace("CUX+", "XYZ+1'CU+")
    expected = evolve(read(DEVICES), start=None, currency=None, segments="")
    assert evolve(read(damaged), segments="") == expected


@pytest.mark.parametrize(
    ("article", "device"),
    [
        ("9990001000649", "meter"),
        ("9990001000657", "transformer"),
        ("9990001000665", "communication unit"),
        ("9990001000673", "control unit"),
        ("9990001000772", "gateway"),
        ("9990001000780", "control box"),
        ("9990001000798", None),
    ],
)
def test_only_a_takeover_names_devices(article, device):
    quotes = (read(f"RFF+Z13:{each}'LIN+1++{article}:Z01'") for each in ("15001", "15002"))
    assert [quote.positions[0].device for quote in quotes] == [device, None]


@pytest.mark.parametrize("qualifier", ["Z18", "AVE"])
def test_the_other_locations_of_a_billing_quote(qualifier):
    positions = (
        f"LIN+1'RFF+{qualifier}:2'RFF+{qualifier}:1'LIN+2'RFF+{qualifier}:2'RFF+{qualifier}:3'"
    )
    assert read(f"RFF+Z13:15002'LOC+172+1'{positions}").other_locations == ("2", "3")
    assert read(f"RFF+Z13:15005'LOC+172+1'{positions}").other_locations == ()


@pytest.mark.parametrize(
    ("dated", "order_by"),
    [
        ("DTM+137:202609280900?+00:303'", "2026-10-08T22:00"),
        ("DTM+137:202610060900?+00:303'", "2026-10-09T22:00"),
        ("", "2026-10-08T22:00"),
    ],
    ids=["dated a week before its file", "dated after its file", "undated"],
)
def test_the_days_to_order_count_from_the_later_of_date_and_file(dated, order_by):
    assert read(f"{dated}RFF+Z13:15001'").order_by == utc(order_by)  # the file is from 5 October
