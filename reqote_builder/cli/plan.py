"""The files that a batch will become. Their messages wait on disk, so memory stays small."""

from collections.abc import Iterator
from typing import IO

from attrs import Factory, define, frozen

from ..building.envelope import Batch, Envelope
from ..edifact.charset import ENCODING
from ..files.sources import LARGEST_SOURCE
from ..market import times
from ..market.identifiers import new_reference
from ..message import Message
from ..problems import Problem, Rule, quoted

_ENVELOPE_ROOM = 1000


@frozen
class Waiting:
    row: int
    document_number: str
    offset: int
    size: int


@define
class PlannedFile:
    batch: Batch
    messages: list[Waiting] = Factory(list)
    size: int = _ENVELOPE_ROOM

    def envelope(self, *, test: bool) -> Envelope:
        return Envelope(self.batch.sender, self.batch.receiver, new_reference(), times.now(), test)


class Plan:
    def __init__(self, spool: IO[bytes], *, bundle: bool) -> None:
        self.files: list[PlannedFile] = []
        self._spool, self._bundle = spool, bundle
        self._latest: dict[Batch, PlannedFile] = {}
        self._rows: dict[tuple[object, str], int] = {}

    def add(self, row: int, message: Message) -> None:
        batch, content = Batch.of(message.request), message.to_edifact().encode(ENCODING)
        file = self._latest.get(batch)
        # A bundle stays small enough to be read back.
        if not (file and self._bundle and file.size + len(content) <= LARGEST_SOURCE):
            file = self._latest[batch] = PlannedFile(file.batch if file else batch)
            self.files.append(file)
        file.messages.append(
            Waiting(row, message.document_number, self._spool.tell(), len(content))
        )
        file.size += self._spool.write(content)

    def clashes(self, row: int, data: object, message: Message | None) -> Iterator[Problem]:
        """Note a row's references, and report those that an earlier row has."""
        number = data.get("document_number") if isinstance(data, dict) else None
        claims: list[tuple[str, object, object]] = [
            ("document_number", None, message.document_number if message else number)
        ]
        if message and self._bundle and isinstance(data, dict) and "message_reference" in data:
            claims.append(("message_reference", Batch.of(message.request), message.reference))
        for field, scope, value in claims:
            if (
                isinstance(value, str)
                and (first := self._rows.setdefault((scope, value), row)) != row
            ):
                text = f"{quoted(value)} is taken by row {first}. Give each row its own, or none."
                yield Problem.error(Rule.DUPLICATE, field, text)

    def chunks(self, file: PlannedFile, envelope: Envelope) -> Iterator[bytes]:
        """Yield a file piece by piece, so that a large one need not be held whole."""
        opening, closing = envelope.ends(len(file.messages))
        yield opening.encode(ENCODING)
        for message in file.messages:
            self._spool.seek(message.offset)
            yield self._spool.read(message.size)
        yield closing.encode(ENCODING)
