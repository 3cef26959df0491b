"""A cell gives the day that it names, or an error. It never gives another day."""

from contextlib import suppress
from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reqote_builder as reqote
from reqote_builder.tables.days import read_day
from tests.support.batches import TEMPLATE, as_csv, as_workbook, messages_in, problems_in
from tests.support.requests import BILLING, ESA, GAS_THEM, GAS_US, TAKEOVER, found

FIRST_OF_MARCH = [
    *["01.03.27", "1.3.27", "1. 3. 27", "1. März 2027", "01. Mrz 27", "1.MÄRZ 2027", "1 Mar 2027"],
    *["1. Ma\u0308rz\xa02027", "01-MAR-27", "01MAR2027", "March 1, 2027", "Mar. 1st, 27"],
    *["Montag, 1. März 2027", "Mo. 01.03.2027", "Mon 1 Mar 27", "Monday, March 1, 2027"],
    *["2027-3-1", "2027.03.01", "01.03.27 00:00 Uhr", "1. März 2027, 0 Uhr", "2027-03-01 0:00:00"],
    *["2027-02-28 23:00:00 UTC", "2027-03-01 00:00:00 +0100", "2027-03-01T00:00:00.000 +01:00"],
]


def start_of(output):
    (message,) = messages_in(output)
    return message.to_dict()["start"]


@pytest.mark.parametrize("text", FIRST_OF_MARCH)
def test_a_cell_takes_it_and_python_does_not(text, build):
    assert start_of(build(as_csv({"start": text}))[1]) == "2027-03-01T00:00:00+01:00"
    assert BILLING.start(text).problems()[0].severity == "error"


def test_a_day_starts_in_gas_at_six_and_a_time_is_german(build):
    gas = TAKEOVER.sender(GAS_US).receiver(GAS_THEM).build().to_dict()
    assert start_of(build("start\n1.7.27", template=gas)[1]) == "2027-07-01T06:00:00+02:00"
    done = build("start\n1. Juli 27 8:15 Uhr", template=ESA.build().to_dict())
    assert start_of(done[1]) == "2027-07-01T08:15:00+02:00"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *((each, "lacks the year") for each in ["1.3.", "1.3", "1. März", "March 1", "Mo, 1.3."]),
        *((each, "lacks the day.") for each in ["März 2027", "03.2027", "2027-03", "3/2027"]),
        *((each, "lacks the day or the year") for each in ["Mrz 27", "03.27"]),
        *((each, "century") for each in ["31.12.99", "01.03.20", "1 Mar 24", "March 1, 50"]),
        *((each, "which the month") for each in ["01-03-2027", "13/3/27", "1/3/27 12:00 AM"]),
        ("Dienstag, 1. März 2027", "2027-03-01 is a Monday"),
        *((each, "not exist") for each in ["30.02.2027", "2027-2-29", "1.13.27", "1.3.27 24:00"]),
        *((each, "is no date") for each in ["bald", "1.3.027", "1. Mäz 27", "1.3.27 - 5.3.27"]),
        *((each, "is no date") for each in ["1.3.27 08:00 -12:00", "2027-03-01 08:00 -12:00"]),
        *((each, "is no date") for each in ["01.03.2027 00:00:00 UTC", "March 127", "١.٣.٢٧"]),
    ],
)
def test_anything_else_is_one_error_that_names_the_cause(text, words, build):
    _, output, errors = build(as_csv({"start": text}), "--dry-run", "--json")
    assert problems_in(output) == [[("time", "error", "start")]] and words in errors


def test_an_unclear_day_on_the_sheet_template_counts_only_where_it_is_taken(build):
    rows = {"start": "1.3.27", "document_number": "A"}, {"document_number": "B"}
    done = build(as_workbook(*rows, shared={"start": "1.3."}), "--dry-run", "--json")
    assert problems_in(done[1]) == [[], [("time", "error", "start")]] and "the year" in done[2]


def test_json_stays_strict():
    with pytest.raises(reqote.InvalidRequest) as caught:
        reqote.from_dict(TEMPLATE | {"start": "1.3.27"})
    assert found(caught.value.problems) == [("time", "start")]


GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
GERMAN_WEEKDAYS = ["Montag", "Dienstag", "Mittwoch", "Donnerstag", "Freitag", "Samstag", "Sonntag"]


@st.composite
def spellings(draw, day):
    """The parts of a day in any order that is in use, with any separators, and perhaps cut off."""

    def one_of(*choices):
        return draw(st.sampled_from(choices))

    german, english = GERMAN.split()[day.month - 1], f"{day:%B}"
    number = one_of(f"{day.day}", f"{day.day:02}")
    numbered = one_of(f"{day.month}", f"{day.month:02}")
    named = one_of(german, german[:3], english, english[:3])
    year = one_of(f"{day.year}", f"{day.year % 100:02}")
    mark = one_of(".", ". ", " ", "-", "/", "")
    text = one_of(
        (mark or ".").join([number, numbered, year]),
        mark.join([number, named, year]),
        f"{named} {number}{one_of(',', '')} {year}",
        (mark or "-").join([f"{day.year}", numbered, number]),
        one_of("/", "-").join([numbered, number, year]),
        mark.join([number, named]),
        mark.join([named, year]),
    )
    weekday = GERMAN_WEEKDAYS[day.weekday()]
    before = one_of("", "", f"{weekday}, ", f"{weekday[:2]}. ", f"{day:%a} ", "Montag, ")
    after = one_of("", "", " 00:00", " 12:30 Uhr", " 8 Uhr", " 23:59:59")
    return one_of(str, str.upper, str.lower)(before + text + after)


@settings(max_examples=2000)
@given(st.data(), st.dates(date(1960, 1, 1), date(2049, 12, 31)))
def test_any_spelling_gives_its_day_or_an_error(data, day):
    with suppress(reqote.InvalidRequest):
        when = read_day(data.draw(spellings(day)))
        assert (when.date() if isinstance(when, datetime) else when) in (day, None)


@given(st.dates(date(2025, 1, 1), date(2049, 12, 31)))
def test_every_month_and_weekday_is_known(day):
    german = (
        f"{GERMAN_WEEKDAYS[day.weekday()]}, {day.day}. {GERMAN.split()[day.month - 1]} {day:%y}"
    )
    texts = german, f"{day:%a, %d-%b-%y}", f"{day:%A, %B %d, %Y}"
    assert [read_day(text) for text in texts] == [day] * 3
