"""What to do with the rows of a batch that an earlier run has written already."""

import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from ...answers import phrases
from ...answers.terms import contact_of
from ...problems import Problem, ReqoteError, Rule
from ...sending.earlier import Earlier, Fate, earlier_requests
from ...sending.sameness import describe_changes
from ...sending.verdicts import judge
from ...tracking.filing import file_answers
from ...tracking.sent import Sent
from ...tracking.sent_index import SentIndex
from .. import options, output
from .plan import Plan, PlannedMessage
from .report import BatchReport


def rows_to_skip(
    plan: Plan, requests: list[Earlier], report: BatchReport, *, resume: bool, has_answers: bool
) -> dict[int, Sent]:
    """Report each row that was written before, and return the message of each that is skipped."""
    skipped = {}
    for message, earlier in _written_before(plan, requests):
        action, found = judge(message.terms, message.contact, earlier)
        if not found:
            continue
        if action == "number taken":
            changes = describe_changes(found.sent.to_edifact(), plan.content(message))
            report.note(message.row, _number_taken(found.sent, changes, resume, has_answers))
        elif not resume:
            text = f"this request is in {found.sent.file} already."
            text += " Pass --resume to skip such rows."
            report.note(message.row, Problem.warning(Rule.REPEATED_ID, "", text))
        else:
            skipped[message.row] = found.sent
            if found.reasons:
                verb = "refused" if found.has_arrived else "rejected"
                why = phrases.reasons(found.reasons)
                text = f"the row is unchanged since it was {verb}, so it is skipped: {why}"
                report.note_answer(message.row, Problem.warning(Rule.DUPLICATE, "", text))
    return skipped


def _number_taken(sent: Sent, changes: str, resume: bool, has_answers: bool) -> Problem:
    text = f"{sent.file} has another request with this document number: {changes}."
    text += " Give the row a new document number, or change it back."
    if not resume:
        return Problem.warning(Rule.REPEATED_ID, "", text)
    if not has_answers:
        text += " If that request was rejected, pass --answers to send the row again."
    return Problem.error(Rule.DUPLICATE, "", text)


def read_requests(out: Path, answers: Path | None, *, resume: bool) -> list[Earlier]:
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
    return earlier_requests(filed.histories)


def _written_before(
    plan: Plan, requests: list[Earlier]
) -> Iterator[tuple[PlannedMessage, list[Earlier]]]:
    """Yield each row that has earlier requests, with those. No request counts for two rows.

    A row with a document number is found by that number, and any other by its terms.
    """
    by_number: dict[tuple[str, str, str | None], list[Earlier]] = {
        each.partners_and_number: [] for each in plan.messages if each.has_own_number
    }
    # The key has the contact too, which is None where it does not matter: see `_is_unchanged`.
    by_terms: dict[tuple[bytes, bytes | None], list[Earlier]] = defaultdict(list)
    for request in sorted(
        requests, key=lambda each: each.fate, reverse=True
    ):  # the best is popped first
        if (sent := request.sent).test != plan.test:
            continue
        if (key := (sent.sender, sent.receiver, sent.document_number)) in by_number:
            by_number[key].append(request)
        elif request.fate is not Fate.VOID:
            contact = None if request.has_arrived else contact_of(sent.segments)
            by_terms[sent.terms, contact].append(request)
    for message in plan.messages:
        if message.has_own_number:
            if earlier := by_number[message.partners_and_number]:
                yield message, earlier
        elif left := by_terms[message.terms, None] or by_terms[message.terms, message.contact]:
            yield message, [left.pop()]
