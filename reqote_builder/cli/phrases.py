"""Answers, quotes and deadlines in words."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal

from ..answers.answer import Answer, Position, Price, Quote, Reason
from ..answers.quotes import garbled_total, is_by_price_sheet
from ..market.products import products
from ..market.times import POWER_DAY, german, in_short
from ..tables.export import as_text

MISMATCHES = {
    "unknown": "no sent request that was received has these references. Look for its file.",
    "ambiguous": "several sent requests have these references. Give each request its own.",
    "parties": "its envelope and its message name different partners. Ask the MSB.",
    "test": "it is marked as a test, but the request was live. Ask the MSB for a live answer.",
    "use-case": "it is a quote for another use case than the request's. Ask the MSB.",
}


def headline(answer: Answer) -> str:
    references = {
        "document": answer.document_number,
        "interchange": answer.interchange_reference,
        "message": answer.message_reference,
        "quote": answer.quote_number,
    }
    line = f"{answer.kind} {answer.status}"
    line += "".join(f", {name} {value}" for name, value in references.items() if value)
    if is_unasked(answer):
        line += " (it came unasked: accept or decline it)"
    elif answer.mismatch:
        line += f" (not matched, {answer.mismatch}: {MISMATCHES[answer.mismatch]})"
    return line


def is_unasked(answer: Answer) -> bool:
    return bool(answer.quote) and not answer.document_number and answer.mismatch == "unknown"


def reasons(found: Iterable[Reason]) -> str:
    return "; ".join(f"{reason} [{reason.code}]" for reason in found)


def on_the_clock(when: datetime) -> date:
    """Return German time without a zone, or only the day if it is midnight."""
    clock = german(when).replace(tzinfo=None)
    return clock.date() if clock.time() == POWER_DAY else clock


def last_moment(deadline: datetime) -> date:
    """A deadline at midnight is the end of the day before, and that is the day to act on."""
    clock = on_the_clock(deadline)
    return clock if isinstance(clock, datetime) else clock - timedelta(days=1)


def deadline(when: datetime) -> str:
    return as_text(last_moment(when))


def prices(quote: Quote) -> str:
    """Return all that a quote says about money, in one line."""
    said = [price for position in quote.positions for price in _prices(position, quote)]
    if whole := total(quote):
        said.append(f"{whole} in total")
    if not said and any(position.offered for position in quote.positions):
        said.append(without_amount(quote))
    elif unpriced := sum(map(lacks_amount, quote.positions)):
        said.append(f"{without_amount(quote)} for {unpriced} of {len(quote.positions)} positions")
    if withheld := sum(not position.offered for position in quote.positions):
        said.append(f"{withheld} of {len(quote.positions)} positions not offered")
    return ", ".join(said) or "no positions"


def quantity(least: Decimal, most: Decimal) -> str:
    return f"{least:f}" if least == most else f"{least:f} to {most:f}"


def lacks_amount(position: Position) -> bool:
    return position.offered and not (position.prices or position.garbled_prices)


def without_amount(quote: Quote) -> str:
    """Say what applies to a position that has no amount."""
    if not is_by_price_sheet(quote):
        return "no price found"
    sheet = f"price sheet {quote.price_sheet}" if quote.price_sheet else "the price sheet"
    return f"prices as in {sheet}"


def quote_lines(quote: Quote) -> Iterator[str]:
    terms = {
        "location": quote.location,
        "start": in_short(quote.start) if quote.start else None,
        "earliest start": in_short(quote.earliest_start) if quote.earliest_start else None,
        "end": in_short(quote.end) if quote.end else None,
        "binding until": in_short(quote.binding_until) if quote.binding_until else None,
        "order by": deadline(quote.order_by) if quote.order_by else None,
        "devices for": quote.transfer,
        "price sheet": quote.price_sheet,
        "total": total(quote),
        "note": quote.note,
    }
    yield from (f"{name}: {value}" for name, value in terms.items() if value)
    unpriced = without_amount(quote)
    for position in quote.positions:
        yield from _position_lines(position, quote, unpriced)


def _position_lines(position: Position, quote: Quote, unpriced: str) -> Iterator[str]:
    product = products.get(position.product or "")
    names = [
        position.product,
        product.name if product else None,
        None if position.offered else "not offered",
    ]
    yield " ".join(filter(None, [f"position {position.number or '?'}:", *names]))
    lists = {
        "articles": position.articles,
        "devices": position.device_numbers,
        "OBIS": position.obis,
    }
    yield from (f"  {name}: {', '.join(values)}" for name, values in lists.items() if values)
    if position.quantity:
        yield f"  quantity: {quantity(*position.quantity)}"
    yield from (f"  price: {price}" for price in _prices(position, quote))
    if lacks_amount(position):
        yield f"  {unpriced}"
    if position.note:
        yield f"  note: {position.note}"


def _prices(position: Position, quote: Quote) -> list[str]:
    readable = (_price(price, quote) for price in position.prices)
    return [*readable, *map(unreadable, position.garbled_prices)]


def unreadable(amount: str) -> str:
    return f"unreadable amount {amount!r}"


def total(quote: Quote) -> str | None:
    if written := garbled_total(quote):
        return unreadable(written)
    return None if quote.total is None else f"{quote.total:f} {quote.currency or ''}".rstrip()


def _price(price: Price, quote: Quote) -> str:
    words = [f"{price.amount:f}", quote.currency]
    if price.per not in (None, 1):
        words.append(f"per {price.per:f} {f'{price.unit}s' if price.unit else 'units'}")
    elif price.unit:
        words.append(f"per {price.unit}")
    return " ".join(filter(None, [*words, price.kind and f"({price.kind})"]))
