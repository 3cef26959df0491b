"""Reading a QUOTES, of any edition since 2022."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from decimal import Decimal

from attrs import evolve
from dateutil.relativedelta import relativedelta

from ..edifact.segments import Segment, first, text_of
from ..market.processes import (
    Process,
    process_of,
)
from ..market.times import german
from ..market.working_days import deadline
from .answer import Position, Price, PriceKind, Quote, Status, Transfer, Unit
from .lookup import (
    find_all,
    find_location,
    find_reference,
    find_text,
    find_time,
    segments_before,
    split_groups,
)
from .quote_facts import device_in, facts_of, imd_codes, quoted_process, total_as_written
from .received import Received, bare_answer

_TRANSFERS: dict[str, Transfer] = {"Z07": "sale", "Z08": "use"}
_UNITS: dict[str, Unit] = {"H87": "piece", "DAY": "day"}
_PRICE_KINDS: dict[str, PriceKind] = {"Z01": "set-up", "Z02": "transaction", "Z03": "operation"}
_PERIODS = {
    "802": relativedelta(months=1),
    "803": relativedelta(weeks=1),
    "804": relativedelta(days=1),
}
_NUMBER = re.compile("-?[0-9]{1,35}([.,][0-9]{1,35})?")
_GROUPED = re.compile("-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_BINDING_QUANTITY = "Z03"  # in RNG
NOT_OFFERED = "Z09"  # in IMD


def read_quotes(
    message: Sequence[Segment], decimal_mark: str, sent_at: datetime | None
) -> Iterator[Received]:
    """`sent_at` is the time in the UNB of its file."""
    answer = bare_answer(message, Status.QUOTED)
    quote = _read_quote(message, decimal_mark, answer.created_at, sent_at)
    request, process = find_reference(message, "AAV"), process_of(quote.pruefidentifikator)
    answer = evolve(answer, document_number=request, quote_number=quote.number, quote=quote)
    yield Received(answer, answered=process.request if process else None, location=quote.location)


def _read_quote(
    message: Sequence[Segment],
    decimal_mark: str,
    quoted_at: datetime | None,
    sent_at: datetime | None,
) -> Quote:
    header, process = segments_before(message, "LIN"), quoted_process(message)
    binding_until = _after(quoted_at, first(header, "DTM", "273")) if quoted_at else None
    # The days to order count from the receipt. An MSB may date a quote days before it sends it.
    received_at = max(filter(None, [quoted_at, sent_at]), default=None)
    order_by = deadline(received_at, process.days_to_order) if process and received_at else None
    written_total = total_as_written(message)
    total = _number(written_total, decimal_mark)
    groups = split_groups(message, "LIN")
    return Quote(
        number=first(header, "BGM").value(3) or None,
        pruefidentifikator=process.quote if process else None,
        location=find_location(header),
        start=find_time(header, "76") or find_time(header, "203"),
        earliest_start=find_time(header, "469"),
        end=find_time(header, "472"),
        binding_until=binding_until,
        order_by=order_by or binding_until,
        currency=first(header, "CUX").value(2, 2) or None,
        total=total,
        transfer=next((_TRANSFERS[code] for code in imd_codes(header) if code in _TRANSFERS), None),
        price_sheet=find_reference(header, "ACW"),
        note=find_text(header, "ACB") or None,
        positions=tuple(_position(group, decimal_mark, process) for group in groups),
        segments=text_of(message),
        garbled_total=written_total if total is None else "",
        **facts_of(message, process),
    )


def _position(group: Sequence[Segment], decimal_mark: str, process: Process | None) -> Position:
    # PIA+5 names a product or an OBIS code; its last component tells which.
    named = [(each.value(3), each.value(3, 2) == "SRW") for each in find_all(group, "PIA", "5")]
    articles = [group[0].value(4), *(each.value(3) for each in find_all(group, "PIA", "Z02"))]
    prices = [_price(each, decimal_mark) for each in find_all(group, "PRI", "CAL")]
    return Position(
        number=group[0].value(2) or None,
        offered=NOT_OFFERED not in imd_codes(group),
        product=next((code for code, is_obis in named if code and not is_obis), None),
        articles=_without_empty(articles),
        prices=tuple(price for price in prices if isinstance(price, Price)),
        garbled_prices=_without_empty(price for price in prices if isinstance(price, str)),
        device_numbers=_without_empty(each.value(2, 2) for each in find_all(group, "RFF", "Z09")),
        obis=_without_empty(code for code, is_obis in named if is_obis),
        note=find_text(group, "ACB") or None,
        quantity=_quantity(first(group, "RNG"), decimal_mark),
        device=device_in(group, process),
    )


def _quantity(segment: Segment, decimal_mark: str) -> tuple[Decimal, Decimal] | None:
    least, most = (_number(segment.value(3, component), decimal_mark) for component in (2, 3))
    most = least if segment.value(2) == _BINDING_QUANTITY else most
    return None if least is None or most is None else (least, most)


def _price(segment: Segment, decimal_mark: str) -> Price | str:
    """Return the price or, if it cannot be read, its text. That is "" if it has no amount."""
    written, basis = segment.value(2, 2), segment.value(2, 5)
    amount, per = _number(written, decimal_mark), _number(basis, decimal_mark)
    if amount is None:
        return written
    if basis and per is None:
        return f"{written} per {basis}"
    unit, kind = _UNITS.get(segment.value(2, 6)), _PRICE_KINDS.get(segment.value(2, 4))
    return Price(amount=amount, per=per, unit=unit, kind=kind)


def _number(value: str, decimal_mark: str) -> Decimal | None:
    """Read a number with the file's decimal mark, or with the other one if that is clear.

    In a file that declares the point, "19,9" is clear. But "1,250" could be 1250 or 1.25.
    """
    if not _NUMBER.fullmatch(value) or (decimal_mark not in value and _GROUPED.fullmatch(value)):
        return None
    return Decimal(value.replace(",", "."))


def _after(start: datetime, period: Segment) -> datetime | None:
    """Count a period on the German calendar, so that the time of day stays the same there."""
    count, unit = period.value(2, 2), _PERIODS.get(period.value(2, 3))
    if not (unit and re.fullmatch("[0-9]{1,5}", count)):
        return None
    try:
        return (german(start) + unit * int(count)).astimezone(UTC)
    except (ValueError, OverflowError):
        return None


def _without_empty(values: Iterable[str]) -> tuple[str, ...]:
    return tuple(filter(None, values))
