from datetime import date

import pytest

import reqote_builder as reqote
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    ESA,
    FIRST_EDITION,
    GAS_THEM,
    GAS_US,
    TAKEOVER,
    found,
    refusal,
    utc,
)
from tests.support.stories import ask, quote, track

GAS = TAKEOVER.sender(GAS_US).receiver(GAS_THEM)


@pytest.mark.parametrize(
    ("builder", "received_at", "acknowledgement", "answer"),
    [
        (TAKEOVER, None, "2026-10-06T10:00", "2026-10-09T22:00"),
        (GAS, None, None, "2026-10-09T22:00"),
        (BILLING, None, "2026-10-06T10:00", "2026-10-12T22:00"),
        (ESA, None, "2026-10-06T10:00", "2026-10-12T22:00"),
        (CONFIGURATION, None, "2026-10-06T10:00", "2026-10-07T22:00"),
        (CHANGE, None, "2026-10-06T10:00", None),
        (FIRST_EDITION, "2026-10-05", None, None),
        # The German day counts, and the clocks change on 2026-10-25 and 2027-03-28.
        (TAKEOVER, "2026-10-22T21:59Z", "2026-10-23T10:00", "2026-10-28T23:00"),
        (TAKEOVER, "2026-10-22T22:00Z", "2026-10-26T11:00", "2026-10-29T23:00"),
        (CONFIGURATION, "2027-03-25T12:00Z", "2027-03-30T10:00", "2027-03-31T22:00"),
        (BILLING, "2026-12-23", "2026-12-28T11:00", "2027-01-05T23:00"),
        # On the day of a change of formats, the APERAK may take the whole day.
        (CHANGE, "2026-09-30T17:00Z", "2026-10-01T22:00", None),
        (CHANGE, "2027-03-31", "2027-04-01T22:00", None),
        (CHANGE, "2027-04-01", "2027-04-02T10:00", None),
        # Until 2025-06-06 a good request got no APERAK.
        (BILLING, "2025-06-05", None, "2025-06-16T22:00"),
    ],
)
def test_deadlines(builder, received_at, acknowledgement, answer):
    due = reqote.deadlines(builder.build(), received_at=received_at)
    assert (due.acknowledgement, due.answer) == (utc(acknowledgement), utc(answer))


def test_bad_arguments():
    error = refusal(reqote.deadlines, BILLING, received_at="2026-10-05T10:00")
    assert found(error.problems) == [("wrong-type", "message"), ("naive-time", "received_at")]


def test_the_last_day_of_a_todo_is_a_german_day():
    file = ask(TAKEOVER, "A1", 5)
    rows = [track([file], answers, 6).requests[0] for answers in ([], [quote(file, "Q1", 6)])]
    # The APERAK is due at noon, and the order by the midnight that ends the third working day.
    assert [row.todo_day for row in rows] == [date(2026, 10, 6), date(2026, 10, 9)]
    assert track([file], [], 6, closed=["A1"]).requests[0].todo_day is None
