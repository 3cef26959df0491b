"""From the place that an answer names to the segment as it was sent, and to its step."""

from collections.abc import Sequence
from functools import cached_property

from ..building.passwords import HIDDEN, brief, holds_password, masked
from ..catalogue import guide_for, request_types_for
from ..edifact.parser import parse
from ..edifact.placing import Placement, place
from ..edifact.segments import Segment
from ..guides.fields import INDEX
from ..problems import MOST_PROBLEMS
from .answer import Reason
from .statement import StatedReason


class Tracer:
    """Turns reasons into reasons. Without the message's text it can only repeat them."""

    def __init__(self, text: str = "") -> None:
        self._text = text

    def reason(self, stated: StatedReason) -> Reason:
        position = self._position(stated)
        segment = self._segments[position - 1] if position else stated.cited
        value = stated.value and self._hide(stated.value)
        number = position or max(stated.position or 0, 0)
        where = [f"segment {number}" if number else "", brief(segment) if segment else ""]
        text = stated.summary
        if any(where):
            text += f" {'after' if stated.is_gap else 'in'} {', '.join(filter(None, where))}"
        elif stated.position == -1:
            text += " in UNT"
        element = ":".join(str(n) for n in (stated.element, stated.component) if n)
        details = [element and f"element {element}", value and f"value {value!r}"]
        if remarks := "; ".join(filter(None, [*details, self._hide(stated.remark)])):
            text += f" ({remarks})"
        return Reason(
            code=stated.code,
            text=text,
            segment=masked(segment) if segment else None,
            field=self._field(position, stated) if position else None,
            value=value,
            decision_tree=stated.decision_tree,
        )

    @cached_property
    def _segments(self) -> Sequence[Segment]:
        return list(parse(self._text).segments())

    @cached_property
    def _placement(self) -> Placement | None:
        guide = guide_for(self._segments)
        return place(guide.message, self._segments, MOST_PROBLEMS) if guide else None

    def _position(self, stated: StatedReason) -> int | None:
        """Return the one segment that is meant. If several fit, none is."""
        segments = self._segments
        if stated.position == -1:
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
            at.definition
            for at in occurrence.definition.components
            if (at.element, at.component) == (stated.element, stated.component or 1)
            or occurrence.segment.value(at.element, at.component) == stated.value
        )
        field = occurrence.field(next(meant, None))
        for request_type in request_types_for(guide, placement.message)[:1]:
            field = request_type.field_name(field, placement.message)
        return INDEX.sub("", field) or None

    def _hide(self, text: str) -> str:
        for segment in self._segments if text else ():
            if holds_password(segment) and segment.value(4):
                text = text.replace(segment.value(4), HIDDEN)
        return text
