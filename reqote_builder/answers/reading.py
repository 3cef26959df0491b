"""Reading a file of answers."""

from collections.abc import Iterator

from attrs import evolve

from ..edifact.parser import frames
from ..envelope import parties_in
from ..problems import ReqoteError, either, quoted
from ..sources import Source, load
from .answer import Answer
from .business import aperak_notices, iftsta_notices, quotes_notices
from .contrl import contrl_notices
from .notice import Notice
from .tracing import Tracer

_READERS = {
    "CONTRL": contrl_notices,
    "APERAK": aperak_notices,
    "QUOTES": quotes_notices,
    "IFTSTA": iftsta_notices,
}


def read_answer(source: Source) -> list[Answer]:
    """Read CONTRL, APERAK, QUOTES and IFTSTA 21033, without the requests that they answer.

    Raises `ReqoteError` for another type of message, and for a file that is cut off.
    """
    return [answer for notice, _ in notices_in(source) for answer in unmatched(notice)]


def unmatched(notice: Notice) -> Iterator[Answer]:
    """Yield an answer for each message that a notice names, or else one for the whole."""
    tracer = Tracer()
    named = notice.culprits or {notice.answer.message_reference or "": ()}
    for reference, complaints in named.items():
        reasons = tuple(map(tracer.reason, [*notice.complaints, *complaints]))
        yield evolve(notice.answer, message_reference=reference or None, reasons=reasons)


def notices_in(source: Source) -> Iterator[tuple[Notice, bool]]:
    """Yield each notice, and whether its message and its envelope name the same parties."""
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
        for notice in _READERS[kind](frame):
            sender, receiver = outer or ("", "")
            answer = notice.answer
            answer = evolve(
                answer, sender=answer.sender or sender, receiver=answer.receiver or receiver
            )
            agree = outer in ([], [answer.sender, answer.receiver])
            yield evolve(notice, answer=answer), agree
    if outer:
        raise ReqoteError("the file ends without UNZ. Was it cut off?")
    if not has_message:
        raise ReqoteError("the source holds no EDIFACT message, so it is no answer.")
