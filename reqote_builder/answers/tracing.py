"""From the place that an answer names to the segment as it was sent, and to its step."""

from collections.abc import Sequence
from functools import cached_property

from ..catalogue import guide_for, request_types_for
from ..edifact.parser import parse
from ..edifact.segments import Segment
from ..guides.fields import INDEX
from ..guides.placing import Placed, place
from ..guides.secrecy import HIDDEN, brief, holds_password, masked
from .answer import Reason
from .notice import Complaint


class Tracer:
    """Turns complaints into reasons. Without the message's text it can only repeat them."""

    def __init__(self, text: str = "") -> None:
        self._text = text

    def reason(self, complaint: Complaint) -> Reason:
        position = self._position(complaint)
        segment = self._segments[position - 1] if position else complaint.cited
        value = complaint.value and self._hide(complaint.value)
        number = position or max(complaint.position or 0, 0)
        where = [f"segment {number}" if number else "", brief(segment) if segment else ""]
        text = complaint.summary
        if any(where):
            text += f" {'after' if complaint.is_gap else 'in'} {', '.join(filter(None, where))}"
        elif complaint.position == -1:
            text += " in UNT"
        element = ":".join(str(n) for n in (complaint.element, complaint.component) if n)
        details = [element and f"element {element}", value and f"value {value!r}"]
        if remarks := "; ".join(filter(None, [*details, self._hide(complaint.remark)])):
            text += f" ({remarks})"
        return Reason(
            code=complaint.code,
            text=text,
            segment=masked(segment) if segment else None,
            field=self._field(position, complaint) if position else None,
            value=value,
            decision_tree=complaint.decision_tree,
        )

    @cached_property
    def _segments(self) -> Sequence[Segment]:
        return list(parse(self._text).segments())

    @cached_property
    def _placed(self) -> Placed | None:
        guide = guide_for(self._segments)
        return place(guide, self._segments) if guide else None

    def _position(self, complaint: Complaint) -> int | None:
        """Return the one segment that is meant. If several fit, none is."""
        segments = self._segments
        if complaint.position == -1:
            return len(segments) if segments and segments[-1].tag == "UNT" else None
        if complaint.position is not None:
            return complaint.position if 0 < complaint.position <= len(segments) else None
        if cited := complaint.cited:
            fitting = [n for n, s in enumerate(segments, 1) if s.body == cited.body]
            fitting = fitting or [n for n, s in enumerate(segments, 1) if s.starts_with(cited)]
        elif value := complaint.value:
            fitting = [n for n, s in enumerate(segments, 1) if any(value in e for e in s.elements)]
        else:
            return None
        return fitting[0] if len(fitting) == 1 else None

    def _field(self, position: int, complaint: Complaint) -> str | None:
        placed, guide = self._placed, guide_for(self._segments)
        if not (placed and guide and position <= len(placed.nodes)):
            return None
        if not (node := placed.nodes[position - 1]):
            return None
        meant = (
            at.value
            for at in node.slot.places
            if (at.element, at.component) == (complaint.element, complaint.component or 1)
            or node.segment.value(at.element, at.component) == complaint.value
        )
        field = node.field(next(meant, None))
        for request_type in request_types_for(guide, placed.root)[:1]:
            field = request_type.field_name(field, placed.root)
        return INDEX.sub("", field) or None

    def _hide(self, text: str) -> str:
        for segment in self._segments if text else ():
            if holds_password(segment) and segment.value(4):
                text = text.replace(segment.value(4), HIDDEN)
        return text
