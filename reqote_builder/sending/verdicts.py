"""Whether a request is to be written, given those that the record has.

First come its *namesakes*: the earlier requests under its document number.

    the namesake                    asks for the same      asks for something else
    has arrived, or may have        skip                   number taken
    was rejected by an APERAK       skip                   write
    was rejected by a CONTRL        write                  write
    there is none                   write                  write

A rejected request counts as never received, so its number is free. But an APERAK would reject the
same content again. Only a new contact of ours may mend that, although it makes no new request. A
CONTRL rejects a whole file, so the same request may fare better in another. Of several namesakes
that have arrived, one that asks for the same is enough.

Then come its *equals*: the earlier requests that ask for the same under another number.

    so far              and an equal                        verdict
    write               was neither rejected nor refused    repeat
    number taken        is there, whatever became of it     number taken, since numbers have moved

So a new number alone makes no new request, as when Excel has turned 0017 into 17.
"""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from ..answers.terms import contact_of
from ..edifact.segments import text_of
from .earlier import Earlier, Fate
from .sameness import describe_changes
from .wishes import Wish


class Verdict(NamedTuple):
    action: Literal["write", "skip", "number taken", "repeat"]
    namesake: Earlier | None = None
    """The request because of which this one is skipped, or that has taken its number."""
    equal: Earlier | None = None
    """The request that this one repeats, or that shows that the numbers have moved."""


def judge(wish: Wish, namesakes: Sequence[Earlier], same: Iterable[Earlier]) -> Verdict:
    """`same` has all that ask for the same. It is read only as far as need be."""
    equals = (each for each in same if not wish.number or each.sent.document_number != wish.number)
    settling = [each for each in namesakes if _settles(each, wish)]
    arrived = [each for each in namesakes if each.has_arrived]
    if arrived and not any(each.has_arrived for each in settling):
        return Verdict("number taken", arrived[0], next(equals, None))
    if settling:
        return Verdict("skip", min(settling, key=lambda each: (each.fate, bool(each.reasons))))
    under_way = next((each for each in equals if each.fate is Fate.UNDER_WAY), None)
    return Verdict("repeat", equal=under_way) if under_way else Verdict("write")


def _settles(earlier: Earlier, wish: Wish) -> bool:
    """Tell whether an earlier request makes it pointless to send the wish."""
    if earlier.fate is Fate.VOID or not earlier.is_same_as(wish):
        return False
    return earlier.has_arrived or contact_of(earlier.sent.segments) == contact_of(wish.segments)


def why_taken(wish: Wish, namesake: Earlier, equal: Earlier | None) -> str:
    """Say what differs under this number, and with an `equal` that the numbers have moved."""
    changes = describe_changes(namesake.sent.to_edifact(), text_of(wish.segments))
    taken = f"{namesake.sent.file} has another request with this document number: {changes}."
    if not equal:
        return taken
    moved = f"The numbers have moved, since this request was written {equal.whereabouts}."
    return f"{taken} {moved} Give each request the number that it was written under."


def why_repeated(equal: Earlier) -> str:
    return f"the same request was written {equal.whereabouts}, so the MSB would get it twice."
