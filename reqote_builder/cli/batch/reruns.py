"""What to do with the rows of a batch that an earlier run has written already."""

from collections.abc import Iterator
from pathlib import Path

from ...problems import Problem, Rule
from ...tracking.sent import Sent, SentIndex
from .. import options, output
from .plan import Plan, Waiting, steps_digest
from .report import BatchReport

_NEW_NUMBER = "If it is a new request, give it a new document number."


def rows_to_skip(plan: Plan, out: Path, report: BatchReport, *, resume: bool) -> dict[int, Sent]:
    """Report what `out` has of each row, and return the message that stands for a skipped one."""
    skipped = {}
    for message, earlier in _written_before(plan, _index(out)):
        same = next((each for each in earlier if steps_digest(each.text) == message.steps), None)
        if not same:
            text = f"{earlier[0].file} has another request with this document number."
            advice = f"{_NEW_NUMBER} If the row was changed by mistake, change it back."
            problem = Problem.error if resume else Problem.warning
            report.note(message.row, problem(Rule.REPEATED_ID, "", f"{text} {advice}"))
        elif resume:
            skipped[message.row] = same
        else:
            text = f"this request is in {same.file} already. Pass --resume to skip such rows."
            report.note(message.row, Problem.warning(Rule.REPEATED_ID, "", text))
    return skipped


def _index(out: Path) -> SentIndex:
    index = SentIndex(options.with_progress(out, "Comparing"))
    for name, why in sorted(index.unread):
        if "REQOTE" in Path(name).name:  # the folder may hold a log, or the batch itself
            text = f"{name}: it does not count as written, since it cannot be read: {why}"
            output.remark(text, "yellow")
    return index


def _written_before(plan: Plan, index: SentIndex) -> Iterator[tuple[Waiting, list[Sent]]]:
    """Yield each row that has earlier messages, with those. No message counts for two rows.

    A row with a document number is found by that number, and any other by its steps.
    """
    by_number: dict[tuple[str, str, str | None], list[Sent]] = {
        each.numbered: [] for each in plan.messages if each.has_own_number
    }
    by_steps: dict[bytes, list[Sent]] = {
        each.steps: [] for each in plan.messages if not each.has_own_number
    }
    for sent in index.messages:
        if sent.is_request and sent.test == plan.test:
            if (key := (sent.sender, sent.receiver, sent.document_number)) in by_number:
                by_number[key].append(sent)
            elif by_steps and (steps := steps_digest(sent.text)) in by_steps:
                by_steps[steps].append(sent)
    for message in plan.messages:
        if message.has_own_number and by_number[message.numbered]:
            yield message, by_number[message.numbered]
        elif not message.has_own_number and by_steps[message.steps]:
            yield message, [by_steps[message.steps].pop()]
