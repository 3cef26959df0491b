"""The fast path: following the guide through a sound message in one pass.

Nearly all messages are sound. At the first doubt the walk gives up, and `structure` and
`elements` find out what is wrong, if anything is. The walk is never more lenient than they.
"""

import re
from collections.abc import Sequence
from functools import cache

from attrs import Factory, define

from ..edifact.charset import CHARACTERS
from ..edifact.definitions import DataElement, SegmentDefinition, components_of
from ..edifact.occurrences import Occurrence
from ..edifact.segments import COMPONENT_MARK, ELEMENT_MARK, Segment
from ..guides.guide import Guide

_CHARACTERS = {"n": "0-9", "a": "A-Za-z", "an": CHARACTERS}

_Pattern = tuple[str, bool]  # a regular expression, and whether what it matches is required


@define(eq=False)
class _State:
    """Where the walk is after a segment of this definition."""

    definition: SegmentDefinition
    depth: int
    following: dict[str, list["_State"]] = Factory(dict)
    """By tag, what may come next without passing over a required segment."""


def walk(guide: Guide, segments: Sequence[Segment]) -> Occurrence | None:
    """Return the message's tree if each segment is plainly sound and in its place."""
    state = _start(guide)
    groups = [Occurrence(guide.message, Segment(""))]
    for position, segment in enumerate(segments, 1):
        options = state.following.get(segment.tag, ())
        for state in options:
            if (values := sound_values(state.definition, segment)) is not None:
                break
        else:
            return None
        del groups[state.depth :]
        occurrence = groups[-1].add(state.definition, segment, position)
        occurrence.values = values
        if occurrence.index >= state.definition.repeats:
            return None
        groups.append(occurrence)
    return None if state.following else groups[0]


def sound_values(definition: SegmentDefinition, segment: Segment) -> Sequence[str] | None:
    """Return the text of each variable if the segment is plainly sound."""
    if not (match := _segment_pattern(definition).fullmatch(segment.body)):
        return None
    values = match.groups("")
    for index, notation in definition.notations.items():
        if not notation.read(values[index]):
            return None
    return values


@cache
def _start(guide: Guide) -> _State:
    return _state(guide.message, 0, [])


def _state(definition: SegmentDefinition, depth: int, after: list[_State]) -> _State:
    """Return the state after a segment, and build those of its group's members from the last on.

    `after` is what may follow once the group is complete. An optional member can be skipped, so
    what may follow it may also come in its place.
    """
    state = _State(definition, depth)
    options = [state, *after] if definition.repeats > 1 else after
    for member in reversed(definition.members):
        inner = _state(member, depth + 1, options)
        options = [inner] if member.required else [inner, *options]
    for option in options:
        state.following.setdefault(option.definition.tag, []).append(option)
    return state


@cache
def _segment_pattern(definition: SegmentDefinition) -> re.Pattern[str]:
    """Return a pattern that matches a sound segment, with a group for each of its variables."""
    elements = [
        _join([_element_pattern(each) for each in components_of(element)], COMPONENT_MARK)
        for element in definition.elements
    ]
    return re.compile(_join([(definition.tag, True), *elements], ELEMENT_MARK)[0])


def _join(parts: Sequence[_Pattern], mark: str) -> _Pattern:
    """Join parts so that the optional ones at the end may be left out with their separators."""
    (pattern, required), *rest = parts
    if not rest:
        return pattern, required
    tail, tail_required = _join(rest, mark)
    return f"{pattern}(?:{mark}{tail}){'' if tail_required else '?'}", required or tail_required


def _element_pattern(element: DataElement) -> _Pattern:
    if not element.format or element.continues:
        return "", False
    if element.fixed:
        return re.escape(element.fixed), True
    shortest = 1 if ".." in element.format else element.length
    free = f"[{_CHARACTERS[element.type]}]{{{shortest},{element.length}}}"
    return f"({'|'.join(element.codes) or free}){'' if element.required else '?'}", element.required
