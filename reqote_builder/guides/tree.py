"""A message's segments, each in its slot of the guide."""

from collections.abc import Iterator, Sequence

from ..edifact.segments import Segment
from .model import Slot, Value
from .patterns import pattern_of


class Node:
    __slots__ = (
        "_by_key",
        "children",
        "guessed",
        "implied",
        "indexes",
        "match",
        "parent",
        "position",
        "rank",
        "segment",
        "slot",
    )

    def __init__(
        self, slot: Slot, segment: Segment, position: int, parent: "Node | None" = None
    ) -> None:
        self.slot = slot
        self.segment = segment
        self.match = pattern_of(slot).fullmatch(segment.body)
        self.position = position
        """The segment's number in the message. UNH is 1."""
        self.parent = parent
        self.children: list[Node] = []
        self.rank: tuple[int, ...] = ()
        """Sorts the nodes as the guide would have them."""
        self.indexes: tuple[int, ...] = ()
        """Which repetition it is, for itself and each ancestor that may repeat."""
        self.guessed = False
        """Its qualifier is wrong; this is the slot that was most likely meant."""
        self.implied = False
        """The segment is not there, but members of its group are."""
        self._by_key: dict[str, list[Node]] = {}

    def add(self, slot: Slot, segment: Segment, position: int) -> "Node":
        node, key = Node(slot, segment, position, self), slot.key
        earlier = self._by_key.setdefault(key, [])
        node.rank = (*self.rank, self.slot.order[key], position)
        node.indexes = (*self.indexes, len(earlier)) if slot.repeats > 1 else self.indexes
        earlier.append(node)
        self.children.append(node)
        return node

    def count(self, slot: Slot) -> int:
        return len(self._by_key.get(slot.key, ()))

    @property
    def certain(self) -> bool:
        return not (self.guessed or self.implied)

    @property
    def values(self) -> Sequence[str]:
        """What stands in the slot's blanks, with long text joined."""
        if self.match:
            return self.match.groups("")
        return [
            "".join(self.segment.value(place.element, place.component) for place in blank)
            for blank in self.slot.blanks
        ]

    def all(self, *keys: str) -> list["Node"]:
        return [node for node in self.children if node.slot.key in keys and node.certain]

    def get(self, key: str, *keys_below: str) -> "Node | None":
        for node in self._by_key.get(key, ()):
            if node.certain:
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
