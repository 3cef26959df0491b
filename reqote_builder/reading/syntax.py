"""The first of a receiver's two checks: one message against its guide."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from ..catalogue import GUIDES, guide_for
from ..edifact.segments import Segment, marked, to_text
from ..envelope import Party
from ..guides.elements import element_faults
from ..guides.faults import Code, Fault
from ..guides.model import Guide
from ..guides.placing import Placed, place
from ..guides.structure import Structure
from ..guides.tree import Node
from ..problems import MOST_PROBLEMS, either, quoted


@frozen
class Syntax:
    guide: Guide
    text: str
    """The placed segments, with the standard service characters."""
    placed: Placed
    faults: list[Fault]
    blurred: bool


def check_syntax(
    segments: Sequence[Segment], decimal_mark: str, parties: tuple[Party, Party] | None
) -> Syntax | Fault:
    """Walk the guide that UNH names. Without one that we know, return why."""
    if not (guide := guide_for(segments)):
        return _unsupported(segments[0])
    placed = place(guide, segments)
    structure = Structure(placed, segments)
    faults = structure.faults
    for node in placed.nodes:
        if node and len(faults) <= MOST_PROBLEMS and structure.belongs(node):
            if found := element_faults(node, decimal_mark):
                faults += found
            elif node.slot.tag in ("NAD", "UNT"):
                faults += _disagreements(node, segments, parties)
            if decimal_mark != ".":
                _use_decimal_point(node, decimal_mark)
    faults.sort(key=lambda fault: fault.position or 0)
    text = to_text(marked([node.segment for node in placed.nodes if node]))
    return Syntax(guide, text, placed, faults, bool(faults) and structure.blurred)


def wrong_count(trailer: Segment, counted: int, things: str) -> str:
    found = trailer.value(2)
    if found.isdecimal() and int(found) == counted:
        return ""
    return f"{trailer.tag} counts {found} {things}, but there are {counted}."


def _unsupported(header: Segment) -> Fault:
    kind, version = header.value(3), header.value(3, 5)
    if kind != "REQOTE":
        text = f"this is a message of the type {quoted(kind)}, not a REQOTE."
        return Fault(Code.INVALID_VALUE if kind else Code.MISSING, text, "UNH", 1, 3, 1)
    supported = either(dict.fromkeys(guide.declared_version for guide in GUIDES))
    text = f"the version {quoted(version)} is not supported. It must be {supported}."
    return Fault(Code.INVALID_VALUE if version else Code.MISSING, text, "UNH", 1, 3, 5, "version")


def _disagreements(
    node: Node, segments: Sequence[Segment], parties: tuple[Party, Party] | None
) -> Iterator[Fault]:
    """Compare a sound segment with what the rest of the file says."""
    segment, key = node.segment, node.slot.key
    if key == "UNT":
        if text := wrong_count(segment, len(segments), "segments"):
            yield Fault(Code.WRONG_COUNT, text, key, node.position, 2)
        ours, theirs = segment.value(3), segments[0].value(2)
        if ours != theirs and 0 < len(theirs) <= node.slot.places[-1].value.length:
            text = f"UNT has the reference {ours!r}, but UNH has {theirs!r}. They must be the same."
            yield Fault(Code.REFERENCES_DIFFER, text, key, node.position, 3, field=node.field())
    elif parties and key in ("NAD+MS", "NAD+MR"):
        ours, theirs = segment.value(3), parties[key == "NAD+MR"][0]
        if ours != theirs:
            text = f"{key} names {ours!r}, but UNB names {quoted(theirs)}. They must be the same."
            yield Fault(Code.INVALID_VALUE, text, "NAD", node.position, 3, 1, node.field())


def _use_decimal_point(node: Node, decimal_mark: str) -> None:
    for at in node.slot.places:
        if at.value.decimal and decimal_mark in (
            text := node.segment.value(at.element, at.component)
        ):
            number = text.replace(decimal_mark, ".")
            node.segment = node.segment.with_value(at.element, at.component, number)
