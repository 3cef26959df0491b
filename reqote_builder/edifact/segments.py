"""Segments, and how they are written with the standard service characters."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Self

from attrs import field, frozen

UNA = "UNA:+.? '"

# Inside a segment's body the separators are lone surrogates. No encoding yields those,
# so data needs no escaping until it is written.
ELEMENT_MARK = "\ud800"
COMPONENT_MARK = "\ud801"

# No segment has this many parts. Stopping here keeps a run of separators cheap.
_MOST_SPLITS = 32


@frozen
class Segment:
    """One segment. Places are counted as CONTRL counts them: the tag is element 1."""

    body: str = field(repr=False)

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

    @cached_property
    def tag(self) -> str:
        return self.body[:20].partition(ELEMENT_MARK)[0].partition(COMPONENT_MARK)[0]

    @cached_property
    def elements(self) -> list[list[str]]:
        return [
            element.split(COMPONENT_MARK, _MOST_SPLITS)
            for element in self.body.split(ELEMENT_MARK, _MOST_SPLITS)
        ]

    @property
    def has_proper_tag(self) -> bool:
        return bool(re.fullmatch("[A-Z]{3}", self.tag))

    @property
    def has_trailing_separators(self) -> bool:
        ends_with_one = self.body.endswith((ELEMENT_MARK, COMPONENT_MARK))
        return ends_with_one or COMPONENT_MARK + ELEMENT_MARK in self.body

    def components(self, element: int) -> list[str]:
        return self.elements[element - 1] if element <= len(self.elements) else []

    def value(self, element: int, component: int = 1) -> str:
        """Return the value at a place, or "" where there is none."""
        components = self.components(element)
        return components[component - 1] if component <= len(components) else ""

    def starts_with(self, start: "Segment") -> bool:
        """Tell whether this has the whole values of a shorter segment, and then more."""
        return self.body.startswith((start.body + ELEMENT_MARK, start.body + COMPONENT_MARK))

    def with_value(self, element: int, component: int, value: str) -> Self:
        """Return a copy with another value at a place that is filled."""
        elements = [list(components) for components in self.elements]
        elements[element - 1][component - 1] = value
        return self.of(*elements)

    def __str__(self) -> str:
        text = self.body
        for character in "?+:'":
            text = text.replace(character, "?" + character)
        return text.replace(ELEMENT_MARK, "+").replace(COMPONENT_MARK, ":")


def first(segments: Iterable[Segment], tag: str, qualifier: str | None = None) -> Segment:
    """Return the first such segment, or an empty one."""
    fitting = (s for s in segments if s.tag == tag and qualifier in (None, s.value(2)))
    return next(fitting, Segment(""))


def to_text(segments: Iterable[Segment]) -> str:
    return "".join(f"{segment}'" for segment in segments)
