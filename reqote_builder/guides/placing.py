"""Finding each segment's slot, also in a damaged message.

Order, repeats and gaps are judged afterwards, on the whole tree. So one misplaced
segment cannot make the rest look wrong.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from attrs import frozen

from ..edifact.segments import Segment
from .model import Guide, Slot
from .tree import Node

_LOOK_AHEAD = 8


@frozen
class Placed:
    root: Node
    nodes: list[Node | None]
    """The node of each segment in turn; None for one that the guide does not know."""


def place(guide: Guide, segments: Sequence[Segment], *, patience: int = 1000) -> Placed:
    """Place the segments, and stop early once more than `patience` had no exact slot."""
    placer = _Placer(guide, segments)
    nodes: list[Node | None] = []
    for position in range(1, len(segments) + 1):
        node = placer.place(position)
        nodes.append(node)
        patience -= not node or node.guessed
        if patience < 0:
            break
    return Placed(placer.root, nodes)


class _Placer:
    def __init__(self, guide: Guide, segments: Sequence[Segment]) -> None:
        self.segments = segments
        self.root = self.last = Node(guide.root, Segment(""), 0)
        self.groups: dict[Slot, Node] = {}  # the latest of each kind, oldest first

    def place(self, position: int) -> Node | None:
        node = (
            self._in_open_group(position)
            or self._with_wrong_qualifier(position, required_only=True)
            or self._in_unopened_group(position)
            or self._in_closed_group(position)
            or self._with_wrong_qualifier(position, required_only=False)
        )
        if node:
            self.last = node
            if node.slot.children:
                self.groups.pop(node.slot, None)
                self.groups[node.slot] = node
        return node

    def _in_open_group(self, position: int) -> Node | None:
        segment = self.segments[position - 1]
        for group in self.last.lineage():
            if slot := group.slot.child_for(segment):
                return self._late_opening(slot, position) or group.add(slot, segment, position)
        return None

    def _late_opening(self, slot: Slot, position: int) -> Node | None:
        """Take a group's first segment that was swapped with its second."""
        group = self.last.parent
        if not (group and group.implied and group.slot is slot):
            return None
        if any(s.tag == self.last.slot.tag for s in self.segments[position : position + 1]):
            return None
        group.segment, group.position, group.implied = self.segments[position - 1], position, False
        return group

    def _in_closed_group(self, position: int) -> Node | None:
        segment = self.segments[position - 1]
        for group in reversed(self.groups.values()):
            if slot := group.slot.child_for(segment):
                return group.add(slot, segment, position)
        return None

    def _in_unopened_group(self, position: int) -> Node | None:
        segment = self.segments[position - 1]
        options = [(group, slot) for group, slot in self._free_slots() if slot.child_for(segment)]
        if not options:
            return None
        parent, slot = max(options, key=lambda option: self._fit(option[1], position - 1))
        self.last = parent.add(slot, Segment.of(slot.tag), position)
        self.last.implied = True
        return self._in_open_group(position)

    def _with_wrong_qualifier(self, position: int, *, required_only: bool) -> Node | None:
        segment = self.segments[position - 1]
        options = [
            (group, slot)
            for group, slot in self._free_slots()
            if slot.tag == segment.tag and slot.qualifier
        ]
        if not options:
            return None

        def likeness(option: tuple[Node, Slot]) -> tuple[int, bool, bool]:
            slot = option[1]
            same_size = len(slot.elements) + 1 == len(segment.elements)
            return self._fit(slot, position), same_size, slot.required

        parent, slot = max(options, key=likeness)
        if required_only and not slot.required:
            return None
        node = parent.add(slot, segment, position)
        node.guessed = True
        return node

    def _free_slots(self) -> Iterator[tuple[Node, Slot]]:
        """Yield the slots that could come next, nearest first."""
        start = 0
        for group in self.last.lineage():
            for slot in group.slot.children[start:]:
                if group.count(slot) < slot.repeats:
                    yield group, slot
            if group.parent:
                start = group.parent.slot.order[group.slot.key]

    def _fit(self, slot: Slot, start: int) -> int:
        """Score how well the segments from an index on would fill a group."""
        ahead = self.segments[start : start + _LOOK_AHEAD]
        members = list(takewhile(bool, map(slot.child_for, ahead)))
        return len(members) - sum(c.required and c not in members for c in slot.children)
