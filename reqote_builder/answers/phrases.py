"""Reasons and prices in words."""

from collections.abc import Iterable

from .answer import Position, Price, Quote, Reason

FIRST_COPY_MAY_COUNT = "the first copy may count, so ask the MSB before you send it again"


def reasons(found: Iterable[Reason]) -> str:
    return "; ".join(f"{reason} [{reason.code}]" for reason in found)


def how_to_replace(document: str, transaction: str) -> str:
    numbers = f"the document {document} and the transaction {transaction}"
    return f"to change this configuration, give replaces {numbers}"


def prices(quote: Quote) -> str:
    """Return all that a quote says about money, in one line."""
    said = [price for position in quote.positions for price in position_prices(position, quote)]
    if whole := total(quote):
        said.append(f"{whole} in total")
    if not said and any(position.offered for position in quote.positions):
        said.append(without_amount(quote))
    elif unpriced := sum(map(lacks_amount, quote.positions)):
        said.append(f"{without_amount(quote)} for {unpriced} of {len(quote.positions)} positions")
    if withheld := sum(not position.offered for position in quote.positions):
        said.append(f"{withheld} of {len(quote.positions)} positions not offered")
    if said and quote.transfer:
        said.append("for sale" if quote.transfer == "sale" else "for rent")
    return ", ".join(said) or "no positions"


def lacks_amount(position: Position) -> bool:
    return position.offered and not (position.prices or position.garbled_prices)


def without_amount(quote: Quote) -> str:
    """Say what applies to a position that has no amount."""
    if not quote._is_by_price_sheet:
        return "no price found"
    sheet = f"price sheet {quote.price_sheet}" if quote.price_sheet else "the price sheet"
    return f"prices as in {sheet}"


def position_prices(position: Position, quote: Quote) -> list[str]:
    readable = (_price(price, quote) for price in position.prices)
    return [*readable, *map(unreadable, position.garbled_prices)]


def unreadable(amount: str) -> str:
    return f"unreadable amount {amount!r}"


def total(quote: Quote) -> str | None:
    if written := quote._garbled_total:
        return unreadable(written)
    return None if quote.total is None else f"{quote.total:f} {quote.currency or ''}".rstrip()


def _price(price: Price, quote: Quote) -> str:
    words = [f"{price.amount:f}", quote.currency]
    if price.per not in (None, 1):
        words.append(f"per {price.per:f} {f'{price.unit}s' if price.unit else 'units'}")
    elif price.unit:
        words.append(f"per {price.unit}")
    return " ".join(filter(None, [*words, price.kind and f"({price.kind})"]))
