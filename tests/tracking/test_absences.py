"""While the clerk is away, no unasked quote turns clear only because time passes."""

import pytest

from reqote_builder import testing
from tests.support.desk import Desk, is_clear
from tests.support.requests import BILLING, OTHER_MALO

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
    assert "under request A1, which has lapsed since" in warning and "close A1" in warning
    assert clear_nights(desk, ["A1"]) == list(NIGHTS)


def test_the_rival_may_be_unasked_too():
    desk = Desk()
    desk.quote_unasked(BILLING, 1, "0.05")
    desk.quote_unasked(BILLING, 7, "0.90")
    key = f"{desk.track(7).unasked[0].receiver}/Q1"
    assert clear_nights(desk) == [] and f"close {key}" in desk.track(14).unasked[1].warnings[0]
    assert clear_nights(desk, [key]) == list(NIGHTS)


@pytest.mark.parametrize(
    ("reply", "nights"),
    [(testing.acknowledgement, NIGHTS), (testing.rejection, [])],
    ids=["taken", "rejected"],
)
def test_a_decline_frees_it_unless_that_is_rejected(reply, nights):
    desk = Desk()
    desk.decline(desk.quote_unasked(MARCH, 1), 2, reply)
    desk.quote_unasked(BILLING, 7)
    assert clear_nights(desk) == list(nights)


@pytest.mark.parametrize(("day", "is_free"), [(11, False), (12, True)])
def test_what_had_lapsed_before_it_came_holds_nothing_back(day, is_free):
    desk = Desk()
    desk.quote(desk.ask(MARCH, 0), 1)
    desk.quote_unasked(BILLING, day)
    assert is_clear(desk.track(14).unasked[0]) == is_free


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
