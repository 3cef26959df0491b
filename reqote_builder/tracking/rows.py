"""From the filed answers to the rows of a `Tracking`. `states.py` explains the steps."""

from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from datetime import datetime

from ..answers import phrases
from ..answers.answer import Answer
from .advice import advise
from .closing import without_closed_files
from .concerns import find_concerns
from .deals import Deal, DealOrder, make_deals, quote_key
from .differences import find_differences
from .endings import end_rows, note_later_configurations
from .filing import Filed
from .history import has_passed, in_order
from .linking import find_shared_numbers, link_orders
from .results import State, Tracked, Tracking
from .rivals import Rivals
from .sent_index import SentIndex
from .sent_orders import Doubt, SentOrder, judge_order
from .states import Progress, judge_deal
from .twins import twins_of_each


def make_tracking(
    index: SentIndex, filed: Filed, at: datetime, closed: Collection[str]
) -> Tracking:
    deals = make_deals(filed, at, closed)
    orders = [judge_order(each, at) for each in filed.histories if each.sent.answers_a_quote]
    link_orders(orders, deals)

    progresses = [judge_deal(deal, at) for deal in deals if deal.is_row]
    twins = twins_of_each(progresses)
    end_rows(progresses, twins)
    note_later_configurations(progresses)
    # Whether a rival is in the way depends on how its row has ended, so this comes last.
    rivals, shared_numbers = Rivals(deals, progresses, at), find_shared_numbers(deals)

    def row(progress: Progress) -> Tracked:
        warnings = find_concerns(progress, twins[progress], rivals, shared_numbers, at)
        return _to_row(progress, warnings, rivals.ordered_billing(progress), at)

    unmatched, unread = without_closed_files(filed, closed)
    unread |= index.unread | set(_orders_without_row(orders, deals, closed))
    return Tracking(
        requests=tuple(map(row, _requests_in_order(progresses))),
        unmatched=tuple(_still_unmatched(in_order(unmatched), progresses)),
        unread=tuple(sorted(unread)),
        unasked=tuple(row(each) for each in progresses if not each.deal.request),
        skipped=filed.skipped,
    )


def _requests_in_order(progresses: Iterable[Progress]) -> list[Progress]:
    """UNB has whole minutes. Within one, a rejected request came before the one with its number."""
    requests = {each: each.deal.request for each in progresses if each.deal.request}
    standing = {(e.sent_at, e.sent.document_number) for e in requests.values() if not e.rejections}

    def place(progress: Progress) -> tuple[datetime, bool]:
        request = requests[progress]
        was_mended = (request.sent_at, request.sent.document_number) in standing
        return request.sent_at, not (was_mended and request.rejections)

    return sorted(requests, key=place)


def _to_row(
    progress: Progress, warnings: tuple[str, ...], billing: DealOrder | None, at: datetime
) -> Tracked:
    deal, quote, subject = progress.deal, progress.quote, progress.deal.subject
    sent = deal.request.sent if deal.request else None
    differences = list(find_differences(sent, quote.quote)) if sent and quote else []
    state = _state(progress, at)
    orders = quote.orders if quote else []
    # After a CONTRL 26, a person who has asked the MSB must be able to send the order anew.
    answering = (
        each for each in orders if not each.reasons and each.doubt is not Doubt.SECOND_COPY
    )
    return Tracked(
        interchange_reference=sent.interchange_reference if sent else None,
        message_reference=sent.message_reference if sent else "",
        document_number=sent.document_number if sent else None,
        pruefidentifikator=subject.pruefidentifikator,
        sender=subject.sender,
        receiver=subject.receiver,
        location=subject.location,
        sent_at=sent.sent_at if sent else None,
        state=state,
        due=progress.owed.by if progress.owed and state in ("waiting", "overdue") else None,
        answers=tuple(deal.answers),
        quote=quote.quote if quote else None,
        reasons=deal.reasons,
        differences=tuple(f"The quote {each}." for each in differences),
        order=progress.order.to_public() if progress.order else None,
        todo=progress.todo,
        todo_by=progress.todo_by,
        outcome=progress.outcome,
        warnings=warnings,
        advice=advise(progress, differences, billing),
        test=subject.test,
        awaited=progress.owed.what if progress.owed else "",
        answered_by=next((each.to_public() for each in answering), None),
        orders_before=len(orders),
        billing=billing.order.to_public() if billing else None,
        confirmed_as=progress.order.confirmed_as if progress.order else None,
        fingerprint=sent.fingerprint if sent else None,
    )


def _state(progress: Progress, at: datetime) -> State:
    if progress.deal.reasons:
        return "resent" if progress.is_resent else "rejected"
    if progress.deal.quotes:
        return "quoted"
    return "overdue" if progress.owed and has_passed(progress.owed.by, at) else "waiting"


def _still_unmatched(
    unmatched: Iterable[Answer], progresses: Iterable[Progress]
) -> Iterator[Answer]:
    """A quote that came unasked counts as unmatched until it is answered, closed or replaced."""
    settled = {
        answer
        for each in progresses
        if each.deal.is_unasked
        and (each.deal.is_closed or each.deal.quotes[0].is_answered or each.outcome == "replaced")
        for answer in each.deal.answers
    }
    return (answer for answer in unmatched if answer not in settled)


def _orders_without_row(
    orders: Iterable[SentOrder], deals: Sequence[Deal], closed: Container[str | None]
) -> Iterator[tuple[str, str]]:
    """Yield the file of each order that needs attention and that no row follows, and why.

    Its quote is unmatched, and a person accepted it all the same. Or the quote's file is gone.
    """
    followed = {each.order for deal in deals if deal.is_row for each in deal.orders()}
    quotes = (quote for deal in deals if not deal.is_row for quote in deal.quotes)
    failed = {quote.orders[-1] for quote in quotes if quote.is_open and quote.orders}
    for order in orders:
        sent = order.history.sent
        key = quote_key(sent.receiver, sent.quote_numbers[0])
        if order in followed or sent.test or key in closed:
            continue
        if order.is_overdue and order.owed:
            trouble = f"Its {order.owed.what} is overdue."
        elif order in failed:
            trouble = f"It was turned down: {phrases.reasons(order.reasons)}."
        else:
            continue
        why = f"{order.name} is for quote {sent.quote_numbers[0]}, which no row has. {trouble}"
        yield sent.file, f"{why} Ask the MSB, or close {key}."
