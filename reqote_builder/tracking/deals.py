"""The data that the rules work on: a request has quotes, and a quote has orders."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from attrs import Factory, define

from ..answers.answer import Answer, Quote, Reason, is_unasked
from ..market.processes import BILLING, process_of
from .filing import Filed
from .history import History, has_passed, in_order, reasons_in, time_of
from .sent_orders import SentOrder


class Subject(NamedTuple):
    """What a deal is about, as its request has it or else its quote."""

    sender: str
    """That is we, also if the quote came unasked."""
    receiver: str
    test: bool
    pruefidentifikator: str | None
    """Of the request."""
    location: str | None
    products: tuple[str, ...]


@define(eq=False)
class ReceivedQuote:
    answer: Answer
    """Its first arrival."""
    quote: Quote
    has_lapsed: bool
    recency: tuple[datetime, datetime, int, str]
    """Greater for a newer quote, also across deals."""
    orders: list[SentOrder] = Factory(list)
    """The orders and declines that name it, oldest first."""

    @property
    def is_answered(self) -> bool:
        return any(not order.reasons for order in self.orders)

    @property
    def is_open(self) -> bool:
        return not (self.has_lapsed or self.is_answered or reasons_in(self.answer))

    @property
    def name(self) -> str:
        return f"quote {self.quote.number}"


@define(eq=False)
class Deal:
    """A request with its quotes, or a quote that belongs to no request."""

    subject: Subject
    request: History | None
    answers: Sequence[Answer]
    quotes: Sequence[ReceivedQuote]
    """Oldest first."""
    closing_key: str | None
    """The text by which the user closes it."""
    is_closed: bool

    @property
    def is_unasked(self) -> bool:
        return not self.request and is_unasked(self.answers[0])

    @property
    def is_row(self) -> bool:
        """A quote for a request that we cannot find is no row, but a person can order it."""
        return bool(self.request) or self.is_unasked

    @property
    def is_billing(self) -> bool:
        return self.subject.pruefidentifikator == BILLING.request

    @property
    def twin_key(self) -> Hashable:
        """A deal without a request, or without a location, has no twin."""
        return self.request.sent.twin_key if self.request and self.subject.location else self

    @property
    def msb_change(self) -> str | None:
        return self.request.sent.msb_change if self.request else None

    @property
    def began_at(self) -> datetime:
        return self.request.sent_at if self.request else time_of(self.answers[0])

    @property
    def reasons(self) -> tuple[Reason, ...]:
        """Why the request was rejected or refused, if it was."""
        return self.request.reasons if self.request else reasons_in(self.answers[0])

    @property
    def name(self) -> str:
        if self.request:
            return f"request {self.request.sent.document_number}"
        return f"the {'unasked' if self.is_unasked else 'unmatched'} {self.quotes[0].name}"

    def orders(self) -> Iterator["DealOrder"]:
        return (DealOrder(self, quote, order) for quote in self.quotes for order in quote.orders)

    def starts(self, quote: ReceivedQuote | None, order: SentOrder | None = None) -> list[datetime]:
        """Return the starts that were ordered, quoted and asked for, as far as there are any."""
        documents = [
            order.history.sent if order else None,
            quote.quote if quote else None,
            self.request.sent if self.request else None,
        ]
        starts = (each.start or each.earliest_start for each in documents if each)
        return [start for start in starts if start]


class DealQuote(NamedTuple):
    deal: Deal
    quote: ReceivedQuote


class DealOrder(NamedTuple):
    """An order or a decline, with what it belongs to."""

    deal: Deal
    quote: ReceivedQuote
    order: SentOrder

    @property
    def is_given_up(self) -> bool:
        """The order never got its answer, so the user closed the row and asked again."""
        return self.deal.is_closed and not self.order.is_confirmed


def make_deals(filed: Filed, at: datetime, closed: Container[str | None]) -> list[Deal]:
    """Return a deal for each request and each unmatched quote, still without their orders."""
    requests = [history for history in filed.histories if history.sent.is_request]
    arrivals = defaultdict(list)
    for answer in in_order(filed.unmatched):
        if quote := answer.quote:
            addressing = answer.receiver, answer.sender, answer.test, answer.document_number
            arrivals[addressing, answer.mismatch, quote.number, quote._terms].append(answer)
    return [
        *(_deal_for_request(request, at, closed) for request in requests),
        *(_deal_for_quote(answers, at, closed) for answers in arrivals.values()),
    ]


def quote_key(msb: str, quote_number: str | None) -> str:
    """Return the text by which the user closes a quote that has no request."""
    return f"{msb}/{quote_number or ''}".strip()


def _deal_for_request(request: History, at: datetime, closed: Container[str | None]) -> Deal:
    sent, key = request.sent, request.sent.document_number
    subject = Subject(
        sent.sender, sent.receiver, sent.test, sent.pruefidentifikator, sent.location, sent.products
    )
    quotes = list(_quotes_in(request.decisions, request.sent_at, at))
    return Deal(subject, request, request.answers, quotes, key, key in closed)


def _deal_for_quote(arrivals: list[Answer], at: datetime, closed: Container[str | None]) -> Deal:
    (received,) = _quotes_in(arrivals[:1], time_of(arrivals[0]), at)
    answer, quote = received.answer, received.quote
    process, key = process_of(quote.pruefidentifikator), quote_key(answer.sender, quote.number)
    subject = Subject(
        answer.receiver,
        answer.sender,
        answer.test,
        process.request if process else None,
        quote.location,
        tuple(sorted({position.product for position in quote.positions if position.product})),
    )
    return Deal(subject, None, arrivals, [received], key, key in closed)


def _quotes_in(
    answers: Sequence[Answer], began_at: datetime, at: datetime
) -> Iterator[ReceivedQuote]:
    for answer in answers:
        if quote := answer.quote:
            # Times have whole minutes. Within one, the quote for the later request is the newer,
            # and then the one with the higher number.
            number = quote.number or ""
            recency = time_of(answer), began_at, len(number), number
            yield ReceivedQuote(answer, quote, has_passed(quote.order_by, at), recency)
