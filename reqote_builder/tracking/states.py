"""Where a request stands, given its history and the time."""

from datetime import datetime
from typing import Any, Literal, NamedTuple

from attrs import field, frozen

from ..answers.answer import Answer, Quote, Reason
from ..answers.quotes import NOT_OFFERED
from ..building.json_values import attributes
from .deadlines import deadlines_for
from .history import History

State = Literal["waiting", "overdue", "quoted", "rejected", "resent"]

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
    _awaited: str = field(default="", repr=False)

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


def awaited_by(request: Tracked) -> str:
    """Return what the MSB owes by the next deadline: the "APERAK" or its "answer"."""
    return request._awaited


class _Owed(NamedTuple):
    what: str
    by: datetime | None


def tracked(history: History, at: datetime) -> Tracked:
    sent, state = history.sent, _state(history, at)
    owed = _owed(history) if state in ("waiting", "overdue") else _Owed("", None)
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
        due=owed.by,
        answers=tuple(history.answers),
        quote=history.decisions[-1].quote if history.decisions else None,
        reasons=_reasons(history),
        awaited=owed.what,
    )


def _state(history: History, at: datetime) -> State:
    """The table of states in docs/answers.md, row by row."""
    if not (history.rejections or history.decisions):
        due = _owed(history).by
        return "waiting" if due is None or at <= due else "overdue"
    if not _reasons(history):
        return "quoted"
    if not (history.rejections and history.is_resent):
        return "rejected"
    return "resent"


def _reasons(history: History) -> tuple[Reason, ...]:
    if history.rejections or not history.decisions:
        return tuple(dict.fromkeys(why for each in history.rejections for why in each.reasons))
    decision = history.decisions[-1]
    positions = decision.quote.positions if decision.quote else ()
    if positions and not any(position.offered for position in positions):
        return (_NOTHING_OFFERED,)
    return decision.reasons


def _owed(history: History) -> _Owed:
    if not (sent := history.sent).sent_at:
        return _Owed("answer", None)
    due = deadlines_for(sent.pruefidentifikator, sent.sector, sent.sent_at)
    if due.acknowledgement and not any(answer.kind == "APERAK" for answer in history.answers):
        return _Owed("APERAK", due.acknowledgement)
    return _Owed("answer", due.answer)
