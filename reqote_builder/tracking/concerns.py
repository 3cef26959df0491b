"""Finding what a person should look at. `warnings.py` has the words for each."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from itertools import islice

from attrs import frozen

from . import warnings
from .deals import DealOrder, DealQuote, ReceivedQuote
from .history import time_of
from .rivals import Rival
from .sent_orders import Doubt
from .states import Progress
from .twins import Twins

_AGE_OF_A_STALE_QUOTE = timedelta(days=30)


@frozen
class Surroundings:
    """What one deal must know of the others."""

    twins: Twins
    rival: Rival | None
    ordered_billing: DealOrder | None
    shared_numbers: Mapping[ReceivedQuote, DealQuote]


def find_concerns(progress: Progress, around: Surroundings, at: datetime) -> tuple[str, ...]:
    if progress.deal.is_closed:
        return ()
    newer_quotes = list(_newer_quotes(progress, around.twins))
    found = [
        *newer_quotes,
        *_rival(progress, around, is_told_of_twin=bool(newer_quotes)),
        *_quote_out_of_sight(progress, around.twins),
        *_answered_twice(progress, around.twins),
        *_orders_in_doubt(progress),
        *_orders_out_of_sight(progress, around),
        *_shared_number(progress, around),
        *_silence(progress, at),
        *_stale_quote(progress, at),
    ]
    return tuple(dict.fromkeys(found))


def _newer_quotes(progress: Progress, twins: Twins) -> Iterator[str]:
    """Q1 is ordered at 0.05, and then Q2 says 0.90. Does the MSB still stand by Q1?"""
    own = [each for each in progress.deal.orders() if each.order.stands]
    if ordered := own[-1] if own else twins.newest_ordered:
        for quote in progress.deal.quotes:
            if quote.is_open and quote.recency > ordered.quote.recency:
                yield warnings.newer_quote(quote, ordered)


def _rival(progress: Progress, around: Surroundings, *, is_told_of_twin: bool) -> Iterator[str]:
    """The warning about a newer quote names a twin's order already. Once is enough."""
    if not (rival := around.rival):
        return
    is_twins_order = rival.order and rival.deal.twin_key == progress.deal.twin_key
    if not (is_twins_order and is_told_of_twin):
        yield warnings.rival_in_the_way(progress, rival, is_billed=bool(around.ordered_billing))


def _quote_out_of_sight(progress: Progress, twins: Twins) -> Iterator[str]:
    """The deal's last quote is open and nothing is ordered, but no row offers it."""
    deal, newest = progress.deal, twins.newest_quoted
    if twins.newest_ordered or not (deal.quotes and (last := deal.quotes[-1]).is_open):
        return
    is_outdated = newest and newest.quote and newest.quote.recency > last.recency
    gave_way = progress.outcome == "replaced" and newest is not progress
    if deal.reasons and not progress.order and not is_outdated:
        yield warnings.refused_after_quote(deal, last)
    elif gave_way and newest and newest.deal.is_closed:
        yield warnings.newer_quote_is_closed(deal, last, newest.deal)


def _answered_twice(progress: Progress, twins: Twins) -> Iterator[str]:
    """Two orders bind us twice. In billing they do so only if they are for one quote."""
    deal, shown = progress.deal, progress.order
    if deal.is_billing:
        groups = [[each for each in quote.orders if not each.reasons] for quote in deal.quotes]
    elif shown and shown.stands:
        others = (each.order for each in twins.standing if each.order is not shown)
        groups = [[shown, *islice(others, 1)]]
    else:
        return
    for orders in groups:
        if len(orders) > 1 and any(each.stands for each in orders):
            yield warnings.answered_twice(orders)


def _orders_in_doubt(progress: Progress) -> Iterator[str]:
    for _, _, order in progress.deal.orders():
        if order.doubt is Doubt.SECOND_COPY:
            yield warnings.second_copy(order)
        elif order.doubt is Doubt.YES_AND_NO and progress.is_to_order:
            yield warnings.yes_and_no(order)


def _orders_out_of_sight(progress: Progress, around: Surroundings) -> Iterator[str]:
    """Follow the orders and declines that the row's todo says nothing about."""
    ordered = around.ordered_billing or around.twins.newest_ordered
    for deal, quote, order in progress.deal.orders():
        if order.is_overdue and (order is not progress.order or order.is_decline):
            yield warnings.overdue_answer(order, quote)
        has_failed = order is quote.orders[-1] and not quote.is_answered
        # In billing the failure outlasts the quote, since it leaves open which price applies.
        still_matters = quote.is_open or (deal.is_billing and not order.is_decline)
        is_outdated = ordered and ordered.quote.recency > quote.recency
        if has_failed and still_matters and quote is not progress.quote and not is_outdated:
            yield warnings.turned_down(order, quote)


def _shared_number(progress: Progress, around: Surroundings) -> Iterator[str]:
    if progress.quote and (other := around.shared_numbers.get(progress.quote)):
        yield warnings.shared_number(progress.quote, other)


def _silence(progress: Progress, at: datetime) -> Iterator[str]:
    """Where the market sets no deadline, "wait" would otherwise last for ever."""
    if progress.todo == "wait" and not progress.todo_by:
        starts = progress.deal.starts(None, progress.order)
        if starts and starts[0] < at:
            yield warnings.undecided(progress, starts[0])


def _stale_quote(progress: Progress, at: datetime) -> Iterator[str]:
    """A quote without a deadline never lapses, but a script must not order last year's."""
    if not (progress.is_to_order and (quote := progress.quote)) or quote.quote.order_by:
        return
    starts = progress.deal.starts(quote)
    if starts and starts[0] < at:
        yield warnings.stale_quote(progress.deal, quote, passed_start=starts[0])
    elif at - time_of(quote.answer) >= _AGE_OF_A_STALE_QUOTE:
        yield warnings.stale_quote(progress.deal, quote, passed_start=None)
