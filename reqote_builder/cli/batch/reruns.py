"""What to do with the rows of a batch that an earlier run has written already."""

import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from ...answers import phrases
from ...answers.terms import contact_of
from ...problems import Problem, ReqoteError, Rule
from ...tracking.filing import file_answers
from ...tracking.history import History
from ...tracking.sent import Sent
from ...tracking.sent_index import SentIndex
from .. import options, output
from .changes import describe_changes
from .plan import Plan, PlannedMessage
from .report import BatchReport


def rows_to_skip(
    plan: Plan, requests: list[History], report: BatchReport, *, resume: bool, has_answers: bool
) -> dict[int, Sent]:
    """Report each row that was written before, and return the message of each that is skipped."""
    skipped = {}
    for message, earlier in _written_before(plan, requests):
        same = [each for each in earlier if _is_unchanged(message, each)]
        arrived = [each for each in earlier if _has_arrived(each)]
        if arrived and set(arrived).isdisjoint(same):
            sent = arrived[0].sent
            changes = describe_changes(sent.to_edifact(), plan.content(message))
            report.note(message.row, _number_taken(sent, changes, resume, has_answers))
        elif not resume:
            text = f"this request is in {same[0].sent.file} already."
            text += " Pass --resume to skip such rows."
            report.note(message.row, Problem.warning(Rule.REPEATED_ID, "", text))
        elif best := min(filter(_settles_the_row, same), key=_failure, default=None):
            skipped[message.row] = best.sent
            if best.reasons:
                verb = "rejected" if best.rejections else "refused"
                why = phrases.reasons(best.reasons)
                text = f"the row is unchanged since it was {verb}, so it is skipped: {why}"
                report.note_answer(message.row, Problem.warning(Rule.DUPLICATE, "", text))
    return skipped


def _is_unchanged(message: PlannedMessage, earlier: History) -> bool:
    """A new contact on our side makes no new request. But it may mend one that was rejected."""
    if earlier.sent.terms != message.terms:
        return False
    return _has_arrived(earlier) or contact_of(earlier.sent.segments) == message.contact


def _has_arrived(earlier: History) -> bool:
    """A request that was rejected counts as never received."""
    return not earlier.rejections


def _settles_the_row(earlier: History) -> bool:
    """Tell whether the same row would gain nothing by being sent again.

    After an APERAK it would be rejected again. A CONTRL rejects a file as a whole, so after one the
    row may fare better.
    """
    return _has_arrived(earlier) or any(each.kind == "APERAK" for each in earlier.rejections)


def _failure(earlier: History) -> tuple[bool, bool]:
    """Sort a request that is under way before a refused one, and that before a rejected one."""
    return bool(earlier.rejections), bool(earlier.reasons)


def _number_taken(sent: Sent, changes: str, resume: bool, has_answers: bool) -> Problem:
    text = f"{sent.file} has another request with this document number: {changes}."
    text += " Give the row a new document number, or change it back."
    if not resume:
        return Problem.warning(Rule.REPEATED_ID, "", text)
    if not has_answers:
        text += " If that request was rejected, pass --answers to send the row again."
    return Problem.error(Rule.DUPLICATE, "", text)


def read_requests(out: Path, answers: Path | None, *, resume: bool) -> list[History]:
    # A dry run has not made the folder.
    index = SentIndex(options.with_progress(out, "Comparing") if out.exists() else ())
    for name, why in sorted(index.unread):
        # The folder may also hold a log, or the batch itself.
        may_be_a_record = "REQOTE" in Path(name).name or os.path.isdir(name)  # noqa: PTH112 (never raises)
        if resume and may_be_a_record and name in index.unopened:
            risk = "Its rows would be sent again, so nothing was written. Make it readable."
            raise ReqoteError(f"{name}: {why} {risk}")
        if may_be_a_record or name in index.unopened:
            text = f"{name}: it does not count as written, since it cannot be read: {why}"
            output.remark(text, "yellow")
    received = options.inbox_with_progress(answers) if answers else ()
    filed = file_answers(index, received)
    for name, why in sorted((each.name, each.why) for each in filed.unread):
        output.remark(f"{name}: this answer does not count: {why}", "yellow")
    return [history for history in filed.histories if history.sent.is_request]


def _written_before(
    plan: Plan, requests: list[History]
) -> Iterator[tuple[PlannedMessage, list[History]]]:
    """Yield each row that has earlier requests, with those. No request counts for two rows.

    A row with a document number is found by that number, and any other by its terms.
    """
    by_number: dict[tuple[str, str, str | None], list[History]] = {
        each.partners_and_number: [] for each in plan.messages if each.has_own_number
    }
    # The key has the contact too, which is None where it does not matter: see `_is_unchanged`.
    by_terms: dict[tuple[bytes, bytes | None], list[History]] = defaultdict(list)
    for request in sorted(requests, key=_failure, reverse=True):  # the best is popped first
        if (sent := request.sent).test != plan.test:
            continue
        if (key := (sent.sender, sent.receiver, sent.document_number)) in by_number:
            by_number[key].append(request)
        elif _settles_the_row(request):
            contact = None if _has_arrived(request) else contact_of(sent.segments)
            by_terms[sent.terms, contact].append(request)
    for message in plan.messages:
        if message.has_own_number:
            if earlier := by_number[message.partners_and_number]:
                yield message, earlier
        elif left := by_terms[message.terms, None] or by_terms[message.terms, message.contact]:
            yield message, [left.pop()]
