"""Filing every answer under the message that it is about, in whatever order the files come."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import groupby
from typing import NamedTuple

from ..answers.answer import Answer
from ..answers.file import received_in
from ..answers.received import Received
from ..files.sources import name_of
from .history import TECHNICAL, History, time_of
from .links import link_orders, mark_repeats
from .matching import matches
from .sent import SentIndex, Unread, noting_failure

_CLOCK_SLACK = timedelta(days=1)
_SEQUENCE = ("CONTRL", "APERAK", "QUOTES", "ORDRSP", "IFTSTA")  # in which a receiver sends them


class Filed(NamedTuple):
    """The oldest come first."""

    requests: list[History]
    unmatched: list[Answer]
    unread: Unread
    """Of the received files."""


class _Part(NamedTuple):
    """What a file says in one kind of answer, at one time."""

    file: str
    said: Sequence[Received]


def filed(index: SentIndex, sources: Iterable[object]) -> Filed:
    by_sent = {sent: History(sent) for sent in index.messages}
    unmatched: list[Answer] = []
    unread: Unread = set()

    def candidates(received: Received) -> list[History]:
        named = (by_sent[sent] for sent in index.named_by(received.answer) if sent in by_sent)
        return [history for history in named if _can_get(history, received)]

    def turn(part: _Part) -> tuple[bool, datetime, int]:
        """What depends on other answers comes after them. A plain CONTRL or APERAK does not."""
        answer = part.said[0].answer
        is_plain = answer.kind in TECHNICAL and all(
            len({history.sent.digest for history in candidates(each)}) == 1 for each in part.said
        )
        return not is_plain, time_of(answer), _SEQUENCE.index(answer.kind)

    for file, said in sorted(_parts(sources, unread), key=turn):
        for history, answer in matches(said, candidates):
            if history:
                history.answers.append(answer)
            elif not said[0].is_reply:
                unmatched.append(answer)
            elif answer.mismatch == "ambiguous":
                why = f"it replies to the order {answer.document_number}, but several fit."
                unread.add((file, f"{why} Ask the MSB which is meant."))
    histories = sorted(by_sent.values(), key=_sending)
    for history in histories:
        history.answers = _in_order(history.answers)
    requests = [history for history in histories if history.sent.is_request]
    unmatched = link_orders(histories, _in_order(unmatched))
    mark_repeats(requests)
    return Filed(requests, unmatched, unread)


def _parts(sources: Iterable[object], unread: Unread) -> Iterator[_Part]:
    def kind_and_time(received: Received) -> object:
        return received.answer.kind, received.is_reply, received.answer.created_at

    for source in sources:
        with noting_failure(source, unread):
            name, file = name_of(source), received_in(source, in_inbox=True)
            yield from (_Part(name, list(said)) for _, said in groupby(file, kind_and_time))


def _can_get(history: History, received: Received) -> bool:
    answer, sent = received.answer, history.sent
    if answer.created_at and history.sent_at - answer.created_at > _CLOCK_SLACK:
        return False
    if answer.kind in TECHNICAL:
        return True
    is_its_kind = bool(sent.quote_numbers) if received.is_reply else sent.is_request
    return is_its_kind and not history.rejections_despite([answer])


def _sending(history: History) -> tuple[datetime, str, bytes]:
    return history.sent_at, history.sent.interchange_reference or "", history.sent.digest


def _in_order(answers: list[Answer]) -> list[Answer]:
    """Return each answer once, in an order that does not depend on the order of the files."""
    return sorted(set(answers), key=_age) if len(answers) > 1 else answers


def _age(answer: Answer) -> tuple[datetime, int, str]:
    content = repr(answer) + (answer.quote.segments if answer.quote else "")
    return time_of(answer), _SEQUENCE.index(answer.kind), content
