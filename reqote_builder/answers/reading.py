"""Reading a file of answers."""

from collections.abc import Iterator

from attrs import evolve

from ..building.envelope import parties_in
from ..edifact.parser import frames
from ..files.sources import Source, load
from ..problems import ReqoteError, either, quoted
from .answer import Answer
from .business import aperak_statements, iftsta_statements, quotes_statements
from .contrl import contrl_statements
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
    return [answer for statement, _ in statements_in(source) for answer in unmatched(statement)]


def unmatched(statement: Statement) -> Iterator[Answer]:
    """Yield an answer for each message that a statement names, or else one for the whole."""
    tracer = Tracer()
    named = statement.culprits or {statement.answer.message_reference or "": ()}
    for reference, stated in named.items():
        reasons = tuple(map(tracer.reason, [*statement.reasons, *stated]))
        yield evolve(statement.answer, message_reference=reference or None, reasons=reasons)


def statements_in(source: Source) -> Iterator[tuple[Statement, bool]]:
    """Yield each statement, and whether its message and its envelope name the same parties."""
    parsed, _ = load(source)
    outer: list[str] = []
    has_message = False
    for frame in frames(parsed.segments()):
        tag, kind = frame[0].tag, frame[0].value(3)
        if tag in ("UNB", "UNZ"):
            outer = [id for id, _ in parties_in(frame[0])] if tag == "UNB" else []
        if tag != "UNH":
            continue
        if kind not in _READERS:
            raise ReqoteError(f"a {quoted(kind)} is no answer. It must be {either(_READERS)}.")
        if frame[-1].tag != "UNT":
            raise ReqoteError(f"the {kind} ends without UNT. Was it cut off?")
        has_message = True
        for statement in _READERS[kind](frame):
            sender, receiver = outer or ("", "")
            answer = statement.answer
            answer = evolve(
                answer, sender=answer.sender or sender, receiver=answer.receiver or receiver
            )
            agree = outer in ([], [answer.sender, answer.receiver])
            yield evolve(statement, answer=answer), agree
    if outer:
        raise ReqoteError("the file ends without UNZ. Was it cut off?")
    if not has_message:
        raise ReqoteError("the source holds no EDIFACT message, so it is no answer.")
