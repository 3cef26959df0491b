"""What `reqote status` prints for people: a table for the terminal, or CSV for Excel."""

import codecs
import csv
import re
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from ..edifact.charset import printable
from ..market.times import in_short
from ..tracking.results import Tracked, Tracking, awaited_by
from . import output, phrases

_WIDTH, _WIDEST_CELL, _NARROWEST_DETAIL = 120, 33, 40
# In the order of the table, each with its colour.
_STATES = {"overdue": "red", "rejected": "red", "quoted": "green", "waiting": None, "resent": None}
_USE_CASES = {
    "35001": "takeover",
    "35002": "billing",
    "35003": "ESA values",
    "35004": "configuration",
    "35005": "technology",
}
_HEADERS = ("document", "location", "use case", "receiver", "state")
_NEVER = datetime.max.replace(tzinfo=UTC)
_MONTH = (
    "jan(uar)?|feb(ruar)?|märz?|mrz|mar|apr(il)?|ma[iy]|juni?|juli?|aug(ust)?"
    "|sep(t|tember)?|o[kc]t(ober)?|nov(ember)?|de[zc](ember)?"
)
# What does not start with a letter may be a number or a formula. MAI27 is a date.
_CHANGED_BY_EXCEL = re.compile(rf"[\W\d_]|({_MONTH})[\d ./-]+$|(wahr|falsch)$", re.IGNORECASE)


def print_table(tracking: Tracking) -> None:
    requests = _by_urgency(tracking)
    widths = [len(header) for header in _HEADERS]
    for cells in map(_cells, requests):
        widths = [
            max(width, min(len(cell), _WIDEST_CELL))
            for width, cell in zip(widths, cells, strict=True)
        ]
    if requests:
        for line in _lines([header.upper() for header in _HEADERS], "DETAILS", widths):
            output.result(line)
    for request in requests:
        for line in _lines(_cells(request), _details(request), widths):
            output.result(line, _STATES[request.state])
    others = [f"unmatched: {phrases.headline(each)}" for each in tracking.unmatched]
    others += [f"unread: {name}: {why}" for name, why in tracking.unread]
    if requests:
        output.result("")
    for text in others:
        for line in _wrapped(text, _WIDTH, indent="    "):
            output.result(line, "yellow")
    output.result(_counts(tracking))


def print_csv(tracking: Tracking) -> None:
    # Excel needs the byte-order mark to recognise UTF-8.
    writer = csv.writer(codecs.getwriter("utf-8-sig")(sys.stdout.buffer), delimiter=";")
    writer.writerow([*_HEADERS, "details", "due", "quote", "sent", "interchange"])
    for request in _by_urgency(tracking):
        due, quote = _next_deadline(request), request.quote.number if request.quote else None
        writer.writerow(
            [
                *map(_as_text, [*_cells(request), _details(request)]),
                phrases.deadline(due) if due else "",
                _as_text(quote),
                in_short(request.sent_at) if request.sent_at else "",
                _as_text(request.interchange_reference),
            ]
        )
    others = [
        [each.document_number, "", "", each.sender, "unmatched", phrases.headline(each)]
        for each in tracking.unmatched
    ]
    others += [["", "", "", "", "unread", f"{name}: {why}"] for name, why in tracking.unread]
    writer.writerows([*map(_as_text, cells), "", "", "", ""] for cells in others)
    output.remark(_counts(tracking))


def _by_urgency(tracking: Tracking) -> list[Tracked]:
    states = list(_STATES)
    return sorted(
        tracking.requests,
        key=lambda each: (states.index(each.state), _next_deadline(each) or _NEVER),
    )


def _next_deadline(request: Tracked) -> datetime | None:
    """Return the deadline for the MSB's answer or, once there is a quote, for our order."""
    return request.quote.order_by if request.quote and request.state == "quoted" else request.due


def _cells(request: Tracked) -> list[str]:
    use_case = _USE_CASES.get(request.pruefidentifikator or "", request.pruefidentifikator)
    cells = request.document_number, request.location, use_case, request.receiver, request.state
    return [printable(cell or "") for cell in cells]


def _details(request: Tracked) -> str:
    due = _next_deadline(request)
    if request.state == "resent":
        return "rejected, and sent again in a later file"
    if request.reasons:
        return "; ".join(f"{reason} [{reason.code}]" for reason in request.reasons)
    if request.quote:
        prices = phrases.prices(request.quote)
        return f"{prices}; order by {phrases.deadline(due)}" if due else prices
    if due is None:
        return "no deadline is known"
    verb = "was due" if request.state == "overdue" else "due"
    return f"{awaited_by(request)} {verb} {phrases.deadline(due)}"


def _lines(cells: Sequence[str], details: str, widths: Sequence[int]) -> Iterator[str]:
    """Nothing is cut. Details that have too little room beside the cells go below them."""
    start = "".join(f"{cell:<{width}}  " for cell, width in zip(cells, widths, strict=True))
    room, details = _WIDTH - len(start), printable(details)
    if len(details) <= room:
        yield start + details
    elif room >= _NARROWEST_DETAIL:
        first, *rest = _wrapped(details, room)
        yield start + first
        yield from (" " * len(start) + line for line in rest)
    else:
        yield from _wrapped(start.rstrip(), _WIDTH, indent="    ")
        yield from (f"    {line}" for line in _wrapped(details, _WIDTH - 4))


def _wrapped(text: str, width: int, indent: str = "") -> list[str]:
    return textwrap.wrap(printable(text), width, subsequent_indent=indent, break_on_hyphens=False)


def _as_text(value: str | None) -> str:
    """An apostrophe in front keeps Excel from changing a value or running it."""
    text = printable(value or "")
    return f"'{text}" if _CHANGED_BY_EXCEL.match(text) else text


def _counts(tracking: Tracking) -> str:
    counts: Counter[str] = Counter(request.state for request in tracking.requests)
    states = ", ".join(f"{counts[state]} {state}" for state in _STATES if counts[state])
    return (
        f"Requests: {len(tracking.requests)}{f' ({states})' if states else ''}. "
        f"Unmatched answers: {len(tracking.unmatched)}. Unread files: {len(tracking.unread)}."
    )
