"""What a request, a quote or an order says, in forms that can be compared."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from hashlib import blake2b
from itertools import takewhile

from ..catalogue import OLDEST_DOCUMENT_CODES
from ..edifact.segments import Segment, first
from .lookup import find_all

_DEFINITIONS = {"Z52": "the switching-time definition", "Z53": "the power-curve definition"}
_SELF_SERVICE = {"ZF7": "true", "ZF8": "false"}


def digest_of(*values: object) -> bytes:
    return blake2b(repr(values).encode(), digest_size=16).digest()


def terms_of(message: Sequence[Segment]) -> bytes:
    """Return a digest of a message without its references, its time and its sender's contact.

    Two requests with the same terms ask for the same, and two such quotes offer the same. Whether
    a request was sent already is judged more loosely: `sending/sameness.py` says why.
    """
    return digest_of(*_terms(message))


def contact_of(message: Sequence[Segment]) -> bytes:
    """Return a digest of the sender's contact, which `terms_of` leaves out."""
    return digest_of(*(segment.body for segment in _contact(message)))


def settings_of(message: Sequence[Segment]) -> dict[str, str]:
    """Return how a configuration is to be set, in words, such as {"self_service": "true"}."""
    settings = {name: first(message, "CCI", code).value(4) for code, name in _DEFINITIONS.items()}
    self_service = first(message, "CCI", "Z54").value(4)
    settings["self_service"] = _SELF_SERVICE.get(self_service, self_service)
    settings["the thresholds"] = " and ".join(
        sorted(map(_threshold, find_all(message, "CCI", "Z60")))
    )
    return {name: value for name, value in settings.items() if value}


def _terms(message: Sequence[Segment]) -> Iterator[str]:
    left_out = {first(message, "DTM", "137"), first(message, "RFF", "AAV"), *_contact(message)}
    for segment in message:
        if segment.tag == "BGM":
            # Only the type of the document. A request stays the same if an edition renames that.
            yield OLDEST_DOCUMENT_CODES.get(segment.value(2), segment.value(2))
        elif segment.tag not in ("UNH", "UNT") and segment not in left_out:
            yield segment.body


def _contact(message: Sequence[Segment]) -> list[Segment]:
    if (sender := first(message, "NAD", "MS")) not in message:
        return []
    following = message[message.index(sender) + 1 :]
    return list(takewhile(lambda segment: segment.tag in ("CTA", "COM"), following))


def _threshold(segment: Segment) -> str:
    upper, lower = shortest_number(segment.value(4, 4)), shortest_number(segment.value(4, 5))
    return f"{segment.value(4)} (upper {upper}, lower {lower})"


def shortest_number(number: str) -> str:
    """Write "10,50" as "10.5", so that one value has one text."""
    if not re.fullmatch("-?[0-9]{1,20}([.,][0-9]{1,8})?", number):
        return number
    whole, _, decimals = f"{Decimal(number.replace(',', '.')):f}".partition(".")
    return f"{whole}.{decimals}".rstrip("0").removesuffix(".")
