"""The five promises of `tracking/states.py`, held against a simulation that knows the truth."""

from collections import Counter
from datetime import timedelta

import pytest

from tests.support.market import Market, is_to_order

DAYS = 28
SURELY_OVERDUE = timedelta(days=8)


def taken_orders(market):
    orders = (each for each in market.orders.values() if each.fate == "taken")
    return [each for each in orders if each.order.pruefidentifikator != "21032"]


def is_named(document, rows):
    """Tell whether a warning has this number as a word of its own."""
    texts = (text.replace(",", " ").replace(".", " ") for row in rows for text in row.warnings)
    return any(document in text.split() for text in texts)


def nothing_is_ordered_twice(market, rows):
    by_wish = {}
    for true in taken_orders(market):
        by_wish.setdefault(true.quote.wish, []).append(true)
    for first, *later in by_wish.values():
        # A quote for another start that was only asked for after the order is a new wish.
        for true in later:
            starts = {
                each.quote.quote.start or each.quote.quote.earliest_start for each in (first, true)
            }
            request = next((row for row in rows if row.document_number == true.quote.request), None)
            began_at = request.sent_at if true.quote.request else true.quote.made_at
            has_one_start = len(starts) == 1 and starts != {None}
            assert began_at > first.order.created_at and not has_one_start, (first, true)


def at_most_one_twin_is_to_order(market, rows):
    """So a program that knows nothing of warnings does not buy twice after asking again."""
    active = (
        (row.location, row.test, market.starts[row.document_number])
        for row in rows
        if row.pruefidentifikator != "35002" and (is_to_order(row) or row.outcome == "confirmed")
    )
    assert max(Counter(active).values(), default=0) <= 1


def a_row_shows_the_quote_of_its_order(market, rows):
    for row in rows:
        if row.order:
            true = market.orders[row.order.document_number]
            assert row.quote == true.quote.quote, row
            assert row.outcome != "confirmed" or true.fate == "taken", row
    confirmed = {row.order.document_number for row in rows if row.outcome == "confirmed"}
    assert confirmed == {each.order.document_number for each in taken_orders(market)}


def no_open_quote_is_missing(market, rows):
    offered = {row.quote.number for row in rows if is_to_order(row)}
    for number, true in market.quotes.items():
        is_answered = any(each.fate != "turned down" for each in true.orders)
        has_lapsed = true.quote.order_by and true.quote.order_by < market.clock
        others = (each for each in market.quotes.values() if each is not true)
        has_newer = any(e.wish == true.wish and e.made_at >= true.made_at for e in others)
        if not (is_answered or has_lapsed or has_newer or true.request in market.closed):
            assert number in offered or is_named(number, rows), true


def whatever_was_sent_is_followed(market, rows):
    reminded = {row.order.document_number for row in rows if row.todo == "remind" and row.order}
    for number, true in market.orders.items():
        is_overdue = market.clock - true.order.created_at > SURELY_OVERDUE
        if true.fate == "lost" and is_overdue and true.quote.request not in market.closed:
            assert number in reminded or is_named(number, rows), true
    for file in market.lost_requests:
        its_rows = [row for row in rows if row.interchange_reference == file.reference]
        assert len(its_rows) == len(file.messages)
        if market.clock - file.created_at > SURELY_OVERDUE:
            # Under a number that was sent twice, it may have got the quote of its twin.
            assert all(
                row.answers or row.todo == "remind" or row.outcome in ("replaced", "closed")
                for row in its_rows
            )


def a_person_is_told_of_any_doubt(market, rows):
    for number, true in market.orders.items():
        if true.has_only_a_26 and true.quote.request not in market.closed:
            assert is_named(number, rows), true
    without_warning = Counter(
        (r.location, r.test) for r in rows if is_to_order(r) and not r.warnings
    )
    assert max(without_warning.values(), default=0) <= 1


PROMISES = [
    nothing_is_ordered_twice,
    at_most_one_twin_is_to_order,
    a_row_shows_the_quote_of_its_order,
    no_open_quote_is_missing,
    whatever_was_sent_is_followed,
    a_person_is_told_of_any_doubt,
]


@pytest.mark.parametrize("seed", range(8), ids="seed {}".format)
def test_four_weeks(seed):
    market = Market(seed)
    for tracking in market.nights(DAYS):
        assert not tracking.unread and not any(each.document_number for each in tracking.unmatched)
        for promise in PROMISES:
            promise(market, [*tracking.requests, *tracking.unasked])
    assert len(taken_orders(market)) >= 5  # to order nothing would keep the promises too
