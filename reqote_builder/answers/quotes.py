"""Reading a QUOTES, of any edition since 2022."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from decimal import Decimal

from attrs import evolve
from dateutil.relativedelta import relativedelta

from ..edifact.parser import segments_in
from ..edifact.segments import Segment, first, text_of
from ..market.times import german
from ..market.working_days import deadline
from .answer import Position, Price, PriceKind, Quote, Status, Transfer, Unit
from .lookup import (
    bare_answer,
    find_all,
    find_location,
    find_reference,
    find_text,
    find_time,
    segments_before,
    split_groups,
)
from .received import Received

DOCUMENT_CODES = {"15001": "310", "15002": "Z29", "15003": "Z57", "15004": "Z74", "15005": "Z93"}

_DAYS_TO_ORDER = {"15001": 3, "15002": 8}  # working days, from WiM Teil 1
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
_BINDING = "Z03"
NOT_OFFERED = "Z09"


def read_quotes(message: Sequence[Segment], decimal_mark: str) -> Iterator[Received]:
    answer = bare_answer(message, Status.QUOTED)
    quote = _quote(message, answer.created_at, decimal_mark)
    number, kind = find_reference(message, "AAV"), quote.pruefidentifikator
    answer = evolve(answer, document_number=number, quote_number=quote.number, quote=quote)
    yield Received(answer, use_case=kind and "3" + kind[1:], location=quote.location)


def is_by_price_sheet(quote: Quote) -> bool:
    """Tell whether the quote says that the MSB's price sheet has its prices."""
    if quote.pruefidentifikator == "15002":
        return "Z33" in _codes(segments_before(segments_in(quote.segments), "LIN"))
    return quote.pruefidentifikator in ("15004", "15005")


def garbled_total(quote: Quote) -> str:
    """Return a grand total that cannot be read, as it is written."""
    if quote.total is not None or "MOA+97" not in quote.segments:
        return ""
    return first(segments_in(quote.segments), "MOA", "97").value(2, 2)


def _quote(message: Sequence[Segment], quoted_at: datetime | None, decimal_mark: str) -> Quote:
    header, kind = segments_before(message, "LIN"), _pruefidentifikator(message)
    binding_until = _after(quoted_at, first(header, "DTM", "273")) if quoted_at else None
    order_by = deadline(quoted_at, _DAYS_TO_ORDER.get(kind or "")) if quoted_at else None
    return Quote(
        number=first(header, "BGM").value(3) or None,
        pruefidentifikator=kind,
        location=find_location(header),
        start=find_time(header, "76") or find_time(header, "203"),
        earliest_start=find_time(header, "469"),
        end=find_time(header, "472"),
        binding_until=binding_until,
        order_by=order_by or binding_until,
        currency=first(header, "CUX").value(2, 2) or None,
        total=_number(first(message, "MOA", "97").value(2, 2), decimal_mark),
        transfer=next((_TRANSFERS[code] for code in _codes(header) if code in _TRANSFERS), None),
        price_sheet=find_reference(header, "ACW"),
        note=find_text(header, "ACB") or None,
        positions=tuple(_position(group, decimal_mark) for group in split_groups(message, "LIN")),
        segments=text_of(message),
    )


def _pruefidentifikator(message: Sequence[Segment]) -> str | None:
    """Return the one in RFF+Z13. If that is garbled, BGM tells it too."""
    if (named := find_reference(message, "Z13")) in DOCUMENT_CODES:
        return named
    code = first(message, "BGM").value(2)
    return next((kind for kind, its_code in DOCUMENT_CODES.items() if its_code == code), None)


def _position(group: Sequence[Segment], decimal_mark: str) -> Position:
    # PIA+5 names a product or an OBIS code; its last component tells which.
    named = [(each.value(3), each.value(3, 2) == "SRW") for each in find_all(group, "PIA", "5")]
    articles = [group[0].value(4), *(each.value(3) for each in find_all(group, "PIA", "Z02"))]
    prices = [_price(each, decimal_mark) for each in find_all(group, "PRI", "CAL")]
    return Position(
        number=group[0].value(2) or None,
        offered=NOT_OFFERED not in _codes(group),
        product=next((code for code, is_obis in named if code and not is_obis), None),
        articles=_without_empty(articles),
        prices=tuple(price for price in prices if isinstance(price, Price)),
        garbled_prices=_without_empty(price for price in prices if isinstance(price, str)),
        device_numbers=_without_empty(each.value(2, 2) for each in find_all(group, "RFF", "Z09")),
        obis=_without_empty(code for code, is_obis in named if is_obis),
        note=find_text(group, "ACB") or None,
        quantity=_quantity(first(group, "RNG"), decimal_mark),
    )


def _quantity(segment: Segment, decimal_mark: str) -> tuple[Decimal, Decimal] | None:
    least, most = (_number(segment.value(3, component), decimal_mark) for component in (2, 3))
    most = least if segment.value(2) == _BINDING else most
    return None if least is None or most is None else (least, most)


def _price(segment: Segment, decimal_mark: str) -> Price | str:
    """Return a price that cannot be read as it is written, which is "" if it has no amount."""
    written, basis = segment.value(2, 2), segment.value(2, 5)
    amount, per = _number(written, decimal_mark), _number(basis, decimal_mark)
    if amount is None:
        return written
    if basis and per is None:
        return f"{written} per {basis}"
    unit, kind = _UNITS.get(segment.value(2, 6)), _PRICE_KINDS.get(segment.value(2, 4))
    return Price(amount=amount, per=per, unit=unit, kind=kind)


def _number(value: str, decimal_mark: str) -> Decimal | None:
    """Take the other decimal mark too, unless it could group thousands."""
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


def _codes(segments: Sequence[Segment]) -> list[str]:
    return [segment.value(3) for segment in segments if segment.tag == "IMD"]


def _without_empty(values: Iterable[str]) -> tuple[str, ...]:
    return tuple(filter(None, values))
