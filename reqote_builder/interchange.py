"""The file that goes to the receiver."""

import os
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from pathlib import Path

from attrs import evolve, frozen

from .composition.envelope import BundleKey, Envelope, parties_of, repeated_number
from .files.limits import LARGEST_SOURCE
from .files.paths import expand_home
from .files.publishing import write_new
from .market import times
from .market.identifiers import new_reference
from .message import Message
from .pickles import OpensOldPickles
from .problems import Problem, ProblemList, ReqoteError, Rule
from .steps.arguments import Arguments
from .steps.given import Given, Steps, one_or_many
from .steps.ids import interchange_reference
from .steps.moments import When
from .steps.native import native_argument

_MOST_MESSAGES = 999_999  # the largest count that fits into UNZ
_CLOCK_SLACK = timedelta(hours=1)

_Folder = str | os.PathLike[str]


class Sendable:
    """A file for the AS4 gateway."""

    @property
    def filename(self) -> str:
        """The name that the market prescribes."""
        return self._envelope().filename

    def to_bytes(self) -> bytes:
        """Return the file's content, in ISO 8859-1."""
        return self._envelope().around(self._texts())

    def write(self, directory: _Folder, *, gateway: _Folder | None = None) -> Path:
        """Write the file into a directory, which is made if need be, and return its path.

        The file appears whole or not at all. If it exists, `FileExistsError` is raised.

        `gateway` is the folder from which your AS4 gateway takes files. It gets a copy, and
        `directory` is then your record of what you sent. If the record has the file already, or
        the gateway's folder cannot take it, nothing is recorded and nothing is handed over.
        """
        directory, gateway = native_argument(directory), native_argument(gateway)
        if gateway == "":  # an unset variable, which would mean the working directory
            raise ReqoteError("gateway is empty. Pass the gateway's folder, or None.")
        path = expand_home(directory) / self.filename
        write_new(path, self.to_bytes(), None if gateway is None else expand_home(gateway))
        return path

    @abstractmethod
    def _texts(self) -> list[str]: ...

    @abstractmethod
    def _envelope(self) -> Envelope: ...


@frozen(init=False, slots=False)
class Interchange(OpensOldPickles, Sendable):
    """One or more messages in their envelope (Übertragungsdatei).

    `reference` is random and `created_at` is now unless given. `test` marks the file as a
    test. Messages that may not share a file raise `InvalidRequest`.

    Attributes:
        messages: In the order of the file.
        reference: The file's own, in UNB. Never use one twice.
        created_at: The time in UNB, in UTC.
        test: Whether it is marked as a test.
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
        with Arguments() as check:
            value = message_or_messages
            messages = (value,) if isinstance(value, Message) else _messages(check, value)
            if reference is not None:
                reference = interchange_reference(Given(check, "reference", reference))
            moment = check.time("created_at", created_at) or times.now()
            test = check.flag("test", test)
        self.__attrs_init__(
            messages, reference or new_reference(), times.to_the_minute(moment), test
        )

    @property
    def warnings(self) -> tuple[Problem, ...]:
        """What is doubtful about the file. Each message has its own warnings too."""
        warnings, numbers = ProblemList(), set()
        for message in self.messages:
            found = [message.request.edition_warning(self.created_at)]
            if message.document_number in numbers:
                found.append(repeated_number(message.request))
            numbers.add(message.document_number)
            for warning in filter(None, found):
                warnings.add(evolve(warning, message_reference=message.reference))
        told = {warning.field for warning in warnings}
        return (*warnings, *(each for each in self._doubts() if each.field not in told))

    def _doubts(self) -> Iterator[Problem]:
        if self.created_at - times.now() > _CLOCK_SLACK:
            text = (
                f"{self.created_at:%Y-%m-%d %H:%M} UTC lies in the future. From a day ahead, "
                "track() takes no answer for the file. Leave it out to use the present."
            )
            yield Problem.warning(Rule.FUTURE, "created_at", text)
        size = sum(map(len, [*self._envelope().ends(len(self.messages)), *self._texts()]))
        if size > LARGEST_SOURCE:
            text = (
                f"the file is larger than {LARGEST_SOURCE // 2**20} MiB, so it cannot be read back "
                "or tracked. Spread its messages over several files."
            )
            yield Problem.warning(Rule.TOO_LARGE, "messages", text)

    def _texts(self) -> list[str]:
        return [message.to_edifact() for message in self.messages]

    def _envelope(self) -> Envelope:
        sender, receiver = parties_of(self.messages[0].request)
        return Envelope(sender, receiver, self.reference, self.created_at, self.test)


def _messages(steps: Steps, value: object) -> tuple[Message, ...]:
    given = Given(steps, "messages", tuple(one_or_many(value)))
    items = given.items()
    if not 0 < len(items) <= _MOST_MESSAGES:
        given.error(Rule.SHARED_FILE, f"are {len(items)}, but a file holds 1 to {_MOST_MESSAGES}.")
    messages: dict[str, Message] = {}
    first = None
    for item in items:
        if not isinstance(message := item.value, Message):
            item.wrong_type("the Message that build() returns", show=False)
            continue
        key = BundleKey.of(message.request)
        first = first or key
        if key != first:
            item.error(Rule.SHARED_FILE, key.difference(first))
        elif message.reference in messages:
            item.error(
                Rule.SHARED_FILE,
                f"has the message reference {message.reference!r} of an earlier message. "
                "Give each its own, or leave the step out.",
            )
        messages[message.reference] = message
    return tuple(messages.values())
