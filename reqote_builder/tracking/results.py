"""What `Outbox.track` returns."""

from datetime import date, datetime
from typing import Any, Literal

from attrs import field, frozen

from ..answers.answer import Answer, Quote, Reason
from ..composition.json_values import attributes
from ..market.processes import DECLINE
from ..market.times import in_words, last_moment
from ..pickles import OpensOldPickles

State = Literal["waiting", "overdue", "quoted", "rejected", "resent"]
Todo = Literal["wait", "remind", "mend", "order"]
Outcome = Literal["confirmed", "declined", "lapsed", "replaced", "closed"]


def is_to_order(todo: Todo | None, *, has_order: bool) -> bool:
    """Tell whether a row's quote awaits our answer: the first, or another after one failed."""
    return todo == "order" or (todo == "mend" and has_order)


@frozen(kw_only=True, getstate_setstate=False)
class TrackedOrder(OpensOldPickles):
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

    @property
    def _name(self) -> str:
        noun = "decline" if self.pruefidentifikator == DECLINE else "order"
        return f"{noun} {self.document_number}"


@frozen(kw_only=True, repr=False, getstate_setstate=False)
class Tracked(OpensOldPickles):
    """Where a request stands, or a quote that came unasked. It has a `todo` or an `outcome`.

    Attributes:
        todo: "wait", "remind" (the MSB is late), "mend" (see `reasons`, also those of `order`)
            or "order" (pass this to `accept`).
        todo_by: The deadline for that, if we know it. Times are in UTC.
        outcome: "confirmed", "declined", "lapsed", "replaced" or "closed".
        advice: Where it stands, in the sentence that `reqote status` prints.
        warnings: A sentence for each thing that a person should look at. A script should not
            order while there is one.
        quote: The quote that was ordered or, if no order stands, the latest. None if a refusal
            came after it.
        order: The order that stands or, if none does, the latest order or decline for that quote.
        differences: A sentence for each way in which the quote is not what was asked.
        state: Of the request alone: "waiting", "overdue", "quoted", "rejected" or "resent".
        due: While it is waiting or overdue, the next deadline that is not met.
        reasons: Why the request was rejected or refused.
        answers: All answers to the request, oldest first.
        sent_at: The time in UNB, from which its deadlines run.
        interchange_reference, message_reference, document_number, pruefidentifikator, sender,
            receiver, location, test: As the request has them, or would have. For a quote that
            came unasked, `message_reference` is "", and the other references are None.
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
    warnings: tuple[str, ...] = ()
    advice: str = ""
    test: bool = False
    _awaited: str = ""
    """What the MSB owes next: the "APERAK" or its "answer"."""
    _answered_by: TrackedOrder | None = None
    """An order or a decline for the quote that surely was not turned down."""
    _orders_before: int = 0
    """How many orders and declines were sent for the quote."""
    _billing: TrackedOrder | None = None
    """The order by which we bill this location already. A decline can end that."""
    _confirmed_as: tuple[str, str] | None = None
    """The two numbers under which the MSB has confirmed a configuration."""
    _fingerprint: bytes | None = field(default=None, eq=False)
    """A digest of its request's text, by which `Outbox.message_of` finds that again."""

    @property
    def todo_day(self) -> date | None:
        """The last German day for the todo. `todo_by` may be the midnight at the end of it."""
        last = last_moment(self.todo_by) if self.todo_by else None
        return last.date() if isinstance(last, datetime) else last

    @property
    def confirmed_as(self) -> dict[str, str] | None:
        """For a confirmed configuration: the "document" and "transaction" that `replaces` takes."""
        if not self._confirmed_as:
            return None
        document, transaction = self._confirmed_as
        return {"document": document, "transaction": transaction}

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes and `confirmed_as`, ready for JSON."""
        return attributes(self) | {"confirmed_as": self.confirmed_as}

    def __repr__(self) -> str:
        by = f" by {in_words(self.todo_by)}" if self.todo_by else ""
        step = f"todo {self.todo}{by}" if self.todo else f"outcome {self.outcome}"
        name = repr(self.document_number)
        if self.quote and not self.document_number:
            name = f"quote {self.quote.number!r}"
        return f"<Tracked {name}: {self.state}, {step}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_test" in state:  # 0.3 pickled it
            state = state | {"test": state["_test"], "_orders_before": int(bool(state["order"]))}
        if "_binding" in state:  # its name up to 0.5
            state = state | {"_answered_by": state["_binding"]}
        OpensOldPickles.__setstate__(self, state)


@frozen(repr=False, getstate_setstate=False)
class Tracking(OpensOldPickles):
    """What `Outbox.track` found.

    Attributes:
        requests: A `Tracked` for every sent request, oldest first. Within one minute, a rejected
            request stands before the one that took its number.
        unasked: A `Tracked` for every quote that came unasked, oldest first.
        unmatched: The answers that belong to no single request. `mismatch` says why. A quote that
            came unasked is here too, until you answer or close it, or its row is replaced.
        unread: The name of each file that no row accounts for, and why: it cannot be read, or it
            is an order or a reply that needs a person and belongs to no row.
        skipped: With `shared_inbox`, how many files were other programs'.
    """

    requests: tuple[Tracked, ...]
    unmatched: tuple[Answer, ...]
    unread: tuple[tuple[str, str], ...]
    unasked: tuple[Tracked, ...] = ()
    skipped: int = 0

    def __repr__(self) -> str:
        names = ["requests", *(["unasked"] if self.unasked else []), "unmatched", "unread"]
        counts = (f"{name}={len(getattr(self, name))}" for name in names)
        skipped = f", skipped={self.skipped}" if self.skipped else ""
        return f"<Tracking: {', '.join(counts)}{skipped}>"
