"""The first promise: of two rivals a script orders one at most, unless the first is bygone.

A clerk asks for 1 February, and corrects that to 1 March. The files do not say that the second
request is a correction, and just as little if it has another MSB, product or definition. So we do
not look for dangerous cases. Any two deals for one use case and location are rivals, and a
deal is clear to order only if no rival is in its way. A rival is in the way if it

    has an order that may bind us and is not bygone,    so that nothing is bought twice;
    is to order too, and its quote is open,             so that a person chooses;
    is a request that was sent no earlier, and no twin, so that a corrected wish is not ordered.

Some things are rightly ordered again, such as the billing for next year's price or for a new
customer. `_is_bygone` lets those through.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import cached_property
from itertools import chain
from typing import Literal, NamedTuple, TypeVar

from ..market.processes import BILLING, CONFIGURATION, VALUES
from ..market.products import mandatory_equivalent
from .deals import Deal, DealOrder, ReceivedQuote
from .sent_orders import SentOrder
from .states import Progress

Item = TypeVar("Item")

# A request that follows an order sooner than this is taken for a correction of it.
_TIME_FOR_SECOND_THOUGHTS = timedelta(days=14)


class Claim(NamedTuple):
    """Deals are rivals if they have a claim in common."""

    sender: str
    test: bool
    pruefidentifikator: str | None
    location: str
    msb: str = ""
    product: str = ""


def claims_of(deal: Deal, quote: ReceivedQuote | None) -> list[Claim]:
    """Return one for each location that was asked for or that the quote covers."""
    sender, msb, test, pruefidentifikator, location, products = deal.subject
    quoted = [quote.quote.location, *quote.quote.other_locations] if quote else []
    locations = dict.fromkeys(filter(None, [location, *quoted]))
    claims = [Claim(sender, test, pruefidentifikator, each) for each in locations]
    if pruefidentifikator != VALUES.request:
        return claims
    # An ESA asks each MSB for the values of its own period, and for each product by itself.
    offered = [position.product for position in quote.quote.positions] if quote else []
    codes = sorted({mandatory_equivalent(e) or e for e in [*products, *offered] if e}) or [""]
    return [claim._replace(msb=msb, product=code) for claim in claims for code in codes]


class Rival(NamedTuple):
    """A deal that is in the way of another."""

    why: Literal["ordered", "to order", "asked later"]
    deal: Deal
    quote: ReceivedQuote | None
    order: SentOrder | None = None


class Rivals:
    """Finds the rivals of a deal. Each `Progress` must have its final todo or outcome."""

    def __init__(self, deals: Iterable[Deal], progresses: Iterable[Progress], at: datetime) -> None:
        self._at = at
        self._contests: dict[Claim, _Contest] = defaultdict(_Contest)
        for progress in progresses:
            for claim in claims_of(progress.deal, progress.quote):
                self._contests[claim].progresses.append(progress)
        # A quote that fits no request has no row, but a person may have ordered it.
        for order in filter(_may_bind, chain.from_iterable(deal.orders() for deal in deals)):
            for claim in claims_of(order.deal, order.quote):
                contest = self._contests[claim]
                (contest.given_up if order.is_given_up else contest.orders).append(order)

    def in_the_way_of(self, own: Progress) -> Rival | None:
        """Return a rival because of which no script may order this deal, if there is one."""
        if not own.is_to_order:
            return None
        if ordered := self._binding_order(own) or self._hastily_closed_order(own):
            return Rival("ordered", *ordered)
        if other := self._also_to_order(own):
            return Rival("to order", other.deal, other.quote)
        if other := self._later_request(own):
            return Rival("asked later", other.deal, other.quote)
        return None

    def ordered_billing(self, own: Progress) -> DealOrder | None:
        """Return the order by which we bill the location, whether or not it is bygone."""
        if not own.deal.is_billing:
            return None
        orders = self._ask(own, lambda contest: contest.newest_orders)
        return max(orders, key=lambda each: each.quote.recency, default=None)

    def _binding_order(self, own: Progress) -> DealOrder | None:
        orders = self._ask(own, lambda contest: contest.orders_to_weigh(own.deal))
        return next((e for e in orders if e.deal is not own.deal and not _is_bygone(e, own)), None)

    def _hastily_closed_order(self, own: Progress) -> DealOrder | None:
        """To close a row gives up its order, so that the same can be asked for again.

        But a clerk who changes their mind closes the old row too, and may not know that the script
        ordered it last night. So for a while that order stays in the way of all but its twins.
        """
        recent = (
            each
            for each in self._ask(own, lambda contest: contest.latest_given_up)
            if self._at - each.order.history.sent_at < _TIME_FOR_SECOND_THOUGHTS
        )
        return next((each for each in recent if each.deal.twin_key != own.deal.twin_key), None)

    def _also_to_order(self, own: Progress) -> Progress | None:
        """A failed order stays to mend after its quote has lapsed. That holds back no open quote.

        But two such deals hold each other back, or a script could try both again.
        """
        rivals = self._ask(own, lambda e: e.with_open_quote if own.shows_open_quote else e.to_order)
        return next((each for each in rivals if each is not own), None)

    def _later_request(self, own: Progress) -> Progress | None:
        later = (
            each
            for each in self._ask(own, lambda contest: contest.latest_requests)
            if each.deal.began_at >= own.deal.began_at and each.deal.twin_key != own.deal.twin_key
        )
        return next(later, None)

    def _ask(self, own: Progress, pick: Callable[["_Contest"], Iterable[Item]]) -> Iterator[Item]:
        for claim in claims_of(own.deal, own.quote):
            yield from pick(self._contests[claim])


def replace_failed_unasked(progresses: Sequence[Progress]) -> None:
    """Finish an unasked quote that can no longer be ordered, once a later rival has taken over."""
    latest: dict[Claim, Deal] = {}
    for progress in sorted(progresses, key=lambda each: each.deal.began_at, reverse=True):
        deal, claims = progress.deal, claims_of(progress.deal, progress.quote)
        rivals = [latest.setdefault(claim, deal) for claim in claims]
        later = [rival for rival in rivals if rival.began_at > deal.began_at]
        if later and deal.is_unasked and progress.is_to_order and not progress.shows_open_quote:
            progress.finish("replaced", replaced_by=f"{later[0].name} came later")


def _may_bind(each: DealOrder) -> bool:
    order = each.order
    return order.stands or (bool(order.doubt) and not order.is_decline)


def _is_bygone(ordered: DealOrder, own: Progress) -> bool:
    """Tell whether an order is so long settled that the deal must be for something new."""
    if not _can_be_bygone(ordered):
        return False
    old_start, new_start = _latest_start(ordered), min(own.deal.starts(own.quote), default=None)
    if old_start and new_start and new_start <= old_start:
        return False
    if own.deal.msb_change and own.deal.msb_change == ordered.deal.msb_change:
        return False
    # An unasked quote is the MSB's doing, so it is no second thought of ours.
    return not own.deal.request or own.deal.began_at >= _settled_at(ordered)


def _can_be_bygone(ordered: DealOrder) -> bool:
    """Devices are taken over or fitted once, and a subscription runs on."""
    sent = ordered.order.history.sent
    is_repeatable = sent.process in (BILLING, CONFIGURATION) or (
        sent.process is VALUES and sent.is_once
    )
    return is_repeatable and ordered.order.is_confirmed


def _latest_start(ordered: DealOrder) -> datetime | None:
    return max(ordered.deal.starts(ordered.quote, ordered.order), default=None)


def _settled_at(ordered: DealOrder) -> datetime:
    """From then on, a request is no correction of this order."""
    old_enough = ordered.order.history.sent_at + _TIME_FOR_SECOND_THOUGHTS
    return max(old_enough, _latest_start(ordered) or old_enough)


class _Contest:
    """All that has one claim.

    If each of thousands of rivals looked at all the others, that would take minutes. So for each
    question, the few that can decide it are picked out once.
    """

    def __init__(self) -> None:
        self.progresses: list[Progress] = []
        self.orders: list[DealOrder] = []
        self.given_up: list[DealOrder] = []

    def orders_to_weigh(self, deal: Deal) -> list[DealOrder]:
        """If these are bygone to the deal, or its own, then so are all."""
        same_change = self._order_by_msb_change.get(deal.msb_change)
        return [*self._hardest_orders, *([same_change] if same_change else [])]

    @cached_property
    def _hardest_orders(self) -> list[DealOrder]:
        lasting = [each for each in self.orders if not _can_be_bygone(each)]
        passing = [each for each in self.orders if _can_be_bygone(each)]
        starts = {each: start for each in passing if (start := _latest_start(each))}
        return [
            *_last_two(lasting, lambda each: each.deal),
            *sorted(starts, key=starts.__getitem__)[-1:],
            *sorted(passing, key=_settled_at)[-1:],
        ]

    @cached_property
    def _order_by_msb_change(self) -> dict[str | None, DealOrder]:
        return {each.deal.msb_change: each for each in self.orders if each.deal.msb_change}

    @cached_property
    def latest_given_up(self) -> list[DealOrder]:
        by_age = sorted(self.given_up, key=lambda each: each.order.history.sent_at)
        return _last_two(by_age, lambda each: each.deal.twin_key)

    @cached_property
    def newest_orders(self) -> list[DealOrder]:
        standing = (each for each in self.orders if each.order.stands)
        return sorted(standing, key=lambda each: each.quote.recency)[-1:]

    @cached_property
    def to_order(self) -> list[Progress]:
        return [each for each in self.progresses if each.is_to_order]

    @cached_property
    def with_open_quote(self) -> list[Progress]:
        return [each for each in self.to_order if each.shows_open_quote]

    @cached_property
    def latest_requests(self) -> list[Progress]:
        """A request says what we want until it is closed, declined or replaced."""
        requests = (
            each
            for each in self.progresses
            if each.deal.request
            and not (each.deal.is_closed or each.outcome in ("declined", "replaced"))
        )
        by_age = sorted(requests, key=lambda each: each.deal.began_at)
        return _last_two(by_age, lambda each: each.deal.twin_key)


def _last_two(items: Sequence[Item], group: Callable[[Item], Hashable]) -> list[Item]:
    """Return the last item, and the last of another group. No asker is in the group of both."""
    others = [item for item in items if group(item) != group(items[-1])]
    return [*items[-1:], *others[-1:]]
