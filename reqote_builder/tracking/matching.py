"""Deciding which sent request an answer is about."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from attrs import evolve

from ..answers.answer import Answer, Mismatch, Status
from ..answers.contrl import REJECTED
from ..answers.received import Received, StatedReason
from .pinpointing import pinpointed
from .sent import Sent

Match = tuple[Sent | None, Answer]


def matches(file: Iterable[Received], named_by: Callable[[Answer], list[Sent]]) -> list[Match]:
    """Match what one file says. All that says the same of a request becomes one answer."""
    found: dict[object, Match] = {}
    for received in file:
        for sent, answer in _matches(received, named_by(received.answer)):
            key = (sent, answer.kind, answer.status, answer.quote_number) if sent else object()
            if key in found:
                answer = evolve(answer, reasons=found[key][1].reasons + answer.reasons)
            found[key] = sent, answer
    return list(found.values())


def _matches(received: Received, named: list[Sent]) -> Iterable[Match]:
    fitting = _fitting(received, named)
    if isinstance(fitting, str):
        return [(None, answer) for answer in received.unmatched(fitting)]
    if received.answer.kind == "CONTRL":
        return _matches_in_file(received, fitting)
    return [_match(received.answer, fitting[0], received.reasons)]


def _fitting(received: Received, named: list[Sent]) -> list[Sent] | Mismatch:
    """Return the request that is meant (for a CONTRL: all of one file), or why there is none."""
    answer = received.answer
    if not received.parties_agree:
        return "parties"
    if not named:
        return "unknown"
    # A live answer may settle a test request, since some receivers do not mark their answers.
    fitting = [sent for sent in named if sent.test == answer.test]
    if not fitting and answer.test:
        return "test"
    fitting = fitting or named
    if received.use_case:
        fitting = [sent for sent in fitting if sent.pruefidentifikator in (received.use_case, None)]
        if not fitting:
            return "use-case"
    count = len({sent.digest for sent in fitting}) if answer.kind == "CONTRL" else len(fitting)
    return fitting if count == 1 else "ambiguous"


def _matches_in_file(received: Received, file: Sequence[Sent]) -> Iterator[Match]:
    counts = Counter(sent.message_reference for sent in file)
    names = ", ".join(repr(reference) for reference in list(received.by_message)[:5])
    void = StatedReason(
        REJECTED, f"void, since the file was rejected for a fault in message {names}"
    )
    for sent in file:
        reasons = [*received.reasons, *received.by_message.get(sent.message_reference, ())]
        if received.answer.status is Status.REJECTED and not reasons:
            reasons = [void]
        # If two messages share a reference, a position could be in either.
        yield _match(received.answer, sent, reasons, is_unique=counts[sent.message_reference] == 1)
    if unknown := {name: its for name, its in received.by_message.items() if name not in counts}:
        for answer in evolve(received, by_message=unknown).unmatched("unknown"):
            yield None, answer


def _match(
    answer: Answer, sent: Sent, reasons: Sequence[StatedReason], *, is_unique: bool = True
) -> Match:
    stated = pinpointed(reasons, sent.text) if reasons and is_unique else reasons
    return sent, evolve(
        answer,
        interchange_reference=sent.interchange_reference,
        message_reference=sent.message_reference,
        document_number=sent.document_number,
        reasons=tuple(reason.explained() for reason in stated),
        matched=True,
    )
