"""Reading a file of answers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from attrs import evolve

from ..composition.envelope import file_time, is_test, parties_in
from ..edifact.parser import frames
from ..edifact.segments import Segment
from ..files.sources import Source, advice_for_text, load
from ..problems import ReqoteError, either, short_repr
from .answer import ANSWER_TYPES, Answer, NotAnAnswer
from .aperak import read_aperak
from .contrl import read_contrl
from .iftsta import read_iftsta
from .lookup import NO_ENVELOPE, hides_envelope, is_other_type
from .quotes import read_quotes
from .received import Received
from .replies import read_iftsta_21043, read_ordrsp
from .terms import digest_of

_Reader = Callable[[Sequence[Segment]], Iterator[Received]]


def read_answer(source: Source) -> list[Answer]:
    """Read CONTRL, APERAK, QUOTES and IFTSTA 21033, without the requests that they answer.

    Raises `NotAnAnswer` for another type of message, and `ReqoteError` for a file that is cut off.
    """
    return [answer for received in received_in(source) for answer in received.to_answers()]


def received_in(source: object, *, in_inbox: bool = False) -> list[Received]:
    """Read a file. In an inbox, also read replies to orders, and skip other types of message."""
    parsed, _ = load(source, skip_preamble=True)
    header, has_message, found = None, False, []
    for frame in frames(parsed.segments()):
        tag, message_type = frame[0].tag, frame[0].value(3)
        has_message |= tag == "UNH"
        if hides_envelope(frame, header):
            raise ReqoteError(NO_ENVELOPE)
        if tag in ("UNB", "UNZ"):
            header = frame[0] if tag == "UNB" else None
        elif tag == "UNH":
            readers = _readers(parsed.decimal_mark, header, with_replies=in_inbox)
            if not (in_inbox and is_other_type(message_type, readers)):
                digest = digest_of(*(segment.body for segment in frame))
                found += [_complete(each, header, digest) for each in _read(frame, readers)]
        elif in_inbox and frame[-1].tag == "UNT":
            raise ReqoteError("a message has no UNH, so its type is unknown.")
    if header:
        raise ReqoteError("the file ends without UNZ. Was it cut off?")
    if not parsed.marked:
        raise ReqoteError("the source is empty: it holds no EDIFACT message.")
    if not has_message:
        text = "the source holds no EDIFACT message, so it is no answer."
        raise ReqoteError(text + advice_for_text(source))
    return found


def _readers(
    decimal_mark: str, header: Segment | None, *, with_replies: bool
) -> dict[str, list[_Reader]]:
    sent_at = file_time(header) if header else None
    readers: dict[str, list[_Reader]] = {
        "CONTRL": [read_contrl],
        "APERAK": [read_aperak],
        "QUOTES": [partial(read_quotes, decimal_mark=decimal_mark, sent_at=sent_at)],
        "IFTSTA": [read_iftsta],
    }
    if with_replies:
        readers |= {"IFTSTA": [read_iftsta, read_iftsta_21043], "ORDRSP": [read_ordrsp]}
    return readers


def _read(message: Sequence[Segment], readers: Mapping[str, list[_Reader]]) -> Iterator[Received]:
    if (message_type := message[0].value(3)) not in readers:
        raise NotAnAnswer(
            f"a {short_repr(message_type)} is no answer. It must be {either(ANSWER_TYPES)}.",
            message_type,
        )
    if message[-1].tag != "UNT":
        raise ReqoteError(f"the {message_type} ends without UNT. Was it cut off?")
    return (received for read in readers[message_type] for received in read(message))


def _complete(received: Received, header: Segment | None, digest: bytes) -> Received:
    """Add the digest of its message, and what the UNB of its file says."""
    if header is None:
        return evolve(received, digest=digest)
    (sender, _), (receiver, _) = parties_in(header)
    answer = evolve(
        received.answer,
        sender=received.answer.sender or sender,
        receiver=received.answer.receiver or receiver,
        created_at=received.answer.created_at or file_time(header),
        test=is_test(header),
    )
    parties_agree = (answer.sender, answer.receiver) == (sender, receiver)
    return evolve(received, answer=answer, parties_agree=parties_agree, digest=digest)
