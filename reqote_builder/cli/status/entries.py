"""What the status says of each row, in the order of a to-do list."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import NamedTuple, get_args

from ...answers import phrases
from ...answers.answer import Answer, Quote, is_unasked
from ...guides.editions import NEVER
from ...market.processes import process_of
from ...market.times import deadline_in_short, german_day, last_moment, on_the_clock
from ...market.working_days import deadline
from ...tracking.results import Outcome, Tracked, Tracking, is_to_order
from ..answer_lines import headline

_TODOS = ("remind", "mend", "order", "wait")
_RANKS = ("about to lapse", "remind", "mend", "order", "warned", "wait", "finished")


class Entry(NamedTuple):
    """A row, an unmatched answer or an unread file. Its times are on the German clock."""

    document: str | None = None
    location: str | None = None
    use_case: str | None = None
    receiver: str | None = None
    state: str = ""
    details: str = ""
    """Of the request alone, like `state` and `due`."""
    due: date | None = None
    quote_number: str | None = None
    sent: date | None = None
    interchange: str | None = None
    todo: str | None = None
    todo_by: date | None = None
    outcome: str | None = None
    order_number: str | None = None
    advice: str = ""
    warnings: Sequence[str] = ()
    waited: str = ""
    """For how long the row has had its todo. It is shown where no deadline is known."""
    quote: Quote | None = None


def list_entries(tracking: Tracking, at: datetime, paths: Mapping[str, str]) -> list[Entry]:
    """`paths` has the path below the inbox of each received file that is unread, by its name."""
    end_of_next_day = deadline(at, 1) or at

    def urgency(row: Tracked) -> tuple[int, datetime, str, str]:
        number = row.document_number or (row.quote and row.quote.number) or ""
        rank = _RANKS.index(_rank(row, at, end_of_next_day))
        return rank, row.todo_by or NEVER, number, row.outcome or ""

    rows = sorted([*tracking.requests, *tracking.unasked], key=urgency)
    return [
        *(_row_entry(row, at) for row in rows),
        *(_answer_entry(answer) for answer in tracking.unmatched if not is_unasked(answer)),
        *(
            _note_entry("unread", f"{name}: {why}", paths.get(name))
            for name, why in tracking.unread
        ),
    ]


def count_sentences(tracking: Tracking, *, with_skipped: bool) -> list[str]:
    warned = sum(bool(row.warnings) for row in (*tracking.requests, *tracking.unasked))
    unmatched = sum(not is_unasked(answer) for answer in tracking.unmatched)
    return [
        _count_rows("Requests", tracking.requests),
        *([_count_rows("Unasked quotes", tracking.unasked)] if tracking.unasked else []),
        *([f"Rows with a warning: {warned}."] if warned else []),
        f"Unmatched answers: {unmatched}. Unread files: {len(tracking.unread)}.",
        *([f"Skipped files: {tracking.skipped}."] if with_skipped else []),
    ]


def _rank(row: Tracked, at: datetime, end_of_next_day: datetime) -> str:
    is_due_soon = row.todo_by and at <= row.todo_by <= end_of_next_day
    if is_due_soon and is_to_order(row.todo, has_order=row.order is not None):
        return "about to lapse"
    if row.warnings and row.todo in ("wait", None):
        return "warned"
    return row.todo or "finished"


def _count_rows(label: str, rows: Sequence[Tracked]) -> str:
    found: Counter[str | None] = Counter(row.todo or row.outcome for row in rows)
    words = (word for word in (*_TODOS, *get_args(Outcome)) if found[word])
    counts = ", ".join(f"{found[word]} {word}" for word in words)
    return f"{label}: {len(rows)} ({counts})." if rows else f"{label}: 0."


def _row_entry(row: Tracked, at: datetime) -> Entry:
    quote, process = row.quote, process_of(row.pruefidentifikator)
    due = quote.order_by if quote and row.state == "quoted" else row.due
    return Entry(
        document=row.document_number,
        location=row.location,
        use_case=process.name if process else row.pruefidentifikator,
        receiver=row.receiver,
        state=row.state,
        details=_details(row, due),
        due=due and last_moment(due),
        quote_number=quote.number if quote else None,
        sent=row.sent_at and on_the_clock(row.sent_at),
        interchange=row.interchange_reference,
        todo=row.todo,
        todo_by=row.todo_by and last_moment(row.todo_by),
        outcome=row.outcome,
        order_number=row.order.document_number if row.order else None,
        advice=row.advice,
        warnings=row.warnings,
        waited=_time_waited(row, at) if row.todo else "",
        quote=quote,
    )


def _answer_entry(answer: Answer) -> Entry:
    entry = _note_entry("unmatched", headline(answer), answer.file)
    return entry._replace(document=answer.document_number, receiver=answer.sender)


def _note_entry(state: str, text: str, path: str | None) -> Entry:
    advice = f"{text} To close it, list {path}" if path else text
    return Entry(state=state, details=text, advice=advice)


def _details(row: Tracked, due: datetime | None) -> str:
    """Return the CSV's column "details". It is older than "advice", and stays for programs."""
    if row.state == "resent":
        return "rejected, and sent again in a later file"
    if row.reasons:
        return phrases.reasons(row.reasons)
    if row.quote:
        prices = phrases.prices(row.quote)
        return f"{prices}; order by {deadline_in_short(due)}" if due else prices
    if due is None:
        return "no deadline is known"
    verb = "was due" if row.state == "overdue" else "due"
    return f"{row._awaited} {verb} {deadline_in_short(due)}"


def _time_waited(row: Tracked, at: datetime) -> str:
    since = row.sent_at
    if row.order:
        since = row.order.sent_at
    elif row.todo in ("mend", "order"):  # it has been our turn since the last answer
        since = row.answers[-1].created_at or since
    if not since:
        return ""
    days = max((german_day(at) - german_day(since)).days, 0)
    return f"waited {days} {'day' if days == 1 else 'days'}"
