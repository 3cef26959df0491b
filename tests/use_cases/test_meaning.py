"""What builds, but cannot be meant: a start long ago, an expired product, a bad combination."""

from datetime import date

import attrs
import pytest

import reqote_builder as reqote
from reqote_builder.market.products import dated_codes, products_by_code
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    EMPTY_ESA,
    IN_1_3,
    MALO,
    SR,
    TAKEOVER,
    TR,
    UNDATED_BILLING,
    empty_change,
    esa_gateway,
    found,
    threshold,
)

EXPIRED = EMPTY_ESA.location(MALO).backend_values("MARKET_LOCATION_REACTIVE_LOAD_PROFILE")
UNKNOWN = "9991000009997"


def change(names, role="NB"):
    builder = empty_change(role).products(*names.split())
    builder = builder.market_locations(MALO) if "FLOW" in names else builder
    return builder.customer("A", email="a@example.org") if role == "LF" else builder


# The requests are made on 2026-10-05.
CASES = {
    "billing": (BILLING.start("2026-04-03"), "past", "start"),
    "takeover": (TAKEOVER.start("2026-02-01"), "past", "start"),
    "expired": (EXPIRED, "unknown-product", "backend_values"),
    "LF with both meters": (
        change("SMART_METER CONVENTIONAL_RLM_METER", "LF"),
        "combination",
        "products",
    ),
    "level change": (change("SMART_METER METERING_LEVEL_CHANGE"), "combination", "products"),
    "no meter": (change("TRANSFORMER CHECK_METERING"), "combination", "products"),
}
SILENT = {
    "half a year": BILLING.start("2026-04-04"),
    "earliest start": UNDATED_BILLING.earliest_start("2025-01-01"),
    "values of the past": EMPTY_ESA.location(MALO)
    .backend_values(9991000003056)
    .start("2025-01-01"),
    "before the expiry": EXPIRED.created_at(IN_1_3).start("2023-12-31"),
    "level change alone": change("METERING_LEVEL_CHANGE"),
    "all that go together": change(
        "CONVENTIONAL_RLM_METER SMART_METER TRANSFORMER FURTHER_FLOW_DIRECTION CHECK_METERING"
    ),
    "the list is silent": change("CONTROL_BOX_AT_RESOURCE FURTHER_RESOURCE_AT_CONTROL_BOX")
    .location(SR)
    .technical_resources(TR),
}


@pytest.mark.parametrize(("builder", "rule", "field"), CASES.values(), ids=CASES)
def test_it_builds_with_a_warning_and_so_does_its_file(builder, rule, field):
    message = builder.build()
    assert found(message.warnings) == [(rule, field)]
    file = reqote.Interchange(message, created_at=message.created_at)
    assert found(reqote.check(file.to_bytes()).problems) == [(rule, field)]


@pytest.mark.parametrize("builder", SILENT.values(), ids=SILENT)
def test_what_can_be_meant_is_silent(builder):
    assert builder.problems() == []


def test_an_unknown_product_may_be_the_meter():
    problems = change(f"TRANSFORMER CHECK_METERING {UNKNOWN}").problems()
    assert found(problems) == [("unknown-product", "products[2]")]


@pytest.mark.parametrize(
    ("builder", "code", "field"),
    [
        (CHANGE, "9991000002305", "products[0]"),
        (CONFIGURATION, "9991000000713", "switching_times.product"),
        (esa_gateway(threshold()), "9991000001274", "gateway_values.thresholds[0].position"),
    ],
)
def test_any_product_can_have_a_first_day(builder, code, field, monkeypatch):
    monkeypatch.setattr("reqote_builder.steps.products.dated_codes", dated_codes.__wrapped__)
    for day, expected in [(1, []), (2, [("unknown-product", field)])]:
        dated = attrs.evolve(reqote.products[code], usable_from=date(2027, 2, day))
        monkeypatch.setitem(products_by_code(), code, dated)
        assert found(builder.problems()) == expected
