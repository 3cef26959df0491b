"""Reading a file of answers."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..building.envelope import is_test, parties_in, time_in
from ..edifact.parser import frames
from ..edifact.segments import Segment
from ..files.sources import Source, load
from ..problems import ReqoteError, either, quoted
from .answer import KINDS, Answer, Mismatch, NotAnAnswer
from .aperak import aperak_statements
from .contrl import contrl_statements
from .iftsta import iftsta_statements
from .quotes import quotes_statements
from .scanning import is_other_type
from .statement import Statement
from .tracing import Tracer


def read_answer(source: Source) -> list[Answer]:
    """Read CONTRL, APERAK, QUOTES and IFTSTA 21033, without the requests that they answer.

    Raises `NotAnAnswer` for another type of message, and `ReqoteError` for a file that is cut off.
    """
    return [answer for statement in statements_in(source) for answer in unmatched(statement)]


def unmatched(statement: Statement, mismatch: Mismatch | None = None) -> Iterator[Answer]:
    """Yield an answer for each message that a statement names, or else one for the whole."""
    tracer, answer = Tracer(), evolve(statement.answer, mismatch=mismatch)
    for reference, stated in (statement.by_message or {answer.message_reference or "": ()}).items():
        reasons = tuple(map(tracer.reason, [*statement.reasons, *stated]))
        yield evolve(answer, message_reference=reference or None, reasons=reasons)


def statements_in(source: object, *, in_inbox: bool = False) -> list[Statement]:
    """Read a file. In an inbox, skip a message that is clearly of another type."""
    parsed, _ = load(source)
    header, has_message, statements = None, False, []
    for frame in frames(parsed.segments()):
        tag, kind = frame[0].tag, frame[0].value(3)
        has_message |= tag == "UNH"
        if tag in ("UNB", "UNZ"):
            header = frame[0] if tag == "UNB" else None
        elif tag == "UNH" and not (in_inbox and is_other_type(kind, KINDS)):
            found = _statements(frame, parsed.decimal_mark)
            statements += [_in_envelope(statement, header) for statement in found]
        elif tag != "UNH" and in_inbox and frame[-1].tag == "UNT":
            raise ReqoteError("a message has no UNH, so its type is unknown.")
    if header:
        raise ReqoteError("the file ends without UNZ. Was it cut off?")
    if not parsed.marked:
        raise ReqoteError("the source is empty: it holds no EDIFACT message.")
    if not has_message:
        raise ReqoteError("the source holds no EDIFACT message, so it is no answer.")
    return statements


def _statements(message: Sequence[Segment], decimal_mark: str) -> Iterator[Statement]:
    if (kind := message[0].value(3)) not in KINDS:
        raise NotAnAnswer(f"a {quoted(kind)} is no answer. It must be {either(KINDS)}.", kind)
    if message[-1].tag != "UNT":
        raise ReqoteError(f"the {kind} ends without UNT. Was it cut off?")
    if kind == "QUOTES":
        return quotes_statements(message, decimal_mark)
    readers = {
        "CONTRL": contrl_statements,
        "APERAK": aperak_statements,
        "IFTSTA": iftsta_statements,
    }
    return readers[kind](message)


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
