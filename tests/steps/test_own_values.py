"""Values as an ORM holds them: they build, or the advice leads to what was meant."""

import re
import uuid
from datetime import date, datetime, timedelta, tzinfo

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import SecretStr

import reqote_builder as reqote
from reqote_builder.market.times import GAS_DAY, POWER_DAY, day_start
from tests.support.files import changed
from tests.support.requests import (
    BILLING,
    CHANGE,
    EMPTY_ESA,
    ESA,
    FIRST_EDITION,
    GAS_THEM,
    GAS_US,
    MALO,
    SUPPLIER_CHANGE,
    TAKEOVER,
    empty_change,
    esa_gateway,
    found,
    refusal,
    threshold,
)

GAS = TAKEOVER.sender(GAS_US).receiver(GAS_THEM)


def advised_days(builder):
    (problem,) = builder.problems()
    days = re.findall(r"date\((\d+), (\d+), (\d+)\)", problem.text)
    return [date(*map(int, each)) for each in days]


@given(st.dates(date(2027, 1, 1), date(2040, 1, 1)), st.sampled_from([0, 1e-6, 1, 60]))
def test_the_start_of_a_day_without_its_zone_is_told_that_day(day, seconds_before):
    early = timedelta(seconds=seconds_before)
    for builder, hour in ((BILLING, POWER_DAY), (ESA, POWER_DAY), (GAS, GAS_DAY)):
        in_utc, in_germany = day_start(day, hour).replace(tzinfo=None), datetime.combine(day, hour)
        for naive in (in_utc - early, in_germany - early):
            assert advised_days(builder.start(naive)) == [day]


def test_no_day_is_named_if_the_zone_decides_it():
    assert advised_days(BILLING.start(datetime(2027, 6, 30, 22, 30))) == []
    assert advised_days(BILLING.start(datetime(2027, 6, 30, 14, 30))) == [date(2027, 6, 30)]


@pytest.mark.parametrize(
    "builder",
    [
        BILLING.start("2027-06-01T00:00+09:00"),
        BILLING.start("2027-05-31T21:59:59+02:00"),
        ESA.start("2027-05-31T21:59:59Z"),
    ],
    ids=["midnight elsewhere", "UTC in a spreadsheet", "seconds"],
)
def test_a_time_with_a_zone_is_not_told_the_day_before(builder):
    assert advised_days(builder) == [date(2027, 6, 1)]


def test_a_zone_that_has_only_an_offset():
    class OneHourEast(tzinfo):
        def utcoffset(self, _):
            return timedelta(hours=1)

    assert BILLING.start(datetime(2027, 2, 1, tzinfo=OneHourEast())).build() == BILLING.build()


@pytest.mark.parametrize(
    "builder",
    [
        *map(ESA.start, ["1900-01-01", "1900-01-01T00:00+14:00", "9998-12-31T23:59-12:00"]),
        CHANGE.window("1900-01-01", "9998-12-31T23:00Z"),
        *map(FIRST_EDITION.start, ["1900-01-01", "9998-12-31T23:00Z"]),
        *map(FIRST_EDITION.created_at, ["1900-01-01T00:00+14:00", "9998-12-31T23:59Z"]),
    ],
    ids=range(8),
)
def test_the_first_and_the_last_moment_read_back(builder):
    message = builder.build()
    assert reqote.read_message(message.to_edifact()) == message
    assert reqote.from_dict(message.to_dict()) == message


@pytest.mark.parametrize("start", ["1899-12-31", "9999-01-01", "9999-12-31T23:00Z"])
def test_a_year_beyond_those_stays_an_error(start):
    assert found(refusal(ESA.start(start).build).problems) == [("time", "start")]
    assert found(refusal(FIRST_EDITION.start("9999-12-31").build).problems) == [("time", "start")]


@pytest.mark.parametrize("empty", ["", " ", "\t\r\n", "\xa0"], ids=ascii)
def test_an_empty_address_or_note_is_none(empty):
    others = dict.fromkeys(["phone", "other_phone", "mobile", "fax"], empty)
    assert BILLING.contact("Technik", email="t@example.org", **others).build() == BILLING.build()
    assert SUPPLIER_CHANGE.customer("A", email=empty, phone="+49305550100").problems() == []
    assert ESA.note("x").note(empty).build() == ESA.build()
    for message in (ESA.build(), BILLING.build()):  # one table may serve both
        assert reqote.from_dict(message.to_dict() | {"note": empty}) == message
    assert found(BILLING.contact("A", email=empty).problems()) == [("missing", "contact")]
    assert BILLING.document_number(empty).problems()[0].severity == "error"


def test_a_file_with_a_blank_address_is_still_faulty():
    assert not reqote.check(changed("COM+t@example.org:EM", "COM+ :EM")).ok


class LazyText:
    """As Django's, it has the methods of text without being any."""

    splitlines = None

    def __iter__(self):
        return iter("Technik")

    def __str__(self):
        return "Technik"


@pytest.mark.parametrize(
    ("builder", "words"),
    [
        (BILLING.contact(LazyText(), email="t@example.org"), ["str("]),
        (BILLING.contact("A", phone=LazyText()), ["str("]),
        (BILLING.document_number(uuid.UUID(int=1)), ["str("]),
        (empty_change().products(LazyText()), ["str("]),
        (BILLING.contact("A", phone=305550100), ["leading 0"]),
        (BILLING.contact("A", phone=b"030"), []),
        (BILLING.document_number(object()), []),
        (BILLING.location(float(MALO)), []),
        (BILLING.document_number(SecretStr("A1")), []),
        (SUPPLIER_CHANGE.power_of_attorney("https://example.org/v", password=LazyText()), []),
        (empty_change().products({"SMART_METER"}), ["*"]),
        (empty_change().products(iter(["SMART_METER"])), ["*"]),
        (EMPTY_ESA.location(MALO).backend_values({"9991000003056"}), ["single"]),
    ],
    ids=range(13),
)
def test_the_advice_for_a_wrong_type_fits_the_value(builder, words):
    (problem,) = builder.problems()
    assert [each for each in ("str(", "leading 0", "*", "single") if each in problem.text] == words


@pytest.mark.parametrize(
    ("builder", "rule", "words"),
    [
        (ESA.note("a" + "\u0316\u0301" * 10_000), "too-long", "room for 2560"),
        (esa_gateway(threshold("1" * 10_000 + "x")), "number", "1,000 characters"),
        (esa_gateway(threshold(10**5000)), "number", "6 digits"),
    ],
    ids=["accents", "digits", "an int"],
)
def test_what_is_far_too_long_is_refused_for_its_length(builder, rule, words):
    (problem,) = builder.problems()
    assert problem.rule == rule and words in problem.text


def test_the_longest_text_still_fits_with_loose_accents():
    assert ESA.note("u\u0308" * 2560).build().request.note == "ü" * 2560


@pytest.mark.parametrize("step", ["", "contact"])
def test_odd_and_endless_keys(step):
    def problems(keys):
        data = BILLING.build().to_dict()
        (data[step] if step else data).update(dict.fromkeys(keys, 1))
        return refusal(reqote.from_dict, data).problems

    assert found(problems(f"k{n}" for n in range(5000))) == [("unknown-key", step)]
    odd = problems([10**5000, "1" * 5000, "." * 5000, None])
    assert [each.rule for each in odd] == ["unknown-key"] * 4 and len(str(odd)) < 3000
