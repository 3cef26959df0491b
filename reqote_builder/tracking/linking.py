"""Finding the quote that each order or decline is for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..market.processes import process_of
from .deals import Deal, ReceivedQuote
from .history import has_passed, time_of
from .matching import prefer
from .sent_orders import SentOrder


class DealQuote(NamedTuple):
    deal: Deal
    quote: ReceivedQuote


def quotes_by_number(deals: Iterable[Deal]) -> dict[tuple[str, str, str | None], list[DealQuote]]:
    """Return the quotes by all that an order says of one: our ID, the MSB's, and its number."""
    found = defaultdict(list)
    for deal in deals:
        for each in deal.quotes:
            key = each.answer.receiver, each.answer.sender, each.quote.number
            found[key].append(DealQuote(deal, each))
    return found


def link_orders(orders: Iterable[SentOrder], deals: Sequence[Deal]) -> None:
    """Add each order to the quotes that it names."""
    quotes = quotes_by_number(deals)
    # An order can be rejected and sent anew within the minute that UNB has. Then the one that
    # was not turned down is the later.
    for order in sorted(orders, key=lambda each: (each.history.sent_at, not each.reasons)):
        sent = order.history.sent
        for number in sent.quote_numbers:
            for _, quote in _quotes_meant(
                order, quotes.get((sent.sender, sent.receiver, number), [])
            ):
                quote.orders.append(order)


def _quotes_meant(order: SentOrder, named: list[DealQuote]) -> list[DealQuote]:
    """Nearly always one quote has the number. But an MSB may give it to several."""
    sent, sent_at = order.history.sent, order.history.sent_at
    if sent.test:  # a test order binds nobody, so it never answers the quote for a live request
        named = [each for each in named if each.deal.subject.test]
    if len(named) < 2:
        return named
    named = prefer(named, lambda e: process_of(e.quote.quote.pruefidentifikator) is sent.process)
    named = prefer(named, lambda each: sent.location in (None, each.quote.quote.location))
    named = prefer(named, lambda each: each.quote.answer.test == sent.test)
    named = prefer(named, lambda each: time_of(each.quote.answer) <= sent_at)
    # The MSB corrected a quote under its old number. What we order after that is the correction.
    named = list({each.deal: each for each in named}.values())

    # Most orders name no location. If two quotes with the number were open, either may be meant,
    # so the order counts for both, and both rows get a warning.
    if were_open := [
        each
        for each in named
        if not (each.quote.is_answered or has_passed(each.quote.quote.order_by, sent_at))
    ]:
        return were_open
    named = prefer(named, lambda each: each.deal.is_row)
    latest = max(time_of(each.quote.answer) for each in named)
    return [each for each in named if time_of(each.quote.answer) == latest]
