"""Reading what the stand-in is to answer, and wrapping its answers into a file."""

from collections.abc import Callable, Sequence
from datetime import date
from itertools import dropwhile
from typing import TypeVar, cast

from ..checking.reading import read
from ..composition.envelope import Envelope, party_of
from ..edifact.writer import Segments, write_message
from ..interchange import Interchange, Sendable
from ..market import times
from ..market.identifiers import new_reference
from ..orders.order import Order
from ..problems import WAIVABLE, ReqoteError
from ..steps.arguments import Arguments
from ..steps.moments import When
from ..tracking.sent import Sent, read_sent
from .stand_in import StandIn

_DIRECTORIES = {"APERAK": "07B", "QUOTES": "10A", "IFTSTA": "18A", "ORDRSP": "10A"}
_VERSIONS_FROM = {
    date(2025, 10, 1): {"APERAK": "2.1i", "QUOTES": "1.3b", "IFTSTA": "2.0g"},
    date(2026, 10, 1): {"APERAK": "2.2", "QUOTES": "1.3c", "IFTSTA": "2.1", "ORDRSP": "1.4c"},
}
"""By day: the versions that are new then."""
_Msb = TypeVar("_Msb", bound=StandIn)


def messages_in(sent: object, accepted: Sequence[type[Sendable]]) -> list[Sent]:
    """Return the messages of an `Interchange` or an `Order`, or of the bytes of one."""
    names = " or ".join(f"an {each.__name__}" for each in accepted)
    with Arguments() as check:
        # A database gives bytes in any of three types.
        types: tuple[type, ...] = (*accepted, bytes, bytearray, memoryview)
        check.instance("sent", sent, types, f"{names}, or the bytes of its file")
    data = sent.to_bytes() if isinstance(sent, Sendable) else cast(bytes, sent)
    messages, _, damage = read_sent(data)
    if damage:
        raise ReqoteError(damage)
    is_order = all(each.answers_a_quote and each.process for each in messages)
    if (Order if is_order else Interchange) not in accepted:
        raise ReqoteError(f"these bytes hold {'an' if is_order else 'no'} order. Pass {names}.")
    if not is_order:
        file = sent if isinstance(sent, Interchange) else read(data, waive=WAIVABLE)
        if not file.messages[0].request.edition().handbook:
            raise ReqoteError(
                "no MSB answers a request by a historic guide. Use one of the five use cases."
            )
    return messages


def answer_file(
    message_type: str,
    messages: Sequence[Sent],
    when: When | None,
    stand_in: type[_Msb],
    body: Callable[[_Msb], Segments],
) -> bytes:
    with Arguments() as check:
        created_at = check.time("created_at", when) or times.now()
    days = list(_VERSIONS_FROM)
    if messages[0].answers_a_quote:  # we know orders only from the edition that has their reply
        days = list(dropwhile(lambda day: "ORDRSP" not in _VERSIONS_FROM[day], days))
    if not (begun := [day for day in days if day <= times.german_day(created_at)]):
        raise ReqoteError(
            f"the stand-in knows editions from {min(days)} on. Pass a later created_at."
        )
    last_change = max(day for day in begun if message_type in _VERSIONS_FROM[day])
    version = _VERSIONS_FROM[last_change][message_type]
    header = message_type, "D", _DIRECTORIES[message_type], "UN", version
    texts = [
        write_message(str(number), header, body(stand_in(message, created_at, version)))
        for number, message in enumerate(messages, 1)
    ]
    receiver, sender = map(party_of, messages[0].envelope_partners)
    return Envelope(sender, receiver, new_reference(), created_at, messages[0].test).around(texts)
