"""What was sent, read without a guide: a faulty file gets answers too."""

import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from hashlib import blake2b

from attrs import frozen

from ..answers.answer import Answer
from ..answers.lookup import is_other_type, location, partners, reference, shared, time
from ..building.envelope import is_test, parties_in, time_in
from ..edifact.parser import Parsed, frames
from ..edifact.segments import Segment, first, text_of
from ..market.identifiers import Sector, sector_of
from ..market.times import sector_by_hour

_REFERENCES = ("interchange_reference", "message_reference", "document_number")
# zlib's preset dictionary: text that occurs in it packs into fewer bytes.
_USUAL_TEXT = (
    b"'LIN+1+Z6'PIA+5+99910000:Z11'UNH+REQOTE:D:10A:UN:1.3c'BGM+Z'DTM+137:202?+00:303'DTM+76:202"
    b"2300?+00:303'RFF+Z13:3500'NAD+MS+99::293'CTA+IC+:'COM+?+49:TE'COM+.de:EM'NAD+MR+99::293"
    b"'NAD+DP'LOC+172+DE000'LIN+1'UNS+S'UNT+1"
)
_WINDOW = -10  # 1 KiB without a header, which is quick to set up


@frozen(eq=False)
class Sent:
    """One message that was sent."""

    file: bytes
    """A digest of its file, the same for every copy."""
    interchange_reference: str | None
    message_reference: str
    document_number: str | None
    is_request: bool
    """False for another type of message, which can get a CONTRL or an APERAK as well."""
    pruefidentifikator: str | None
    sender: str
    receiver: str
    envelope_partners: tuple[str, str]
    sector: Sector
    location: str | None
    sent_at: datetime | None
    test: bool
    packed_text: bytes
    """Packed, since few answers need it and it would take half of an outbox's memory."""

    @property
    def text(self) -> str:
        unpacked = zlib.decompressobj(_WINDOW, zdict=_USUAL_TEXT).decompress(self.packed_text)
        return unpacked.decode("utf-8", "surrogatepass")


class SentIndex:
    """Finds sent messages by their partners and references."""

    def __init__(self, messages: Sequence[Sent]) -> None:
        self.messages = messages
        # Sorted lists take a tenth of the memory that dicts would.
        self._sorted = {name: sorted(messages, key=_reference(name)) for name in _REFERENCES}

    def named_by(self, answer: Answer) -> list[Sent]:
        """Return the messages that have the answer's partners and all its references."""
        named = {name: value for name in _REFERENCES if (value := getattr(answer, name))}
        partners = answer.receiver, answer.sender
        if not (named and all(partners)):
            return []
        spans = {name: self._span(name, value) for name, value in named.items()}
        rarest = min(spans, key=lambda name: len(spans[name]))
        return [
            sent
            for sent in map(self._sorted[rarest].__getitem__, spans[rarest])
            # In a faulty file NAD and UNB may differ, and an answer may follow either.
            if partners in ((sent.sender, sent.receiver), sent.envelope_partners)
            and all(getattr(sent, name) == value for name, value in named.items())
        ]

    def _span(self, name: str, value: str) -> range:
        messages, key = self._sorted[name], _reference(name)
        return range(bisect_left(messages, value, key=key), bisect_right(messages, value, key=key))


def _reference(name: str) -> Callable[[Sent], str]:
    return lambda sent: getattr(sent, name) or ""


class SentFile:
    def __init__(self, parsed: Parsed) -> None:
        content = parsed.marked.encode("utf-8", "surrogatepass")
        self.digest = blake2b(content, digest_size=16).digest()
        self._partners = "", ""
        self.damage = ""
        """Why the file does not count as whole, if it does not."""
        self.messages = list(self._messages(parsed))
        if not (self.messages or self.damage):
            self.damage = "the source holds no EDIFACT message."

    def _messages(self, parsed: Parsed) -> Iterator[Sent]:
        header, is_open = Segment(""), False
        for frame in frames(parsed.segments()):
            if frame[0].tag == "UNB":
                header, is_open = frame[0], True
                (sender, _), (receiver, _) = parties_in(header)
                self._partners = shared((sender, receiver))
            elif frame[0].tag == "UNZ":
                is_open = False
            elif frame[0].tag == "UNH":
                is_open |= frame[-1].tag != "UNT"
                yield self._sent(frame, header)
        if is_open:
            self.damage = "the file ends without its last segment. Was it cut off?"

    def _sent(self, message: Sequence[Segment], header: Segment) -> Sent:
        sender, receiver = (a or b for a, b in zip(partners(message), self._partners, strict=True))
        kind = reference(message, "Z13")
        return Sent(
            self.digest,
            interchange_reference=header.value(6) or None,
            message_reference=message[0].value(2),
            document_number=first(message, "BGM").value(3) or None,
            is_request=not is_other_type(message[0].value(3), ["REQOTE"]),
            pruefidentifikator=shared(kind),
            sender=sender,
            receiver=receiver,
            envelope_partners=self._partners,
            sector=sector_of(receiver) or sector_of(sender) or _sector_of_glns(message, kind),
            location=location(message),
            sent_at=shared(time_in(header) or time(message, "137")),
            test=is_test(header),
            packed_text=_packed(text_of(message)),
        )


def _packed(text: str) -> bytes:
    packer = zlib.compressobj(wbits=_WINDOW, memLevel=2, zdict=_USUAL_TEXT)
    return packer.compress(text.encode("utf-8", "surrogatepass")) + packer.flush()


def _sector_of_glns(message: Sequence[Segment], kind: str | None) -> Sector:
    return sector_by_hour(time(message, "76") if kind == "35001" else None)
