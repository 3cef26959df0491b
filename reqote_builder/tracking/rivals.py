"""The first promise: of two rivals a script orders one at most, unless the first is bygone.

A clerk asks for 1 February, and corrects that to 1 March. The files do not say that the second
request is a correction, and just as little if it has another MSB, product or definition. So we do
not look for dangerous cases. Any two deals for one use case and location are rivals, and a
deal is clear to order only if no rival is in its way. A rival is in the way if it

    has an order that may bind us and is not bygone,       so that nothing is bought twice;
    is to order too, and its quote is open,                so that a person chooses;
    is a request that was sent no earlier, and no twin,    so that a corrected wish is not ordered;
    asks for another start than an unasked quote has,      so that the MSB does not overrule us.

An unasked quote must also have had 14 quiet days, which `quiet_days.py` explains.

Some things are rightly ordered again, such as the billing for next year's price or for a new
customer. `_is_bygone` lets those through.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from ..market.processes import BILLING, CONFIGURATION, VALUES
from .claims import Claim, claims_of
from .deals import Deal, DealOrder, ReceivedQuote
from .differences import other_times
from .history import has_passed
from .quiet_days import Choice, recent_choices
from .sent_orders import SentOrder
from .states import Progress

MOST_RIVALS = 500
"""Each row looks at all its rivals. Beyond this many that would take long, so a person decides."""

# A request that follows an order sooner than this is taken for a correction of it.
_TIME_FOR_SECOND_THOUGHTS = timedelta(days=14)


class Rival(NamedTuple):
    """A deal that is in the way of another."""

    why: Literal["ordered", "to order", "asked later", "another start"]
    deal: Deal
    quote: ReceivedQuote | None
    order: SentOrder | None = None


class Rivals:
    """Finds the rivals of a deal. Each `Progress` must have its final todo or outcome."""

    def __init__(self, deals: Iterable[Deal], progresses: Iterable[Progress], at: datetime) -> None:
        self._at = at
        self._rows: dict[Claim, list[Progress]] = defaultdict(list)
        self._orders: dict[Claim, list[DealOrder]] = defaultdict(list)
        self._declines: dict[Claim, list[DealOrder]] = defaultdict(list)
        self._billing: dict[Claim, DealOrder] = {}
        for progress in progresses:
            for claim in claims_of(progress.deal, progress.quote):
                self._rows[claim].append(progress)
        # A quote that fits no request has no row, but a person may have ordered or declined it.
        orders = (each for deal in deals for each in deal.orders())
        for each in sorted(orders, key=lambda each: each.quote.recency, reverse=True):
            for claim in claims_of(each.deal, each.quote):
                if each.order.is_decline:
                    self._declines[claim].append(each)
                elif each.order.stands or each.order.doubt:  # it may bind us
                    self._orders[claim].append(each)
                if each.deal.is_billing and each.order.stands and not each.is_given_up:
                    self._billing.setdefault(claim, each)

    def are_too_many_for(self, own: Progress) -> bool:
        return any(len(self._rows[each]) > MOST_RIVALS for each in claims_of(own.deal, own.quote))

    def in_the_way_of(self, own: Progress) -> Rival | None:
        """For a deal that is to order, return a rival because of which no script may do that."""
        claims = claims_of(own.deal, own.quote)
        orders = [each for claim in claims for each in self._orders[claim]]
        others = [each for claim in claims for each in self._rows[claim] if each is not own]
        if ordered := _binding_order(own, orders) or _hastily_closed_order(own, orders, self._at):
            return Rival("ordered", *ordered)
        if other := _also_to_order(own, others):
            return Rival("to order", other.deal, other.quote)
        if other := _later_request(own, others):
            return Rival("asked later", other.deal, other.quote)
        if other := _request_for_another_start(own, others):
            return Rival("another start", other.deal, other.quote)
        return None

    def choices_before(self, own: Progress) -> list[Choice]:
        """For an unasked quote that is to order, return what has disturbed its quiet days."""
        if not own.deal.is_unasked:
            return []
        claims = claims_of(own.deal, own.quote)
        rivals = (each.deal for claim in claims for each in self._rows[claim] if each is not own)
        answered = (each for e in claims for each in (*self._declines[e], *self._orders[e]))
        return recent_choices(own.deal, rivals, answered)

    def ordered_billing(self, own: Progress) -> DealOrder | None:
        """Return the order by which we bill the location, whether or not it is bygone."""
        if not own.deal.is_billing:
            return None
        orders = filter(None, map(self._billing.get, claims_of(own.deal, own.quote)))
        return max(orders, key=lambda each: each.quote.recency, default=None)


def _binding_order(own: Progress, orders: Sequence[DealOrder]) -> DealOrder | None:
    """Return another deal's order that may bind us and is not bygone.

    Only a settled order can be bygone. One in doubt counts as settled once a later one is
    confirmed. Otherwise a doubt about the billing for 2026 would hold back every year after 2027.
    """
    confirmed = (each.order.history.sent_at for each in orders if each.order.is_confirmed)
    last_confirmed = max(confirmed, default=None)
    for each in orders:
        deal, _, order = each
        if deal is own.deal or each.is_given_up:
            continue
        is_overtaken = order.doubt and last_confirmed and order.history.sent_at <= last_confirmed
        if not ((order.is_confirmed or is_overtaken) and _is_bygone(each, own)):
            return each
    return None


def _hastily_closed_order(
    own: Progress, orders: Iterable[DealOrder], at: datetime
) -> DealOrder | None:
    """Return a recent order whose row is closed, unless the deal asks for exactly the same.

    To close a row gives up its order, so that the same can be asked for again. But a clerk who
    changes their mind closes the old row too, and may not know that it was ordered last night.
    """
    for each in orders:
        is_recent = at - each.order.history.sent_at < _TIME_FOR_SECOND_THOUGHTS
        if each.is_given_up and is_recent and each.deal.twin_key != own.deal.twin_key:
            return each
    return None


def _also_to_order(own: Progress, others: Iterable[Progress]) -> Progress | None:
    """A failed order stays to mend after its quote has lapsed. That holds back no open quote.

    But two such deals hold each other back, or a script could try both again.
    """
    for other in others:
        if other.is_to_order and (other.shows_open_quote or not own.shows_open_quote):
            return other
    return None


def _later_request(own: Progress, others: Sequence[Progress]) -> Progress | None:
    """A request says what we want until it is closed or declined, also once it is replaced."""
    for other in reversed(others):
        deal = other.deal
        if not deal.request or deal.is_closed or other.outcome == "declined":
            continue
        if _may_have_come_later(other, own) and deal.twin_key != own.deal.twin_key:
            return other
    return None


def _may_have_come_later(other: Progress, own: Progress) -> bool:
    """Times have whole minutes, so of two requests from one minute either may be the later.

    But if one was turned down and then replaced, the other is what mended it, and so came second.
    """
    if other.deal.began_at != own.deal.began_at:
        return other.deal.began_at > own.deal.began_at
    was_mended = other.outcome == "replaced" and other.deal.reasons
    return not was_mended


def _request_for_another_start(own: Progress, others: Iterable[Progress]) -> Progress | None:
    """We ask for March, and two hours later the MSB's routine quote for February comes."""
    if not (own.deal.is_unasked and own.quote):
        return None
    for other in others:
        request = other.deal.request
        is_wanted = other.todo or _was_waiting(other, own.deal.began_at)
        if request and is_wanted and any(other_times(request.sent, own.quote.quote)):
            return other
    return None


