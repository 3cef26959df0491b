"""What was sent, read without a guide: a faulty file gets answers too."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from hashlib import blake2b
from sys import intern

from attrs import frozen

from ..building.envelope import is_test, parties_in, time_in
from ..edifact.parser import Parsed, frames
from ..edifact.segments import Segment, first, text_of
from ..market.identifiers import Sector, sector_of
from ..market.times import sector_by_hour
from .answer import Answer
from .scanning import is_other_type, location, partners, reference, time

_REFERENCES = ("interchange_reference", "message_reference", "document_number")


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
    sector: Sector
    location: str | None
    sent_at: datetime | None
    test: bool
    text: str


class SentIndex:
    """Finds sent messages by their partners and references."""

    def __init__(self) -> None:
        self.messages: list[Sent] = []
        self._files: set[bytes] = set()
        self._index: dict[tuple[str, str, str], dict[str, list[Sent]]] = {}

    def add(self, file: "SentFile") -> None:
        if file.digest in self._files:
            return  # a second copy of a file is not a second request
        self._files.add(file.digest)
        for sent in file.messages:
            self.messages.append(sent)
            # In a faulty file NAD and UNB may differ, and an answer may follow either.
            for sender, receiver in filter(all, {(sent.sender, sent.receiver), file.partners}):
                for name in _REFERENCES:
                    if value := getattr(sent, name):
                        by_value = self._index.setdefault((sender, receiver, name), {})
                        by_value.setdefault(value, []).append(sent)

    def named_by(self, answer: Answer) -> list[Sent]:
        """Return the messages that have every reference which the answer names."""
        named = {name: value for name in _REFERENCES if (value := getattr(answer, name))}
        lists = [
            self._index.get((answer.receiver, answer.sender, name), {}).get(value, [])
            for name, value in named.items()
        ]
        return [
            sent
            for sent in min(lists, key=len, default=[])
            if all(getattr(sent, name) == value for name, value in named.items())
        ]


class SentFile:
    def __init__(self, parsed: Parsed) -> None:
        content = parsed.marked.encode("utf-8", "surrogatepass")
        self.digest = blake2b(content, digest_size=16).digest()
        self.partners = "", ""
        """The sender and the receiver in UNB."""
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
                self.partners = intern(sender), intern(receiver)
            elif frame[0].tag == "UNZ":
                is_open = False
            elif frame[0].tag == "UNH":
                is_open |= frame[-1].tag != "UNT"
                yield self._sent(frame, header)
        if is_open:
            self.damage = "the file ends without its last segment. Was it cut off?"

    def _sent(self, message: Sequence[Segment], header: Segment) -> Sent:
        sender, receiver = (a or b for a, b in zip(partners(message), self.partners, strict=True))
        kind = reference(message, "Z13")
        return Sent(
            self.digest,
            interchange_reference=header.value(6) or None,
            message_reference=message[0].value(2),
            document_number=first(message, "BGM").value(3) or None,
            is_request=not is_other_type(message[0].value(3), ["REQOTE"]),
            pruefidentifikator=kind and intern(kind),
            sender=sender,
            receiver=receiver,
            sector=sector_of(receiver) or sector_of(sender) or _sector_of_glns(message, kind),
            location=location(message),
            sent_at=time_in(header) or time(message, "137"),
            test=is_test(header),
            text=text_of(message),
        )


def _sector_of_glns(message: Sequence[Segment], kind: str | None) -> Sector:
    return sector_by_hour(time(message, "76") if kind == "35001" else None)
