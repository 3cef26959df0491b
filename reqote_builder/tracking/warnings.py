"""What a person should look at. Each warning names the documents, and says what to do."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import islice

from ..answers import phrases
from ..market.times import deadline_in_short, in_short
from .advice import check_the_gateway
from .deals import Deal, DealOrder, ReceivedQuote, Subject
from .linking import DealQuote, quotes_by_number
from .rivals import Twins
from .sent_orders import Doubt, SentOrder
from .states import Progress


class Warnings:
    """Knows what all deals have in common, so that each row needs only a few look-ups."""

    def __init__(self, deals: Sequence[Deal], rows: Iterable[Progress], at: datetime) -> None:
        self._at = at
        self._to_order: dict[Subject, list[Progress]] = defaultdict(list)
        for row in rows:
            if row.is_to_order:
                self._to_order[row.deal.subject].append(row)

        orders = [each for deal in deals for each in deal.orders() if _may_bind(each)]
        orders.sort(key=lambda each: each.order.history.sent_at)
        self._latest_order = {each.deal.subject: each for each in orders}
        self._order_from = {
            (each.deal.subject, start): each
            for each in orders
            for start in _starts(each.deal, each.quote, each.order)
        }
        self._same_number = {
            each.quote: other
            for named in quotes_by_number(deals).values()
            for each, other in _clashes(named)
        }

    def of(self, row: Progress, twins: Twins) -> tuple[str, ...]:
        if row.deal.is_closed:
            return ()
        found = [
            *(list(_newer_quotes(row, twins)) or self._rival_order(row)),
            *self._rival_to_order(row),
            *_quote_out_of_sight(row, twins),
            *_answered_twice(row, twins),
            *_orders_in_doubt(row),
            *_orders_out_of_sight(row, twins),
            *self._shared_number(row),
            *self._silence(row),
        ]
        return tuple(dict.fromkeys(found))

    def _rival_to_order(self, row: Progress) -> Iterator[str]:
        """We asked again with a later start, and both were quoted. Are both wanted?"""
        if not (row.is_to_order and row.deal.subject.location):
            return
        rivals = (each for each in self._to_order[row.deal.subject] if each is not row)
        if rival := next(rivals, None):
            verb = "decline" if row.deal.is_billing else "close"
            yield (
                f"The same location is also to order under {rival.deal.name}. "
                f"Accept only what you want, and {verb} the other."
            )

    def _rival_order(self, row: Progress) -> Iterator[str]:
        """A rival's order may have bought what this row asks for.

        That is not so if this request came later and has another start: whoever sent it knew
        of the order, and wants something new.
        """
        subject = row.deal.subject
        if not (row.is_to_order and row.quote and subject.location):
            return
        rivals = [self._order_from.get((subject, s)) for s in _starts(row.deal, row.quote)]
        latest = self._latest_order.get(subject)
        if latest and latest.order.history.sent_at >= row.deal.began_at:
            rivals.append(latest)
        if rival := next((each for each in rivals if each and each.deal is not row.deal), None):
            otherwise = "decline it" if row.deal.is_billing else _close(row.deal)
            yield (
                f"The same location has {rival.order.name} already, under {rival.deal.name}. "
                f"Accept {row.quote.name} only if you want it too; otherwise {otherwise}."
            )

    def _shared_number(self, row: Progress) -> Iterator[str]:
        if row.quote and (other := self._same_number.get(row.quote)):
            yield (
                f"The MSB gave the number of {row.quote.name} to another quote too, under "
                f"{other.deal.name} for {other.quote.quote.location}. An order with that number "
                "can be taken for either. Ask the MSB which it takes, or for new numbers."
            )

    def _silence(self, row: Progress) -> Iterator[str]:
        """Where the market sets no deadline, "wait" would otherwise last for ever."""
        if row.todo != "wait" or row.todo_by:
            return
        awaiting = row.order.name if row.order else row.deal.name
        start = _starts(row.deal, None, row.order)[0]
        if start and start < self._at:
            yield (
                f"The start on {in_short(start)} has passed, and the MSB has not decided on "
                f"{awaiting}. Ask the MSB, or {_close(row.deal)}."
            )


def _newer_quotes(row: Progress, twins: Twins) -> Iterator[str]:
    """Q1 is ordered at 0.05, and then Q2 says 0.90. Does the MSB still stand by Q1?"""
    own = [each for each in row.deal.orders() if each.order.stands]
    if not (ordered := own[-1] if own else twins.newest_ordered):
        return
    for each in row.deal.quotes:
        if each.is_open and row.deal.age_of(each) > ordered.deal.age_of(ordered.quote):
            action = "If you want it instead, talk to the MSB."
            if row.deal.is_billing:
                day = each.quote.order_by
                by = f" by {deadline_in_short(day)}" if day else ""
                action = f"The MSB expects you to accept or decline it{by}."
            yield (
                f"The MSB sent {each.name} after {ordered.quote.name}, which has "
                f"{ordered.order.name}. It says: {phrases.prices(each.quote)}. {action}"
            )


def _quote_out_of_sight(row: Progress, twins: Twins) -> Iterator[str]:
    """The row's last quote is open and nothing is ordered, but no row offers it."""
    if twins.newest_ordered or not (row.deal.quotes and (last := row.deal.quotes[-1]).is_open):
        return
    newest = twins.newest_quoted
    is_outdated = (
        newest and newest.quote and newest.deal.age_of(newest.quote) > row.deal.age_of(last)
    )
    if row.deal.reasons and not row.order and not is_outdated:
        yield (
            f"The MSB sent {last.name}, and then said no to {row.deal.name}. "
            "Ask whether the quote still holds."
        )
    elif row.outcome == "replaced" and newest and newest is not row and newest.deal.is_closed:
        yield (
            f"The MSB's {last.name} is open, and the newer one is under {newest.deal.name}, which "
            f"is closed. If you still want this, accept it; otherwise {_close(row.deal)}."
        )


