"""Yes and no, as people write them into a spreadsheet."""

from datetime import date

import pytest

from tests.support.batches import SWITCHED, WATCHED, as_csv, as_workbook

SELF_SERVICE = "gateway_values.self_service"


@pytest.mark.parametrize(
    ("text", "is_asked"), [("x", True), ("X", True), ("-", False), ("–", False), ("--", False)]
)
def test_a_cross_and_a_dash_under_control_channel(text, is_asked, configure):
    status, output, _ = configure(as_csv(SWITCHED | {"control_channel": text}), "--strict")
    assert (status, b"LIN+1+Z66'" in output) == (0, is_asked)


def test_a_cross_under_self_service(configure):
    assert b"CCI+Z54++ZF7'" in configure(as_csv(WATCHED | {SELF_SERVICE: "x"}))[1]


@pytest.mark.parametrize(
    "row",
    [
        SWITCHED | {"control_channel": "vielleicht"},
        SWITCHED | {"control_channel": 2},
        SWITCHED | {"control_channel": date(2027, 2, 1)},
        WATCHED | {SELF_SERVICE: "-"},
    ],
    ids=["a word", "a number", "a day", "a dash for an answer"],
)
def test_anything_else_is_told_of_yes_and_no(row, configure):
    status, _, errors = configure(as_workbook(row))
    assert status == 1 and "true" not in errors and errors.count("error:") == 1
    assert "neither yes nor no" in errors or "Type yes or no" in errors


@pytest.mark.parametrize(
    ("text", "is_asked"),
    [
        *((each, True) for each in ["J", "y", "t", "1.0", "1,00", "01"]),
        *((each, False) for each in ["n", "F", "0,0"]),
    ],
)
def test_a_letter_or_a_digit(text, is_asked, configure):
    status, output, _ = configure(as_csv(SWITCHED | {"control_channel": text}), "--strict")
    assert (status, b"LIN+1+Z66'" in output) == (0, is_asked)


@pytest.mark.parametrize(
    ("value", "format", "is_asked"),
    [
        (1, "0.00", True),
        (0, "#,##0.00", False),
        (1, "0.00E+00", True),
        (1, "# ?/?", True),
        (1, "0%", None),
        (0.6, "0", None),
        (10, "0.0", None),
    ],
)
def test_a_digit_in_a_number_format(value, format, is_asked, configure):
    content = as_workbook(SWITCHED | {"control_channel": value}, formats={"D2": format})
    status, output, _ = configure(content)
    assert (status, b"LIN+1+Z66'" in output) == (int(is_asked is None), bool(is_asked))
