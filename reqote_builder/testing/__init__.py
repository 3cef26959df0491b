"""A stand-in for the MSB, so that your own tests need no EDIFACT.

Each answer is a valid file about all requests of an `Interchange`, in the edition that is in force
at `created_at`, by default now. What the market does not have raises `ReqoteError`.
"""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import SupportsIndex

from ..building.envelope import Envelope, parties_of
from ..edifact.writer import Segments, write_message
from ..interchange import Interchange
from ..market import times
from ..market.identifiers import MALO, MELO, MP_ID, NELO, SR, TR, new_reference
from ..problems import ReqoteError, either
from ..steps import Arguments, When
from ..steps.data_frames import native
from ..steps.given import describe
from ..steps.numbers import Number
from .stand_in import StandIn

__all__ = ["acknowledgement", "identifier", "quote", "refusal", "rejection"]

_DIRECTORIES = {"APERAK": "07B", "QUOTES": "10A", "IFTSTA": "18A"}
_VERSIONS_FROM = {
    date(2025, 10, 1): {"APERAK": "2.1i", "QUOTES": "1.3b", "IFTSTA": "2.0g"},
    date(2026, 10, 1): {"APERAK": "2.2", "QUOTES": "1.3c", "IFTSTA": "2.1"},
}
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


def acknowledgement(sent: Interchange, *, created_at: When | None = None) -> bytes:
    """Return the APERAK 312 that accepts the requests. Gas has none."""
    return _file("APERAK", sent, created_at, StandIn.acknowledgement)


def rejection(sent: Interchange, code: str = "Z10", *, created_at: When | None = None) -> bytes:
    """Return an APERAK 313 that objects to the location of each request."""
    return _file("APERAK", sent, created_at, lambda msb: msb.rejection(code))


def quote(
    sent: Interchange, price: Number | None = None, *, created_at: When | None = None
) -> bytes:
    """Return the QUOTES for each request.

    `price` is the amount in euros of every price, 10 by default. Without it, a 15002 refers to
    the price sheet, as a 15004 and a 15005 always do.
    """
    amount = None if price is None else _amount(price)
    return _file("QUOTES", sent, created_at, lambda msb: msb.quote(amount))


def refusal(sent: Interchange, code: str, *, created_at: When | None = None) -> bytes:
    """Return an IFTSTA 21033 with a code of the decision tree for each request."""
    return _file("IFTSTA", sent, created_at, lambda msb: msb.refusal(code))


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
    kind: str, sent: Interchange, when: When | None, body: Callable[[StandIn], Segments]
) -> bytes:
    with Arguments() as check:
        created_at = check.time("created_at", when) or times.now()
        check.kind("sent", sent, Interchange, "an Interchange")
    if not sent.messages[0].request.edition().handbook:
        raise ReqoteError(
            "no MSB answers a request by a historic guide. Use one of the five use cases."
        )
    if not (begun := [day for day in _VERSIONS_FROM if day <= times.german_day(created_at)]):
        raise ReqoteError(
            f"the stand-in knows editions from {min(_VERSIONS_FROM)} on. Pass a later created_at."
        )
    version = _VERSIONS_FROM[max(begun)][kind]
    header = kind, "D", _DIRECTORIES[kind], "UN", version
    messages = [
        write_message(str(number), header, body(StandIn(sent, message, created_at, version)))
        for number, message in enumerate(sent.messages, 1)
    ]
    sender, receiver = parties_of(sent.messages[0].request)
    return Envelope(receiver, sender, new_reference(), created_at, sent.test).around(messages)
