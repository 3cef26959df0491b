"""Finding the quote that each order or decline is for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby

from ..market.processes import process_of
from .deals import Deal, DealQuote, ReceivedQuote
from .history import has_passed, time_of
from .matching import prefer
from .sent_orders import SentOrder


def _quotes_by_number(deals: Iterable[Deal]) -> dict[tuple[str, str, str | None], list[DealQuote]]:
    """Return the quotes by all that an order says of one: our ID, the MSB's, and its number."""
    found = defaultdict(list)
    for deal in deals:
        for each in deal.quotes:
            key = each.answer.receiver, each.answer.sender, each.quote.number
            found[key].append(DealQuote(deal, each))
    return found


def link_orders(orders: Iterable[SentOrder], deals: Sequence[Deal]) -> None:
    """Add each order to the quotes that it names."""
    quotes = _quotes_by_number(deals)
    # An order can be rejected and sent anew within the minute that UNB has. Then the one that
    # was not turned down is the later.
    for order in sorted(orders, key=lambda each: (each.history.sent_at, not each.reasons)):
        sent = order.history.sent
        for number in sent.quote_numbers:
            named = quotes.get((sent.sender, sent.receiver, number), [])
            for _, quote in _quotes_meant(order, named):
                quote.orders.append(order)


def find_shared_numbers(deals: Iterable[Deal]) -> dict[ReceivedQuote, DealQuote]:
    """Return each quote whose order could be taken for another quote, with that other."""
    found: dict[ReceivedQuote, DealQuote] = {}
    for named in _quotes_by_number(deals).values():
        if len(named) > 1:
            found |= dict(_confusable(named))
    return found


def _confusable(named: Sequence[DealQuote]) -> Iterator[tuple[ReceivedQuote, DealQuote]]:
    """These quotes have one number. That matters for an order that was sent, or one that may be."""
    # One quote can stand under many rows. Keyed by its terms, it is looked at only once.
    ordered_by: dict[SentOrder, dict[bytes, DealQuote]] = defaultdict(dict)
    offered_by_test_mark: dict[bool, dict[bytes, DealQuote]] = defaultdict(dict)
    for each in named:
        deal, quote = each
        for order in quote.orders:
            ordered_by[order][quote.quote._terms] = each
        if quote.is_open and quote is deal.quotes[-1] and not deal.is_closed:
            offered_by_test_mark[deal.subject.test][quote.quote._terms] = each

    for deal, quote in named:
        groups = [ordered_by[order] for order in quote.orders if not order.reasons]
        if not quote.has_lapsed:
            groups.append(offered_by_test_mark[deal.subject.test])
        for other in chain.from_iterable(group.values() for group in groups):
            if other.deal is not deal and other.quote.quote._terms != quote.quote._terms:
                yield quote, other
                break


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
    # The quotes of a deal stand together here, oldest first.
    named = [list(of_one_deal)[-1] for _, of_one_deal in groupby(named, lambda each: each.deal)]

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
