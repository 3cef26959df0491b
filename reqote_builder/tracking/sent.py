"""What was sent, read without a guide: a faulty file gets answers too."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from hashlib import blake2b

from attrs import frozen

from ..answers.answer import Answer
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
from ..composition.envelope import is_test, parties_in, time_in
from ..edifact.parser import frames
from ..edifact.segments import Segment, first, text_of
from ..files.sources import load, name_of
from ..market.identifiers import Sector, sector_of
from ..market.times import sector_by_hour
from ..problems import ReqoteError

Unread = set[tuple[str, str]]
"""The name of each file that could not be read, and why."""

DECLINE = "21032"

_REFERENCES = ("interchange_reference", "message_reference", "document_number")
_TAKEOVER = {"35001": "76", "17001": "203"}  # between two GLNs, its hour tells the sector
_CUT_OFF = "the file ends without its last segment. Was it cut off?"


@frozen(eq=False)
class Sent:
    """One message that was sent."""

    file: str
    """The name of its file, or of the first copy."""
    digest: bytes
    """Of its file, the same for every copy."""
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
    products: frozenset[str]
    quote_numbers: tuple[str, ...]
    """The quotes that an order or a decline names."""
    sent_at: datetime | None
    test: bool
    text: str


class SentIndex:
    """Finds sent messages by their partners and references. No bad file stops it."""

    def __init__(self, sources: Iterable[object]) -> None:
        self.messages: list[Sent] = []
        """Those of the files that are whole."""
        self.unread: Unread = set()
        self._digests: set[bytes] = set()
        self._by_reference: dict[tuple[str, str], list[Sent]] = defaultdict(list)
        for source in sources:
            with noting_failure(source, self.unread):
                self._add(source)

    def named_by(self, answer: Answer) -> list[Sent]:
        """Return the messages that have the answer's partners and all its references.

        Those of a file that is cut off count too, since it can get a CONTRL.
        """
        references = {name: value for name in _REFERENCES if (value := getattr(answer, name))}
        sender, receiver = answer.receiver, answer.sender
        if not (sender and receiver and references):
            return []
        fewest = min((self._by_reference.get(pair, []) for pair in references.items()), key=len)
        return [
            sent
            for sent in fewest
            # In a faulty file NAD and UNB may differ, and an answer may follow either.
            if (sender, receiver) in ((sent.sender, sent.receiver), sent.envelope_partners)
            and all(getattr(sent, name) == value for name, value in references.items())
        ]

    def _add(self, source: object) -> None:
        parsed, _ = load(source, skip_preamble=True)
        digest = blake2b(parsed.marked.encode("utf-8", "surrogatepass"), digest_size=16).digest()
        messages, damage = sent_in(parsed.segments(), name_of(source), digest)
        if digest not in self._digests:  # a second copy is not a second request
            self._digests.add(digest)
            self.messages += [] if damage else messages
            for sent in messages:
                for name in _REFERENCES:
                    self._by_reference[name, getattr(sent, name)].append(sent)
        if damage:
            raise ReqoteError(damage)


@contextmanager
def noting_failure(source: object, unread: Unread) -> Iterator[None]:
    try:
        yield
    except ReqoteError as error:
        unread.add((name_of(source), str(error)))
    except OSError as error:
        unread.add((name_of(source), f"it cannot be opened: {error.strerror}."))


def sent_in(segments: Iterable[Segment], file: str, digest: bytes) -> tuple[list[Sent], str]:
    """Return the messages of a file and, if it does not count as whole, the reason."""
    messages, header, damage = [], None, ""
    for frame in frames(segments):
        if hides_envelope(frame, header):
            damage = NO_ENVELOPE
        elif frame[0].tag in ("UNB", "UNZ"):
            header = frame[0] if frame[0].tag == "UNB" else None
        elif frame[0].tag == "UNH":
            messages.append(_sent(frame, header or Segment(""), file, digest))
            damage = damage or ("" if header or frame[-1].tag == "UNT" else _CUT_OFF)
    if header:
        return messages, _CUT_OFF
    return messages, damage if messages else "the source holds no EDIFACT message."


def _sent(message: Sequence[Segment], header: Segment, file: str, digest: bytes) -> Sent:
    (ours, _), (theirs, _) = parties_in(header)
    sender, receiver = (a or b for a, b in zip(find_partners(message), (ours, theirs), strict=True))
    kind, quotes = find_reference(message, "Z13"), _quote_numbers(message)
    takeover = find_time(message, _TAKEOVER[kind]) if kind in _TAKEOVER else None
    return Sent(
        file,
        digest,
        interchange_reference=header.value(6) or None,
        message_reference=message[0].value(2),
        document_number=first(message, "BGM").value(3) or None,
        is_request=not is_other_type(message[0].value(3), ["REQOTE"]),
        pruefidentifikator=DECLINE if quotes and message[0].value(3) == "IFTSTA" else kind,
        sender=sender,
        receiver=receiver,
        envelope_partners=(ours, theirs),
        sector=sector_of(receiver) or sector_of(sender) or sector_by_hour(takeover),
        location=find_location(message),
        products=frozenset(each.value(3) for each in find_all(message, "PIA", "5")),
        quote_numbers=quotes,
        sent_at=time_in(header) or find_time(message, "137"),
        test=is_test(header),
        text=text_of(message),
    )


def _quote_numbers(message: Sequence[Segment]) -> tuple[str, ...]:
    parts = [message] if message[0].value(3) == "ORDERS" else []
    if message[0].value(3) == "IFTSTA":
        parts = [part for _, part in cases(message, DECLINE, "AAG")]
    return tuple(number for part in parts if (number := find_reference(part, "AAG")))
