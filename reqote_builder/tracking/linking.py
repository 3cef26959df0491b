"""Finding the quote that each order or decline is for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby

from ..market.processes import process_of
from .deals import Deal, DealQuote, ReceivedQuote
from .history import has_passed, time_of
from .matching import prefer
from .sent import Sent
from .sent_orders import SentOrder

_Naming = tuple[str, str, str | None]
"""What every order says of its quote: our ID, the MSB's, and the quote's number."""
_Confusions = Iterator[tuple[ReceivedQuote, DealQuote]]
"""Each quote with another that has its number."""


def _quotes_by_number(deals: Iterable[Deal]) -> dict[_Naming, list[DealQuote]]:
    found = defaultdict(list)
    for deal in deals:
        for each in deal.quotes:
            key = each.answer.receiver, each.answer.sender, each.quote.number
            found[key].append(DealQuote(deal, each))
    return found


def link_orders(orders: Iterable[SentOrder], deals: Sequence[Deal]) -> None:
    """Add each order to the quotes that it names."""
    by_number = _quotes_by_number(deals)
    by_location: dict[tuple[_Naming, str | None], list[DealQuote]] = defaultdict(list)
    for naming, named in by_number.items():
        for each in named:
            by_location[naming, each.quote.quote.location].append(each)

    # An order can be rejected and sent anew within the minute that UNB has. Then the one that
    # was not turned down is the later.
    for order in sorted(orders, key=lambda each: (each.history.sent_at, not each.reasons)):
        sent = order.history.sent
        for number in sent.quote_numbers:
            naming = sent.sender, sent.receiver, number
            # An MSB may give one number to thousands of quotes. If one at the order's location
            # fits, the others cannot be meant, and need not be weighed.
            nearby = by_location.get((naming, sent.location), []) if sent.location else []
            named = nearby if _has_a_fit(sent, nearby) else by_number.get(naming, [])
            for _, quote in _quotes_meant(order, named):
                quote.orders.append(order)


def _has_a_fit(order: Sent, quotes: Iterable[DealQuote]) -> bool:
    return any(_may_answer(order, each) and _is_of_its_process(order, each) for each in quotes)


def _may_answer(order: Sent, quoted: DealQuote) -> bool:
    """A test order binds nobody, so it never answers the quote for a live request."""
    return quoted.deal.subject.test or not order.test


def _is_of_its_process(order: Sent, quoted: DealQuote) -> bool:
    return process_of(quoted.quote.quote.pruefidentifikator) is order.process


def find_shared_numbers(deals: Iterable[Deal]) -> dict[ReceivedQuote, DealQuote]:
    """Return each quote whose order could be taken for another quote, with that other."""
    found: dict[ReceivedQuote, DealQuote] = {}
    for named in _quotes_by_number(deals).values():
        if len(named) > 1:
            found |= dict(chain(_offered_together(named), _ordered_together(named)))
    return found


def _offered_together(named: Sequence[DealQuote]) -> _Confusions:
    """An order that is yet to be sent could be taken for any quote that is on offer."""
    offered = [
        each
        for each in named
        if each.quote.is_open and each.quote is each.deal.quotes[-1] and not each.deal.is_closed
    ]
    for own in named:
        alike = (each for each in offered if each.deal.subject.test == own.deal.subject.test)
        if not own.quote.has_lapsed and (other := _another_quote(own, alike)):
            yield own.quote, other


def _ordered_together(named: Sequence[DealQuote]) -> _Confusions:
    """An order that was sent fits several of them, so `link_orders` gave it to each."""
    quotes_of: dict[SentOrder, list[DealQuote]] = defaultdict(list)
    for each in named:
        for order in each.quote.orders:
            if not order.reasons:
                quotes_of[order].append(each)
    for together in quotes_of.values():
        for own in together:
            if other := _another_quote(own, together):
                yield own.quote, other


def _another_quote(own: DealQuote, candidates: Iterable[DealQuote]) -> DealQuote | None:
    """One quote can stand under several rows. With the same terms, it is no other."""
    for each in candidates:
        if each.deal is not own.deal and each.quote.quote._terms != own.quote.quote._terms:
            return each
    return None


def _quotes_meant(order: SentOrder, named: list[DealQuote]) -> list[DealQuote]:
    """Nearly always one quote has the number. But an MSB may give it to several."""
    sent, sent_at = order.history.sent, order.history.sent_at
    named = [each for each in named if _may_answer(sent, each)]
    if len(named) < 2:
        return named
    named = prefer(named, lambda each: _is_of_its_process(sent, each))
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
