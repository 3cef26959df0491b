"""The words of each warning. They name the documents, and say what to do."""

from collections.abc import Sequence
from datetime import datetime

from ..answers import phrases
from ..market.times import deadline_in_short, in_short
from .advice import check_the_gateway
from .deals import Deal, DealOrder, DealQuote, ReceivedQuote
from .differences import compare_rivals
from .rivals import Rival
from .sent_orders import SentOrder
from .states import Progress

_RISK_OF_A_DECLINE = "a decline can end the billing"


def rival_in_the_way(own: Progress, rival: Rival, *, is_billed: bool) -> str:
    """`is_billed` says that we have ordered the location's billing before."""
    assert own.quote  # the deal is to order
    if not own.deal.is_billing:
        drop_own, drop_other = _close(own.deal), "close the other"
    elif is_billed:
        drop_own = f"ask the MSB, since {_RISK_OF_A_DECLINE}"
        drop_other = f"ask the MSB about the other, since {_RISK_OF_A_DECLINE}"
    else:
        drop_own, drop_other = "decline it", "decline the other"

    request = own.deal.request
    if rival.order and request and request.sent.replaced == rival.order.confirmation:
        fact = f"This replaces {rival.order.name} for the same location, under {rival.deal.name}."
        action = f"Accept {own.quote.name} if you want that change; otherwise {drop_own}."
    elif rival.order:
        fact = f"The same location has {rival.order.name} already, under {rival.deal.name}."
        action = f"Accept {own.quote.name} only if you want it too; otherwise {drop_own}."
    elif rival.why == "to order":
        fact = f"The same location is also to order under {rival.deal.name}."
        action = f"Accept only what you want, and {drop_other}."
    else:
        fact = f"The same location is also asked for in {rival.deal.name}, which may correct this."
        action = f"If you still want {own.quote.name}, {_close(rival.deal)}; otherwise {drop_own}."
    differences = "; ".join(compare_rivals(rival.deal, rival.quote, own.deal, own.quote))
    return f"{fact} That has {differences}. {action}" if differences else f"{fact} {action}"


def newer_quote(quote: ReceivedQuote, ordered: DealOrder) -> str:
    action = "If you want it instead, talk to the MSB."
    if ordered.deal.is_billing:
        by = f" by {deadline_in_short(day)}" if (day := quote.quote.order_by) else ""
        action = f"The MSB expects you to accept or decline it{by}, but {_RISK_OF_A_DECLINE}."
    return (
        f"The MSB sent {quote.name} after {ordered.quote.name}, which has {ordered.order.name}. "
        f"It says: {phrases.prices(quote.quote)}. {action}"
    )


def refused_after_quote(deal: Deal, quote: ReceivedQuote) -> str:
    return (
        f"The MSB sent {quote.name}, and then said no to {deal.name}. "
        "Ask whether the quote still holds."
    )


def newer_quote_is_closed(deal: Deal, quote: ReceivedQuote, closed: Deal) -> str:
    return (
        f"The MSB's {quote.name} is open, and the newer one is under {closed.name}, which is "
        f"closed. If you still want this, accept it; otherwise {_close(deal)}."
    )


def answered_twice(orders: Sequence[SentOrder]) -> str:
    names = " and ".join(each.name for each in orders)
    return f"The MSB may have {names} for the same thing. Ask it to keep only one."


def second_copy(order: SentOrder) -> str:
    return (
        f"The MSB turned away {order.name} as a second copy, so a first one may have arrived. "
        "Ask the MSB before you send another."
    )


def yes_and_no(order: SentOrder) -> str:
    return (
        f"The MSB took {order.name}, and later turned it down, which may have been about a copy. "
        "Ask the MSB before you send another."
    )


def overdue_answer(order: SentOrder, quote: ReceivedQuote) -> str:
    assert order.owed
    cure = check_the_gateway(order.history) or "remind the MSB"
    return f"The {order.owed.what} to {order.name} for {quote.name} is overdue: {cure}."


def turned_down(order: SentOrder, quote: ReceivedQuote) -> str:
    state, action = "is still open", "Decide whether to answer that quote again."
    if not quote.is_open:
        state, action = "has lapsed", "Ask the MSB which price applies."
    return (
        f"The MSB turned down {order.name} for {quote.name}, which {state}: "
        f"{phrases.reasons(order.reasons)}. {action}"
    )


def shared_number(quote: ReceivedQuote, other: DealQuote) -> str:
    return (
        f"The MSB gave the number of {quote.name} to another quote too, under {other.deal.name} "
        f"for {other.quote.quote.location}. An order with that number can be taken for either. "
        "Ask the MSB which it takes, or for new numbers."
    )


def undecided(progress: Progress, start: datetime) -> str:
    awaiting = progress.order.name if progress.order else progress.deal.name
    return (
        f"The start on {in_short(start)} has passed, and the MSB has not decided on {awaiting}. "
        f"Ask the MSB, or {_close(progress.deal)}."
    )


def stale_quote(deal: Deal, quote: ReceivedQuote, *, passed_start: datetime | None) -> str:
    if passed_start:
        why = f"its start on {in_short(passed_start)} has passed"
    else:
        made_at = quote.answer.created_at
        why = f"it is from {in_short(made_at)}" if made_at else "it has no date"
    return (
        f"The MSB's {quote.name} has no deadline, but {why}. "
        f"Accept it only if you still want it; otherwise {_close(deal)}."
    )


def _close(deal: Deal) -> str:
    return f"close {deal.closing_key}"
