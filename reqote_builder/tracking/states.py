"""Where a deal stands: what there is to do, or how it ended.

The whole, in short
-------------------

Tracking stores nothing. Each time, it reads all that was sent and received, and works out the
present from that. It takes these steps, each in its own module:

    filing      Each answer goes to the sent message that it is about.
    deals       Each request gets its quotes. A quote that came unasked is a deal of its own.
    linking     Each order or decline goes to the quote that it names.
    states      Each deal is judged by itself, which gives its `Progress`. That is this module.
    endings     A deal ends if we have asked again, if a twin takes its place, or if it is closed.
    rivals      A deal is clear to order only if no other for its location is in the way.
    concerns    That, and whatever else the files leave in doubt, becomes a warning for a person.
    rows        Each `Progress` becomes a row, which is the `Tracked` that the user sees.

If all goes well, a deal takes the path on the left. A word in capitals is an outcome, which ends
it. Any other word is a todo.

    request sent
        |
       wait ----- the MSB is late -------> remind --- we ask again ---> REPLACED
        |   `---- it rejects or refuses -> mend ----- we ask again ---> REPLACED
        | quote
        v
      order ----- we let the day pass ---> LAPSED
        |   `---- we decline ------------> DECLINED
        | order sent
        v
       wait ----- the MSB is late -------> remind
        |   `---- it rejects or refuses -> mend, which is to order again
        | confirmation
        v
    CONFIRMED

The user can end any todo by hand, which gives CLOSED.

Real traffic is less tidy. An MSB quotes late, twice or unasked, and meanwhile the sender has asked
again. So a deal can have several quotes, each with several orders, and its row can show only one
of each. `_choose` picks them. A sender also changes their mind, and the files do not tell a
correction from a second wish. So wherever two deals might be for one thing, a person decides.

Words
-----

    stands      An order stands unless the MSB turned it down. A decline is no order.
    open        A quote is open until its deadline, unless we have answered it with an order or a
                decline that was not turned down.
    to order    A deal is to order if its todo is "order", or "mend" for an order or a decline.
    clear       It is to order and has no warning, so a script may order it.
    rivals      Deals of one sender, test mark and use case with a location in common. For values,
                also with the MSB and a product in common.
    twins       Requests that differ only in references, time and our own contact.
    bygone      An order is bygone to a later deal if that must be for something new.

Promises
--------

An order binds and costs money, and a script may send it at night. So every rule serves one of
these promises, and where no rule fits, they decide. tests/tracking/test_promises.py holds us to
them.

1. A program that accepts every clear row orders at most one of two rivals, unless the first order
   is bygone. It orders no request that a later one may have corrected. And it orders no unasked
   quote if a rival was ordered, declined or let lapse in the 14 days before that came, or since.
   `rivals.py` and `quiet_days.py` keep this.
2. A row shows the quote that its order names.
3. No open quote is missing: a row offers it, a newer quote has taken its place, or a warning
   names it.
4. Whatever we sent is followed until the MSB has answered it.
5. Where the files allow two readings, a person is told.
"""

from datetime import datetime

from attrs import define

from .deals import Deal, ReceivedQuote
from .history import Owed, has_passed
from .results import Outcome, Todo, is_to_order
from .sent_orders import SentOrder


@define(eq=False)
class Progress:
    """What a deal's row shows. Exactly one of `todo` and `outcome` is set."""

    deal: Deal
    quote: ReceivedQuote | None
    order: SentOrder | None
    todo: Todo | None = None
    todo_by: datetime | None = None
    outcome: Outcome | None = None
    owed: Owed | None = None
    """What we wait for, if the MSB must act next."""
    replaced_by: str = ""
    """What took its place, in words."""
    followed_by: str = ""
    """For a confirmed configuration: the deal whose configuration came next, in words."""
    is_resent: bool = False
    """Whether the request was rejected, and a later file has its document number."""

    @property
    def is_to_order(self) -> bool:
        return is_to_order(self.todo, has_order=self.order is not None)

    @property
    def shows_open_quote(self) -> bool:
        return bool(self.quote and self.quote.is_open)

    def finish(self, outcome: Outcome, *, replaced_by: str = "") -> None:
        self.todo = self.todo_by = None
        self.outcome, self.replaced_by = outcome, replaced_by


def judge_deal(deal: Deal, at: datetime) -> Progress:
    """Tell where a deal stands, as if it had no rivals and were not closed."""
    quote, order = _choose(deal)
    progress = Progress(deal, quote, order)
    if quote and order:
        if order.reasons:
            # This stays "mend" after the quote's deadline. A refusal often comes only then, and
            # as "lapsed" nobody would notice that the order has failed.
            progress.todo, progress.todo_by = "mend", quote.quote.order_by
        elif order.is_decline:
            progress.finish("declined")
        elif order.owed:
            _wait_for(order.owed, progress, at)
        else:
            progress.finish("confirmed")
    elif deal.reasons:
        progress.todo = "mend"
    elif quote and quote.has_lapsed:
        progress.finish("lapsed")
    elif quote:
        progress.todo, progress.todo_by = "order", quote.quote.order_by
    elif deal.request:
        _wait_for(deal.request.owed, progress, at)
    return progress


def _choose(deal: Deal) -> tuple[ReceivedQuote | None, SentOrder | None]:
    """Pick the quote and the order that the row shows."""
    # Q1 is ordered, and then Q2 comes with another price. We are bound to Q1, so the row shows
    # Q1. And if O1 is confirmed while O2 still waits, it is O1 that has settled the matter.
    if standing := [each for each in deal.orders() if each.order.stands]:
        best = max(standing, key=lambda e: (e.order.is_confirmed, e.order.history.sent_at))
        return best.quote, best.order

    # Q1 is declined, or its order is turned down. Then Q2 comes. That is a fresh chance, so the
    # row shows Q2, and not what we sent for Q1. A refusal as the latest word leaves no quote.
    latest = deal.request.decision if deal.request else deal.answers[0]
    if not (latest and latest.quote):
        return None, None
    quote = deal.quotes[-1]
    return quote, quote.orders[-1] if quote.orders else None


def _wait_for(owed: Owed, progress: Progress, at: datetime) -> None:
    progress.todo = "remind" if has_passed(owed.by, at) else "wait"
    progress.todo_by, progress.owed = owed.by, owed