def _was_waiting(other: Progress, moment: datetime) -> bool:
    """Tell whether a request was still waiting at that moment, and has been replaced since.

    We ask for March as A1, and for February as A2. A1 counts as replaced only once its answer is
    overdue. If it held back an unasked quote until that day, it goes on doing so.
    """
    is_replaced = other.outcome == "replaced" and not other.deal.is_closed
    return is_replaced and bool(other.owed and not has_passed(other.owed.by, moment))


def _is_bygone(ordered: DealOrder, own: Progress) -> bool:
    """Tell whether a settled order is so long past that the deal must be for something new."""
    if not _is_repeatable(ordered.order):
        return False
    old_start = max(ordered.deal.starts(ordered.quote, ordered.order), default=None)
    new_start = min(own.deal.starts(own.quote), default=None)
    if old_start and new_start and new_start <= old_start:
        return False
    if own.deal.msb_change and own.deal.msb_change == ordered.deal.msb_change:
        return False
    if not own.deal.request:  # an unasked quote is the MSB's doing, and no second thought of ours
        return True
    old_enough = ordered.order.history.sent_at + _TIME_FOR_SECOND_THOUGHTS
    return own.deal.began_at >= max(old_enough, old_start or old_enough)


def _is_repeatable(order: SentOrder) -> bool:
    """Devices are taken over or fitted once, and a subscription runs on."""
    sent = order.history.sent
    return sent.process in (BILLING, CONFIGURATION) or (sent.process is VALUES and sent.is_once)
