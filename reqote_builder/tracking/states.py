"""Where a request stands, given its history and the time. docs/answers.md has the tables."""

from datetime import datetime
from typing import NamedTuple

from .deadlines import deadlines_for
from .differences import differences
from .history import History
from .results import Outcome, State, Todo, Tracked, TrackedOrder
from .sent import DECLINE


class _Owed(NamedTuple):
    """What the MSB must send next."""

    what: str
    by: datetime | None


class _Progress(NamedTuple):
    todo: Todo | None = None
    todo_by: datetime | None = None
    outcome: Outcome | None = None


def tracked(history: History, at: datetime, *, is_closed: bool) -> Tracked:
    sent, quote, owed = history.sent, history.quote, _owed(history.latest)
    state = _state(history, owed.by, at)
    progress = _progress(history, owed.by, at, is_closed=is_closed)
    orders = [_tracked_order(order) for order in history.orders]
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
        due=owed.by if state in ("waiting", "overdue") else None,
        answers=tuple(history.answers),
        quote=quote,
        reasons=history.reasons,
        differences=tuple(differences(sent, quote)) if quote else (),
        order=orders[-1] if orders else None,
        todo=progress.todo,
        todo_by=progress.todo_by,
        outcome=progress.outcome,
        awaited=owed.what,
        binding=next((order for order in orders if not order.reasons), None),
        test=sent.test,
    )


def _state(request: History, due: datetime | None, at: datetime) -> State:
    if not (request.rejections or request.decision):
        return "waiting" if not _has_passed(due, at) else "overdue"
    if not request.reasons:
        return "quoted"
    return "rejected" if not request.is_resent else "resent"


def _progress(
    request: History, due: datetime | None, at: datetime, *, is_closed: bool
) -> _Progress:
    latest, quote, has_order = request.latest, request.quote, bool(request.orders)
    todo: Todo
    if latest.reasons:
        todo, by = "mend", None
    elif quote and not has_order:
        todo, by = "order", quote.order_by
    else:
        todo, by = "remind" if _has_passed(due, at) else "wait", due

    if any(order.is_confirmed for order in request.orders):
        return _Progress(outcome="confirmed")
    if latest.sent.pruefidentifikator == DECLINE and not latest.reasons:
        return _Progress(outcome="declined")
    if todo == "order" and _has_passed(by, at):
        return _Progress(outcome="lapsed")
    is_stuck = todo == "mend" or (todo == "remind" and not has_order)
    if is_stuck and (request.is_resent or request.is_asked_again):
        return _Progress(outcome="replaced")
    if is_closed:
        return _Progress(outcome="closed")
    return _Progress(todo, by)


def _owed(history: History) -> _Owed:
    if not (sent := history.sent).sent_at:
        return _Owed("answer", None)
    due = deadlines_for(sent.pruefidentifikator, sent.sector, sent.sent_at)
    if due.acknowledgement and not history.is_acknowledged:
        return _Owed("APERAK", due.acknowledgement)
    return _Owed("answer", due.answer)


def _has_passed(deadline: datetime | None, at: datetime) -> bool:
    return deadline is not None and at > deadline


def _tracked_order(order: History) -> TrackedOrder:
    return TrackedOrder(
        pruefidentifikator=order.sent.pruefidentifikator,
        document_number=order.sent.document_number,
        interchange_reference=order.sent.interchange_reference,
        sent_at=order.sent.sent_at,
        reasons=order.reasons,
    )
