"""From the place that an answer names to the segment as it was sent, and to its step."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..answers.received import LAST_SEGMENT, StatedReason
from ..catalogue import guide_for, request_types_for
from ..composition.passwords import passwords_in
from ..edifact.placing import Placement, place
from ..edifact.segments import Segment
from ..guides.fields import INDEX
from ..guides.guide import Guide
from ..market.products import mandatory_equivalent
from ..problems import MOST_PROBLEMS


def pinpoint(
    reasons: Sequence[StatedReason], segments: Sequence[Segment]
) -> Iterator[StatedReason]:
    """Add to each reason what the segments of the sent message tell about it."""
    passwords = list(passwords_in(segments))
    guide = guide_for(segments)
    placement = place(guide.message, segments, MOST_PROBLEMS) if guide else None
    for stated in reasons:
        if position := _position(stated, segments):
            field = _field(stated, position, guide, placement) if guide and placement else None
            stated = evolve(stated, position=position, cited=segments[position - 1], field=field)
        cure = (stated.is_about_optional_product and _mandatory_products(segments)) or stated.cure
        yield evolve(stated, passwords=[*stated.passwords, *passwords], cure=cure)


def _mandatory_products(segments: Sequence[Segment]) -> str:
    """Name the mandatory products that could take the place of those that were ordered."""
    ordered = [segment.value(3) for segment in segments if segment.tag == "PIA"]
    return " ".join(
        f"Order {mandatory} in place of {code}: every MSB must offer it."
        for code in ordered
        if (mandatory := mandatory_equivalent(code))
    )


def _position(stated: StatedReason, segments: Sequence[Segment]) -> int | None:
    """Return the segment that is meant, if exactly one fits."""
    if stated.position == LAST_SEGMENT:
        return len(segments) if segments[-1].tag == "UNT" else None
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


def _field(stated: StatedReason, position: int, guide: Guide, placement: Placement) -> str | None:
    """Return the step behind the element that the reason names, or else behind its segment."""
    occurrences = placement.occurrences
    if position > len(occurrences) or not (occurrence := occurrences[position - 1]):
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
