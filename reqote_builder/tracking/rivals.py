"""Deals that ask for the same, and which of them gives way. `states.py` explains the words."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from datetime import datetime

from ..market.processes import VALUES
from .deals import Deal, DealOrder
from .history import History, time_of
from .states import Progress

_Key = Callable[[Progress], Hashable]


class Twins:
    """Rows whose requests ask for exactly the same. Mostly that is a single row."""

    def __init__(self, rows: Sequence[Progress]) -> None:
        self.rows = rows
        orders = (each for row in rows for each in row.deal.orders() if not each.is_given_up)
        self.standing = [each for each in orders if each.order.stands]
        self.newest_ordered: DealOrder | None = max(
            self.standing, key=lambda each: each.deal.age_of(each.quote), default=None
        )
        """Of the standing orders, the one for the newest quote."""
        quoted = {r: r.deal.age_of(r.quote) for r in rows if r.quote and not r.deal.reasons}
        self.newest_quoted = max(reversed(quoted), key=quoted.__getitem__, default=None)


def group_twins(rows: Iterable[Progress]) -> list[Twins]:
    groups: dict[object, list[Progress]] = defaultdict(list)
    for row in rows:
        request, subject = row.deal.request, row.deal.subject
        key = (subject, request.sent.terms) if request and subject.location else row
        groups[key].append(row)
    return [Twins(group) for group in groups.values()]


def hold_back(twins: Twins) -> None:
    """Leave at most one of the twins to order.

    A17 gets no answer, so we ask again as A18. Then the MSB quotes both. Without this rule, a
    script would buy the same meter twice.
    """
    for row in twins.rows:
        # In billing every quote must be answered, and a later acceptance takes the place of an
        # earlier one. So no row gives way, and the warnings about rivals call for a person.
        if not row.is_to_order or row.deal.is_billing:
            continue
        if ordered := twins.newest_ordered:
            row.finish("replaced", replaced_by=f"{ordered.deal.name} has {ordered.order.name}")
        elif (newest := twins.newest_quoted) and newest is not row:
            row.finish("replaced", replaced_by=f"{newest.deal.name} has a newer quote")


def replace_stuck(rows: Sequence[Progress]) -> None:
    """Finish each request that leads nowhere, if we have sent another in its place."""
    requests = [row for row in rows if row.deal.request]
    for row in _with_successor(requests, _number, _was_rejected):
        row.is_resent = _was_rejected(row)
    # The later request may go to another MSB, since a wrong receiver is a common mistake.
    asked_again = set(_with_successor(requests, _wish, _failed_at_once))
    same_msb_asked_again = set(_with_successor(requests, _wish_and_msb, _failed_at_once))

    for row in filter(_is_stuck, requests):
        # But an ESA asks each MSB for the values of its own period. A request to the next MSB
        # does not make up for the silence of the one before.
        needs_its_msb = (
            row.todo == "remind" and row.deal.subject.pruefidentifikator == VALUES.request
        )
        if row.is_resent:
            row.finish("replaced", replaced_by="sent again in a later file")
        elif row in (same_msb_asked_again if needs_its_msb else asked_again):
            row.finish("replaced", replaced_by="asked again later")


def _is_stuck(row: Progress) -> bool:
    """An order that waits for its answer is not stuck, and neither is a quote that is open."""
    if row.order:
        return row.todo == "mend" and not (row.quote and row.quote.is_open)
    return row.todo in ("mend", "remind")


def _with_successor(
    rows: Sequence[Progress], key: _Key, failed_first: Callable[[Progress], bool]
) -> Iterator[Progress]:
    """Yield each row whose key a request in a later file has too.

    UNB has whole minutes, and a request can fail and be sent anew within one. So of two files
    from the same minute, the one that has failed is taken for the earlier.
    """
    lateness: dict[Progress, tuple[datetime, bool]] = {
        row: (row.deal.began_at, not failed_first(row)) for row in rows
    }
    latest: dict[Hashable, Progress] = {}
    for row in sorted(rows, key=lateness.__getitem__, reverse=True):
        last = latest.setdefault(key(row) or row, row)
        is_other_file = _request(last.deal).sent.digest != _request(row.deal).sent.digest
        if is_other_file and lateness[last] > lateness[row]:
            yield row


def _number(row: Progress) -> Hashable:
    subject, number = row.deal.subject, _request(row.deal).sent.document_number
    return number and (subject.receiver, subject.test, number)


def _wish(row: Progress) -> Hashable:
    return row.deal.subject.location and row.deal.subject._replace(receiver="")


def _wish_and_msb(row: Progress) -> Hashable:
    return row.deal.subject.location and row.deal.subject


def _was_rejected(row: Progress) -> bool:
    return bool(_request(row.deal).rejections)


def _failed_at_once(row: Progress) -> bool:
    """Tell whether the row had failed by the end of the minute in which its request was sent."""
    if row.order:
        reasons, answers = row.order.reasons, row.order.history.answers
    else:
        reasons, answers = row.deal.reasons, list(row.deal.answers)
    return bool(reasons) and time_of(answers[-1]) <= row.deal.began_at


def _request(deal: Deal) -> History:
    assert deal.request
    return deal.request
