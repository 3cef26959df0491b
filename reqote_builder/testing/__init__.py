"""A stand-in for the MSB, so that your own tests need no EDIFACT.

Each answer is a valid file about all requests of an `Interchange`, or about an `Order`, in the
edition in force at `created_at`, by default now. What the market does not have raises
`ReqoteError`.
"""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import SupportsIndex, TypeVar

from ..composition.envelope import Envelope, party_of
from ..edifact.charset import ENCODING
from ..edifact.parser import segments_in
from ..edifact.writer import Segments, write_message
from ..interchange import Interchange, Sendable
from ..market import times
from ..market.identifiers import MALO, MELO, MP_ID, NELO, SR, TR, new_reference
from ..orders.order import Order
from ..problems import ReqoteError, either
from ..steps import Arguments, When
from ..steps.data_frames import native
from ..steps.given import describe
from ..steps.numbers import Number
from ..tracking.sent import sent_in
from .orders import OrderStandIn
from .requests import RequestStandIn
from .stand_in import StandIn

__all__ = ["acknowledgement", "confirmation", "identifier", "quote", "refusal", "rejection"]

_DIRECTORIES = {"APERAK": "07B", "QUOTES": "10A", "IFTSTA": "18A", "ORDRSP": "10A"}
_VERSIONS_FROM = {
    date(2025, 10, 1): {"APERAK": "2.1i", "QUOTES": "1.3b", "IFTSTA": "2.0g"},
    date(2026, 10, 1): {"APERAK": "2.2", "QUOTES": "1.3c", "IFTSTA": "2.1", "ORDRSP": "1.4c"},
}
_TAKES: dict[type[StandIn], tuple[type, str]] = {
    StandIn: (Sendable, "an Interchange or an Order"),
    RequestStandIn: (Interchange, "an Interchange"),
    OrderStandIn: (Order, "an Order"),
}
_Msb = TypeVar("_Msb", bound=StandIn)
# The kind of each ID, and what stands before its nine digits.
_IDS = {
    "partner": (MP_ID, "990"),
    "gas_partner": (MP_ID, "980"),
    "market_location": (MALO, "1"),
    "metering_location": (MELO, "DE" + "0" * 22),
    "grid_location": (NELO, "E"),
    "controllable_resource": (SR, "C"),
    "technical_resource": (TR, "D"),
}


def acknowledgement(sent: Interchange | Order, *, created_at: When | None = None) -> bytes:
    """Return the APERAK 312 that accepts the requests, or the order. Gas has none."""
    return _file("APERAK", sent, created_at, StandIn, StandIn.acknowledgement)


def rejection(
    sent: Interchange | Order, code: str = "Z10", *, created_at: When | None = None
) -> bytes:
    """Return an APERAK 313 that objects to each request's location, or to an order's quote."""
    return _file("APERAK", sent, created_at, StandIn, lambda msb: msb.rejection(code))


def quote(
    sent: Interchange, price: Number | None = None, *, created_at: When | None = None
) -> bytes:
    """Return the QUOTES for each request.

    `price` is the amount in euros of every price, 10 by default. Without it, a 15002 refers to
    the price sheet, as a 15004 and a 15005 always do.
    """
    amount = None if price is None else _amount(price)
    return _file("QUOTES", sent, created_at, RequestStandIn, lambda msb: msb.quote(amount))


def refusal(sent: Interchange | Order, code: str, *, created_at: When | None = None) -> bytes:
    """Return the no to each request (IFTSTA 21033) or to an order (ORDRSP), by its tree's code."""
    if isinstance(sent, Order):
        return _file("ORDRSP", sent, created_at, OrderStandIn, lambda msb: msb.refusal(code))
    return _file("IFTSTA", sent, created_at, RequestStandIn, lambda msb: msb.refusal(code))


def confirmation(order: Order, *, created_at: When | None = None) -> bytes:
    """Return the last answer that a good order gets.

    That is an ORDRSP; for a 17131 an IFTSTA 21043; for a 17005 or a decline the APERAK.
    """
    kind = order.pruefidentifikator if isinstance(order, Order) else None
    if kind in ("17005", "21032"):
        return acknowledgement(order, created_at=created_at)
    reply = "IFTSTA" if kind == "17131" else "ORDRSP"
    return _file(reply, order, created_at, OrderStandIn, OrderStandIn.confirmation)


def identifier(kind: str, number: SupportsIndex) -> str:
    """Return a valid ID that differs for each number, such as a "market_location"."""
    if not (isinstance(kind, str) and kind in _IDS):
        raise ReqoteError(f"{describe(kind)} is no kind of ID. Use {either(map(repr, _IDS))}.")
    if type(value := native(number)) is not int or not 0 <= value < 10**9:
        raise ReqoteError(f"{describe(value)} is no whole number from 0 to 999,999,999.")
    form, start = _IDS[kind]
    stem = f"{start}{value:09}"
    return stem + form.check_digit(stem + "0") if form.check_digit else stem


def _amount(price: object) -> str:
    value = native(price)
    text = value if isinstance(value, str) else describe(value)
    if isinstance(value, float | Decimal) and re.search(r"[eE][+-]?[0-9]{1,2}$", text):
        text = f"{Decimal(text):f}"
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,6})?", text):
        raise ReqoteError(
            f"{describe(value)} is no price. Pass one like 19.9, with up to 6 decimals."
        )
    return text


def _file(
    kind: str,
    sent: Interchange | Order,
    when: When | None,
    stand_in: type[_Msb],
    body: Callable[[_Msb], Segments],
) -> bytes:
    with Arguments() as check:
        created_at = check.time("created_at", when) or times.now()
        check.instance("sent", sent, *_TAKES[stand_in])
    if isinstance(sent, Interchange) and not sent.messages[0].request.edition().handbook:
        raise ReqoteError(
            "no MSB answers a request by a historic guide. Use one of the five use cases."
        )
    # Orders are written only in the latest edition.
    days = [max(_VERSIONS_FROM)] if isinstance(sent, Order) else list(_VERSIONS_FROM)
    if not (begun := [day for day in days if day <= times.german_day(created_at)]):
        raise ReqoteError(
            f"the stand-in knows editions from {min(days)} on. Pass a later created_at."
        )
    version = _VERSIONS_FROM[max(begun)][kind]
    header = kind, "D", _DIRECTORIES[kind], "UN", version
    messages, _ = sent_in(segments_in(sent.to_bytes().decode(ENCODING)), "", b"")
    texts = [
        write_message(str(number), header, body(stand_in(message, created_at, version)))
        for number, message in enumerate(messages, 1)
    ]
    receiver, sender = map(party_of, messages[0].envelope_partners)
    return Envelope(sender, receiver, new_reference(), created_at, sent.test).around(texts)
