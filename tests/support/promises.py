"""The promises of `tracking/states.py`, held against a simulation that knows the truth."""

from collections import Counter
from datetime import timedelta

from freezegun import freeze_time

from tests.support.market import Market, is_to_order

SURELY_OVERDUE = timedelta(days=8)


def taken_orders(market):
    orders = (each for each in market.orders.values() if each.fate == "taken")
    return [each for each in orders if not each.is_decline]


def is_named(document, rows):
    """Tell whether a warning has this number as a word of its own."""
    texts = (text.replace(",", " ").replace(".", " ") for row in rows for text in row.warnings)
    return any(document in text.split() for text in texts)


def double_orders(market):
    return sum(count - 1 for count in Counter(e.quote.wish for e in taken_orders(market)).values())


def corrected_orders(market, *, freed=False):
    """To decline or close a correction frees the request before it. That breaks no promise."""
    return sum(each.was_corrected and each.was_freed == freed for each in taken_orders(market))


def nothing_is_ordered_twice_or_after_its_correction(market, rows):
    assert (double_orders(market), corrected_orders(market)) == (0, 0)


def overruled_choices(market):
    return sum(each.overruled for each in market.orders.values())


def no_script_orders_against_a_recent_choice(market, rows):
    assert not overruled_choices(market)


def at_most_one_twin_is_to_order(market, rows):
    """So a program that knows nothing of warnings does not buy twice after asking again."""
    active = (
        (row.test, market.requests[row.document_number].wording)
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
        if not (is_answered or has_lapsed or has_newer or market.is_closed(true)):
            assert number in offered or is_named(number, rows), true


def whatever_was_sent_is_followed(market, rows):
    reminded = {row.order.document_number for row in rows if row.todo == "remind" and row.order}
    for number, true in market.orders.items():
        is_overdue = market.clock - true.order.created_at > SURELY_OVERDUE
        if true.fate == "lost" and is_overdue and not market.is_closed(true.quote):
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
        if true.has_only_a_26 and not market.is_closed(true.quote):
            assert is_named(number, rows), true
    without_warning = Counter(
        (r.location, r.test) for r in rows if is_to_order(r) and not r.warnings
    )
    assert max(without_warning.values(), default=0) <= 1


def freed_by_time(market, rows):
    """Return each unasked quote that is clear tonight, but by the same files was not last night."""
    last_night = market.clock - timedelta(days=1)
    clear = {
        row.quote.number
        for row in rows
        if not row.document_number
        and is_to_order(row)
        and not row.warnings
        and row.answers[0].created_at < last_night
    }
    before = market.track(last_night).unasked if clear else ()
    return [
        row for row in before if row.quote.number in clear and is_to_order(row) and row.warnings
    ]


def time_alone_frees_no_unasked_quote(market, rows):
    assert not freed_by_time(market, rows)


PROMISES = [
    nothing_is_ordered_twice_or_after_its_correction,
    no_script_orders_against_a_recent_choice,
    at_most_one_twin_is_to_order,
    a_row_shows_the_quote_of_its_order,
    no_open_quote_is_missing,
    whatever_was_sent_is_followed,
    a_person_is_told_of_any_doubt,
    time_alone_frees_no_unasked_quote,
]


def needless_warnings(market, rows):
    """Yield each open quote that has a warning although it is the one thing left to order.

    That is so if it is for what the sender wants now, is the only quote for that wish that could
    still be ordered, and no order for the wish was ever sent.
    """
    for row in rows:
        if not (row.todo == "order" and row.warnings):
            continue
        true = market.quotes[row.quote.number]
        its_wish = [each for each in market.quotes.values() if each.wish == true.wish]
        open_ones = [e for e in its_wish if (e.quote.order_by or market.clock) >= market.clock]
        is_alone = open_ones == [true] and not any(each.orders for each in its_wish)
        if is_alone and not market.is_corrected(true) and not market.is_over(true):
            yield row


def play(seed, years, locations, promises=PROMISES):
    """Return the market at its end, and the needless warning of each quote that got one."""
    market, needless = Market(seed, locations), {}
    with freeze_time("2040-01-01"):
        for tracking in market.nights(years):
            rows = [*tracking.requests, *tracking.unasked]
            assert not tracking.unread
            assert not any(each.document_number for each in tracking.unmatched)
            for promise in promises:
                promise(market, rows)
            needless |= {row.quote.number: row.warnings for row in needless_warnings(market, rows)}
    return market, needless
