"""Walking a message that has no fault, in one pass.

Nearly all messages are such. At the first doubt the walk gives up, and `placing`,
`structure` and `elements` find out what is wrong, if anything is.
"""

import re
from collections.abc import Sequence
from functools import cache

from attrs import Factory, define

from ..edifact.segments import Segment
from .elements import has_its_forms
from .model import Guide, Slot
from .patterns import pattern_of
from .tree import Node


@define(eq=False)
class _Stop:
    """A slot at its place in the guide."""

    slot: Slot
    depth: int
    pattern: re.Pattern[str]
    following: dict[str, list["_Stop"]] = Factory(dict)
    """By tag, what may come next without passing over a required slot."""


def walk(guide: Guide, segments: Sequence[Segment]) -> Node | None:
    """Return the message's tree if each segment is plainly sound and in its place."""
    stop = _start(guide)
    lineage = [Node(guide.root, Segment(""), 0)]
    for position, segment in enumerate(segments, 1):
        options = stop.following.get(segment.tag, ())
        for stop in options:
            if match := stop.pattern.fullmatch(segment.body):
                break
        else:
            return None
        del lineage[stop.depth :]
        node = lineage[-1].add(stop.slot, segment, position)
        node.values = match.groups("")
        if node.index >= stop.slot.repeats or (stop.slot.forms and not has_its_forms(node)):
            return None
        lineage.append(node)
    return None if stop.following else lineage[0]


@cache
def _start(guide: Guide) -> _Stop:
    return _linked(guide.root, 0, [])


def _linked(slot: Slot, depth: int, after: list[_Stop]) -> _Stop:
    """Return a slot's stop. `after` is what may follow once its group is complete."""
    stop = _Stop(slot, depth, pattern_of(slot))
    options = [stop, *after] if slot.repeats > 1 else after
    for child in reversed(slot.children):
        member = _linked(child, depth + 1, options)
        options = [member] if child.required else [member, *options]
    for option in options:
        stop.following.setdefault(option.slot.tag, []).append(option)
    return stop
