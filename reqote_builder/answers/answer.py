"""What an answer says. A value that it leaves out or garbles is None, or empty."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any, Literal

import attrs
from attrs import frozen

from ..building.json_values import attributes
from ..edifact.charset import printable
from ..problems import ReqoteError

KINDS = ("CONTRL", "APERAK", "QUOTES", "IFTSTA")

Mismatch = Literal["unknown", "ambiguous", "parties", "test", "use-case"]
Unit = Literal["piece", "day"]
PriceKind = Literal["set-up", "operation", "transaction"]
Transfer = Literal["sale", "use"]


class NotAnAnswer(ReqoteError):
    """The source holds another type of message, which `kind` names."""

    def __init__(self, text: str, kind: str = "") -> None:
        super().__init__(text)
        self.kind = kind


class Status(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    QUOTED = "quoted"


@frozen(kw_only=True)
class Reason:
    """Why a request was rejected."""

    code: str
    text: str
    segment: str | None = None
    """The segment that the answer points at, as it was sent and without its terminator."""
    field: str | None = None
    """The builder step behind that segment, dotted for a part."""
    value: str | None = None
    """The value that an APERAK objects to."""
    decision_tree: str | None = None
    """The Entscheidungsbaum in which an IFTSTA's code is explained."""
    at: datetime | None = None
    """The time that an APERAK objects to."""
    grid_operator: str | None = None
    """The grid operator that has taken the location over (Z16)."""
    earliest_start: datetime | None = None
    """The earliest start that a refusal names."""

    def __str__(self) -> str:
        return printable(f"{self.field}: {self.text}" if self.field else self.text)


@frozen(kw_only=True)
class Price:
    """An `amount` for each `per` of the `unit`, in the quote's currency."""

    amount: Decimal
    per: Decimal | None
    unit: Unit | None
    kind: PriceKind | None


@frozen(kw_only=True)
class Position:
    number: str | None
    """Its number in LIN, by which the order for a 15001 names a device."""
    offered: bool
    """False if the MSB cannot offer it."""
    product: str | None
    articles: tuple[str, ...]
    """Article numbers and IDs, as the price sheet has them."""
    prices: tuple[Price, ...]
    device_numbers: tuple[str, ...]
    obis: tuple[str, ...]
    """The OBIS codes of the values that the MSB would send."""
    note: str | None
    garbled_prices: tuple[str, ...] = ()
    """The amounts that cannot be read, as written."""
    quantity: tuple[Decimal, Decimal] | None = None
    """The least and the most pieces that a 15005 expects. They are equal if that is binding."""


@frozen(kw_only=True)
class Quote:
    """The MSB's offer (QUOTES). Times are in UTC."""

    number: str | None
    """Its document number, which the order names."""
    pruefidentifikator: str | None
    location: str | None
    start: datetime | None
    earliest_start: datetime | None
    end: datetime | None
    binding_until: datetime | None
    order_by: datetime | None
    """By when the order must arrive, if we know."""
    currency: str | None
    total: Decimal | None
    """The grand total, which quotes had before 2025-06-06."""
    transfer: Transfer | None
    """Whether the devices are sold, or can be used for a fee."""
    price_sheet: str | None
    """The document number of the PRICAT that has the prices."""
    note: str | None
    positions: tuple[Position, ...]
    segments: str = attrs.field(repr=False)
    """The text of the message, for the values that have no attribute here."""


@frozen(kw_only=True)
class Answer:
    """What one answer says of one request. The three references are the request's."""

    kind: str
    """CONTRL, APERAK, QUOTES or IFTSTA."""
    status: Status
    sender: str
    """Who answered."""
    receiver: str
    interchange_reference: str | None = None
    message_reference: str | None = None
    document_number: str | None = None
    quote_number: str | None = None
    """A quote's own document number, for the order that follows."""
    reasons: tuple[Reason, ...] = ()
    matched: bool = False
    """Whether an `Outbox` found the one request that is meant."""
    mismatch: Mismatch | None = None
    """Why an `Outbox` did not find it."""
    created_at: datetime | None = None
    """When the answer was made: its DTM+137, or else the time in its UNB."""
    test: bool = False
    """Whether its file is marked as a test."""
    quote: Quote | None = None
    """What a QUOTES offers."""

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes, ready for JSON."""
        return attributes(self)
