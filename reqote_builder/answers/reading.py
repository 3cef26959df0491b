"""Reading a file of answers."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..building.envelope import is_test, parties_in, time_in
from ..edifact.parser import frames
from ..edifact.segments import Segment
from ..files.sources import Source, load
from ..problems import ReqoteError, either, quoted
from .answer import Answer, Mismatch
from .aperak import aperak_statements
from .contrl import contrl_statements
from .iftsta import iftsta_statements
from .quotes import quotes_statements
from .statement import Statement
from .tracing import Tracer

_READERS = {
    "CONTRL": contrl_statements,
    "APERAK": aperak_statements,
    "QUOTES": quotes_statements,
    "IFTSTA": iftsta_statements,
}


def read_answer(source: Source) -> list[Answer]:
    """Read CONTRL, APERAK, QUOTES and IFTSTA 21033, without the requests that they answer.

    Raises `ReqoteError` for another type of message, and for a file that is cut off.
    """
    return [answer for statement in statements_in(source) for answer in unmatched(statement)]


def unmatched(statement: Statement, mismatch: Mismatch | None = None) -> Iterator[Answer]:
    """Yield an answer for each message that a statement names, or else one for the whole."""
    tracer, answer = Tracer(), evolve(statement.answer, mismatch=mismatch)
    for reference, stated in (statement.by_message or {answer.message_reference or "": ()}).items():
        reasons = tuple(map(tracer.reason, [*statement.reasons, *stated]))
        yield evolve(answer, message_reference=reference or None, reasons=reasons)


def statements_in(source: Source) -> list[Statement]:
    parsed, _ = load(source)
    header, has_message, statements = None, False, []
    for frame in frames(parsed.segments()):
        tag = frame[0].tag
        if tag in ("UNB", "UNZ"):
            header = frame[0] if tag == "UNB" else None
        elif tag == "UNH":
            has_message = True
            statements += [_in_envelope(statement, header) for statement in _statements(frame)]
    if header:
        raise ReqoteError("the file ends without UNZ. Was it cut off?")
    if not has_message:
        raise ReqoteError("the source holds no EDIFACT message, so it is no answer.")
    return statements


def _statements(message: Sequence[Segment]) -> Iterator[Statement]:
    if (kind := message[0].value(3)) not in _READERS:
        raise ReqoteError(f"a {quoted(kind)} is no answer. It must be {either(_READERS)}.")
    if message[-1].tag != "UNT":
        raise ReqoteError(f"the {kind} ends without UNT. Was it cut off?")
    return _READERS[kind](message)


def _in_envelope(statement: Statement, header: Segment | None) -> Statement:
    """Add what UNB says."""
    if header is None:
        return statement
    (sender, _), (receiver, _) = parties_in(header)
    answer = evolve(
        statement.answer,
        sender=statement.answer.sender or sender,
        receiver=statement.answer.receiver or receiver,
        created_at=statement.answer.created_at or time_in(header),
        test=is_test(header),
    )
    parties_agree = (answer.sender, answer.receiver) == (sender, receiver)
    return evolve(statement, answer=answer, parties_agree=parties_agree)
