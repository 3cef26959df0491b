"""What `Outbox.track` returns."""

from datetime import datetime
from typing import Any, Literal

from attrs import frozen

from ..answers.answer import Answer, Quote, Reason
from ..composition.json_values import attributes
from ..market.times import in_words
from .sent import DECLINE

State = Literal["waiting", "overdue", "quoted", "rejected", "resent"]
Todo = Literal["wait", "remind", "mend", "order"]
Outcome = Literal["confirmed", "declined", "lapsed", "replaced", "closed"]


@frozen(kw_only=True)
class TrackedOrder:
    """An order or a decline that was sent, by whichever program.

    Attributes:
        pruefidentifikator: Such as "17001"; "21032" for a decline.
        document_number: Its number in BGM.
        interchange_reference: The reference of its file.
        sent_at: The time in UNB, in UTC.
        reasons: Why it was rejected or refused, if it was.
    """

    pruefidentifikator: str | None
    document_number: str | None
    interchange_reference: str | None
    sent_at: datetime | None
    reasons: tuple[Reason, ...]


@frozen(kw_only=True, repr=False)
class Tracked:
    """Where one sent request stands. Exactly one of `todo` and `outcome` is None.

    Attributes:
        todo: "wait", "remind" (the MSB is late), "mend" (see `reasons`, also those of `order`)
            or "order" (pass this to `accept`).
        todo_by: The deadline for that, if we know it. Times are in UTC.
        outcome: "confirmed", "declined", "lapsed", "replaced" or "closed".
        order: The latest order or decline for any of its quotes.
        quote: The quote, if that is the latest answer.
        differences: A sentence for each way in which the quote is not what was asked.
        state: Of the request alone: "waiting", "overdue", "quoted", "rejected" or "resent".
        due: While it is waiting or overdue, the next deadline that is not met.
        reasons: Why the request was rejected or refused.
        answers: All answers to the request, oldest first.
        sent_at: The time in UNB, from which its deadlines run.
        interchange_reference, message_reference, document_number, pruefidentifikator, sender,
            receiver, location: As the request has them.
    """

    interchange_reference: str | None
    message_reference: str
    document_number: str | None
    pruefidentifikator: str | None
    sender: str
    receiver: str
    location: str | None
    sent_at: datetime | None
    state: State
    due: datetime | None
    answers: tuple[Answer, ...]
    quote: Quote | None
    reasons: tuple[Reason, ...]
    differences: tuple[str, ...] = ()
    order: TrackedOrder | None = None
    todo: Todo | None = None
    todo_by: datetime | None = None
    outcome: Outcome | None = None
    _awaited: str = ""
    _binding: TrackedOrder | None = None
    _test: bool = False

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes, ready for JSON."""
        return attributes(self)

    def __repr__(self) -> str:
        by = f" by {in_words(self.todo_by)}" if self.todo_by else ""
        step = f"todo {self.todo}{by}" if self.todo else f"outcome {self.outcome}"
        return f"<Tracked {self.document_number!r}: {self.state}, {step}>"


def awaited_by(request: Tracked) -> str:
    """Return what the MSB owes by `todo_by`: the "APERAK" or its "answer"."""
    return request._awaited


def order_name(order: TrackedOrder) -> str:
    kind = "decline" if order.pruefidentifikator == DECLINE else "order"
    return f"{kind} {order.document_number}"


def was_a_test(request: Tracked) -> bool:
    return request._test


def binding_order(request: Tracked) -> TrackedOrder | None:
    """Return an order or decline that was not turned down. It need not be the latest."""
    return request._binding


@frozen(repr=False)
class Tracking:
    """What `Outbox.track` found.

    Attributes:
        requests: A `Tracked` for every sent request, oldest first.
        unmatched: The answers that belong to no single request, and the quotes that came unasked
            until you accept or decline them. `mismatch` says why.
        unread: The name of each sent or received file that could not be used, and why.
    """

    requests: tuple[Tracked, ...]
    unmatched: tuple[Answer, ...]
    unread: tuple[tuple[str, str], ...]

    def __repr__(self) -> str:
        counts = (
            f"{name}={len(getattr(self, name))}" for name in ("requests", "unmatched", "unread")
        )
        return f"<Tracking: {', '.join(counts)}>"
