"""What a person should look at. Each warning names the documents, and says what to do."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from itertools import islice

from ..answers import phrases
from ..market.times import deadline_in_short, in_short
from .advice import check_the_gateway
from .deals import DealQuote, ReceivedQuote
from .history import time_of
from .rival_warnings import RISK_OF_A_DECLINE, describe_choices, describe_rival
from .rivals import MOST_RIVALS, Rivals
from .sent_orders import Doubt
from .states import Progress
from .twins import Twins

_AGE_OF_A_STALE_QUOTE = timedelta(days=30)
_LONGEST_SILENCE = timedelta(days=90)  # for an order that has neither a start nor a deadline
_TOO_MANY_RIVALS = (
    f"More than {MOST_RIVALS} rows are for the same location and use case, which is too many to "
    "compare. A person must accept this quote."
)


def find_concerns(
    progress: Progress,
    twins: Twins,
    rivals: Rivals,
    shared_numbers: Mapping[ReceivedQuote, DealQuote],
    at: datetime,
) -> tuple[str, ...]:
    if progress.deal.is_closed:
        return ()
    newer_quotes = list(_newer_quotes(progress, twins))
    found = [
        *newer_quotes,
        *_rivals_in_the_way(progress, rivals, has_newer_quote=bool(newer_quotes)),
        *_withdrawn_by_a_twin(progress, twins),
        *_open_quote_that_no_row_offers(progress, twins),
        *_answered_twice(progress, twins),
        *_orders_in_doubt_or_overdue(progress),
        *_failures_for_other_quotes(progress, twins, rivals),
        *_shared_number(progress, shared_numbers),
        *_silence(progress, at),
        *_stale_quote(progress, at),
    ]
    return tuple(dict.fromkeys(found))


def _rivals_in_the_way(
    progress: Progress, rivals: Rivals, *, has_newer_quote: bool
) -> Iterator[str]:
    if not (progress.is_to_order and progress.quote):
        return
    if rivals.are_too_many_for(progress):
        yield _TOO_MANY_RIVALS
        return
    rival = rivals.in_the_way_of(progress)
    is_a_twins_order = rival and rival.order and rival.deal.twin_key == progress.deal.twin_key
    if rival and not (is_a_twins_order and has_newer_quote):  # that warning names the order already
        yield describe_rival(progress, rival, rivals)
    named = (rival.deal, rival.order) if rival else None
    choices = [each for each in rivals.choices_before(progress) if (each.deal, each.order) != named]
    if choices:
        yield describe_choices(progress, choices, rivals)


def _newer_quotes(progress: Progress, twins: Twins) -> Iterator[str]:
    """Q1 is ordered at 0.05, and then Q2 says 0.90. Does the MSB still stand by Q1?"""
    own = [each for each in progress.deal.orders() if each.order.stands]
    ordered = own[-1] if own else twins.newest_ordered
    for quote in progress.deal.quotes:
        if not (ordered and quote.is_open and quote.recency > ordered.quote.recency):
            continue
        action = "If you want it instead, talk to the MSB."
        if ordered.deal.is_billing:
            by = f" by {deadline_in_short(day)}" if (day := quote.quote.order_by) else ""
            action = f"The MSB expects you to accept or decline it{by}, but {RISK_OF_A_DECLINE}."
        yield (
            f"The MSB sent {quote.name} after {ordered.quote.name}, which has "
            f"{ordered.order.name}. It says: {phrases.prices(quote.quote)}. {action}"
        )


def _withdrawn_by_a_twin(progress: Progress, twins: Twins) -> Iterator[str]:
    """A1 is asked again as A2. The clerk withdraws by closing A2, and then A1 gets its quote."""
    own, last = progress.deal, twins.last_asked
    if progress.is_to_order and last.is_closed:  # this row is not closed, so that one is later
        yield (
            f"The same was asked for again in {last.name}, which is closed. If you still want it, "
            f"accept this quote by hand; otherwise close {own.closing_key} too."
        )


def _open_quote_that_no_row_offers(progress: Progress, twins: Twins) -> Iterator[str]:
    """A refusal came after it, or it gave way to a twin that the user then closed."""
    deal, newest = progress.deal, twins.newest_quoted
    if twins.newest_ordered or not (deal.quotes and (quote := deal.quotes[-1]).is_open):
        return
    twin_has_a_newer_quote = newest and newest.quote and newest.quote.recency > quote.recency
    if deal.reasons and not progress.order and not twin_has_a_newer_quote:
        yield (
            f"The MSB sent {quote.name}, and then said no to {deal.name}. "
            "Ask whether the quote still holds."
        )
    elif progress.outcome == "replaced" and newest and newest.deal.is_closed:
        yield (
            f"The MSB's {quote.name} is open, and the newer one is under {newest.deal.name}, which "
            f"is closed. If you still want this, accept it; otherwise close {deal.closing_key}."
        )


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
            names = " and ".join(each.name for each in orders)
            yield f"The MSB may have {names} for the same thing. Ask it to keep only one."


def _orders_in_doubt_or_overdue(progress: Progress) -> Iterator[str]:
    ask = "Ask the MSB before you send another."
    for _, quote, order in progress.deal.orders():
        if order.doubt is Doubt.SECOND_COPY:
            fact = f"The MSB turned away {order.name} as a second copy"
            yield f"{fact}, so a first one may have arrived. {ask}"
        elif order.doubt is Doubt.YES_AND_NO and progress.is_to_order:
            fact = f"The MSB took {order.name}, and later turned it down"
            yield f"{fact}, which may have been about a copy. {ask}"
        # The todo "remind" covers only the order that the row shows, and no decline.
        if order.is_overdue and order.owed and (order is not progress.order or order.is_decline):
            cure = check_the_gateway(order.history) or "remind the MSB"
            yield f"The {order.owed.what} to {order.name} for {quote.name} is overdue: {cure}."


def _failures_for_other_quotes(progress: Progress, twins: Twins, rivals: Rivals) -> Iterator[str]:
    """The row shows Q1, and all that we sent for Q2 was turned down."""
    for quote in progress.deal.quotes:
        if quote is progress.quote or not quote.orders or quote.is_answered:
            continue
        ordered = rivals.ordered_billing(progress) or twins.newest_ordered
        if ordered and ordered.quote.recency > quote.recency:  # a newer quote has settled it
            continue
        failed = quote.orders[-1]
        fact = f"The MSB turned down {failed.name} for {quote.name}"
        why = phrases.reasons(failed.reasons)
        if quote.is_open:
            yield f"{fact}, which is still open: {why}. Decide whether to answer that quote again."
        elif progress.deal.is_billing and not failed.is_decline:
            yield f"{fact}, which has lapsed: {why}. Ask the MSB which price applies."


def _shared_number(progress: Progress, shared: Mapping[ReceivedQuote, DealQuote]) -> Iterator[str]:
    if progress.quote and (other := shared.get(progress.quote)):
        yield (
            f"The MSB gave the number of {progress.quote.name} to another quote too, under "
            f"{other.deal.name} for {other.quote.quote.location}. An order with that number can "
            "be taken for either. Ask the MSB which it takes, or for new numbers."
        )


def _silence(progress: Progress, at: datetime) -> Iterator[str]:
    """Where the market sets no deadline, "wait" would otherwise last for ever."""
    if progress.todo != "wait" or progress.todo_by:
        return
    deal, order = progress.deal, progress.order
    starts = deal.starts(None, order)
    undecided = f"the MSB has not decided on {(order or deal).name}"
    action = f"Ask the MSB, or close {deal.closing_key}."
    if starts and starts[0] < at:
        yield f"The start on {in_short(starts[0])} has passed, and {undecided}. {action}"
    elif order and not starts and at - order.history.sent_at >= _LONGEST_SILENCE:
        yield f"{_LONGEST_SILENCE.days} days have passed, and {undecided}. {action}"


def _stale_quote(progress: Progress, at: datetime) -> Iterator[str]:
    """A quote without a deadline never lapses, but a script must not order last year's."""
    if not (progress.is_to_order and (quote := progress.quote)) or quote.quote.order_by:
        return
    starts, made_at = progress.deal.starts(quote), quote.answer.created_at
    fact = f"The MSB's {quote.name} has no deadline"
    action = f"Accept it only if you still want it; otherwise close {progress.deal.closing_key}."
    if starts and starts[0] < at:
        yield f"{fact}, but its start on {in_short(starts[0])} has passed. {action}"
    elif at - time_of(quote.answer) >= _AGE_OF_A_STALE_QUOTE:
        age = f"it is from {in_short(made_at)}" if made_at else "it has no date"
        yield f"{fact}, but {age}. {action}"
