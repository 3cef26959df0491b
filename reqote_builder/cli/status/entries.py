"""What the status says of each request, in the order of a to-do list."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple, get_args

from ...answers.answer import Answer, Quote
from ...guides.editions import NEVER
from ...market.times import german_day
from ...tracking.results import Outcome, Tracked, Tracking, awaited_by, order_name
from .. import phrases

_TODOS = ("remind", "mend", "order", "wait")
_USE_CASES = {
    "35001": "takeover",
    "35002": "billing",
    "35003": "ESA values",
    "35004": "configuration",
    "35005": "technology",
}


class Entry(NamedTuple):
    """One row. Its times are on the German clock."""

    document: str | None = None
    location: str | None = None
    use_case: str | None = None
    receiver: str | None = None
    state: str = ""
    details: str = ""
    """Of the request alone, like `state` and `due`."""
    due: date | None = None
    quote: str | None = None
    sent: date | None = None
    interchange: str | None = None
    todo: str | None = None
    todo_by: date | None = None
    outcome: str | None = None
    order: str | None = None
    advice: str = ""
    waited: str = ""
    """How long, if no deadline is known."""
    offer: Quote | None = None


def entries(tracking: Tracking, at: datetime) -> list[Entry]:
    ranked = [(each.todo_by, _request(each, at)) for each in tracking.requests]
    others = []
    for answer in tracking.unmatched:
        if answer.quote and phrases.is_unasked(answer):
            ranked.append((answer.quote.order_by, _unasked(answer, answer.quote, at)))
        else:
            entry = _other("unmatched", phrases.headline(answer))
            others.append(entry._replace(document=answer.document_number, receiver=answer.sender))
    others += [_other("unread", f"{name}: {why}") for name, why in tracking.unread]

    def urgency(pair: tuple[datetime | None, Entry]) -> tuple[int, datetime, str, str]:
        by, entry = pair
        rank, number = (*_TODOS, None).index(entry.todo), entry.document or entry.quote or ""
        return rank, by or NEVER, number, entry.outcome or ""

    return [entry for _, entry in sorted(ranked, key=urgency)] + others


def counts(tracking: Tracking) -> list[str]:
    found: Counter[str | None] = Counter(each.todo or each.outcome for each in tracking.requests)
    kinds = ", ".join(f"{found[k]} {k}" for k in (*_TODOS, *get_args(Outcome)) if found[k])
    unasked = sum(map(phrases.is_unasked, tracking.unmatched))
    return [
        f"Requests: {len(tracking.requests)}{kinds and f' ({kinds})'}.",
        f"Unmatched answers: {len(tracking.unmatched)}{f' ({unasked} unasked)' * bool(unasked)}. "
        f"Unread files: {len(tracking.unread)}.",
    ]


def _request(request: Tracked, at: datetime) -> Entry:
    quote, kind = request.quote, request.pruefidentifikator
    due = quote.order_by if quote and request.state == "quoted" else request.due
    return Entry(
        document=request.document_number,
        location=request.location,
        use_case=_USE_CASES.get(kind or "", kind),
        receiver=request.receiver,
        state=request.state,
        details=_details(request, due),
        due=due and phrases.last_moment(due),
        quote=quote.number if quote else None,
        sent=request.sent_at and phrases.on_the_clock(request.sent_at),
        interchange=request.interchange_reference,
        todo=request.todo,
        todo_by=request.todo_by and phrases.last_moment(request.todo_by),
        outcome=request.outcome,
        order=request.order.document_number if request.order else None,
        advice="; ".join(_advice(request)),
        waited=_waited(_since(request), at) if request.todo else "",
        offer=quote,
    )


def _unasked(answer: Answer, quote: Quote, at: datetime) -> Entry:
    due = quote.order_by and phrases.last_moment(quote.order_by)
    late = ", and it is overdue" if quote.order_by and at > quote.order_by else ""
    test = " as a test" if answer.test else ""
    text = f"quote {quote.number} came unasked{test}: accept or decline it{late}"
    text += f"; {phrases.prices(quote)}"
    return Entry(
        location=quote.location,
        use_case=_USE_CASES.get("3" + (quote.pruefidentifikator or "")[1:]),
        receiver=answer.sender,
        state="unmatched",
        details=text,
        due=due,
        quote=quote.number,
        todo="order",
        todo_by=due,
        advice=text,
        waited=_waited(answer.created_at, at),
        offer=quote,
    )


def _other(state: str, text: str) -> Entry:
    return Entry(state=state, details=text, advice=text)


def _details(request: Tracked, due: datetime | None) -> str:
    if request.state == "resent":
        return "rejected, and sent again in a later file"
    if request.reasons:
        return phrases.reasons(request.reasons)
    if request.quote:
        prices = phrases.prices(request.quote)
        return f"{prices}; order by {phrases.deadline(due)}" if due else prices
    if due is None:
        return "no deadline is known"
    verb = "was due" if request.state == "overdue" else "due"
    return f"{awaited_by(request)} {verb} {phrases.deadline(due)}"


def _advice(request: Tracked) -> Iterator[str]:
    order, quote = request.order, request.quote
    name = order_name(order) if order else ""
    if request.todo in ("wait", "remind"):
        awaited = awaited_by(request) + (f" to {name}" if name else "")
        yield f"{awaited} is {'overdue' if request.todo == 'remind' else 'due'}"
    elif request.todo == "mend" and order:
        yield f"{name} was rejected: {phrases.reasons(order.reasons)}"
    elif request.todo == "mend":
        yield f"rejected: {phrases.reasons(request.reasons)}"
    elif request.todo == "order" and quote:
        yield f"quoted: {phrases.prices(quote)}"
        yield from (sentence.replace("The", "but the", 1)[:-1] for sentence in request.differences)
    elif request.outcome == "lapsed" and quote and quote.order_by:
        yield f"not ordered by {phrases.deadline(quote.order_by)}"
    elif request.outcome == "replaced":
        yield "sent again in a later file" if request.state == "resent" else "asked again later"
    else:
        yield name or request.state


def _since(request: Tracked) -> datetime | None:
    if request.order:
        return request.order.sent_at
    is_our_turn = request.todo in ("mend", "order")
    return (request.answers[-1].created_at if is_our_turn else None) or request.sent_at


def _waited(since: datetime | None, at: datetime) -> str:
    if not since:
        return ""
    days = max((german_day(at) - german_day(since)).days, 0)
    return f"waited {days} {'day' if days == 1 else 'days'}"
