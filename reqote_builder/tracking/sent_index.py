"""All sent messages, and the way to those that an answer names."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime

from ..answers.answer import Answer
from ..files.sources import name_of
from ..problems import ReqoteError
from .sent import Sent, SentFile, read_sent

UNDATED = datetime.min.replace(tzinfo=UTC)
"""Stands for a missing time, which so sorts before any other."""

REFERENCES = ("interchange_reference", "message_reference", "document_number")


class SentIndex:
    """Finds sent messages by their partners and references. No bad file stops it."""

    def __init__(self, sources: Iterable[object]) -> None:
        self.unread: set[tuple[str, str]] = set()
        """The name of each file that cannot be read, and why."""
        self.unopened: set[str] = set()
        """Those of them that the system did not let us open. Nothing is known of their content."""
        files: dict[bytes, SentFile] = {}
        for source in sources:
            try:
                file = read_sent(source)
            except (ReqoteError, OSError) as error:
                self.unread.add((name_of(source), why_unread(error)))
                if isinstance(error, OSError):
                    self.unopened.add(name_of(source))
                continue
            files.setdefault(file.digest, file)  # a second copy is not a second request
            if file.damage:
                self.unread.add((name_of(source), file.damage))
        whole = (sent for file in files.values() if not file.damage for sent in file.messages)
        self.messages = list(_without_remade_orders(sorted(whole, key=_sending_order)))
        """Those of the files that are whole, oldest first."""

        # A file that is cut off is not tracked, but `Outbox.match` traces its CONTRL.
        damaged = (sent for file in files.values() if file.damage for sent in file.messages)
        self._by_reference: dict[str, dict[str | None, list[Sent]]] = {e: {} for e in REFERENCES}
        for sent in [*self.messages, *damaged]:
            for name, by_value in self._by_reference.items():
                by_value.setdefault(getattr(sent, name), []).append(sent)
        self._reuses: dict[bytes, bool] = {}

    def named_by(self, answer: Answer) -> list[Sent]:
        """Return the messages that have the answer's partners and all its references."""
        references = {name: value for name in REFERENCES if (value := getattr(answer, name))}
        sender, receiver = answer.receiver, answer.sender
        if not (sender and receiver and references):
            return []
        return [
            sent
            for sent in self.with_references(references)
            # In a faulty file NAD and UNB may differ, and an answer may follow either.
            if (sender, receiver) in ((sent.sender, sent.receiver), sent.envelope_partners)
        ]

    def with_references(self, references: Mapping[str, str | None]) -> list[Sent]:
        """Return the messages that have all these references, whatever their partners."""
        fewest = min((self._having(*pair) for pair in references.items()), key=len)
        return [
            sent
            for sent in fewest
            if all(getattr(sent, name) == value for name, value in references.items())
        ]

    def with_number(self, document_number: str | None) -> list[Sent]:
        """Return the messages that have a document number, whatever their partners."""
        return self._having("document_number", document_number)

    def with_either_reference(self, answer: Answer) -> Iterator[Sent]:
        """Yield the messages that have the file or the document that an answer names."""
        for name in ("interchange_reference", "document_number"):
            if value := getattr(answer, name):
                yield from self._having(name, value)

    def reuses_a_reference(self, sent: Sent) -> bool:
        """Tell whether another file took this one's interchange reference to the MSB before."""
        if sent.digest not in self._reuses:  # a bundle would ask once for each of its messages
            self._reuses[sent.digest] = any(
                other.digest != sent.digest
                and other.envelope_partners == sent.envelope_partners
                and (other.sent_at or UNDATED) <= (sent.sent_at or UNDATED)
                for other in self._having("interchange_reference", sent.interchange_reference)
            )
        return self._reuses[sent.digest]

    def _having(self, name: str, value: str | None) -> list[Sent]:
        return self._by_reference[name].get(value, [])


def naming_of(answer: Answer) -> tuple[str | None, ...]:
    """Return what is equal for answers of one type that name the same messages."""
    references = (getattr(answer, name) for name in REFERENCES)
    return answer.kind, answer.sender, answer.receiver, *references


def why_unread(error: ReqoteError | OSError) -> str:
    return f"it cannot be opened: {error.strerror}." if isinstance(error, OSError) else str(error)


def _sending_order(sent: Sent) -> tuple[datetime, str, bytes]:
    return sent.sent_at or UNDATED, sent.interchange_reference or "", sent.digest


def _without_remade_orders(messages: Iterable[Sent]) -> Iterator[Sent]:
    """Yield the messages, but an order that was made twice only the first time.

    A script that runs twice makes the same order with the same references, and only its time
    differs. The MSB takes one of the two files, and turns the other away.
    """
    seen = set()
    for sent in messages:
        if sent.answers_a_quote:
            order = sent.terms, sent.test, *(getattr(sent, name) for name in REFERENCES)
            if order in seen:
                continue
            seen.add(order)
        yield sent
