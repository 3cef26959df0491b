"""An unasked quote needs 14 quiet days, and never turns clear only because time passes."""

import re

import pytest

from reqote_builder import testing
from tests.support.desk import Desk, is_clear
from tests.support.requests import BILLING, OTHER_MALO, TAKEOVER, THEM

MARCH = BILLING.start("2027-03-01")
# A quote of day 1 can be ordered until day 11, and one of day 7 until day 17.
NIGHTS = range(7, 18)


def clear_nights(desk, closed=()):
    return [day for day in NIGHTS if is_clear(desk.track(day, closed).unasked[-1])]


@pytest.mark.parametrize("ours", [MARCH, BILLING], ids=["another start", "equal terms"])
def test_our_quote_lapses_before_the_unasked_one(ours):
    desk = Desk()
    desk.quote(desk.ask(ours, 0), 1)
    desk.quote_unasked(BILLING, 7)
    tracking = desk.track(14)
    (warning,) = tracking.unasked[0].warnings
    assert tracking.requests[0].outcome == "lapsed" and clear_nights(desk) == []
    assert "quote Q1 for request A1 has lapsed" in warning and "close A1" in warning
    assert clear_nights(desk, ["A1"]) == list(NIGHTS)


def test_the_rival_may_be_unasked_too():
    desk = Desk()
    desk.quote_unasked(BILLING, 1, "0.05")
    desk.quote_unasked(BILLING, 7, "0.90")
    key = f"{desk.track(7).unasked[0].receiver}/Q1"
    assert clear_nights(desk) == [] and f"close {key}" in desk.track(14).unasked[1].warnings[0]
    assert clear_nights(desk, [key]) == list(NIGHTS)


@pytest.mark.parametrize("reply", [testing.acknowledgement, testing.rejection, None])
def test_a_decline_counts_whatever_became_of_it(reply):
    desk = Desk()
    desk.decline(desk.quote_unasked(MARCH, 1), 2, reply)
    desk.quote_unasked(BILLING, 7)
    assert clear_nights(desk) == clear_nights(desk, [f"{THEM}/Q1"]) == []


def test_to_a_quote_without_a_date_every_choice_is_recent():
    desk = Desk()
    desk.decline(desk.quote_unasked(MARCH, 1), 2)
    desk.quote_unasked(BILLING, 17)
    desk.received[-1] = re.sub(rb"(?<=\+)\d{6}:\d{4}|(?<=DTM\+137:)\d+", b"x", desk.received[-1])
    (row,) = (each for each in desk.track(17).unasked if each.quote.number == "Q2")
    assert row.answers[0].created_at is None and "got your decline" in row.warnings[0]


def test_the_decline_of_a_quote_that_fits_no_request_counts():
    desk = Desk()
    desk.decline(desk.quote(desk.ask(BILLING, 0), 1), 2)
    del desk.sent[0]
    desk.quote_unasked(BILLING, 7)
    assert clear_nights(desk) == []


def ordered(desk):
    desk.order(desk.quote_unasked(BILLING, 0), 2)
    return 2


def declined(desk):
    desk.decline(desk.quote_unasked(BILLING, 0), 2)
    return 2


def lapsed(desk):
    desk.quote(desk.ask(BILLING, 0), 1)
    return 11


def lapsed_beside_an_order(desk):
    file = desk.ask(BILLING, 0)
    desk.order(desk.quote(file, 0, "0.05"), 0)
    desk.quote(file, 1, "0.90")
    return 11


@pytest.mark.parametrize("choose", [ordered, declined, lapsed, lapsed_beside_an_order])
@pytest.mark.parametrize(("days", "is_free"), [(1, False), (14, False), (15, True)])
def test_the_days_count_until_it_comes(choose, days, is_free):
    desk = Desk()
    day = choose(desk) + days
    desk.quote_unasked(MARCH, day)
    assert [is_clear(desk.track(day + n).unasked[-1]) for n in (0, 7)] == [is_free] * 2


@pytest.mark.parametrize("answer", [Desk.order, Desk.decline])
def test_to_answer_one_of_two_does_not_free_the_other(answer):
    desk = Desk()
    first = desk.quote_unasked(BILLING, 6)
    desk.quote_unasked(MARCH, 7)
    answer(desk, first, 7)
    (warning,) = desk.track(8).unasked[1].warnings
    assert clear_nights(desk) == [] and "Q1 got your" in warning and "close" not in warning


