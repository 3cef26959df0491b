"""Comparing the rows of a batch with the record, and telling what `sending/` has decided."""

import os
import shlex
from collections import defaultdict, deque
from collections.abc import Container, Iterator, Sequence
from pathlib import Path

from attrs import Factory, define

from ...answers import phrases
from ...answers.terms import contact_of
from ...problems import Problem, Rule
from ...sending.earlier import Earlier, EarlierRequests, Fate, earlier_requests
from ...sending.trust import demand_trust
from ...sending.verdicts import Verdict, judge, why_repeated, why_taken
from ...sending.wishes import Wish
from ...tracking.filing import file_answers
from ...tracking.sent import Sent
from ...tracking.sent_index import SentIndex
from .. import options, output
from .folders import Folders
from .plan import Plan, PlannedMessage
from .report import BatchReport


@define
class Comparison:
    earlier: Sequence[Earlier] = ()
    """All requests in the record."""
    skipped: dict[int, Sent] = Factory(dict)
    """By row, the request that stands for it."""
    told: set[int] = Factory(set)
    """The rows that were told of a request in the record. That one is a copy is then no news."""


def compare_with_record(
    plan: Plan, folders: Folders, report: BatchReport, may_repeat: Container[str | None]
) -> Comparison:
    comparison = Comparison(_read_requests(folders))
    repeats: list[tuple[PlannedMessage, Earlier]] = []
    for message, wish, (action, namesake, equal) in _verdicts(plan, comparison.earlier):
        row = message.row
        if namesake and action == "number taken":
            report.note(row, _number_taken(wish, namesake, equal, folders))
            comparison.told.add(row)
        elif namesake and folders.resumes:
            comparison.skipped[row] = namesake.sent
            if namesake.reasons:
                report.note_answer(row, _turned_down(namesake))
        elif namesake:
            text = f"this request is in {namesake.sent.file} already."
            text += " Pass --resume to skip such rows."
            report.note(row, Problem.warning(Rule.REPEATED_ID, "", text))
            comparison.told.add(row)
        elif equal and wish.number not in may_repeat:
            repeats.append((message, equal))
            comparison.told.add(row)

    skipped_rows = {sent: row for row, sent in comparison.skipped.items()}
    for message, equal in repeats:
        report.note(message.row, _repeat(message, equal, skipped_rows.get(equal.sent), folders))
    return comparison


def _read_requests(folders: Folders) -> list[Earlier]:
    out, answers = folders.out, folders.answers
    index = SentIndex(() if _is_missing(out) else options.with_progress(out, "Comparing"))
    if folders.resumes:
        demand_trust(index)
    for name, why in sorted(index.unread):
        if "REQOTE" in Path(name).name or name in index.unopened:  # and not, say, the batch itself
            text = f"{name}: it does not count as written, since it cannot be read: {why}"
            output.remark(text, "yellow")
    filed = file_answers(index, options.inbox_with_progress(answers) if answers else ())
    for name, why in sorted((each.name, each.why) for each in filed.unread):
        output.remark(f"{name}: this answer does not count: {why}", "yellow")
    requests = earlier_requests(filed.histories)
    if folders.resumes and not requests:
        output.remark(f"The record {out.absolute()} has no request, so no row counts as sent.")
    return requests


def _is_missing(folder: Path) -> bool:
    """A dry run has not made it. `Path.exists` would also say no if looking at it failed."""
    try:
        os.lstat(folder)
    except FileNotFoundError:
        return True
    return False


def _verdicts(
    plan: Plan, requests: Sequence[Earlier]
) -> Iterator[tuple[PlannedMessage, Wish, Verdict]]:
    """A row with a document number finds its namesakes by that number and its partners."""
    if not requests:
        return
    record = EarlierRequests(requests, test=plan.test)
    counterparts = _counterparts(plan, record)
    for message in plan.messages:
        if message.has_own_number:
            numbered = record.with_number(message.document_number)
            namesakes = [each for each in numbered if _key_of(each) == message.partners_and_number]
        else:
            namesakes = [counterparts[message.row]] if message.row in counterparts else []
        wish = plan.wish(message)
        yield message, wish, judge(wish, namesakes, record.same_as(wish))


def _counterparts(plan: Plan, record: EarlierRequests) -> dict[int, Earlier]:
    """Pair each row that has no number with an equal request. No request serves two rows."""
    taken = {each.partners_and_number for each in plan.messages if each.has_own_number}
    equal_rows = defaultdict(list)
    for message in plan.messages:
        if not message.has_own_number:
            equal_rows[message.digest].append(message)

    counterparts = {}
    for rows in equal_rows.values():
        # One that has arrived will do for any of the rows, a rejected one only for its own contact.
        free: dict[bytes | None, deque[Earlier]] = defaultdict(deque)
        for each in sorted(record.same_as(plan.wish(rows[0])), key=lambda each: each.fate):
            if each.fate is not Fate.VOID and _key_of(each) not in taken:
                free[None if each.has_arrived else contact_of(each.sent.segments)].append(each)
        for message in rows:
            fitting = free[None] or free[contact_of(plan.wish(message).segments)]
            if fitting:
                counterparts[message.row] = fitting.popleft()
    return counterparts


def _key_of(earlier: Earlier) -> tuple[str, str, str | None]:
    return earlier.sent.sender, earlier.sent.receiver, earlier.sent.document_number


def _number_taken(
    wish: Wish, namesake: Earlier, equal: Earlier | None, folders: Folders
) -> Problem:
    text = why_taken(wish, namesake, equal)
    if not equal:
        text += " Give the row a new document number, or change it back."
    if not folders.resumes:
        return Problem.warning(Rule.REPEATED_ID, "", text)
    if not (equal or folders.answers):
        text += " If that request was rejected, pass --answers to send the row again."
    return Problem.error(Rule.DUPLICATE, "", text)


def _repeat(
    message: PlannedMessage, equal: Earlier, its_row: int | None, folders: Folders
) -> Problem:
    """`its_row` is the row that is skipped because of the equal request, if the batch has one."""
    if its_row:
        text = f"row {its_row} has the same request, which was written {equal.whereabouts}."
        text += " Is this row a copy?"
    else:
        text = f"{why_repeated(equal)} If only the number has changed, change it back."
    if message.has_own_number:
        number = shlex.quote(message.document_number)
        text += f" To ask again on purpose, pass --may-repeat {number}."
    else:
        text += " To ask again on purpose, give the row a document number for --may-repeat."
    if not folders.answers:
        flags = "--answers" if folders.resumes else "--resume and --answers"
        text += f" If the earlier request was rejected or refused, pass {flags} to show that."
    return Problem.warning(Rule.REPEATED_ID, "", text)


def _turned_down(earlier: Earlier) -> Problem:
    why = phrases.reasons(earlier.reasons)
    if earlier.fate is Fate.UNDER_WAY:
        why += f"; {phrases.FIRST_COPY_MAY_COUNT}"
    verb = "refused" if earlier.fate is Fate.REFUSED else "rejected"
    text = f"the row is unchanged since it was {verb}, so it is skipped: {why}"
    return Problem.warning(Rule.DUPLICATE, "", text)
