"""The file that goes to the receiver."""

import os
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path

from attrs import frozen

from .envelope import Batch, Envelope
from .files import write_new
from .guides.service import REFERENCE
from .market import times
from .market.identifiers import new_reference
from .message import Message
from .problems import Rule, raise_errors
from .steps import moments, values
from .steps.moments import When
from .steps.review import Given, Review, one_or_many

_MOST_MESSAGES = 999_999  # the largest count that fits into UNZ


@frozen(init=False)
class Interchange:
    """One or more messages in their envelope (Übertragungsdatei).

    `reference` is random and `created_at` is now unless given. `test` marks the file as a
    test. Messages that may not share a file raise `InvalidRequest`.
    """

    messages: tuple[Message, ...]
    reference: str
    created_at: datetime
    test: bool

    def __init__(
        self,
        message_or_messages: Message | Iterable[Message],
        *,
        reference: str | None = None,
        created_at: When | None = None,
        test: bool = False,
    ) -> None:
        steps = Review(
            {
                "messages": tuple(one_or_many(message_or_messages)),
                "reference": new_reference() if reference is None else reference,
                "created_at": times.now() if created_at is None else created_at,
                "test": test,
            }
        )
        self.__attrs_init__(
            _messages(steps["messages"]),
            _reference(steps["reference"]),
            moments.floor(moments.instant(steps["created_at"])),
            values.flag(steps["test"]),
        )
        raise_errors(steps.problems)

    @property
    def filename(self) -> str:
        """The name that the market prescribes."""
        return self._envelope.filename

    def to_bytes(self) -> bytes:
        """Return the file's content, in ISO 8859-1."""
        return b"".join(self._chunks())

    def write(self, directory: str | os.PathLike[str]) -> Path:
        """Write the file into a directory, which is made if need be, and return its path.

        The file appears whole or not at all. If it exists, `FileExistsError` is raised.
        """
        path = Path(directory, self.filename)
        write_new(path, self._chunks())
        return path

    @property
    def _envelope(self) -> Envelope:
        batch = Batch.of(self.messages[0].request)
        return Envelope(batch.sender, batch.receiver, self.reference, self.created_at, self.test)

    def _chunks(self) -> Iterator[bytes]:
        return self._envelope.wrap(message.to_edifact() for message in self.messages)


def _reference(given: Given) -> str:
    reference = values.string(given)
    if not REFERENCE.read(reference):
        text = f"{given.shown} is no interchange reference. Use {REFERENCE.description}."
        given.error(Rule.REFERENCE, text)
    return reference


def _messages(given: Given) -> tuple[Message, ...]:
    items = given.items()
    if not 0 < len(items) <= _MOST_MESSAGES:
        text = f"are {len(items)}, but a file holds 1 to {_MOST_MESSAGES}."
        given.error(Rule.SHARED_FILE, text)
    messages: dict[str, Message] = {}
    first = None
    for item in items:
        if not isinstance(message := item.value, Message):
            item.wrong_type("the Message that build() returns", show=False)
            continue
        first = first or Batch.of(message.request)
        if difference := Batch.of(message.request).difference(first):
            item.error(Rule.SHARED_FILE, difference)
        elif message.reference in messages:
            text = f"has the message reference {message.reference!r} of an earlier message."
            item.error(Rule.SHARED_FILE, f"{text} Give each its own, or leave the step out.")
        messages[message.reference] = message
    return tuple(messages.values())
