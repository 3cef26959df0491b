"""The files that a batch will become. Their messages wait on disk, so memory stays small."""

from collections.abc import Iterable, Iterator
from typing import IO

from attrs import Factory, define, frozen

from ...answers.terms import digest_of
from ...composition.envelope import BundleKey, Envelope
from ...composition.request import Request
from ...edifact.charset import ENCODING
from ...files.limits import LARGEST_SOURCE
from ...market import times
from ...market.identifiers import new_reference
from ...message import Message
from ...problems import Problem, Rule, short_repr
from ...sending.sameness import digest_form
from ...sending.wishes import Wish
from ...tables.rows import value_of
from ...use_cases.configuration import Configuration

_ENVELOPE_ROOM = 1000


@frozen
class PlannedMessage:
    """A message that is built, but not yet written."""

    row: int
    bundle_key: BundleKey
    document_number: str
    message_reference: str
    has_own_number: bool
    """Whether the row gave its document number. If not, it is random, and new in every run."""
    digest: bytes
    """The same for all rows that ask for the same."""
    slot: bytes | None
    """For a configuration: a digest of its partners, role, location and start."""
    offset: int
    size: int

    @property
    def partners_and_number(self) -> tuple[str, str, str]:
        return self.bundle_key.sender[0], self.bundle_key.receiver[0], self.document_number


@define
class PlannedFile:
    messages: list[PlannedMessage] = Factory(list)
    size: int = _ENVELOPE_ROOM

    def envelope(self, *, test: bool) -> Envelope:
        key = self.messages[0].bundle_key
        return Envelope(key.sender, key.receiver, new_reference(), times.now(), test)


class Plan:
    def __init__(self, spool: IO[bytes], *, bundle: bool, test: bool) -> None:
        self.messages: list[PlannedMessage] = []
        self.test = test
        self._spool, self._bundle = spool, bundle
        self._rows: dict[tuple[object, str], int] = {}
        self._bundle_keys: dict[BundleKey, BundleKey] = {}
        """Equal keys are kept once, which saves 30 MB for 100,000 rows."""

    def add(self, row: int, data: object, message: Message) -> None:
        text, offset = message.to_edifact(), self._spool.tell()
        key = BundleKey.of(message.request)
        self.messages.append(
            PlannedMessage(
                row,
                self._bundle_keys.setdefault(key, key),
                message.document_number,
                message.reference,
                value_of(data, "document_number") is not None,
                digest_form(message.request),
                _slot_of(message.request),
                offset,
                self._spool.write(text.encode(ENCODING)),
            )
        )

    def clashes(self, row: int, data: object, message: Message | None) -> Iterator[Problem]:
        """Note the references that a row gives, and report those that an earlier row has."""
        claims: list[tuple[str, object, object]] = []
        if (number := value_of(data, "document_number")) is not None:
            claims.append(("document_number", None, message.document_number if message else number))
        if message and self._bundle and value_of(data, "message_reference") is not None:
            claims.append(("message_reference", BundleKey.of(message.request), message.reference))
        for field, scope, value in claims:
            if (
                isinstance(value, str)
                and (first := self._rows.setdefault((scope, value), row)) != row
            ):
                text = (
                    f"{short_repr(value)} is taken by row {first}. Give each row its own, or none."
                )
                yield Problem.error(Rule.DUPLICATE, field, text)

    def files(self, messages: Iterable[PlannedMessage]) -> list[PlannedFile]:
        files: list[PlannedFile] = []
        latest: dict[BundleKey, PlannedFile] = {}
        for message in messages:
            file = latest.get(message.bundle_key)
            # A bundle stays small enough to be read back.
            if not (file and self._bundle and file.size + message.size <= LARGEST_SOURCE):
                file = latest[message.bundle_key] = PlannedFile()
                files.append(file)
            file.messages.append(message)
            file.size += message.size
        return files

    def content(self, message: PlannedMessage) -> bytes:
        self._spool.seek(message.offset)
        return self._spool.read(message.size)

    def wish(self, message: PlannedMessage) -> Wish:
        number = message.document_number if message.has_own_number else None
        return Wish.of(self.content(message).decode(ENCODING), number, message.digest)

    def chunks(self, file: PlannedFile, envelope: Envelope) -> Iterator[bytes]:
        """Yield a file piece by piece, so that a large one need not be held whole."""
        opening, closing = envelope.ends(len(file.messages))
        yield opening.encode(ENCODING)
        yield from map(self.content, file.messages)
        yield closing.encode(ENCODING)


def _slot_of(request: Request) -> bytes | None:
    """Rows with one slot are surely one configuration, which someone has split.

    That is narrower than a `Claim` in tracking, which must catch whatever may be a correction. A
    batch may well have this year's configuration and next year's, and a warning stops --strict.
    """
    if not isinstance(request, Configuration):
        return None
    start = request.start or request.msb_change
    return digest_of(request.sender, request.receiver, request.role, request.location, start)
