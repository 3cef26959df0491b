"""What an answer says. A value that it leaves out or garbles is None, or empty."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any, Literal

import attrs
from attrs import evolve, frozen

from ..composition.json_values import attributes
from ..edifact.charset import printable
from ..edifact.parser import segments_in
from ..pickles import OpensOldPickles
from ..problems import ReqoteError
from .lookup import split_groups
from .quote_facts import Device, device_in, facts_of, quoted_process, total_as_written

ANSWER_TYPES = ("CONTRL", "APERAK", "QUOTES", "IFTSTA")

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
    """What an answer does with a request."""

    ACCEPTED = "accepted"
    REJECTED = "rejected"
    QUOTED = "quoted"


@frozen(kw_only=True, getstate_setstate=False)
class Reason(OpensOldPickles):
    """Why a request or an order was rejected. `str()` gives the step and the text.

    Attributes:
        code: The code of the error or the refusal.
        text: What it means, what to do, and the receiver's remarks.
        segment: The segment that the answer points at, as it was sent and without its terminator.
            For a missing segment, the one before it.
        field: The builder step behind that segment, dotted for a part.
        value: The value that an APERAK objects to. A password is hidden.
        decision_tree: The Entscheidungsbaum in which the code has its meaning.
        at: The time that an APERAK objects to.
        grid_operator: The grid operator that has taken the location over (Z16).
        earliest_start: The earliest start that a refusal names.
    """

    code: str
    text: str
    segment: str | None = None
    field: str | None = None
    value: str | None = None
    decision_tree: str | None = None
    at: datetime | None = None
    grid_operator: str | None = None
    earliest_start: datetime | None = None

    def __str__(self) -> str:
        return printable(f"{self.field}: {self.text}" if self.field else self.text)


@frozen(kw_only=True, getstate_setstate=False)
class Price(OpensOldPickles):
    """An `amount` for each `per` of the `unit`, in the quote's currency.

    Attributes:
        amount, per: Exact decimals. `per` is None if the quote names no basis.
        unit: "piece" or "day".
        kind: "set-up", "operation" or "transaction".
    """

    amount: Decimal
    per: Decimal | None
    unit: Unit | None
    kind: PriceKind | None


@frozen(kw_only=True, getstate_setstate=False)
class Position(OpensOldPickles):
    """One position of a quote: a device, an article or a product.

    Attributes:
        number: Its number in LIN, by which the order for a 15001 names a device.
        offered: False if the MSB cannot offer it.
        product: The product code.
        articles: Article numbers and IDs, as the price sheet has them.
        prices: Empty if the quote names no amount, as when the price sheet applies.
        device_numbers: Of the devices to take over.
        obis: The OBIS codes of the values that the MSB would send.
        note: The MSB's remark.
        garbled_prices: The amounts that cannot be read, as written.
        quantity: The least and the most pieces that a 15005 expects. They are equal if that is
            binding.
        device: In a 15001: "meter", "transformer" (also a volume corrector), "communication unit",
            "control unit", "gateway" or "control box".
    """

    number: str | None
    offered: bool
    product: str | None
    articles: tuple[str, ...]
    prices: tuple[Price, ...]
    device_numbers: tuple[str, ...]
    obis: tuple[str, ...]
    note: str | None
    garbled_prices: tuple[str, ...] = ()
    quantity: tuple[Decimal, Decimal] | None = None
    device: Device | None = None


@frozen(kw_only=True, getstate_setstate=False)
class Quote(OpensOldPickles):
    """What the MSB quotes (QUOTES). Times are in UTC. What is absent or garbled is None.

    Attributes:
        number: Its document number, which the order names.
        pruefidentifikator: "15001" to "15005".
        location: The ID of the location.
        start, earliest_start: A fixed start, or the earliest one.
        end: The end of the window of a 15005.
        binding_until: The end of the binding period of a 15003.
        order_by: By when the order must arrive, if we know.
        currency: Such as "EUR".
        total: The grand total, which quotes had before 2025-06-06.
        transfer: In a 15001: "sale", or "use" for a fee.
        price_sheet: The document number of the PRICAT that has the prices.
        note: The MSB's remark.
        positions: A `Position` for each LIN.
        segments: The text of the message, for the values that have no attribute here.
        other_locations: The further Marktlokationen that a 15002 covers.
    """

    number: str | None
    pruefidentifikator: str | None
    location: str | None
    start: datetime | None
    earliest_start: datetime | None
    end: datetime | None
    binding_until: datetime | None
    order_by: datetime | None
    currency: str | None
    total: Decimal | None
    transfer: Transfer | None
    price_sheet: str | None
    note: str | None
    positions: tuple[Position, ...]
    segments: str = attrs.field(repr=False)
    other_locations: tuple[str, ...] = ()
    # What else the reader knew. It all follows from `segments`, so comparing it adds nothing.
    _is_by_price_sheet: bool = attrs.field(default=False, repr=False, eq=False)
    _garbled_total: str = attrs.field(default="", repr=False, eq=False)
    _settings: tuple[tuple[str, str], ...] = attrs.field(default=(), repr=False, eq=False)
    _terms: bytes = attrs.field(default=b"", repr=False, eq=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "other_locations" not in state:  # 0.3 pickled it
            state = state | _what_0_3_did_not_read(state)
        OpensOldPickles.__setstate__(self, state)


def _what_0_3_did_not_read(state: dict[str, Any]) -> dict[str, Any]:
    message = segments_in(state["segments"])
    process = quoted_process(message)
    facts: dict[str, Any] = dict(facts_of(message, process))
    pairs = zip(state["positions"], split_groups(message, "LIN"), strict=False)
    facts["positions"] = tuple(evolve(old, device=device_in(lin, process)) for old, lin in pairs)
    facts["garbled_total"] = total_as_written(message) if state["total"] is None else ""
    # A pickle has an attribute under its own name, which may start with an underscore.
    return {each.name: facts[each.alias] for each in attrs.fields(Quote) if each.alias in facts}


@frozen(kw_only=True, getstate_setstate=False)
class Answer(OpensOldPickles):
    """What one answer says of one request.

    Attributes:
        kind: CONTRL, APERAK, QUOTES or IFTSTA.
        status: "accepted", "rejected" or "quoted".
        sender, receiver: Who answered, and whom.
        interchange_reference, message_reference, document_number: Of the request. A match fills in
            all three.
        quote_number: A quote's own document number, for the order that follows.
        reasons: Why it was rejected.
        matched: Whether an `Outbox` found the one request that is meant.
        mismatch: Why it did not: "unknown", "ambiguous", "parties", "test" or "use-case".
        created_at: When the answer was made: its DTM+137, or else the time in its UNB.
        test: Whether its file is marked as a test.
        quote: What a QUOTES offers.
        file: From `track`, the path of its file below the inbox, by which you can close it.
            It does not count in comparisons.
    """

    kind: str
    status: Status
    sender: str
    receiver: str
    interchange_reference: str | None = None
    message_reference: str | None = None
    document_number: str | None = None
    quote_number: str | None = None
    reasons: tuple[Reason, ...] = ()
    matched: bool = False
    mismatch: Mismatch | None = None
    created_at: datetime | None = None
    test: bool = False
    quote: Quote | None = None
    file: str | None = attrs.field(default=None, eq=False)
    _confirmed_as: tuple[str, str] | None = attrs.field(default=None, repr=False, eq=False)
    """If it confirms a configuration: its BGM and CNI, by which a later request replaces that."""
    _fingerprint: bytes | None = attrs.field(default=None, repr=False, eq=False)
    """The `Sent.fingerprint` of the message that it was matched to."""
    _is_about_a_copy: bool = attrs.field(default=False, repr=False, eq=False)
    """Whether it is a CONTRL with the code 26 for the whole file, and not for one message."""

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes, ready for JSON."""
        return attributes(self)


def is_unasked(answer: Answer) -> bool:
    """Tell whether an unmatched answer is a quote that names no request, and is otherwise sound."""
    return bool(answer.quote) and not answer.document_number and answer.mismatch == "unknown"
