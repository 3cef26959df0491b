"""What became of a request."""

from datetime import datetime
from enum import StrEnum
from typing import Any, Literal

from attrs import frozen

from ..building.json_values import attributes
from ..edifact.charset import printable
from ..problems import ReqoteError
from .quote import Quote

KINDS = ("CONTRL", "APERAK", "QUOTES", "IFTSTA")  # in the order in which a receiver sends them

Mismatch = Literal["unknown", "ambiguous", "parties", "test", "use-case"]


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
