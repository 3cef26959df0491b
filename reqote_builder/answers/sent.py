"""What was sent, read without a guide: a faulty file gets answers too."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from hashlib import blake2b
from sys import intern

from attrs import frozen

from ..building.envelope import is_test, parties_in, time_in
from ..edifact.parser import Parsed, frames
from ..edifact.segments import Segment, first, text_of
from .answer import Answer
from .scanning import partners, reference

_REFERENCES = ("interchange_reference", "message_reference", "document_number")


@frozen(eq=False)
class Sent:
    """One message that was sent."""

    file: bytes
    """A digest of its file."""
    interchange_reference: str | None
    message_reference: str
    document_number: str | None
    pruefidentifikator: str | None
    partners: tuple[tuple[str, str], ...]
    """The sender and the receiver. If NAD and UNB differ, an answer may follow either."""
    sent_at: datetime | None
    test: bool
    text: str


class SentIndex:
    """Finds sent messages by their partners and references."""

    def __init__(self) -> None:
        self._files: set[bytes] = set()
        self._index: dict[tuple[str, str, str], dict[str, list[Sent]]] = {}

    def add(self, parsed: Parsed) -> None:
        file = blake2b(parsed.marked.encode("utf-8", "surrogatepass"), digest_size=16).digest()
        if file in self._files:
            return  # a second copy of a file is not a second request
        self._files.add(file)
        for sent in messages_in(parsed, file):
            for sender, receiver in sent.partners:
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


def messages_in(parsed: Parsed, file: bytes) -> Iterator[Sent]:
    header = Segment("")
    for frame in frames(parsed.segments()):
        if frame[0].tag == "UNB":
            header = frame[0]
        elif frame[0].tag == "UNH":
            yield _sent(frame, header, file)


def _sent(message: Sequence[Segment], header: Segment, file: bytes) -> Sent:
    (sender, _), (receiver, _) = parties_in(header)
    pairs = dict.fromkeys([partners(message), (sender, receiver)])
    return Sent(
        file,
        interchange_reference=header.value(6) or None,
        message_reference=message[0].value(2),
        document_number=first(message, "BGM").value(3) or None,
        pruefidentifikator=reference(message, "Z13"),
        partners=tuple((intern(ours), intern(theirs)) for ours, theirs in pairs if ours and theirs),
        sent_at=time_in(header),
        test=is_test(header),
        text=text_of(message),
    )
