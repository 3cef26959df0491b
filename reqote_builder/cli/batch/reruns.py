"""What to do with the rows of a batch that an earlier run has written already."""

from collections.abc import Iterator
from pathlib import Path

from ...problems import Problem, Rule
from ...tracking.filing import filed
from ...tracking.history import History
from ...tracking.sent import Sent, SentIndex
from .. import options, output, phrases
from .plan import Plan, Waiting, steps_digest
from .report import BatchReport


def rows_to_skip(
    plan: Plan, out: Path, answers: Path | None, report: BatchReport, *, resume: bool
) -> dict[int, Sent]:
    """Report what `out` has of each row, and return the message that stands for a skipped one."""
    skipped = {}
    for message, earlier in _written_before(plan, _histories(out, answers)):
        same = [each for each in earlier if steps_digest(each.sent.text) == message.steps]
        arrived = [each for each in earlier if not each.rejections]
        if arrived and not any(each in same for each in arrived):
            problem = _changed(arrived[0].sent, resume=resume, has_answers=bool(answers))
            report.note(message.row, problem)
        elif not resume:
            text = f"this request is in {same[0].sent.file} already."
            text += " Pass --resume to skip such rows."
            report.note(message.row, Problem.warning(Rule.REPEATED_ID, "", text))
        elif standing := min(filter(_stands, same), key=_is_turned_down, default=None):
            skipped[message.row] = standing.sent
            if standing.reasons:
                why = phrases.reasons(standing.reasons)
                text = f"the row is unchanged since it was rejected, so it is skipped: {why}"
                report.note(message.row, Problem.warning(Rule.DUPLICATE, "", text), is_news=True)
    return skipped


def _stands(earlier: History) -> bool:
    """Tell whether the same row would fare no better. After a CONTRL it may, in a new file."""
    return not earlier.rejections or any(each.kind == "APERAK" for each in earlier.rejections)


def _is_turned_down(earlier: History) -> tuple[bool, bool]:
    return bool(earlier.rejections), bool(earlier.reasons)


def _changed(sent: Sent, *, resume: bool, has_answers: bool) -> Problem:
    text = f"{sent.file} has another request with this document number."
    text += " Give the row a new document number, or change it back."
    if not resume:
        return Problem.warning(Rule.REPEATED_ID, "", text)
    if not has_answers:
        text += " If that request was rejected, pass --answers to send the row again."
    return Problem.error(Rule.DUPLICATE, "", text)


def _histories(out: Path, answers: Path | None) -> list[History]:
    index = SentIndex(options.with_progress(out, "Comparing"))
    for name, why in sorted(index.unread):
        if "REQOTE" in Path(name).name:  # the folder may hold a log, or the batch itself
            text = f"{name}: it does not count as written, since it cannot be read: {why}"
            output.remark(text, "yellow")
    found = filed(index, options.with_progress(answers, "Reading answers") if answers else ())
    for name, why in sorted(found.unread):
        output.remark(f"{name}: this answer does not count: {why}", "yellow")
    return found.requests


def _written_before(plan: Plan, requests: list[History]) -> Iterator[tuple[Waiting, list[History]]]:
    """Yield each row that has earlier requests, with those. No request counts for two rows.

    A row with a document number is found by that number, and any other by its steps.
    """
    by_number: dict[tuple[str, str, str | None], list[History]] = {
        each.numbered: [] for each in plan.messages if each.has_own_number
    }
    by_steps: dict[bytes, list[History]] = {
        each.steps: [] for each in plan.messages if not each.has_own_number
    }
    for request in sorted(requests, key=_is_turned_down, reverse=True):  # the best is popped first
        if (sent := request.sent).test != plan.test:
            continue
        if (key := (sent.sender, sent.receiver, sent.document_number)) in by_number:
            by_number[key].append(request)
        elif by_steps and _stands(request) and (steps := steps_digest(sent.text)) in by_steps:
            by_steps[steps].append(request)
    for message in plan.messages:
        if message.has_own_number and by_number[message.numbered]:
            yield message, by_number[message.numbered]
        elif not message.has_own_number and by_steps[message.steps]:
            yield message, [by_steps[message.steps].pop()]
