"""A message's segments, each in its slot of the guide."""

from collections import Counter
from collections.abc import Iterator

from attrs import Factory, define

from ..edifact.segments import Segment
from .model import Slot, Value


@define(eq=False, repr=False)
class Node:
    slot: Slot
    segment: Segment
    position: int
    """The segment's number in the message. UNH is 1."""
    parent: "Node | None" = None
    children: list["Node"] = Factory(list)
    rank: tuple[int, ...] = ()
    """Sorts the nodes as the guide would have them."""
    indexes: tuple[int, ...] = ()
    """Which repetition it is, for itself and each ancestor that may repeat."""
    guessed: bool = False
    """Its qualifier is wrong; this is the slot that was most likely meant."""
    implied: bool = False
    """The segment is not there, but members of its group are."""
    _counts: Counter[str] | None = None

    def add(self, slot: Slot, segment: Segment, position: int) -> "Node":
        indexes = self.indexes
        if self._counts is None:
            self._counts = Counter()
        if slot.repeats > 1:
            indexes += (self._counts[slot.key],)
        self._counts[slot.key] += 1
        rank = (*self.rank, self.slot.order[slot.key], position)
        self.children.append(Node(slot, segment, position, self, rank=rank, indexes=indexes))
        return self.children[-1]

    def count(self, slot: Slot) -> int:
        return self._counts[slot.key] if self._counts else 0

    @property
    def certain(self) -> bool:
        return not (self.guessed or self.implied)

    @property
    def values(self) -> list[str]:
        """What stands in the slot's blanks, with long text joined."""
        return [
            "".join(self.segment.value(place.element, place.component) for place in blank)
            for blank in self.slot.blanks
        ]

    def all(self, *keys: str) -> list["Node"]:
        return [node for node in self.children if node.slot.key in keys and node.certain]

    def get(self, key: str, *keys_below: str) -> "Node | None":
        for node in self.children:
            if node.slot.key == key and node.certain:
                return node.get(*keys_below) if keys_below else node
        return None

    def value(self, *path: str, blank: int = 0) -> str:
        """Return a value of the node at the end of a path of keys, or "" without one."""
        node = self.get(*path)
        return node.values[blank] if node else ""

    def field(self, value: Value | None = None) -> str:
        """Return the step behind the segment, or behind one of its values."""
        field = (value and value.field) or self.slot.field
        if self.slot.parts and (part := self.slot.parts.get(self.values[-1])):
            field += f".{part}"
        for index in self.indexes:
            field = field.replace("[]", f"[{index}]", 1)
        return field

    def lineage(self) -> Iterator["Node"]:
        """Yield the node and its ancestors, innermost first."""
        node: Node | None = self
        while node:
            yield node
            node = node.parent

    def descendants(self) -> Iterator["Node"]:
        for child in self.children:
            yield child
            yield from child.descendants()
