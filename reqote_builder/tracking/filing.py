"""Filing every answer under the message that it is about, in whatever order the files come."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from attrs import evolve

from ..answers.answer import Answer
from ..answers.file import received_in
from ..answers.foreign_files import is_foreign
from ..answers.received import Received
from ..files.sources import name_of
from ..problems import ReqoteError
from .history import RECEIPTS, AnswerAge, History, age_of
from .inbox import InboxFile
from .matching import Match, match_received, merge
from .namesakes import SHORTLIST, Namesakes
from .sent import Sent
from .sent_index import REFERENCES, SentIndex, why_unread

_CLOCK_SLACK = timedelta(days=1)  # by which an answer may seem older than what it answers
_MISFITS = {
    "ambiguous": "several fit",
    "parties": "its envelope and its message name different partners",
    "test": "it is marked as a test, and the order is not",
    "use-case": "it is for another kind of order",
    "unknown": "it names other partners",
}


class UnreadFile(NamedTuple):
    name: str
    why: str
    path: str
    """By which the user closes it: its path below the inbox, or else its name."""


class Filed(NamedTuple):
    histories: list[History]
    """The oldest come first."""
    unmatched: list[Answer]
    """An answer stands here once for each file that has it."""
    unread: set[UnreadFile]
    paths: list[str]
    """Of all received files that were not skipped."""
    skipped: int


class _Statement(NamedTuple):
    """What a file says in one go: one message with decisions, or its receipts of one minute."""

    file: str
    said: Sequence[Received]


def file_answers(
    index: SentIndex, files: Iterable[InboxFile], *, shared_inbox: bool = False
) -> Filed:
    filing, paths, skipped = _Filing(index), [], 0
    statements: list[_Statement] = []
    for file in files:
        try:
            said = _ours_in(file, index) if shared_inbox else _all_in(file)
        except (ReqoteError, OSError) as error:
            name, said = name_of(file.source), []
            filing.unread.add(UnreadFile(name, why_unread(error), file.path or name))
        if said is None:
            skipped += 1
            continue
        name, path = name_of(file.source), file.path
        paths.append(path or name)
        said = [evolve(each, answer=evolve(each.answer, file=path)) for each in said]
        statements += (_Statement(name, list(group)) for _, group in groupby(said, _occasion))
    # By name first, so that of two copies always the same one is named.
    for statement in sorted(sorted(statements, key=attrgetter("file")), key=filing.turn):
        filing.add(statement)
    return Filed(list(filing.histories.values()), filing.unmatched, filing.unread, paths, skipped)


def _all_in(file: InboxFile) -> list[Received]:
    return received_in(file.source, in_inbox=True)


def _ours_in(file: InboxFile, index: SentIndex) -> list[Received] | None:
    """Return None if the whole file is another program's."""
    if is_foreign(file.source):
        return None
    said = _all_in(file)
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


def _occasion(received: Received) -> object:
    answer = received.answer
    message = None if answer.kind in RECEIPTS else received.digest
    return answer.kind, received.is_reply, answer.created_at, message


class _Filing:
    def __init__(self, index: SentIndex) -> None:
        self.histories = {sent: History(sent) for sent in index.messages}
        self.unmatched: list[Answer] = []
        self.unread: set[UnreadFile] = set()
        self._index = index
        self._namesakes: dict[object, Namesakes] = {}
        self._first_filed: dict[object, History] = {}
        """Where each decision went when it first came."""

    def turn(self, statement: _Statement) -> tuple[bool, AnswerAge, bytes]:
        """Return a key that sorts statements into the order in which they are filed.

        They go by age, since each may depend on those before it. But receipts that can only be
        about one file go first: to place a quote, we must know which requests were rejected.
        """
        first = statement.said[0]
        is_plain_receipt = first.answer.kind in RECEIPTS and all(
            len({history.sent.digest for history in self._candidates(each)}) == 1
            for each in statement.said
        )
        return not is_plain_receipt, age_of(first.answer), first.digest

    def add(self, statement: _Statement) -> None:
        first = statement.said[0]
        # Matching notes where each decision goes. So to tell a repeat, we must look before that.
        filed_before = {self._first_filed.get(_identity(each)) for each in statement.said}
        for history, answer in merge(m for each in statement.said for m in self._match(each)):
            if not history and first.is_reply:
                self._note_misfit(statement.file, answer)
            elif not history:
                self.unmatched.append(answer)
            elif answer.kind in RECEIPTS:
                history.receipts.append(answer)
            elif history in filed_before:
                history.repeats.append(answer)
            else:
                history.decisions.append(answer)

    def _match(self, received: Received) -> Iterable[Match]:
        if received.answer.kind in RECEIPTS:
            return match_received(received, self._candidates(received))
        # What comes again goes where it went before, and not to a twin that has nothing yet.
        earlier = self._first_filed.get(_identity(received))
        candidates = [earlier] if earlier else self._candidates(received)
        (match,) = match_received(received, candidates, among_twins=True)
        if match.history:
            self._first_filed[_identity(received)] = match.history
        return [match]

    def _candidates(self, received: Received) -> list[History]:
        """Return the messages that have the answer's references, and that it can be about."""
        answer = received.answer
        key = answer.kind, answer.sender, answer.receiver, *(getattr(answer, n) for n in REFERENCES)
        if key not in self._namesakes:
            named = [self.histories[s] for s in self._index.named_by(answer) if s in self.histories]
            if len(named) <= SHORTLIST or answer.kind == "CONTRL":  # it is about a whole file
                return [history for history in named if _can_get(history, received)]
            self._namesakes[key] = Namesakes(named)
        return [
            each for each in self._namesakes[key].shortlist(received) if _can_get(each, received)
        ]

    def _note_misfit(self, file: str, reply: Answer) -> None:
        """Replies to orders that we do not know are skipped: other programs share the inbox."""
        numbered = self._index.with_number(reply.document_number) if reply.document_number else []
        if any(sent.answers_a_quote and not _is_too_old(reply, sent) for sent in numbered):
            why = _MISFITS[reply.mismatch or "unknown"]
            text = f"it replies to the order {reply.document_number}, but {why}."
            self.unread.add(
                UnreadFile(file, f"{text} Ask the MSB what is meant.", reply.file or file)
            )


def _identity(received: Received) -> object:
    """Return what a decision has in common with its copies, and with a quote that comes again."""
    answer = received.answer
    content = (answer.quote_number, answer.quote._terms) if answer.quote else received.digest
    addressing = answer.sender, answer.receiver, received.parties_agree, answer.test
    return content, addressing, answer.document_number, received.location


def _can_get(history: History, received: Received) -> bool:
    answer, sent = received.answer, history.sent
    if _is_too_old(answer, sent):
        return False
    if answer.kind in RECEIPTS:
        return True
    is_its_type = sent.answers_a_quote if received.is_reply else sent.is_request
    return is_its_type and history.could_have_got(answer)


def _is_too_old(answer: Answer, sent: Sent) -> bool:
    """Last year's answer is not about today's message, even if it has the same number."""
    if not (answer.created_at and sent.sent_at):
        return False
    return sent.sent_at - answer.created_at > _CLOCK_SLACK
