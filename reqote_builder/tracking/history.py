"""The history of each sent message: all that was said about it, in whatever order it is read."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime

from attrs import Factory, define

from ..answers.answer import KINDS, Answer, Status
from ..answers.received import Received
from .matching import matches
from .sent import Sent, SentIndex

_TECHNICAL = ("CONTRL", "APERAK")  # they judge the message, and not what it asks for
_UNDATED = datetime.min.replace(tzinfo=UTC)


@define
class History:
    sent: Sent
    answers: list[Answer] = Factory(list)
    """Oldest first."""
    is_resent: bool = False
    """Whether a later file has its document number."""

    @property
    def rejections(self) -> list[Answer]:
        """By a CONTRL or an APERAK. If there is one, the message counts as never received."""
        return [a for a in self.answers if a.kind in _TECHNICAL and a.status is Status.REJECTED]

    @property
    def decision(self) -> Answer | None:
        """The latest quote or refusal."""
        return next((a for a in reversed(self.answers) if a.kind not in _TECHNICAL), None)


def histories(
    index: SentIndex, files: Sequence[Sequence[Received]]
) -> tuple[list[History], list[Answer]]:
    """Return the history of each request, and the answers that fit none. Oldest come first."""
    by_sent = {sent: History(sent) for sent in index.messages}
    unmatched: list[Answer] = []

    def candidates(answer: Answer) -> list[Sent]:
        named = [sent for sent in index.named_by(answer) if index.is_whole(sent)]
        if answer.kind in _TECHNICAL:
            return named
        return [sent for sent in named if sent.is_request and not by_sent[sent].rejections]

    # Quotes and refusals wait until we know which requests count as never received.
    for is_technical in (True, False):
        for file in files:
            part = [each for each in file if (each.answer.kind in _TECHNICAL) == is_technical]
            for sent, answer in matches(part, candidates):
                (by_sent[sent].answers if sent else unmatched).append(answer)
    requests = sorted((each for each in by_sent.values() if each.sent.is_request), key=_sending)
    for request in requests:
        request.answers = _in_order(request.answers)
    _mark_resent(requests)
    return requests, _in_order(unmatched)


def _sending(history: History) -> tuple[datetime, str, bytes]:
    sent = history.sent
    return sent.sent_at or _UNDATED, sent.interchange_reference or "", sent.digest


def _in_order(answers: list[Answer]) -> list[Answer]:
    """Return each answer once, in an order that does not depend on the order of the files."""
    return sorted(set(answers), key=_age) if len(answers) > 1 else answers


def _age(answer: Answer) -> tuple[datetime, int, str]:
    content = repr(answer) + (answer.quote.segments if answer.quote else "")
    return answer.created_at or _UNDATED, KINDS.index(answer.kind), content


def _mark_resent(requests: Iterable[History]) -> None:
    def lateness(history: History) -> tuple[datetime, bool]:
        # UNB has whole minutes. Within one, the file that was not rejected is the later.
        return history.sent.sent_at or _UNDATED, not history.rejections

    latest: dict[object, History] = {}
    for request in sorted(requests, key=lateness, reverse=True):
        if (sent := request.sent).document_number:
            last = latest.setdefault((sent.receiver, sent.document_number, sent.test), request)
            is_later = lateness(last) > lateness(request)
            request.is_resent = is_later and last.sent.digest != sent.digest