def _answered_twice(row: Progress, twins: Twins) -> Iterator[str]:
    """Two orders bind us twice. In billing they do so only if they are for one quote."""
    if row.deal.is_billing:
        groups = [[each for each in quote.orders if not each.reasons] for quote in row.deal.quotes]
    elif row.order and row.order.stands:
        others = (each.order for each in twins.standing if each.order is not row.order)
        groups = [[row.order, *islice(others, 1)]]
    else:
        return
    for orders in groups:
        if len(orders) > 1 and any(each.stands for each in orders):
            names = " and ".join(each.name for each in orders)
            yield f"The MSB may have {names} for the same thing. Ask it to keep only one."


def _orders_in_doubt(row: Progress) -> Iterator[str]:
    for _, _, order in row.deal.orders():
        if order.doubt is Doubt.SECOND_COPY:
            yield (
                f"The MSB turned away {order.name} as a second copy, so a first one may have "
                "arrived. Ask the MSB before you send another."
            )
        elif order.doubt is Doubt.YES_AND_NO and row.is_to_order:
            yield (
                f"The MSB took {order.name}, and later turned it down, which may have been about "
                "a copy. Ask the MSB before you send another."
            )


def _orders_out_of_sight(row: Progress, twins: Twins) -> Iterator[str]:
    """Follow the orders and declines that the row's todo says nothing about."""
    ordered = twins.newest_ordered
    for deal, quote, order in row.deal.orders():
        if order.is_overdue and order.owed and (order is not row.order or order.is_decline):
            cure = check_the_gateway(order.history) or "remind the MSB"
            yield f"The {order.owed.what} to {order.name} for {quote.name} is overdue: {cure}."
        is_last_word = quote.is_open and quote is not row.quote and order is quote.orders[-1]
        # Once a newer quote is ordered, it no longer matters what became of this one.
        if is_last_word and not (
            ordered and ordered.deal.age_of(ordered.quote) > deal.age_of(quote)
        ):
            yield (
                f"The MSB turned down {order.name} for {quote.name}, which is still open: "
                f"{phrases.reasons(order.reasons)}. Decide whether to answer that quote again."
            )


def _clashes(named: Sequence[DealQuote]) -> Iterator[tuple[DealQuote, DealQuote]]:
    """Of quotes with one number, yield each with another that an order could be taken for."""
    if len(named) < 2:
        return
    # The inner dicts are keyed by a quote's terms. So a quote that stands under two rows is in
    # them once, and does not clash with itself.
    open_ones: dict[bool, dict[bytes, DealQuote]] = defaultdict(dict)
    by_order: dict[SentOrder, dict[bytes, DealQuote]] = defaultdict(dict)
    for each in named:
        is_last_of_deal = each.quote is each.deal.quotes[-1]
        if each.quote.is_open and is_last_of_deal and not each.deal.is_closed:
            open_ones[each.deal.subject.test][each.quote.quote._terms] = each
        for order in each.quote.orders:
            by_order[order][each.quote.quote._terms] = each
    for each in named:
        groups = [by_order[order] for order in each.quote.orders if not order.reasons]
        groups += [] if each.quote.has_lapsed else [open_ones[each.deal.subject.test]]
        others = (
            other
            for group in groups
            for terms, other in group.items()
            if terms != each.quote.quote._terms and other.deal is not each.deal
        )
        if clash := next(others, None):
            yield each, clash


def _may_bind(each: DealOrder) -> bool:
    order = each.order
    return not (order.is_decline or each.is_given_up) and (order.stands or bool(order.doubt))


def _starts(
    deal: Deal, quote: ReceivedQuote | None, order: SentOrder | None = None
) -> list[datetime | None]:
    """Return the starts that were ordered, asked for and quoted, or [None] if there is none."""
    documents = [
        order.history.sent if order else None,
        deal.request.sent if deal.request else None,
        quote.quote if quote else None,
    ]
    starts = [each.start or each.earliest_start for each in documents if each]
    return [start for start in starts if start] or [None]


def _close(deal: Deal) -> str:
    return f"close {deal.closing_key}"
