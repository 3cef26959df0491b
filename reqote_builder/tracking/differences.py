"""The ways in which a quote is not what was asked, and in which two rivals differ."""

from collections.abc import Iterator

from ..answers import phrases
from ..answers.answer import Quote
from ..answers.terms import settings_of
from ..market.processes import CONFIGURATION, VALUES
from ..market.times import in_short, midnight_from
from .deals import Deal, ReceivedQuote
from .sent import Sent


def find_differences(request: Sent, quote: Quote) -> Iterator[str]:
    """Yield the words that follow "The quote", such as "lacks the product 9991000000713".

    A location, a time or a setting that either side leaves out makes no difference.
    """
    if request.location and quote.location and quote.location != request.location:
        yield f"is for the location {quote.location}, not {request.location}"
    products = {position.product for position in quote.positions if position.product}
    if missing := sorted(set(request.products) - products):
        yield f"lacks the product {', '.join(missing)}"
    if added := sorted(products - set(request.products)):
        yield f"adds the product {', '.join(added)}"
    yield from other_times(request, quote)
    if request.process is CONFIGURATION:
        asked = settings_of(request.segments)
        for name, value in quote._settings:
            if asked.get(name, value) != value:
                yield f"has {name} {value}, not {asked[name]}"


def other_times(request: Sent, quote: Quote) -> Iterator[str]:
    start = quote.start or quote.earliest_start
    fixed, earliest, end = request.start, request.earliest_start, request.end
    if earliest and end:
        if (window := (start or earliest, quote.end or end)) != (earliest, end):
            theirs, ours = (" to ".join(map(in_short, each)) for each in (window, (earliest, end)))
            yield f"is for the window {theirs}, not {ours}"
    elif start and earliest and start < earliest:
        yield f"starts on {in_short(start)}, before {in_short(earliest)}"
    elif start and fixed and start != fixed:
        # Values can be asked for from any minute, but are quoted from the start of a day.
        is_next_day = request.process is VALUES and start == midnight_from(fixed)
        if not is_next_day:
            yield f"starts on {in_short(start)}, not {in_short(fixed)}"


def compare_rivals(
    rival: Deal, rivals_quote: ReceivedQuote | None, own: Deal, own_quote: ReceivedQuote
) -> list[str]:
    """Return the sentences that say how the rival differs, such as "That has the start ..."."""
    theirs, ours = _facts(rival, rivals_quote), _facts(own, own_quote)
    facts = [
        f"{name} {value}, not {ours[name]}"
        for name, value in theirs.items()
        if ours.get(name, value) != value
    ]
    sentences = [f"That has {'; '.join(facts)}."] if facts else []
    our_prices = phrases.prices(own_quote.quote)
    their_prices = phrases.prices(rivals_quote.quote) if rivals_quote else our_prices
    if their_prices != our_prices:
        sentences.append(f"That quote says: {their_prices}. This one says: {our_prices}.")
    return sentences


def _facts(deal: Deal, quote: ReceivedQuote | None) -> dict[str, str]:
    sent, starts = deal.request.sent if deal.request else None, deal.starts(quote)
    at_change = deal.msb_change and f"at the change of MSB {deal.msb_change}"
    end = (quote and quote.quote.end) or (sent and sent.end)
    facts = {
        "the MSB": deal.subject.receiver,
        "the main location": deal.subject.location,
        "the start": in_short(starts[0]) if starts else at_change,
        "the end": in_short(end) if end else None,
        "the product": " with ".join(deal.subject.products),
        **(settings_of(sent.segments) if sent and sent.process is CONFIGURATION else {}),
    }
    return {name: value for name, value in facts.items() if value}
