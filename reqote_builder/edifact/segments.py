"""Segments, and how they are written with the standard service characters."""

import re
from collections.abc import Iterable, Sequence
from typing import Self

UNA = "UNA:+.? '"

# In marked text the separators are control characters. No value may have those, so data
# needs no escaping until it is written.
ELEMENT_MARK = "\x01"
COMPONENT_MARK = "\x02"
END_MARK = "\x03"

# No segment has this many parts. Stopping here keeps a run of separators cheap.
_MOST_SPLITS = 32


class Segment:
    """One segment. Places are counted as CONTRL counts them: the tag is element 1."""

    __slots__ = ("_elements", "body", "tag")

    def __init__(self, body: str) -> None:
        self.body = body
        """The marked text, without a terminator."""
        self.tag = body[:20].partition(ELEMENT_MARK)[0].partition(COMPONENT_MARK)[0]
        self._elements: list[str] | None = None

    @classmethod
    def of(cls, *elements: str | Sequence[str]) -> Self:
        """Make a segment; empty parts keep their place inside and are dropped at the end."""
        joined = (
            element
            if isinstance(element, str)
            else COMPONENT_MARK.join(element).rstrip(COMPONENT_MARK)
            for element in elements
        )
        return cls(ELEMENT_MARK.join(joined).rstrip(ELEMENT_MARK))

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
        """Return the value at a place, or "" where there is none."""
        components = self.components(element)
        return components[component - 1] if component <= len(components) else ""

    def starts_with(self, start: "Segment") -> bool:
        """Tell whether this has the whole values of a shorter segment, and then more."""
        return self.body.startswith((start.body + ELEMENT_MARK, start.body + COMPONENT_MARK))

    def with_value(self, element: int, component: int, value: str) -> Self:
        """Return a copy with another value at a place that is filled."""
        elements = self.elements
        elements[element - 1][component - 1] = value
        return self.of(*elements)

    def __str__(self) -> str:
        return to_text(self.body)

    def _split(self) -> list[str]:
        self._elements = self.body.split(ELEMENT_MARK, _MOST_SPLITS)
        return self._elements


def first(segments: Iterable[Segment], tag: str, qualifier: str | None = None) -> Segment:
    """Return the first such segment, or an empty one."""
    fitting = (s for s in segments if s.tag == tag and qualifier in (None, s.value(2)))
    return next(fitting, Segment(""))


def has_trailing_separators(marked: str) -> bool:
    """Tell whether a separator stands before the end of an element or segment."""
    ends_early = COMPONENT_MARK + END_MARK in marked or ELEMENT_MARK + END_MARK in marked
    return ends_early or COMPONENT_MARK + ELEMENT_MARK in marked


def text_of(segments: Iterable[Segment]) -> str:
    return to_text("".join([segment.body + END_MARK for segment in segments]))


def to_text(marked: str) -> str:
    """Write marked text out with the standard service characters."""
    text = released(marked)
    return text.replace(ELEMENT_MARK, "+").replace(COMPONENT_MARK, ":").replace(END_MARK, "'")


def released(value: str) -> str:
    """Escape the service characters in a value."""
    if "+" in value or ":" in value or "?" in value or "'" in value:
        return value.replace("?", "??").replace("+", "?+").replace(":", "?:").replace("'", "?'")
    return value
