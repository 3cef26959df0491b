"""What wraps the messages of a file: UNA, UNB, UNZ and the file's name."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple, Self
from urllib.parse import quote

from attrs import frozen

from .edifact.charset import ENCODING
from .edifact.segments import UNA, Segment, to_text
from .market.identifiers import ENVELOPE_QUALIFIERS
from .request import Request


class Party(NamedTuple):
    id: str
    qualifier: str


def parties_in(header: Segment) -> tuple[Party, Party]:
    """Return the sender and the receiver that a UNB, or a UCI, names."""
    return Party(header.value(3), header.value(3, 2)), Party(header.value(4), header.value(4, 2))


class Batch(NamedTuple):
    """What all messages of a file have in common."""

    sender: Party
    receiver: Party
    version: str
    document_code: str

    @classmethod
    def of(cls, request: Request) -> Self:
        sender, receiver = (ENVELOPE_QUALIFIERS[agency] for agency in request.agencies)
        return cls(
            Party(request.sender, sender),
            Party(request.receiver, receiver),
            request.version,
            request.document_code,
        )

    def difference(self, first: "Batch") -> str:
        """Say how this differs from the first message's batch; "" if it does not."""
        for name, ours, theirs in zip(self._fields, self, first, strict=True):
            if ours != theirs:
                ours, theirs = (v.id if isinstance(v, Party) else v for v in (ours, theirs))
                return (
                    f"has the {name.replace('_', ' ')} {ours}, but the first message has {theirs}. "
                    "A file has one sender, receiver, version and BGM code; use separate files."
                )
        return ""


@frozen
class Envelope:
    sender: Party
    receiver: Party
    reference: str
    created_at: datetime
    test: bool

    @property
    def filename(self) -> str:
        sender, receiver = (quote(party.id, safe="") for party in (self.sender, self.receiver))
        return f"REQOTE__{sender}_{receiver}_{self.created_at:%Y%m%d}_{self.reference}.txt"

    def wrap(self, messages: Iterable[str]) -> Iterator[bytes]:
        """Yield the file piece by piece, so that a large one need not be held whole."""
        time = f"{self.created_at:%y%m%d %H%M}".split()
        test = [""] * 5 + ["1"] if self.test else []
        header = Segment.of(
            "UNB", ("UNOC", "3"), self.sender, self.receiver, time, self.reference, *test
        )
        yield (UNA + to_text([header])).encode(ENCODING)
        count = 0
        for text in messages:
            count += 1
            yield text.encode(ENCODING)
        yield to_text([Segment.of("UNZ", str(count), self.reference)]).encode(ENCODING)
