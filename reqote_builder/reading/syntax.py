"""The first of a receiver's two checks: one message against its guide."""

from collections.abc import Iterator, Sequence

from attrs import define

from ..catalogue import VERSIONS, guide_for
from ..edifact.segments import Segment, marked, to_text
from ..envelope import Party
from ..guides.elements import element_faults
from ..guides.faults import Code, Fault
from ..guides.model import Guide
from ..guides.placing import place
from ..guides.structure import Structure
from ..guides.tree import Node
from ..guides.walk import walk
from ..problems import MOST_PROBLEMS, either, quoted


@define
class Syntax:
    guide: Guide
    message: Node
    text: str
    """The segments that found a slot, with the standard service characters."""
    faults: list[Fault]
    blurred: bool = False


def check_syntax(
    segments: Sequence[Segment], decimal_mark: str, parties: tuple[Party, Party] | None
) -> Syntax | Fault:
    """Walk the guide that UNH names. Without one that we know, return why."""
    if not (guide := guide_for(segments)):
        return _unsupported(segments[0])
    if message := walk(guide, segments):
        faults: list[Fault] = []
        for node in filter(None, map(message.get, ("NAD+MS", "NAD+MR", "UNT"))):
            faults += _disagreements(node, segments, parties)
        return Syntax(guide, message, to_text(marked(segments)), faults)
    placed = place(guide, segments)
    structure = Structure(placed, segments)
    faults, nodes = structure.faults, [node for node in placed.nodes if node]
    for node in nodes:
        if len(faults) <= MOST_PROBLEMS and structure.belongs(node):
            faults += element_faults(node, decimal_mark) or _disagreements(node, segments, parties)
            if decimal_mark != ".":
                _use_decimal_point(node, decimal_mark)
    faults.sort(key=lambda fault: fault.position or 0)
    text = to_text(marked(node.segment for node in nodes))
    return Syntax(guide, placed.root, text, faults, bool(faults) and structure.blurred)


def wrong_count(trailer: Node, counted: int, things: str) -> str:
    found = trailer.values[0]
    if found.isdecimal() and int(found) == counted:
        return ""
    return f"{trailer.slot.tag} counts {found} {things}, but there are {counted}."


def _unsupported(header: Segment) -> Fault:
    kind, version = header.value(3), header.value(3, 5)
    if kind != "REQOTE":
        text = f"this is a message of the type {quoted(kind)}, not a REQOTE."
        return Fault(Code.INVALID_VALUE if kind else Code.MISSING, text, "UNH", 1, 3, 1)
    supported = either(VERSIONS)
    text = f"the version {quoted(version)} is not supported. It must be {supported}."
    return Fault(Code.INVALID_VALUE if version else Code.MISSING, text, "UNH", 1, 3, 5, "version")


def _disagreements(
    node: Node, segments: Sequence[Segment], parties: tuple[Party, Party] | None
) -> Iterator[Fault]:
    """Compare a sound segment with what the rest of the file says."""
    key = node.slot.key
    if key == "UNT":
        if text := wrong_count(node, len(segments), "segments"):
            yield Fault(Code.WRONG_COUNT, text, key, node.position, 2)
        ours, theirs = node.values[1], segments[0].value(2)
        if ours != theirs and 0 < len(theirs) <= node.slot.places[-1].value.length:
            text = f"UNT has the reference {ours!r}, but UNH has {theirs!r}. They must be the same."
            yield Fault(Code.REFERENCES_DIFFER, text, key, node.position, 3, field=node.field())
    elif parties and key in ("NAD+MS", "NAD+MR"):
        ours, theirs = node.values[0], parties[key == "NAD+MR"][0]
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
