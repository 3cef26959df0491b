"""The lines that the commands print for an answer."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from ..answers.answer import Answer, Position, Quote, is_unasked
from ..answers.phrases import lacks_amount, position_prices, total, without_amount
from ..market.products import products_by_code
from ..market.times import deadline_in_short, in_short

_MISMATCHES = {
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
        line += f" (not matched, {answer.mismatch}: {_MISMATCHES[answer.mismatch]})"
    return line


def addressing(sender: str, receiver: str, made_at: datetime | None, test: bool) -> str:
    made = f" on {in_short(made_at)}" if made_at else ""
    return f"  from {sender} to {receiver}{made}{', marked as a test' if test else ''}"


def quote_lines(quote: Quote) -> Iterator[str]:
    terms = {
        "location": quote.location,
        "other locations": ", ".join(quote.other_locations),
        "start": in_short(quote.start) if quote.start else None,
        "earliest start": in_short(quote.earliest_start) if quote.earliest_start else None,
        "end": in_short(quote.end) if quote.end else None,
        "binding until": in_short(quote.binding_until) if quote.binding_until else None,
        "order by": deadline_in_short(quote.order_by) if quote.order_by else None,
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
    product = products_by_code().get(position.product or "")
    names = [
        position.device,
        position.product,
        product.name if product else None,
        None if position.offered else "not offered",
    ]
    yield " ".join(filter(None, [f"position {position.number or '?'}:", *names]))
    if product:
        yield f"  {product.description}"
    lists = {
        "articles": position.articles,
        "devices": position.device_numbers,
        "OBIS": position.obis,
    }
    yield from (f"  {name}: {', '.join(values)}" for name, values in lists.items() if values)
    if position.quantity:
        yield f"  quantity: {_quantity(*position.quantity)}"
    yield from (f"  price: {price}" for price in position_prices(position, quote))
    if lacks_amount(position):
        yield f"  {unpriced}"
    if position.note:
        yield f"  note: {position.note}"


def _quantity(least: Decimal, most: Decimal) -> str:
    return f"{least:f}" if least == most else f"{least:f} to {most:f}"
