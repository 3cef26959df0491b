"""What was sent, read without a guide: a faulty file gets answers too."""

import sys
from collections.abc import Hashable, Sequence
from datetime import datetime
from typing import NamedTuple

from attrs import frozen

from ..answers.iftsta import cases
from ..answers.lookup import (
    NO_ENVELOPE,
    find_all,
    find_location,
    find_partners,
    find_reference,
    find_time,
    hides_envelope,
    is_other_type,
)
from ..answers.terms import digest_of, terms_of
from ..composition.envelope import file_name, file_time, is_test, parties_in
from ..edifact.parser import Parsed, frames
from ..edifact.segments import END_MARK, UNA, Segment, first, text_of
from ..files.sources import advice_for_text, load, name_of
from ..market.identifiers import Sector, sector_of
from ..market.processes import DECLINE, TAKEOVER, Process, process_of
from ..market.times import sector_by_hour

_CUT_OFF = "the file ends without its last segment. Was it cut off?"


@frozen(eq=False)
class Sent:
    """One message that was sent."""

    file: str
    """Where its file was found. Of several copies, this is the first."""
    digest: bytes
    """Of its file, the same for every copy."""
    message_type: str
    interchange_reference: str | None
    message_reference: str
    document_number: str | None
    pruefidentifikator: str | None
    sender: str
    receiver: str
    envelope_partners: tuple[str, str]
    location: str | None
    products: tuple[str, ...]
    """Sorted, and each once."""
    start: datetime | None
    earliest_start: datetime | None
    end: datetime | None
    msb_change: str | None
    """The Vorgangsnummer that a configuration has in place of a start."""
    is_once: bool
    """Whether it orders values once, and not as a subscription."""
    quote_numbers: tuple[str, ...]
    """The quotes that an order or a decline names."""
    sent_at: datetime | None
    test: bool
    terms: bytes
    """The same for all messages that say the same: see `terms_of`."""
    _decimal_mark: str
    _text: str
    """The marked text. Split into segments, it would take many times the memory."""

    @property
    def segments(self) -> list[Segment]:
        return [Segment(body) for body in self._text.split(END_MARK)]

    def to_edifact(self) -> str:
        """Return the bare message. A UNA stands before it only to declare a decimal comma."""
        una = "" if self._decimal_mark == "." else UNA.replace(".", self._decimal_mark)
        return una + text_of(self.segments)

    @property
    def fingerprint(self) -> bytes:
        """Tells it from any other message, also from one that has all its references."""
        return digest_of(self._text)

    @property
    def is_request(self) -> bool:
        """A message with a garbled type counts as a request, so that it is not overlooked."""
        return not is_other_type(self.message_type, ["REQOTE"])

    @property
    def answers_a_quote(self) -> bool:
        """Whether it is an order or a decline."""
        return bool(self.quote_numbers)

    @property
    def process(self) -> Process | None:
        return process_of(self.pruefidentifikator)

    @property
    def twin_key(self) -> Hashable:
        """Equal for twins, and for no others."""
        return self.sender, self.receiver, self.test, self.terms

    @property
    def replaced(self) -> tuple[str | None, str | None]:
        """The two numbers of the confirmation whose configuration it ends."""
        segments = self.segments
        return find_reference(segments, "Z42"), find_reference(segments, "Z43")

    @property
    def sector(self) -> Sector:
        # Between two GLNs only the hour of a takeover tells. No other process exists for gas.
        takeover = self.start if self.process is TAKEOVER else None
        return sector_of(self.receiver) or sector_of(self.sender) or sector_by_hour(takeover)

    @property
    def market_name(self) -> str | None:
        """The name that the market prescribes for its file, by which the AS4 gateway knows it."""
        if not (self.interchange_reference and self.sent_at):
            return None
        partners, reference = self.envelope_partners, self.interchange_reference
        return file_name(self.message_type, *partners, self.sent_at, reference)


class SentFile(NamedTuple):
    messages: list[Sent]
    digest: bytes
    damage: str
    """Why it does not count as whole, or "" if it does."""


def read_sent(source: object) -> SentFile:
    parsed, _ = load(source, skip_preamble=True)
    digest = digest_of(parsed.marked)
    messages, damage = _messages(parsed, name_of(source), digest)
    if not (messages or damage):
        damage = f"the source holds no EDIFACT message.{advice_for_text(source)}"
    return SentFile(messages, digest, damage)


def _messages(parsed: Parsed, file: str, digest: bytes) -> tuple[list[Sent], str]:
    messages, header, damage = [], None, ""
    for frame in frames(parsed.segments()):
        if hides_envelope(frame, header):
            damage = NO_ENVELOPE
        elif frame[0].tag in ("UNB", "UNZ"):
            header = frame[0] if frame[0].tag == "UNB" else None
        elif frame[0].tag == "UNH":
            messages.append(
                _read_message(frame, header or Segment(""), file, digest, parsed.decimal_mark)
            )
            damage = damage or ("" if header or frame[-1].tag == "UNT" else _CUT_OFF)
    return messages, _CUT_OFF if header else damage  # no UNZ has closed that header


def _read_message(
    message: Sequence[Segment], header: Segment, file: str, digest: bytes, decimal_mark: str
) -> Sent:
    (ours, _), (theirs, _) = parties_in(header)
    sender, receiver = find_partners(message)
    message_type, quote_numbers = message[0].value(3), _quote_numbers(message)
    is_decline = bool(quote_numbers) and message_type == "IFTSTA"
    return Sent(
        file,
        digest,
        sys.intern(message_type),
        interchange_reference=header.value(6) or None,
        message_reference=message[0].value(2),
        document_number=first(message, "BGM").value(3) or None,
        pruefidentifikator=DECLINE if is_decline else find_reference(message, "Z13"),
        sender=sender or ours,
        receiver=receiver or theirs,
        envelope_partners=(sys.intern(ours), sys.intern(theirs)),
        location=find_location(message),
        products=tuple(sorted({each.value(3) for each in find_all(message, "PIA", "5")})),
        start=find_time(message, "76") or find_time(message, "203"),
        earliest_start=find_time(message, "469"),
        end=find_time(message, "472"),
        msb_change=find_reference(message, "Z41"),
        is_once=first(message, "IMD").value(3) == "Z03",
        quote_numbers=quote_numbers,
        sent_at=file_time(header) or find_time(message, "137"),
        test=is_test(header),
        terms=terms_of(message),
        decimal_mark=decimal_mark,
        text=END_MARK.join(segment.body for segment in message),
    )


def _quote_numbers(message: Sequence[Segment]) -> tuple[str, ...]:
    parts = [message] if message[0].value(3) == "ORDERS" else []
    if message[0].value(3) == "IFTSTA":
        parts = [part for _, part in cases(message, DECLINE, "AAG")]
    numbers = (find_reference(part, "AAG") for part in parts)
    return tuple(dict.fromkeys(filter(None, numbers)))
