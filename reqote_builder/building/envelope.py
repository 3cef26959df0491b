"""What wraps the messages of a file: UNA, UNB, UNZ and the file's name."""

from datetime import datetime
from typing import NamedTuple, Self
from urllib.parse import quote

from attrs import define

from ..edifact.segments import UNA, Segment, released
from ..market.identifiers import ENVELOPE_QUALIFIERS
from ..market.times import to_203
from .request import Request

Party = tuple[str, str]
"""An ID and its qualifier."""


def parties_in(header: Segment) -> tuple[Party, Party]:
    """Return the sender and the receiver that a UNB, or a UCI, names."""
    return (header.value(3), header.value(3, 2)), (header.value(4), header.value(4, 2))


def parties_of(request: Request) -> tuple[Party, Party]:
    ours, theirs = request.agencies()
    sender = request.sender, ENVELOPE_QUALIFIERS[ours]
    return sender, (request.receiver, ENVELOPE_QUALIFIERS[theirs])


class Batch(NamedTuple):
    """What all messages of a file have in common."""

    sender: Party
    receiver: Party
    version: str
    document_code: str

    @classmethod
    def of(cls, request: Request) -> Self:
        return cls(*parties_of(request), request.version, request.document_code())

    def difference(self, first: "Batch") -> str:
        """Say how this differs from the first message's batch."""
        triples = zip(self._fields, self, first, strict=True)
        name, *pair = next(triple for triple in triples if triple[1] != triple[2])
        ours, theirs = (":".join(value) if isinstance(value, tuple) else value for value in pair)
        return (
            f"has the {name.replace('_', ' ')} {ours}, but the first message has {theirs}. "
            "A file has one sender, receiver, version and BGM code; use separate files."
        )


@define
class Envelope:
    parties: tuple[Party, Party]
    """The sender and the receiver."""
    reference: str
    created_at: datetime
    test: bool

    @property
    def filename(self) -> str:
        sender, receiver = (quote(id, safe="") for id, _ in self.parties)
        return f"REQOTE__{sender}_{receiver}_{self.created_at:%Y%m%d}_{self.reference}.txt"

    def opening(self) -> str:
        (sender, ours), (receiver, theirs) = self.parties
        time = to_203(self.created_at)
        return (
            f"{UNA}UNB+UNOC:3+{released(sender)}:{ours}+{released(receiver)}:{theirs}"
            f"+{time[2:8]}:{time[8:]}+{self.reference}{'++++++1' if self.test else ''}'"
        )

    def closing(self, count: int) -> str:
        return f"UNZ+{count}+{self.reference}'"
