"""Values that the market takes, but that nobody meant. Each builds, with one warning."""

import attrs
import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from reqote_builder import interchange
from tests.support.batches import SWITCHED, as_csv, problems_in
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    EMPTY_CONFIGURATION,
    ENDPOINT,
    ESA,
    GRID,
    SUPPLIER_CHANGE,
    TODAY,
    UNDATED_BILLING,
    UNDATED_CONFIGURATION,
    US,
    esa_gateway,
    found,
    threshold,
)
from tests.support.stories import accept, ask, quote

NOTHING = ["NULL", "null", "None", "False", "nan", "NaN", "NaT", "<NA>", r"\N", "undefined", "#N/A"]


def named(name):
    return BILLING.contact(name, email="t@example.org")


def attorney(url, password="s3cr3t"):
    return SUPPLIER_CHANGE.power_of_attorney(url, password=password)


@pytest.mark.parametrize("text", [*NOTHING, "#NV", "None None", " nan, nan ", "-", "0", "00 / ?"])
def test_a_name_or_a_note_that_says_nothing(text):
    assert found(named(text).build().warnings) == [("missing", "contact.name")]
    assert found(ESA.note(text).build().warnings) == [("missing", "note")]


DOUBTFUL = [
    ("missing", "document_number", BILLING.document_number("None-None")),
    ("missing", "message_reference", BILLING.message_reference("NULL")),
    ("missing", "customer.name", SUPPLIER_CHANGE.customer("nan", email="v@example.org")),
    ("missing", "power_curve.definition", EMPTY_CONFIGURATION.power_curve(definition="NaN")),
    ("missing", "replaces.document", CONFIGURATION.replaces(document="null", transaction=1)),
    (
        "missing",
        "msb_change.transaction",
        UNDATED_CONFIGURATION.control_channel().msb_change(transaction="NaT", grid_operator=GRID),
    ),
    ("misdecoded", "contact.name", named("O&#x27;Neill")),
    ("misdecoded", "note", ESA.note("B&uuml;ro")),
    ("misdecoded", "power_of_attorney.url", attorney("https://example.org/v?a=1&amp;b=2")),
    ("time", "start", BILLING.start("2099-01-01")),
    ("time", "start", ESA.start("2098-12-31T23:00Z")),
    ("time", "earliest_start", UNDATED_BILLING.earliest_start("1970-01-01")),
    ("time", "window.start", CHANGE.window("1900-01-01", "2027-05-01")),
    ("repeated-id", "receiver", BILLING.receiver(US)),
    # These have a warning of their own.
    ("past", "start", BILLING.start("1970-01-01")),
    ("uri", "power_of_attorney.url", attorney("None")),
    (
        "certificate",
        "gateway_values.endpoint.issuer",
        esa_gateway(threshold(), endpoint=attrs.evolve(ENDPOINT, issuer="NULL")),
    ),
]


@pytest.mark.parametrize(("rule", "field", "builder"), DOUBTFUL)
def test_one_warning(rule, field, builder):
    assert found(builder.build().warnings) == [(rule, field)]


def test_a_value_with_an_error_gets_no_warning_beside_it():
    assert found(BILLING.contact("A", email="None").problems()) == [("email", "contact.email")]
    assert found(BILLING.sender("1").receiver("1").problems()) == [
        ("identifier", "sender"),
        ("identifier", "receiver"),
    ]


@pytest.mark.parametrize(
    "builder",
    [
        *map(
            named, ["Null", "Nan", "None Meier", "nano", "3M", "24/7", "Ö", "R&D; A&O;", "&notes;"]
        ),
        BILLING.document_number("0"),
        attorney("https://example.org/v?a=1&copy=2&amp=3", "None"),
        UNDATED_BILLING.earliest_start("1999-12-31T23:00Z"),
        BILLING.start("2098-12-31"),
        CHANGE.window("2027-02-01", "2999-12-31"),
    ],
    ids=range(14),
)
def test_no_false_alarm(builder):
    assert builder.problems() == []


def test_only_the_escapes_are_taken_out_of_the_text_that_is_shown():
    link = "https://example.org/" + "v" * 80 + "?a=1&copy=2"
    (warning,) = attorney(link + "&amp;amp;b=3").problems()
    assert warning.text.endswith(f": {link}&b=3")


def test_an_order_has_these_warnings_too(today):
    (answer,) = reqote.read_answer(quote(ask(BILLING, "A1", 5), "Q1", 6))
    builder = accept(answer).created_at("2026-10-07").document_number("None")
    assert found(builder.interchange_reference("NULL").build().warnings) == [
        ("missing", "document_number"),
        ("missing", "interchange_reference"),
    ]


def test_a_cell_that_is_a_placeholder_is_told_once(configure):
    rows = as_csv(SWITCHED | {"power_curve.definition": "nan"})
    expected = [[("cell", "error", "power_curve.definition")]]
    assert problems_in(configure(rows, "--dry-run", "--json")[1]) == expected


@freeze_time(TODAY)
@pytest.mark.parametrize(("time", "rules"), [("10:00", []), ("10:01", [("future", "created_at")])])
def test_a_file_from_the_future(time, rules):
    file = reqote.Interchange(BILLING.build(), created_at=f"2026-12-18T{time}Z")
    assert found(file.warnings) == rules


def test_a_file_that_is_too_large_to_read_back(monkeypatch, today):
    file = reqote.Interchange(BILLING.build())
    monkeypatch.setattr(interchange, "LARGEST_SOURCE", len(file.to_bytes()))
    assert file.warnings == ()
    monkeypatch.setattr(interchange, "LARGEST_SOURCE", len(file.to_bytes()) - 1)
    assert found(file.warnings) == [("too-large", "messages")]
