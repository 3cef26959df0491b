"""Whether a request is to be written, given the earlier ones that have its number.

    the earlier request     asks for the same     asks for something else
    has arrived             skip                  number taken
    was rejected            skip                  write
    is void                 write                 write

A new contact on our side makes no new request. But it may mend one that was rejected.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ..answers.terms import contact_of
from .earlier import Earlier, Fate


class Verdict(NamedTuple):
    action: Literal["write", "skip", "number taken"]
    earlier: Earlier | None = None
    """The request because of which this one is not simply written."""


def judge(terms: bytes, contact: bytes, namesakes: Sequence[Earlier]) -> Verdict:
    settling = [
        each
        for each in namesakes
        if each.sent.terms == terms
        and each.fate is not Fate.VOID
        and (each.has_arrived or contact_of(each.sent.segments) == contact)
    ]
    arrived = [each for each in namesakes if each.has_arrived]
    if arrived and set(arrived).isdisjoint(settling):
        return Verdict("number taken", arrived[0])
    if settling:
        return Verdict("skip", min(settling, key=lambda each: each.fate))
    return Verdict("write")
