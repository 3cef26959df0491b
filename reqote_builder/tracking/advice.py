"""The sentence that says where a row stands."""

from collections.abc import Iterator, Sequence

from ..answers import phrases
from ..market.times import deadline_in_short
from .deals import Deal, DealOrder, ReceivedQuote
from .history import History
from .states import Progress


def advise(progress: Progress, differences: Sequence[str], billed: DealOrder | None) -> str:
    """`billed` is the order by which we bill the location already, if there is one."""
    clauses = list(_clauses(progress, differences))
    if billed and progress.is_to_order:
        clauses.append(f"{billed.order.name} was for: {phrases.prices(billed.quote.quote)}")
    if progress.deal.is_unasked and (progress.todo or progress.outcome == "lapsed"):
        clauses.append(f"to close it, list {progress.deal.closing_key}")
    return "; ".join(filter(None, clauses))


def check_the_gateway(history: History) -> str:
    """If nothing at all came back, the file may never have left. Otherwise return ""."""
    if history.receipts or history.decisions or not (name := history.sent.market_name):
        return ""
    return (
        f"check that your gateway sent {name} and, if in doubt, hand it over again, "
        "since the MSB turns away a second copy"
    )


def _clauses(progress: Progress, differences: Sequence[str]) -> Iterator[str]:
    deal, quote, order = progress.deal, progress.quote, progress.order
    if progress.todo and progress.owed:
        awaited = f"{progress.owed.what} to {order.name}" if order else progress.owed.what
        yield f"{awaited} is {'overdue' if progress.todo == 'remind' else 'due'}"
        if progress.todo == "remind" and (history := order.history if order else deal.request):
            yield check_the_gateway(history)
    elif progress.todo == "mend" and order:
        yield f"{order.name} was rejected: {phrases.reasons(order.reasons)}"
    elif progress.todo == "mend":
        yield f"rejected: {phrases.reasons(deal.reasons)}"
        if deal.request and deal.request.lost_only_a_copy:
            yield phrases.FIRST_COPY_MAY_COUNT
    elif progress.outcome == "replaced":
        yield progress.replaced_by
    elif quote and (progress.todo == "order" or (progress.outcome == "lapsed" and deal.is_unasked)):
        yield from _offer(deal, quote, differences)
    elif progress.outcome == "lapsed" and quote and quote.quote.order_by:
        yield f"not ordered by {deadline_in_short(quote.quote.order_by)}"
    elif progress.outcome == "confirmed" and quote and order:
        yield f"{order.name}: {phrases.prices(quote.quote)}"
        yield _other_locations(quote)
        if progress.followed_by:
            yield f"the configuration of {progress.followed_by} came after it"
        elif order.confirmed_as:
            yield phrases.how_to_replace(*order.confirmed_as)
    else:
        yield order.name if order else "closed by hand"


def _offer(deal: Deal, quote: ReceivedQuote, differences: Sequence[str]) -> Iterator[str]:
    if deal.request:
        yield f"quoted: {phrases.prices(quote.quote)}"
    else:
        test = " as a test" if deal.subject.test else ""
        late = ", and it is overdue" if quote.has_lapsed else ""
        yield f"{quote.name} came unasked{test}: accept or decline it{late}"
        yield phrases.prices(quote.quote)
    yield from (f"but the quote {difference}" for difference in differences)
    yield _other_locations(quote)
    if deal.is_billing:
        yield "declining a changed quote can end the billing"


def _other_locations(quote: ReceivedQuote) -> str:
    locations = quote.quote.other_locations
    return f"it also covers {', '.join(locations)}" if locations else ""
