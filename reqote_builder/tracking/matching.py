"""Deciding which sent message an answer is about."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from attrs import evolve

from ..answers.answer import Answer, Mismatch, Status
from ..answers.contrl import REJECTED
from ..answers.received import Received, StatedReason
from .history import TECHNICAL, History, time_of
from .pinpointing import pinpointed

Item = TypeVar("Item")
Match = tuple[History | None, Answer]


def matches(file: Iterable[Received], named_by: Callable[[Received], list[History]]) -> list[Match]:
    """Match what one file says. All that says the same of a message becomes one answer."""
    found: dict[object, Match] = {}
    for received in file:
        for history, answer in _matches(received, named_by(received)):
            key = (
                (history.sent, answer.kind, answer.status, answer.quote_number)
                if history
                else object()
            )
            if key in found:
                answer = evolve(answer, reasons=found[key][1].reasons + answer.reasons)
            found[key] = history, answer
    return list(found.values())


def preferred(candidates: list[Item], is_better: Callable[[Item], bool]) -> list[Item]:
    """Pass over some candidates, but never all."""
    return [each for each in candidates if is_better(each)] or candidates


def _matches(received: Received, named: list[History]) -> Iterable[Match]:
    fitting = _fitting(received, named)
    if isinstance(fitting, str):
        return [(None, answer) for answer in received.to_answers(fitting)]
    if received.answer.kind == "CONTRL":
        return _matches_in_file(received, fitting)
    return [_match(received.answer, fitting[0], received.reasons)]


def _fitting(received: Received, named: list[History]) -> list[History] | Mismatch:
    """Return the message that is meant (for a CONTRL: all of one file), or why there is none."""
    if not received.parties_agree:
        return "parties"
    if not named:
        return "unknown"
    # A live answer may settle a test request, since some receivers do not mark their answers.
    if not (fitting := [each for each in named if each.sent.test or not received.answer.test]):
        return "test"
    if use_case := received.use_case:
        fitting = [each for each in fitting if each.sent.pruefidentifikator in (use_case, None)]
    if len(fitting) <= 1:
        return fitting or "use-case"
    likely = _likeliest(received, fitting)
    if received.answer.kind == "CONTRL" and len(files := {e.sent.digest for e in likely}) == 1:
        return [each for each in fitting if each.sent.digest in files]
    return likely if len(likely) == 1 else "ambiguous"


def _likeliest(received: Received, found: list[History]) -> list[History]:
    """Tell apart the messages that have the same references."""
    answer, location = received.answer, received.location

    def is_possible(history: History) -> bool:
        is_elsewhere = location and history.sent.location not in (location, None)
        return not (is_elsewhere or (answer.created_at and history.sent_at > answer.created_at))

    found = preferred(found, is_possible)
    if answer.kind not in TECHNICAL:
        found = preferred(found, lambda each: not each.rejections_despite([]))
    found = preferred(found, lambda each: each.sent.test == answer.test)
    # One that was decided before the next was sent is over.
    last = max(each.sent_at for each in found)
    return preferred(found, lambda each: all(time_of(d) >= last for d in each.decisions))


def _matches_in_file(received: Received, file: Sequence[History]) -> Iterator[Match]:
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
        # If two messages share a reference, a position could be in either.
        yield _match(received.answer, history, reasons, is_unique=counts[reference] == 1)
    if unknown := {name: its for name, its in received.by_message.items() if name not in counts}:
        for answer in evolve(received, by_message=unknown).to_answers("unknown"):
            yield None, answer


def _match(
    answer: Answer, history: History, reasons: Sequence[StatedReason], *, is_unique: bool = True
) -> Match:
    sent = history.sent
    stated = pinpointed(reasons, sent.text) if reasons and is_unique else reasons
    return history, evolve(
        answer,
        interchange_reference=sent.interchange_reference,
        message_reference=sent.message_reference,
        document_number=sent.document_number,
        reasons=tuple(reason.to_reason() for reason in stated),
        matched=True,
    )
