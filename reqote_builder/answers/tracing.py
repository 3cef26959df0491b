"""From the position that an answer names to the segment as it was sent, and to its step."""

from collections.abc import Sequence
from functools import cached_property

from ..building.passwords import brief, hidden, holds_password, masked
from ..catalogue import guide_for, request_types_for
from ..edifact.parser import segments_in
from ..edifact.placing import Placement, place
from ..edifact.segments import Segment
from ..guides.fields import INDEX
from ..market.products import mandatory_twin
from ..market.times import in_words
from ..problems import MOST_PROBLEMS
from .answer import Reason
from .statement import LAST_SEGMENT, StatedReason


class Tracer:
    """Adds what the sent message tells about a reason. Without its text, it adds nothing."""

    def __init__(self, text: str = "") -> None:
        self._text = text

    def reason(self, stated: StatedReason) -> Reason:
        position = self._position(stated)
        segment = self._segments[position - 1] if position else stated.cited
        passwords = [*stated.passwords, *self._passwords]
        value = stated.value and hidden(stated.value, passwords)
        element = ":".join(str(number) for number in (stated.element, stated.component) if number)
        details = [
            element and f"element {element}",
            value and f"value {value!r}",
            f"on {in_words(stated.at)}" if stated.at else "",
            stated.grid_operator and f"the grid operator is now {stated.grid_operator}",
            hidden(stated.remark, passwords),
        ]
        text = stated.summary + _where(stated, position, segment)
        if any(details):
            text += f" ({'; '.join(filter(None, details))})"
        if cure := (stated.is_about_optional_product and self._twins()) or stated.cure:
            text += f". {cure}"
        return Reason(
            code=stated.code,
            text=text,
            segment=masked(segment) if segment else None,
            field=self._field(position, stated) if position else stated.field,
            value=value,
            decision_tree=stated.decision_tree,
            at=stated.at,
            grid_operator=stated.grid_operator,
            earliest_start=stated.earliest_start,
        )

    @cached_property
    def _segments(self) -> Sequence[Segment]:
        return segments_in(self._text)

    @cached_property
    def _passwords(self) -> list[str]:
        return [segment.value(4) for segment in self._segments if holds_password(segment)]

    @cached_property
    def _placement(self) -> Placement | None:
        guide = guide_for(self._segments)
        return place(guide.message, self._segments, MOST_PROBLEMS) if guide else None

    def _twins(self) -> str:
        """Name the mandatory products that could take the place of those that were ordered."""
        ordered = [segment.value(3) for segment in self._segments if segment.tag == "PIA"]
        return " ".join(
            f"Order {twin} in place of {code}: every MSB must offer it."
            for code in ordered
            if (twin := mandatory_twin(code))
        )

    def _position(self, stated: StatedReason) -> int | None:
        """Return the segment that is meant, if exactly one fits."""
        segments = self._segments
        if stated.position == LAST_SEGMENT:
            return len(segments) if segments and segments[-1].tag == "UNT" else None
        if stated.position is not None:
            return stated.position if 0 < stated.position <= len(segments) else None
        if cited := stated.cited:
            fitting = [n for n, s in enumerate(segments, 1) if s.body == cited.body]
            fitting = fitting or [n for n, s in enumerate(segments, 1) if s.starts_with(cited)]
        elif value := stated.value:
            fitting = [n for n, s in enumerate(segments, 1) if any(value in e for e in s.elements)]
        else:
            return None
        return fitting[0] if len(fitting) == 1 else None

    def _field(self, position: int, stated: StatedReason) -> str | None:
        placement, guide = self._placement, guide_for(self._segments)
        if not (placement and guide and position <= len(placement.occurrences)):
            return None
        if not (occurrence := placement.occurrences[position - 1]):
            return None
        meant = (
            definition
            for element, component, definition in occurrence.definition.components
            if (element, component) == (stated.element, stated.component or 1)
            or occurrence.segment.value(element, component) == stated.value
        )
        field = occurrence.field(next(meant, None))
        for request_type in request_types_for(guide, placement.message)[:1]:
            field = request_type.field_name(field, placement.message)
        return INDEX.sub("", field) or None


def _where(stated: StatedReason, position: int | None, segment: Segment | None) -> str:
    number = position or max(stated.position or 0, 0)
    if names := [
        *([f"segment {number}"] if number else []),
        *([brief(segment)] if segment else []),
    ]:
        return f" {'after' if stated.is_gap else 'in'} {', '.join(names)}"
    return " in UNT" if stated.position == LAST_SEGMENT else ""
