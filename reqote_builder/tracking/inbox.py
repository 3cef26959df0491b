"""Reading the received files, and skipping those of other programs."""

import os
from collections.abc import Iterable, Iterator
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from attrs import Factory, define, evolve

from ..answers.answer import Answer
from ..answers.file import received_in
from ..answers.foreign_files import is_foreign
from ..answers.received import Received
from ..files.folders import files_as_they_come
from ..files.sources import name_of
from ..problems import ReqoteError
from .history import RECEIPTS
from .sent_index import SentIndex, why_unread


class InboxFile(NamedTuple):
    source: object
    inbox: Path | None = None
    """The directory that the user gave, if the file was found below one."""

    @property
    def path(self) -> str | None:
        """Its path below the inbox. A file given by itself has its name, and content has none."""
        if not isinstance(self.source, os.PathLike):
            return None
        path = Path(self.source)
        return path.relative_to(self.inbox or path.parent).as_posix()


def inbox_files(sources: Iterable[object]) -> Iterator[InboxFile]:
    for source in sources:
        if isinstance(source, os.PathLike) and os.path.isdir(source):  # noqa: PTH112 (never raises)
            inbox = Path(source)
            yield from (InboxFile(path, inbox) for path in files_as_they_come(inbox))
        else:
            yield InboxFile(source)


class UnreadFile(NamedTuple):
    name: str
    why: str
    path: str
    """By which the user closes it: its path below the inbox, or else its name."""
    reply: Answer | None = None
    """If it was read, but has a reply that does not fit its order."""


@define
class Inbox:
    said: list[tuple[str, list[Received]]] = Factory(list)
    """The name of each file that was read, and what it says."""
    unread: set[UnreadFile] = Factory(set)
    paths: list[str] = Factory(list)
    skipped: int = 0


def read_inbox(files: Iterable[InboxFile], index: SentIndex, *, shared: bool) -> Inbox:
    inbox = Inbox()
    for file in files:
        try:
            said = _ours_in(file, index) if shared else received_in(file.source, in_inbox=True)
        except (ReqoteError, OSError) as error:
            name, said = name_of(file.source), []
            inbox.unread.add(UnreadFile(name, why_unread(error), file.path or name))
        if said is None:
            inbox.skipped += 1
            continue
        name, path = name_of(file.source), file.path
        inbox.paths.append(path or name)
        inbox.said.append((name, [evolve(e, answer=evolve(e.answer, file=path)) for e in said]))
    inbox.said.sort(key=itemgetter(0))  # so that of two copies always the same one is named
    return inbox


def _ours_in(file: InboxFile, index: SentIndex) -> list[Received] | None:
    """Return None if the whole file is another program's."""
    if is_foreign(file.source):
        return None
    said = received_in(file.source, in_inbox=True)
    ours = [each for each in said if not _is_foreign_receipt(each, index)]
    return None if said and not ours else ours


def _is_foreign_receipt(received: Received, index: SentIndex) -> bool:
    """A receipt that fits only half, or that names nothing, may be ours with a fault in it."""
    answer = received.answer
    if answer.kind not in RECEIPTS or not (answer.interchange_reference or answer.document_number):
        return False
    is_sender_known = bool(answer.sender) and received.parties_agree
    return not any(
        not is_sender_known or answer.sender in (sent.receiver, sent.envelope_partners[1])
        for sent in index.with_either_reference(answer)
    )
