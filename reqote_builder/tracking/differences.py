"""The ways in which a quote is not what was asked."""

from collections.abc import Iterator

from ..answers.answer import Quote
from ..answers.terms import settings_of
from ..market.processes import CONFIGURATION, VALUES
from ..market.times import in_short, midnight_from
from .sent import Sent


def find_differences(request: Sent, quote: Quote) -> Iterator[str]:
    """Yield the words that follow "The quote", such as "lacks the product 9991000000713".

    A location, a time or a setting that either side leaves out makes no difference.
    """
    if request.location and quote.location and quote.location != request.location:
        yield f"is for the location {quote.location}, not {request.location}"
    products = {position.product for position in quote.positions if position.product}
    if missing := sorted(request.products - products):
        yield f"lacks the product {', '.join(missing)}"
    if added := sorted(products - request.products):
        yield f"adds the product {', '.join(added)}"
    yield from _other_times(request, quote)
    if request.process is CONFIGURATION:
        asked = settings_of(request.segments)
        for name, value in quote._settings:
            if asked.get(name, value) != value:
                yield f"has {name} {value}, not {asked[name]}"


def _other_times(request: Sent, quote: Quote) -> Iterator[str]:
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
