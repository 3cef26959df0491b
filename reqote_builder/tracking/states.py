"""The state of each request, from all the answers that it got."""

from collections.abc import Callable, Iterable, Sequence
from datetime import UTC, datetime
from typing import Any, Literal

from attrs import frozen

from ..answers.answer import KINDS, Answer, Quote, Reason, Status
from ..answers.quotes import NOT_OFFERED
from ..answers.received import Received
from ..building.json_values import attributes
from .deadlines import deadlines_for
from .matching import matches
from .sent import Sent

State = Literal["waiting", "overdue", "quoted", "rejected", "resent"]

_TECHNICAL = ("CONTRL", "APERAK")  # they judge the message, and not what it asks for
_UNDATED = datetime.min.replace(tzinfo=UTC)
_NOTHING_OFFERED = Reason(code=NOT_OFFERED, text="the MSB cannot offer any position of its quote")


@frozen(kw_only=True)
class Tracked:
    """Where one sent request stands."""

    interchange_reference: str | None
    message_reference: str
    document_number: str | None
    pruefidentifikator: str | None
    sender: str
    receiver: str
    location: str | None
    sent_at: datetime | None
    """The time in UNB, from which its deadlines run."""
    state: State
    due: datetime | None
    """While there is no outcome: the next deadline that is not met, if we know it."""
    answers: tuple[Answer, ...]
    """Oldest first."""
    quote: Quote | None
    reasons: tuple[Reason, ...]

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes, ready for JSON."""
        return attributes(self)


@frozen
class Tracking:
    """What `Outbox.track` found."""

    requests: tuple[Tracked, ...]
    """One for every sent request, oldest first."""
    unmatched: tuple[Answer, ...]
    """The answers that belong to no single request. `mismatch` says why."""
    unread: tuple[tuple[str, str], ...]
    """The name of each sent or received file that could not be read, and why."""


class Tracker:
    """Collects answers in any order, and then tells the state of each request."""

    def __init__(self, named_by: Callable[[Answer], list[Sent]]) -> None:
        self._named_by = named_by
        self._answers: dict[Sent | None, list[Answer]] = {}
        self._business: list[list[Received]] = []

    def add(self, file: Sequence[Received]) -> None:
        self._match([each for each in file if each.answer.kind in _TECHNICAL], self._named_by)
        # Quotes and refusals wait until we know which requests count as never received.
        if business := [each for each in file if each.answer.kind not in _TECHNICAL]:
            self._business.append(business)

    def result(
        self, requests: Sequence[Sent], at: datetime
    ) -> tuple[tuple[Tracked, ...], tuple[Answer, ...]]:
        """Return the requests and the unmatched answers."""
        void = {sent for sent in requests if _rejections(self._answers.get(sent, ()))}

        def received(answer: Answer) -> list[Sent]:
            return [sent for sent in self._named_by(answer) if sent.is_request and sent not in void]

        while self._business:
            self._match(self._business.pop(), received)
        resent = _resent(void, requests)
        ordered = sorted(
            requests,
            key=lambda sent: (
                sent.sent_at or _UNDATED,
                sent.interchange_reference or "",
                sent.file,
            ),
        )
        tracked = (_tracked(sent, self._taken(sent), sent in resent, at) for sent in ordered)
        return tuple(tracked), self._taken(None)

    def _match(self, file: Sequence[Received], named_by: Callable[[Answer], list[Sent]]) -> None:
        for sent, answer in matches(file, named_by):
            self._answers.setdefault(sent, []).append(answer)

    def _taken(self, sent: Sent | None) -> tuple[Answer, ...]:
        """Return each answer once, in an order that does not depend on the order of the files."""
        answers = self._answers.pop(sent, [])
        return tuple(sorted(set(answers), key=_age) if len(answers) > 1 else answers)


def _age(answer: Answer) -> tuple[datetime, int, str]:
    content = repr(answer) + (answer.quote.segments if answer.quote else "")
    return answer.created_at or _UNDATED, KINDS.index(answer.kind), content


def _rejections(answers: Iterable[Answer]) -> list[Answer]:
    return [each for each in answers if each.kind in _TECHNICAL and each.status is Status.REJECTED]


def _resent(void: set[Sent], requests: Sequence[Sent]) -> set[Sent]:
    """Return the rejected requests whose document number a later file has again."""

    def key(sent: Sent) -> tuple[str, str | None, bool]:
        return sent.receiver, sent.document_number, sent.test

    def lateness(sent: Sent) -> tuple[datetime, bool]:
        # UNB has whole minutes. Within one, the file that was not rejected is the later.
        return sent.sent_at or _UNDATED, sent not in void

    latest = {key(sent): sent for sent in void if sent.document_number}
    for sent in requests:
        if key(sent) in latest:
            latest[key(sent)] = max(latest[key(sent)], sent, key=lateness)
    return {
        sent
        for sent in void
        if (last := latest.get(key(sent)))
        and last.file != sent.file
        and lateness(last) > lateness(sent)
    }


def _tracked(sent: Sent, answers: tuple[Answer, ...], is_resent: bool, at: datetime) -> Tracked:
    state: State
    due, quote, reasons = None, None, tuple[Reason, ...]()
    business = [answer for answer in answers if answer.kind not in _TECHNICAL]
    if rejections := _rejections(answers):
        state = "resent" if is_resent else "rejected"
        reasons = tuple(dict.fromkeys(reason for each in rejections for reason in each.reasons))
    elif business:
        quote, reasons = business[-1].quote, business[-1].reasons
        if quote and quote.positions and not any(each.offered for each in quote.positions):
            reasons = (_NOTHING_OFFERED,)
        state = "rejected" if reasons else "quoted"
    else:
        due = _due(sent, is_acknowledged=any(answer.kind == "APERAK" for answer in answers))
        state = "overdue" if due and at > due else "waiting"
    return Tracked(
        interchange_reference=sent.interchange_reference,
        message_reference=sent.message_reference,
        document_number=sent.document_number,
        pruefidentifikator=sent.pruefidentifikator,
        sender=sent.sender,
        receiver=sent.receiver,
        location=sent.location,
        sent_at=sent.sent_at,
        state=state,
        due=due,
        answers=answers,
        quote=quote,
        reasons=reasons,
    )


def _due(sent: Sent, *, is_acknowledged: bool) -> datetime | None:
    if not sent.sent_at:
        return None
    deadlines = deadlines_for(sent.pruefidentifikator, sent.sector, sent.sent_at)
    return deadlines.answer if is_acknowledged else deadlines.acknowledgement or deadlines.answer
