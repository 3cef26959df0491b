"""An unasked quote needs 14 quiet days, so that no script overrules a person.

A clerk declines a quote, and the MSB sends it again under a new number. A clerk accepts February,
and the quote for March is still there. A quote lapses during a holiday, and is offered again. The
files do not tell whether the new quote is for something new. So:

    An unasked quote is not clear if a rival was ordered, declined or let lapse
    in the 14 days before it came, or since.

The days count from the quote's arrival, and not from today, so time never frees it. Closing a rival
frees it only if that has lapsed, since closing takes back no order and no decline.
"""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from .deals import Deal, DealOrder, ReceivedQuote
from .history import reasons_in
from .sent_orders import SentOrder

QUIET_TIME = timedelta(days=14)


class Choice(NamedTuple):
    """What we did with a rival's quote."""

    deal: Deal
    quote: ReceivedQuote
    order: SentOrder | None
    """The order or the decline. None if we let the quote lapse."""


def recent_choices(
    own: Deal, rivals: Iterable[Deal], answered: Iterable[DealOrder]
) -> list[Choice]:
    """`answered` has the declines, and the orders that may bind us. Each quote is named once."""
    choices = {}
    for deal in rivals:
        for quote in deal.quotes:
            if _was_let_lapse(deal, quote) and _is_recent(quote.quote.order_by, own):
                choices[quote] = Choice(deal, quote, None)
    for deal, quote, order in answered:
        if deal is not own and _is_recent(order.history.sent_at, own):
            choices[quote] = Choice(deal, quote, order)
    return sorted(choices.values(), key=lambda each: each.quote.recency)


def _is_recent(moment: datetime | None, own: Deal) -> bool:
    """A quote without a date counts as having come first, so to it every choice is recent."""
    return moment is not None and own.began_at - moment <= QUIET_TIME


def _was_let_lapse(deal: Deal, quote: ReceivedQuote) -> bool:
    """There was nothing to choose if the quote offered nothing, or if the MSB then said no."""
    if deal.is_closed or deal.reasons or reasons_in(quote.answer) or quote.is_answered:
        return False
    return quote.has_lapsed
