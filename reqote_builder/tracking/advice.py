"""The sentence that says where a row stands."""

from collections.abc import Iterator, Sequence

from ..answers import phrases
from ..market.times import deadline_in_short
from .deals import Deal, ReceivedQuote
from .history import History
from .states import Progress


def advise(row: Progress, differences: Sequence[str]) -> str:
    clauses = list(_clauses(row, differences))
    if row.deal.is_unasked and (row.todo or row.outcome == "lapsed"):
        clauses.append(f"to close it, list {row.deal.closing_key}")
    return "; ".join(filter(None, clauses))


def check_the_gateway(history: History) -> str:
    """If nothing at all came back, the file may never have left. Otherwise return ""."""
    if history.receipts or history.decisions or not (name := history.sent.market_name):
        return ""
    return (
        f"check that your gateway sent {name} and, if in doubt, hand it over again, "
        "since the MSB turns away a second copy"
    )


def _clauses(row: Progress, differences: Sequence[str]) -> Iterator[str]:
    deal, quote, order = row.deal, row.quote, row.order
    if row.todo and row.owed:
        awaited = f"{row.owed.what} to {order.name}" if order else row.owed.what
        yield f"{awaited} is {'overdue' if row.todo == 'remind' else 'due'}"
        if row.todo == "remind" and (history := order.history if order else deal.request):
            yield check_the_gateway(history)
    elif row.todo == "mend" and order:
        yield f"{order.name} was rejected: {phrases.reasons(order.reasons)}"
    elif row.todo == "mend":
        yield f"rejected: {phrases.reasons(deal.reasons)}"
    elif row.outcome == "replaced":
        yield row.replaced_by
    elif quote and (row.todo == "order" or (row.outcome == "lapsed" and deal.is_unasked)):
        yield from _offer(deal, quote, differences)
    elif row.outcome == "lapsed" and quote and quote.quote.order_by:
        yield f"not ordered by {deadline_in_short(quote.quote.order_by)}"
    elif row.outcome == "confirmed" and quote and order:
        yield f"{order.name}: {phrases.prices(quote.quote)}"
        yield _other_locations(quote)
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
