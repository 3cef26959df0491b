"""Deciding which sent message an answer is about."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from attrs import evolve

from ..answers.answer import Answer, Mismatch, Status
from ..answers.contrl import REJECTED
from ..answers.received import Received, StatedReason
from ..edifact.error_codes import ErrorCode
from .history import RECEIPTS, History, time_of
from .pinpointing import pinpoint

Item = TypeVar("Item")


class Match(NamedTuple):
    history: History | None
    """None if no single message fits. The answer's `mismatch` then says why."""
    answer: Answer


def match_received(
    received: Received, candidates: list[History], *, among_twins: bool = False
) -> Iterable[Match]:
    """Match what was received to one of the messages that have its references.

    With `among_twins`, it picks one of several requests that ask for the same.
    """
    fitting = _fitting(received, candidates)
    if isinstance(fitting, str):
        return _unmatched(received, fitting)
    likely = _likeliest(received, fitting) if len(fitting) > 1 else fitting
    if received.answer.kind == "CONTRL" and len(files := {e.sent.digest for e in likely}) == 1:
        return _match_whole_file(received, [e for e in fitting if e.sent.digest in files])
    if len(likely) > 1 and among_twins and _are_twins(likely):
        # A batch was run twice, so the MSB has each request twice under one number. It does not
        # matter which of them gets the quote, as long as a second quote goes to the other.
        likely = [max(likely, key=_turn_among_twins)]
    if len(likely) > 1:
        return _unmatched(received, "ambiguous")
    return [_match(received.answer, likely[0], received.reasons)]


def merge(matches: Iterable[Match]) -> list[Match]:
    """Make one answer of all that says the same of a message, such as two errors of an APERAK."""
    merged: dict[object, Match] = {}
    for place, (history, answer) in enumerate(matches):
        key = (history.sent, answer.kind, answer.status, answer.quote_number) if history else place
        if key in merged:
            answer = evolve(answer, reasons=merged[key].answer.reasons + answer.reasons)
        merged[key] = Match(history, answer)
    return list(merged.values())


def prefer(candidates: list[Item], is_better: Callable[[Item], bool]) -> list[Item]:
    """Return the better candidates or, if there are none, all."""
    return [each for each in candidates if is_better(each)] or candidates


def _fitting(received: Received, candidates: list[History]) -> list[History] | Mismatch:
    """Return the messages that the answer can be about, or why there is none."""
    if not received.parties_agree:
        return "parties"
    if not candidates:
        return "unknown"
    # A live answer may settle a test request, since some receivers do not mark their answers.
    if not (fitting := [e for e in candidates if e.sent.test or not received.answer.test]):
        return "test"
    if answered := received.answered:
        fitting = [each for each in fitting if each.sent.pruefidentifikator in (answered, None)]
    return fitting or "use-case"


def _likeliest(received: Received, found: list[History]) -> list[History]:
    """Tell apart the messages that have the same references."""
    answer, location = received.answer, received.location

    def is_possible(history: History) -> bool:
        is_elsewhere = location and history.sent.location not in (location, None)
        return not (is_elsewhere or (answer.created_at and history.sent_at > answer.created_at))

    found = prefer(found, is_possible)
    if answer.kind not in RECEIPTS:
        # A17 was rejected, and sent again under its number. The quote is for the second.
        found = prefer(found, lambda each: not each.is_rejected_by_its_receipts)
    found = prefer(found, lambda each: each.sent.test == answer.test)
    last = max(each.sent_at for each in found)
    codes = [reason.code for reason in received.reasons]
    if answer.kind == "CONTRL" and codes == [ErrorCode.DUPLICATE]:
        # "This reference was used before" is said of the later of two files.
        return [each for each in found if each.sent_at == last]
    # A17 was quoted last year, and the number is used again today. That old one is over.
    return prefer(found, lambda each: not each.decisions or time_of(each.decisions[0]) >= last)


def _are_twins(histories: Sequence[History]) -> bool:
    are_requests = all(each.sent.is_request for each in histories)
    return are_requests and len({each.sent.twin_key for each in histories}) == 1


def _turn_among_twins(twin: History) -> tuple[object, ...]:
    """The latest that has no decision yet is the greatest. The references only settle a tie."""
    sent = twin.sent
    return not twin.decisions, twin.sent_at, sent.interchange_reference or "", sent.digest


def _unmatched(received: Received, mismatch: Mismatch) -> list[Match]:
    return [Match(None, answer) for answer in received.to_answers(mismatch)]


def _match_whole_file(received: Received, file: Sequence[History]) -> Iterator[Match]:
    """A CONTRL accepts or rejects all messages of a file, also those that it does not name."""
    counts = Counter(each.sent.message_reference for each in file)
    names = ", ".join(repr(reference) for reference in list(received.by_message)[:5])
    void = StatedReason(
        REJECTED, f"void, since the file was rejected for a fault in message {names}"
    )
    for history in file:
        reference = history.sent.message_reference
        reasons = [*received.reasons, *received.by_message.get(reference, ())]
        if received.answer.status is Status.REJECTED and not reasons:
            reasons = [void]
        # If two messages share a reference, a segment's number could be in either.
        yield _match(received.answer, history, reasons, is_unique=counts[reference] == 1)
    if unknown := {name: its for name, its in received.by_message.items() if name not in counts}:
        yield from _unmatched(evolve(received, by_message=unknown), "unknown")


def _match(
    answer: Answer, history: History, reasons: Sequence[StatedReason], *, is_unique: bool = True
) -> Match:
    sent = history.sent
    stated = pinpoint(reasons, sent.segments) if reasons and is_unique else reasons
    matched = evolve(
        answer,
        interchange_reference=sent.interchange_reference,
        message_reference=sent.message_reference,
        document_number=sent.document_number,
        reasons=tuple(reason.to_reason() for reason in stated),
        matched=True,
        fingerprint=sent.fingerprint,
    )
    return Match(history, matched)