def test_one_warning_names_all_and_closing_frees_it_only_from_the_lapsed():
    desk = Desk()
    desk.quote(desk.ask(MARCH, 0), 1)
    desk.quote_unasked(BILLING, 1)
    desk.decline(desk.quote_unasked(BILLING, 2), 3)
    desk.quote_unasked(BILLING, 14)
    (warning,) = desk.track(14).unasked[-1].warnings
    assert warning == (
        "The same location was decided on in the 14 days before quote Q4 came unasked, or since: "
        "quote Q1 for request A1 has lapsed, the unasked quote Q2 has lapsed and the unasked "
        "quote Q3 got your decline O1. If you want quote Q4, accept it by hand; "
        "otherwise decline it."
    )
    (warning,) = desk.track(14, ["A1", f"{THEM}/Q2", f"{THEM}/Q3"]).unasked[-1].warnings
    assert "lapsed" not in warning and "decline O1" in warning


def test_a_new_answer_to_our_own_request_is_clear_after_a_decline():
    desk = Desk()
    file = desk.ask(BILLING, 0)
    desk.decline(desk.quote(file, 1, "0.90"), 2)
    desk.quote(file, 3, "0.05")
    assert is_clear(desk.track(3).requests[0])


@pytest.mark.parametrize("offers_nothing", [False, True])
@pytest.mark.parametrize("asked", [False, True])
def test_a_quote_that_offered_nothing_left_no_choice(offers_nothing, asked):
    desk = Desk()
    quote = desk.quote(desk.ask(TAKEOVER, 0), 0) if asked else desk.quote_unasked(TAKEOVER, 0)
    if offers_nothing:
        desk.received[-1] = quote.replace(b"PRI+", b"IMD++Z09'PRI+")
    desk.quote_unasked(TAKEOVER, 7)
    assert is_clear(desk.track(7).unasked[-1]) == offers_nothing


def test_nor_did_one_that_the_msb_took_back():
    desk = Desk()
    file = desk.ask(BILLING, 0)
    desk.quote(file, 0)
    desk.received.append(testing.refusal(file, "A02", created_at="2026-10-07"))
    desk.quote_unasked(BILLING, 14)
    assert is_clear(desk.track(14).unasked[0])


def test_nor_did_one_that_offered_nothing_before_a_later_one_came():
    desk = Desk()
    file = desk.ask(TAKEOVER, 0)
    desk.received[-1] = desk.quote(file, 0).replace(b"PRI+", b"IMD++Z09'PRI+")
    desk.quote(file, 1)
    desk.quote_unasked(TAKEOVER, 7)
    (warning,) = desk.track(7).unasked[0].warnings
    assert "Q2 for request A1 has lapsed" in warning and "Q1" not in warning


def test_only_an_unasked_quote_at_that_location_is_held_back():
    desk = Desk()
    desk.quote_unasked(MARCH, 1)
    desk.quote(desk.ask(BILLING, 7), 7)
    desk.quote_unasked(BILLING.location(OTHER_MALO), 7)
    assert is_clear(desk.track(14).requests[0]) and clear_nights(desk) == list(NIGHTS)


@pytest.mark.parametrize(("day", "is_free"), [(7, False), (15, True)])
def test_the_order_of_a_closed_row_grows_old(day, is_free):
    desk = Desk()
    desk.order(desk.quote(desk.ask(MARCH, 0), 0), 0, reply=None)
    desk.quote_unasked(BILLING, day)
    assert is_clear(desk.track(16, ["A1"]).unasked[0]) == is_free


@pytest.mark.parametrize(("day", "is_free"), [(7, False), (10, True)])
def test_a_request_for_another_start_becomes_overdue_and_so_replaced(day, is_free):
    desk = Desk()
    for builder, sent_on in ((MARCH, 1), (BILLING, 2)):
        file = desk.ask(builder, sent_on)
        desk.received.append(testing.acknowledgement(file, created_at=file.created_at))
    desk.quote_unasked(BILLING, day)
    assert desk.track(14).requests[0].outcome == "replaced"
    assert is_clear(desk.track(14).unasked[0]) == is_free
    assert is_clear(desk.track(14, ["A1"]).unasked[0])
