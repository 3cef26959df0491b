"""Deciding which sent request an answer is about."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from attrs import evolve

from .answer import Answer, Mismatch, Status
from .contrl import REJECTED
from .reading import unmatched
from .sent import Sent
from .statement import StatedReason, Statement
from .tracing import Tracer

Match = tuple[Sent | None, Answer]


def matches(
    statements: Iterable[Statement], named_by: Callable[[Answer], list[Sent]]
) -> list[Match]:
    """Match the statements of one file. Those that say the same of a request become one answer."""
    found: dict[object, Match] = {}
    for statement in statements:
        for sent, answer in _matches(statement, named_by(statement.answer)):
            key = (sent, answer.kind, answer.status, answer.quote_number) if sent else object()
            if key in found:
                answer = evolve(answer, reasons=found[key][1].reasons + answer.reasons)
            found[key] = sent, answer
    return list(found.values())


def _matches(statement: Statement, named: list[Sent]) -> Iterable[Match]:
    fitting = _fitting(statement, named)
    if isinstance(fitting, str):
        return [(None, answer) for answer in unmatched(statement, fitting)]
    if statement.answer.kind == "CONTRL":
        return _matches_in_file(statement, fitting)
    return [_match(statement.answer, fitting[0], statement.reasons)]


def _fitting(statement: Statement, named: list[Sent]) -> list[Sent] | Mismatch:
    """Return the request that is meant (for a CONTRL: all of one file), or why there is none."""
    answer = statement.answer
    if not statement.parties_agree:
        return "parties"
    if not named:
        return "unknown"
    # A live answer may settle a test request, since some receivers do not mark their answers.
    fitting = [sent for sent in named if sent.test == answer.test]
    if not fitting and answer.test:
        return "test"
    fitting = fitting or named
    if statement.use_case:
        fitting = [
            sent for sent in fitting if sent.pruefidentifikator in (statement.use_case, None)
        ]
        if not fitting:
            return "use-case"
    count = len({sent.file for sent in fitting}) if answer.kind == "CONTRL" else len(fitting)
    return fitting if count == 1 else "ambiguous"


def _matches_in_file(statement: Statement, file: Sequence[Sent]) -> Iterator[Match]:
    counts = Counter(sent.message_reference for sent in file)
    names = ", ".join(repr(reference) for reference in list(statement.by_message)[:5])
    void = StatedReason(
        REJECTED, f"void, since the file was rejected for a fault in message {names}"
    )
    for sent in file:
        reasons = [*statement.reasons, *statement.by_message.get(sent.message_reference, ())]
        if statement.answer.status is Status.REJECTED and not reasons:
            reasons = [void]
        # If two messages share a reference, a position could be in either.
        yield _match(statement.answer, sent, reasons, traced=counts[sent.message_reference] == 1)
    if unknown := {name: its for name, its in statement.by_message.items() if name not in counts}:
        for answer in unmatched(evolve(statement, by_message=unknown), "unknown"):
            yield None, answer


def _match(
    answer: Answer, sent: Sent, reasons: Sequence[StatedReason], *, traced: bool = True
) -> Match:
    return sent, evolve(
        answer,
        interchange_reference=sent.interchange_reference,
        message_reference=sent.message_reference,
        document_number=sent.document_number,
        reasons=tuple(map(Tracer(sent.text if traced and reasons else "").reason, reasons)),
        matched=True,
    )
