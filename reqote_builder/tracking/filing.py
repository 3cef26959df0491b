"""Filing every answer under the message that it is about, in whatever order the files come."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import groupby

from ..answers.answer import KINDS, Answer
from ..answers.received import Received
from .history import TECHNICAL, History, time_of
from .matching import matches
from .sent import SentIndex

_CLOCK_SLACK = timedelta(days=1)


def histories(
    index: SentIndex, files: Iterable[Sequence[Received]]
) -> tuple[list[History], list[Answer]]:
    """Return the history of each request, and the answers that fit none. Oldest come first."""
    by_sent = {sent: History(sent) for sent in index.messages}
    unmatched: list[Answer] = []

    def candidates(received: Received) -> list[History]:
        named = (by_sent[sent] for sent in index.named_by(received.answer) if sent in by_sent)
        return [history for history in named if _can_get(history, received)]

    def turn(part: Sequence[Received]) -> tuple[bool, datetime, int]:
        """What depends on other answers comes after them. A plain CONTRL or APERAK does not."""
        answer = part[0].answer
        is_plain = answer.kind in TECHNICAL and all(
            len({history.sent.digest for history in candidates(each)}) == 1 for each in part
        )
        return not is_plain, time_of(answer), KINDS.index(answer.kind)

    parts = (list(part) for file in files for _, part in groupby(file, _kind_and_time))
    for part in sorted(parts, key=turn):
        for history, answer in matches(part, candidates):
            (history.answers if history else unmatched).append(answer)
    requests = sorted((each for each in by_sent.values() if each.sent.is_request), key=_sending)
    for request in requests:
        request.answers = _in_order(request.answers)
    _mark_resent(requests)
    return requests, _in_order(unmatched)


def _can_get(history: History, received: Received) -> bool:
    answer, sent = received.answer, history.sent
    if answer.created_at and history.sent_at - answer.created_at > _CLOCK_SLACK:
        return False
    return answer.kind in TECHNICAL or (
        sent.is_request and not history.rejections_despite([answer])
    )


def _kind_and_time(received: Received) -> tuple[str, datetime | None]:
    return received.answer.kind, received.answer.created_at


def _sending(history: History) -> tuple[datetime, str, bytes]:
    return history.sent_at, history.sent.interchange_reference or "", history.sent.digest


def _in_order(answers: list[Answer]) -> list[Answer]:
    """Return each answer once, in an order that does not depend on the order of the files."""
    return sorted(set(answers), key=_age) if len(answers) > 1 else answers


def _age(answer: Answer) -> tuple[datetime, int, str]:
    content = repr(answer) + (answer.quote.segments if answer.quote else "")
    return time_of(answer), KINDS.index(answer.kind), content


def _mark_resent(requests: Iterable[History]) -> None:
    def lateness(history: History) -> tuple[datetime, bool]:
        # UNB has whole minutes. Within one, the file that was not rejected is the later.
        return history.sent_at, not history.rejections

    latest: dict[object, History] = {}
    for request in sorted(requests, key=lateness, reverse=True):
        if (sent := request.sent).document_number:
            last = latest.setdefault((sent.receiver, sent.document_number, sent.test), request)
            is_later = lateness(last) > lateness(request)
            request.is_resent = is_later and last.sent.digest != sent.digest
