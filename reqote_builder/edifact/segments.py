"""Segments that were read."""

import re
from collections.abc import Iterable

UNA = "UNA:+.? '"

# In marked text the separators are control characters. No value may have those, so data
# needs no escaping until it is written.
ELEMENT_MARK = "\x01"
COMPONENT_MARK = "\x02"
END_MARK = "\x03"

# No segment has this many parts. Stopping here keeps a run of separators cheap.
_MOST_SPLITS = 32


class Segment:
    """One segment. Positions count as in a CONTRL: the tag is element 1."""

    __slots__ = ("_elements", "body", "tag")

    def __init__(self, body: str) -> None:
        self.body = body
        """The marked text, without a terminator."""
        self.tag = body[:20].partition(ELEMENT_MARK)[0].partition(COMPONENT_MARK)[0]
        self._elements: list[str] | None = None

    @property
    def size(self) -> int:
        """The number of elements."""
        return len(self._elements or self._split())

    @property
    def elements(self) -> list[list[str]]:
        return [self.components(element) for element in range(1, self.size + 1)]

    @property
    def has_proper_tag(self) -> bool:
        return bool(re.fullmatch("[A-Z]{3}", self.tag))

    @property
    def has_trailing_separators(self) -> bool:
        return has_trailing_separators(self.body + END_MARK)

    def components(self, element: int) -> list[str]:
        elements = self._elements or self._split()
        if element > len(elements):
            return []
        return elements[element - 1].split(COMPONENT_MARK, _MOST_SPLITS)

    def value(self, element: int, component: int = 1) -> str:
        """Return the value at a position, or "" where there is none."""
        components = self.components(element)
        return components[component - 1] if component <= len(components) else ""

    def starts_with(self, start: "Segment") -> bool:
        """Tell whether this has the whole values of a shorter segment, and then more."""
        return self.body.startswith((start.body + ELEMENT_MARK, start.body + COMPONENT_MARK))

    def with_value(self, element: int, component: int, value: str) -> "Segment":
        """Return a copy with another value in a component that is filled."""
        elements = self.elements
        elements[element - 1][component - 1] = value
        return Segment(ELEMENT_MARK.join(map(COMPONENT_MARK.join, elements)))

    def __str__(self) -> str:
        return to_text(self.body)

    def _split(self) -> list[str]:
        self._elements = self.body.split(ELEMENT_MARK, _MOST_SPLITS)
        return self._elements


def first(segments: Iterable[Segment], tag: str, qualifier: str | None = None) -> Segment:
    """Return the first such segment, or an empty one."""
    for segment in segments:
        if segment.tag == tag and (qualifier is None or segment.value(2) == qualifier):
            return segment
    return Segment("")


def has_trailing_separators(marked: str) -> bool:
    """Tell whether a separator stands before the end of an element or segment."""
    ends_early = COMPONENT_MARK + END_MARK in marked or ELEMENT_MARK + END_MARK in marked
    return ends_early or COMPONENT_MARK + ELEMENT_MARK in marked


def text_of(segments: Iterable[Segment]) -> str:
    return to_text("".join([segment.body + END_MARK for segment in segments]))


def to_text(marked: str) -> str:
    """Write marked text with the standard service characters, and escape those in its values."""
    text = marked.replace("?", "??").replace("+", "?+").replace(":", "?:").replace("'", "?'")
    return text.replace(ELEMENT_MARK, "+").replace(COMPONENT_MARK, ":").replace(END_MARK, "'")
