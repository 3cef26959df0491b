"""Filing every answer under the message that it is about, in whatever order the files come."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from itertools import groupby
from typing import NamedTuple

from ..answers.answer import Answer
from ..answers.received import Received
from .history import RECEIPTS, AnswerAge, History, age_of, says_second_copy
from .inbox import InboxFile, UnreadFile, read_inbox
from .matching import Match, match_received, merge
from .namesakes import SHORTLIST, Namesakes
from .sent import Sent
from .sent_index import SentIndex, naming_of

_CLOCK_SLACK = timedelta(days=1)  # by which an answer may seem older than what it answers
_MISFITS = {
    "ambiguous": "several fit",
    "parties": "its envelope and its message name different partners",
    "test": "it is marked as a test, and the order is not",
    "use-case": "it is for another kind of order",
    "unknown": "it names other partners",
}


class Filed(NamedTuple):
    histories: list[History]
    """The oldest come first."""
    unmatched: list[Answer]
    """An answer stands here once for each file that has it."""
    unread: set[UnreadFile]
    paths: list[str]
    """By which the user can close each received file that was not skipped."""
    skipped: int


class _Statement(NamedTuple):
    """What a file says in one go: one message with decisions, or its receipts of one minute."""

    file: str
    said: Sequence[Received]


def file_answers(
    index: SentIndex, files: Iterable[InboxFile], *, shared_inbox: bool = False
) -> Filed:
    inbox, filing = read_inbox(files, index, shared=shared_inbox), _Filing(index)
    statements = (
        _Statement(name, list(said))
        for name, file in inbox.said
        for _, said in groupby(file, _occasion)
    )
    for statement in sorted(statements, key=filing.turn):
        filing.add(statement)
    histories, unread = list(filing.histories.values()), inbox.unread | filing.misfits
    return Filed(histories, filing.unmatched, unread, inbox.paths, inbox.skipped)


def _occasion(received: Received) -> object:
    answer = received.answer
    message = None if answer.kind in RECEIPTS else received.digest
    return answer.kind, received.is_reply, answer.created_at, message


class _Filing:
    def __init__(self, index: SentIndex) -> None:
        self.histories = {sent: History(sent) for sent in index.messages}
        self.unmatched: list[Answer] = []
        self.misfits: set[UnreadFile] = set()
        """The files with a reply that has the number of an order of ours, but does not fit it."""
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
                if says_second_copy(answer):
                    history.reuses_a_reference = self._index.reuses_a_reference(history.sent)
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
        key = naming_of(answer)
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
            self.misfits.add(
                UnreadFile(file, f"{text} Ask the MSB what is meant.", reply.file or file, reply)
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
