"""A stand-in for the MSB, so that your own tests need no EDIFACT.

Each answer is a valid file about all requests of an `Interchange`, or about an `Order`, or about
the bytes of either. It is in the edition in force at `created_at`, by default now. What the market
does not have raises `ReqoteError`.
"""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import SupportsIndex, cast

from ..answers.quote_facts import DEVICES, Device
from ..interchange import Interchange
from ..market.identifiers import MALO, MELO, MP_ID, NELO, SR, TR
from ..market.processes import BILLING, CONFIGURATION
from ..orders.order import Order
from ..problems import ReqoteError, either
from ..steps.arguments import Arguments
from ..steps.given import describe, one_or_many
from ..steps.moments import When
from ..steps.native import native, native_argument
from ..steps.numbers import Number
from .answer_files import answer_file, messages_in
from .orders import OrderStandIn
from .requests import RequestStandIn, Wishes
from .stand_in import StandIn

__all__ = ["acknowledgement", "confirmation", "identifier", "quote", "refusal", "rejection"]

# The type of each ID, and what stands before its nine digits.
_IDS = {
    "partner": (MP_ID, "990"),
    "gas_partner": (MP_ID, "980"),
    "market_location": (MALO, "1"),
    "metering_location": (MELO, "DE" + "0" * 22),
    "grid_location": (NELO, "E"),
    "controllable_resource": (SR, "C"),
    "technical_resource": (TR, "D"),
}


def acknowledgement(sent: Interchange | Order | bytes, *, created_at: When | None = None) -> bytes:
    """Return the APERAK 312 that accepts the requests, or the order. Gas has none."""
    messages = messages_in(sent, [Interchange, Order])
    return answer_file("APERAK", messages, created_at, StandIn, StandIn.acknowledgement)


def rejection(
    sent: Interchange | Order | bytes, code: str = "Z10", *, created_at: When | None = None
) -> bytes:
    """Return an APERAK 313 that objects to each request's location, or to an order's quote."""
    code = native_argument(code)
    messages = messages_in(sent, [Interchange, Order])
    return answer_file("APERAK", messages, created_at, StandIn, lambda msb: msb.rejection(code))


def quote(
    sent: Interchange | bytes,
    price: Number | None = None,
    *,
    asked: bool = True,
    devices: Iterable[str] = ("meter",),
    created_at: When | None = None,
) -> bytes:
    """Return the QUOTES for each request.

    `price` is the amount in euros of every price, 10 by default. Without it, a 15002 refers to
    the price sheet, as a 15004 and a 15005 always do.

    With `asked=False` the quote does not name the request, so it comes unasked. The market has
    that for billing only. `devices` gives a 15001 a position for each: see `Position.device`.
    """
    with Arguments() as check:
        is_asked = check.flag("asked", asked)
    wishes = Wishes(None if price is None else _amount(price), is_asked, _devices(devices))
    messages = messages_in(sent, [Interchange])
    return answer_file("QUOTES", messages, created_at, RequestStandIn, lambda m: m.quote(wishes))


def refusal(
    sent: Interchange | Order | bytes, code: str, *, created_at: When | None = None
) -> bytes:
    """Return the no to each request (IFTSTA 21033) or to an order (ORDRSP), by its tree's code."""
    code = native_argument(code)
    messages = messages_in(sent, [Interchange, Order])
    if messages[0].answers_a_quote:
        return answer_file("ORDRSP", messages, created_at, OrderStandIn, lambda m: m.refusal(code))
    return answer_file("IFTSTA", messages, created_at, RequestStandIn, lambda m: m.refusal(code))


def confirmation(order: Order | bytes, *, created_at: When | None = None) -> bytes:
    """Return the last answer that a good order gets.

    That is an ORDRSP; for a 17131 an IFTSTA 21043; for a 17005 or a decline the APERAK.
    """
    messages = messages_in(order, [Order])
    if (process := messages[0].process) is BILLING:
        return answer_file("APERAK", messages, created_at, StandIn, StandIn.acknowledgement)
    message_type = "IFTSTA" if process is CONFIGURATION else "ORDRSP"
    return answer_file(message_type, messages, created_at, OrderStandIn, OrderStandIn.confirmation)


def identifier(kind: str, number: SupportsIndex) -> str:
    """Return a valid ID that differs for each number, such as a "market_location"."""
    kind = native_argument(kind)
    if not (isinstance(kind, str) and kind in _IDS):
        raise ReqoteError(f"{describe(kind)} is no kind of ID. Use {either(map(repr, _IDS))}.")
    if type(value := native(number)) is not int or not 0 <= value < 10**9:
        raise ReqoteError(f"{describe(value)} is no whole number from 0 to 999,999,999.")
    id_type, start = _IDS[kind]
    stem = f"{start}{value:09}"
    return stem + id_type.check_digit(stem + "0") if id_type.check_digit else stem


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


def _devices(devices: object) -> list[Device]:
    known = list(DEVICES.values())
    names = [native(each) for each in one_or_many(devices)]
    for name in names or [None]:
        if not (isinstance(name, str) and name in known):
            raise ReqoteError(f"{describe(name)} is no device. Use {either(map(repr, known))}.")
    return cast(list[Device], names)
