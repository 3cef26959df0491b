"""What wraps the messages of a file: UNA, UNB, UNZ and the file's name."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple, Self
from urllib.parse import quote as percent_encode

from ..edifact.charset import ENCODING
from ..edifact.segments import Segment
from ..edifact.writer import SegmentData, write_envelope
from ..guides.service import envelope_time
from ..market.identifiers import ENVELOPE_QUALIFIERS, agency_of
from ..market.times import to_203
from ..problems import Problem, Rule, short_repr
from .request import Request

Party = tuple[str, str]
"""An ID and its qualifier."""


def parties_in(header: Segment) -> tuple[Party, Party]:
    """Return the sender and the receiver that a UNB, or a UCI, names."""
    return (header.value(3), header.value(3, 2)), (header.value(4), header.value(4, 2))


def file_time(header: Segment) -> datetime | None:
    return envelope_time(header.value(5), header.value(5, 2))


def is_test(header: Segment) -> bool:
    return header.value(12) == "1"


def file_name(
    message_type: str, sender: str, receiver: str, created_at: datetime, reference: str
) -> str:
    # Percent-encoded, so that a slash cannot lead out of the folder.
    texts = sender, receiver, f"{created_at:%Y%m%d}", reference
    return f"{message_type}__{'_'.join(percent_encode(text, safe='') for text in texts)}.txt"


def repeated_number(request: Request) -> Problem:
    text = (
        "an earlier message of the file has the document number "
        f"{short_repr(request.document_number)} too, "
        "so a quote or refusal will fit both. Give each its own."
    )
    return Problem.warning(Rule.REPEATED_ID, "document_number", text)


def parties_of(request: Request) -> tuple[Party, Party]:
    ours, theirs = request.agencies()
    sender = request.sender, ENVELOPE_QUALIFIERS[ours]
    return sender, (request.receiver, ENVELOPE_QUALIFIERS[theirs])


def party_of(mp_id: str) -> Party:
    return mp_id, ENVELOPE_QUALIFIERS[agency_of(mp_id)]


class BundleKey(NamedTuple):
    """What all messages of a file have in common."""

    sender: Party
    receiver: Party
    version: str
    document_code: str

    @classmethod
    def of(cls, request: Request) -> Self:
        return cls(*parties_of(request), request.version, request.document_code())

    def difference(self, first: "BundleKey") -> str:
        """Say how this differs from the key of the file's first message."""
        triples = zip(self._fields, self, first, strict=True)
        name, *pair = next(triple for triple in triples if triple[1] != triple[2])
        ours, theirs = (":".join(value) if isinstance(value, tuple) else value for value in pair)
        return (
            f"has the {name.replace('_', ' ')} {ours}, but the first message has {theirs}. "
            "A file has one sender, receiver, version and BGM code; use separate files."
        )


class Envelope(NamedTuple):
    sender: Party
    receiver: Party
    reference: str
    created_at: datetime
    test: bool
    message_type: str = "REQOTE"

    @property
    def filename(self) -> str:
        partners = self.sender[0], self.receiver[0]
        return file_name(self.message_type, *partners, self.created_at, self.reference)

    def around(self, messages: Sequence[str]) -> bytes:
        opening, closing = self.ends(len(messages))
        return "".join([opening, *messages, closing]).encode(ENCODING)

    def ends(self, count: int) -> tuple[str, str]:
        """Return the text before and after that many messages."""
        time = to_203(self.created_at)
        header: SegmentData = (
            "UNB",
            ("UNOC", "3"),
            self.sender,
            self.receiver,
            (time[2:8], time[8:]),
            self.reference,
        )
        if self.test:
            header += "", "", "", "", "", "1"
        return write_envelope(header, self.reference, count)
