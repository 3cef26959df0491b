"""Finding each segment's slot, also in a damaged message.

Order, repeats and gaps are judged afterwards, on the whole tree. So one misplaced
segment cannot make the rest look wrong.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from attrs import frozen

from ..edifact.segments import Segment
from ..problems import MOST_PROBLEMS
from .model import Guide, Slot
from .tree import Node

_LOOK_AHEAD = 8

_Home = tuple[Node, Slot]  # a group, and one of its slots


@frozen
class Placed:
    root: Node
    nodes: list[Node | None]
    """The node of each segment in turn; None for one that the guide does not know."""


def place(guide: Guide, segments: Sequence[Segment]) -> Placed:
    """Place the segments. Stop early once more had no exact slot than can be reported."""
    placer, patience = _Placer(guide, segments), MOST_PROBLEMS
    while len(placer.nodes) < len(segments) and patience >= 0:
        patience -= not placer.place_next()
    return Placed(placer.root, placer.nodes)


class _Placer:
    def __init__(self, guide: Guide, segments: Sequence[Segment]) -> None:
        self.segments = segments
        self.root = self.cursor = Node(guide.root, Segment(""), 0)
        self.nodes: list[Node | None] = []
        self.groups: list[Node] = []

    def place_next(self) -> bool:
        """Place a segment, and tell whether that went without a fault for certain."""
        index = len(self.nodes)
        segment = self.segments[index]
        open_home = next(_homes(self.cursor.lineage(), segment), None)
        if open_home and _has_room(open_home):
            self.nodes.append(self._add(open_home, index))
            return True
        if not self._swapped_with_its_opener(index):
            self.nodes.append(self._recover(index, open_home))
        return False

    def _recover(self, index: int, full_home: _Home | None) -> Node | None:
        """Try the explanations for a segment that has no free slot, the likeliest first."""
        segment = self.segments[index]
        earlier = list(_homes(reversed(self.groups[-_LOOK_AHEAD:]), segment))
        if home := next((h for h in earlier if h[1].required and not h[0].count(h[1])), None):
            return self._add(home, index)
        unopened = self._best((h for h in self._free_slots() if h[1].child_for(segment)), index)
        if full_home:
            is_copy = segment.body == self.segments[index - 1].body
            if is_copy or not unopened or self._fit(unopened[1], index) < 2:
                return self._add(full_home, index)
        alike = (h for h in self._free_slots() if h[1].tag == segment.tag and h[1].qualifier)
        meant = None if full_home else self._best(alike, index + 1)
        if meant and (meant[1].required or not (unopened or earlier)):
            node = self._add(meant, index)
            node.guessed = True
            return node
        if unopened and (unopened[1].required or not any(map(_has_room, earlier))):
            group = self._add(unopened, index)
            group.segment, group.implied = Segment.of(group.slot.tag), True
            earlier = list(_homes([group], segment))
        return self._add(earlier[0], index) if earlier else None

    def _swapped_with_its_opener(self, index: int) -> bool:
        segment, *following = self.segments[index : index + 3]
        home = next(_homes(self.cursor.lineage(), following[0]), None) if following else None
        slot = home[1].child_for(segment) if home else None
        if not (home and slot) or following[-1].tag == segment.tag:
            return False
        group = self._add(home, index + 1)
        self.nodes += [self._add((group, slot), index), group]
        return True

    def _add(self, home: _Home, index: int) -> Node:
        parent, slot = home
        node = parent.add(slot, self.segments[index], index + 1)
        if slot.children:
            self.groups.append(node)
        # A single segment that comes late does not close the group that it interrupts.
        if slot.children or node.rank > self.cursor.rank:
            self.cursor = node
        return node

    def _free_slots(self) -> Iterator[_Home]:
        """Yield the slots that could come next, nearest first."""
        start = 0
        for group in self.cursor.lineage():
            yield from filter(_has_room, ((group, slot) for slot in group.slot.children[start:]))
            if group.parent:
                start = group.parent.slot.order[group.slot.key]

    def _best(self, homes: Iterable[_Home], members_from: int) -> _Home | None:
        size = self.segments[len(self.nodes)].size

        def likeness(home: _Home) -> tuple[int, bool, bool]:
            slot = home[1]
            return self._fit(slot, members_from), len(slot.elements) + 1 == size, slot.required

        return max(homes, key=likeness, default=None)

    def _fit(self, slot: Slot, start: int) -> int:
        """Score how well the segments from an index on would fill a group."""
        ahead = self.segments[start : start + _LOOK_AHEAD]
        members = list(takewhile(bool, map(slot.child_for, ahead)))
        return len(members) - sum(c.required and c not in members for c in slot.children)


def _homes(groups: Iterable[Node], segment: Segment) -> Iterator[_Home]:
    for group in groups:
        if group.slot.children and (slot := group.slot.child_for(segment)):
            yield group, slot


def _has_room(home: _Home) -> bool:
    group, slot = home
    return group.count(slot) < slot.repeats
