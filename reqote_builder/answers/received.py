"""What a received message says, before it is compared with what was sent."""

import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import datetime
from types import MappingProxyType

from attrs import evolve, frozen

from ..composition.passwords import brief_text, hide_passwords, mask_segment
from ..edifact.segments import Segment
from ..market.times import in_words
from .answer import Answer, Mismatch, Reason, Status
from .lookup import find_partners, find_time

LAST_SEGMENT = -1


@frozen
class StatedReason:
    """A reason as the answer states it, with whatever helps to find the segment."""

    code: str
    summary: str
    remark: str = ""
    """The receiver's own words."""
    position: int | None = None
    """The segment's number in the message, or `LAST_SEGMENT`."""
    element: int | None = None
    component: int | None = None
    is_gap: bool = False
    """Whether a segment is missing after that position."""
    cited: Segment | None = None
    value: str | None = None
    at: datetime | None = None
    grid_operator: str | None = None
    passwords: Collection[str] = ()
    """What the answer repeats of a power of attorney, and we must not show."""
    decision_tree: str | None = None
    field: str | None = None
    """The step concerned, if the code alone tells it."""
    cure: str = ""
    earliest_start: datetime | None = None
    is_about_optional_product: bool = False

    def to_reason(self) -> Reason:
        value = self.value and hide_passwords(self.value, self.passwords)
        element = ":".join(str(number) for number in (self.element, self.component) if number)
        details = [
            element and f"element {element}",
            value and f"value {value!r}",
            f"on {in_words(self.at)}" if self.at else "",
            self.grid_operator and f"the grid operator is now {self.grid_operator}",
            hide_passwords(self.remark, self.passwords),
        ]
        text = self.summary + self._place()
        if any(details):
            text += f" ({'; '.join(filter(None, details))})"
        return Reason(
            code=self.code,
            text=f"{text}. {self.cure}" if self.cure else text,
            segment=mask_segment(self.cited) if self.cited else None,
            field=self.field,
            value=value,
            decision_tree=self.decision_tree,
            at=self.at,
            grid_operator=self.grid_operator,
            earliest_start=self.earliest_start,
        )

    def _place(self) -> str:
        names = [f"segment {self.position}"] if (self.position or 0) > 0 else []
        if names := names + ([brief_text(self.cited)] if self.cited else []):
            return f" {'after' if self.is_gap else 'in'} {', '.join(names)}"
        return " in UNT" if self.position == LAST_SEGMENT else ""


@frozen
class Received:
    answer: Answer
    """It has no reasons yet, since the sent message may add to them."""
    reasons: Sequence[StatedReason] = ()
    by_message: Mapping[str, Sequence[StatedReason]] = MappingProxyType({})
    """For a CONTRL, the reasons that concern single messages, by their references."""
    answered: str | None = None
    """For a quote or a reply, the Prüfidentifikator that its request or order must have."""
    location: str | None = None
    """The one that a quote or a refusal names."""
    is_reply: bool = False
    """Whether it says yes or no to an order. `read_answer` and `match` return no such answer."""
    parties_agree: bool = True
    """Whether the message and its envelope name the same partners."""
    digest: bytes = b""
    """Of its message, the same for every copy."""

    def to_answers(self, mismatch: Mismatch | None = None) -> Iterator[Answer]:
        """Yield an answer for each message that is named, or else one for the whole."""
        answer = evolve(self.answer, mismatch=mismatch)
        for reference, stated in (self.by_message or {answer.message_reference or "": ()}).items():
            reasons = tuple(reason.to_reason() for reason in [*self.reasons, *stated])
            yield evolve(answer, message_reference=reference or None, reasons=reasons)


def bare_answer(message: Sequence[Segment], status: Status) -> Answer:
    """Return what every APERAK, QUOTES and IFTSTA says of itself."""
    sender, receiver = find_partners(message)
    message_type, created_at = sys.intern(message[0].value(3)), find_time(message, "137")
    return Answer(
        kind=message_type, status=status, sender=sender, receiver=receiver, created_at=created_at
    )


def text_for(code: str, texts: dict[str, str]) -> str:
    return texts.get(code) or f"error with the unknown code {code!r}"
