"""From entries to segments. The guide adds the order, the fixed codes and the count."""

from collections.abc import Iterable, Iterator, Sequence

from attrs import field, frozen

from ..edifact.segments import Segment
from .model import Guide, Slot, components_of


@frozen
class Entry:
    """A segment as a use case sees it: the key of its slot and the values for the blanks."""

    key: str
    values: Sequence[str] = ()
    children: Sequence["Entry"] = ()
    reason: str = field(default="", kw_only=True)
    """Why the values that no step gives are as they are."""


def write(guide: Guide, entries: Iterable[Entry]) -> list[Segment]:
    segments = list(_segments(guide.root, entries))
    trailer = [str(len(segments) + 1), segments[0].value(2)]
    return [*segments, fill(guide.root.child("UNT"), trailer)]


def fill(slot: Slot, values: Sequence[str]) -> Segment:
    elements = [[value.fixed for value in components_of(element)] for element in slot.elements]
    for blank, text in zip(slot.blanks, values, strict=True):
        for place in blank:
            cut = len(text) if place is blank[-1] else place.value.length
            elements[place.element - 2][place.component - 1], text = text[:cut], text[cut:]
    return Segment.of(slot.tag, *elements)


def _segments(parent: Slot, entries: Iterable[Entry]) -> Iterator[Segment]:
    for entry in sorted(entries, key=lambda entry: parent.order[entry.key]):
        slot = parent.child(entry.key)
        yield fill(slot, entry.values)
        if entry.children:
            yield from _segments(slot, entry.children)
