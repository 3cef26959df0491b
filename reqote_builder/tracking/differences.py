"""The ways in which a quote is not what was asked."""

from collections.abc import Iterator

from ..answers.answer import Quote
from ..answers.lookup import find_time
from ..edifact.parser import segments_in
from ..market.times import in_short, midnight_from
from .sent import Sent


def differences(request: Sent, quote: Quote) -> Iterator[str]:
    """A location or a time that either side leaves out makes no difference."""
    if request.location and quote.location and quote.location != request.location:
        yield f"The quote is for the location {quote.location}, not {request.location}."
    products = {position.product for position in quote.positions if position.product}
    if missing := sorted(request.products - products):
        yield f"The quote lacks the product {', '.join(missing)}."
    if added := sorted(products - request.products):
        yield f"The quote adds the product {', '.join(added)}."
    yield from _other_times(request, quote)


def _other_times(request: Sent, quote: Quote) -> Iterator[str]:
    asked, start = segments_in(request.text), quote.start or quote.earliest_start
    fixed, earliest, end = (
        find_time(asked, "76") or find_time(asked, "203"),
        find_time(asked, "469"),
        find_time(asked, "472"),
    )
    is_for_values = request.pruefidentifikator == "35003"  # asked from any minute, quoted by days
    if earliest and end:
        if (window := (start or earliest, quote.end or end)) != (earliest, end):
            theirs, ours = (" to ".join(map(in_short, each)) for each in (window, (earliest, end)))
            yield f"The quote is for the window {theirs}, not {ours}."
    elif start and earliest and start < earliest:
        yield f"The quote starts on {in_short(start)}, before {in_short(earliest)}."
    elif start and fixed and start not in (fixed, midnight_from(fixed) if is_for_values else None):
        yield f"The quote starts on {in_short(start)}, not {in_short(fixed)}."
