"""How sent messages belong together: an order to its quote, a request to the one it repeats."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from ..answers.answer import Answer, Quote
from .history import History, time_of
from .matching import preferred

_QUOTE_OF = {
    "17001": "15001",
    "17005": "15002",
    "21032": "15002",
    "17007": "15003",
    "17131": "15004",
    "17011": "15005",
}


class _Quoted(NamedTuple):
    answer: Answer
    quote: Quote
    request: History | None
    """None if the quote came unasked."""

    @property
    def is_a_test(self) -> bool:
        return self.request.sent.test if self.request else self.answer.test


def link_orders(histories: Sequence[History], unmatched: list[Answer]) -> list[Answer]:
    """Give each request its orders. Return what stays unmatched: no quote that was dealt with."""
    quotes = [_Quoted(a, a.quote, each) for each in histories for a in each.answers if a.quote]
    quotes += [_Quoted(a, a.quote, None) for a in unmatched if a.quote and not a.document_number]
    by_number = defaultdict(list)
    for each in quotes:
        by_number[each.answer.receiver, each.answer.sender, each.quote.number].append(each)
    dealt_with = set()
    orders = (history for history in histories if history.sent.quote_numbers)
    # UNB has whole minutes. Within one, what was not turned down is the later.
    for order in sorted(orders, key=lambda each: (each.sent_at, not each.reasons)):
        for number in order.sent.quote_numbers:
            named = by_number[order.sent.sender, order.sent.receiver, number]
            for answer, _, request in _meant(order, named):
                if request:
                    request.orders.append(order)
                elif not order.rejections:
                    dealt_with.add(answer)
    return [answer for answer in unmatched if answer not in dealt_with]


def mark_repeats(requests: Sequence[History]) -> None:
    def number(request: History) -> object:
        sent = request.sent
        return sent.document_number and (sent.receiver, sent.document_number, sent.test)

    def wish(request: History) -> object:
        sent = request.sent
        asked = sent.pruefidentifikator, sent.location, sent.products
        return sent.location and (sent.sender, sent.test, asked)

    def failed_at_once(request: History) -> bool:
        latest = request.latest
        return bool(latest.reasons) and time_of(latest.answers[-1]) <= request.sent_at

    for request in _repeated(requests, number, lambda each: bool(each.rejections)):
        request.is_resent = bool(request.rejections)
    for request in _repeated(requests, wish, failed_at_once):
        request.is_asked_again = True


def _meant(order: History, named: list[_Quoted]) -> list[_Quoted]:
    """If the MSB gave one number to several quotes, it is the last that fits the order."""
    sent = order.sent
    kind = _QUOTE_OF.get(sent.pruefidentifikator or "")
    if sent.test:  # a test order binds nobody
        named = [each for each in named if each.is_a_test]
    named = preferred(named, lambda each: each.quote.pruefidentifikator == kind)
    named = preferred(named, lambda each: sent.location in (None, each.quote.location))
    named = preferred(named, lambda each: each.answer.test == sent.test)
    named = preferred(named, lambda each: time_of(each.answer) <= order.sent_at)
    last = max((time_of(each.answer) for each in named), default=None)
    return [each for each in named if time_of(each.answer) == last]


def _repeated(
    requests: Sequence[History], key: Callable[[History], object], failed: Callable[[History], bool]
) -> Iterator[History]:
    """Yield each request whose key a later file has. In one minute, a failed one is earlier."""
    lateness: dict[History, tuple[datetime, bool]] = {
        request: (request.sent_at, not failed(request)) for request in requests
    }
    latest: dict[object, History] = {}
    for request in sorted(requests, key=lateness.__getitem__, reverse=True):
        last = latest.setdefault(key(request) or request, request)
        if lateness[last] > lateness[request] and last.sent.digest != request.sent.digest:
            yield request
