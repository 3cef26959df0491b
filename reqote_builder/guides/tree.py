"""A message's segments, each in its slot of the guide."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from ..edifact.segments import Segment
from .model import Slot, Value


class Node:
    guessed = False
    """Its qualifier is wrong; this is the slot that was most likely meant."""
    implied = False
    """The segment is not there, but members of its group are."""

    def __init__(
        self,
        slot: Slot,
        segment: Segment,
        position: int,
        parent: "Node | None" = None,
        index: int = 0,
    ) -> None:
        self.slot = slot
        self.segment = segment
        self.position = position
        """The segment's number in the message. UNH is 1."""
        self.parent = parent
        self.index = index
        """How many came before it in the same slot of the same group."""
        self._members: dict[str, list[Node]] = {}

    def add(self, slot: Slot, segment: Segment, position: int) -> "Node":
        earlier = self._members.setdefault(slot.key, [])
        node = Node(slot, segment, position, self, len(earlier))
        earlier.append(node)
        return node

    def count(self, slot: Slot) -> int:
        return len(self._members.get(slot.key, ()))

    @property
    def children(self) -> list["Node"]:
        nodes = (node for nodes in self._members.values() for node in nodes)
        return sorted(nodes, key=lambda node: node.position)

    @property
    def certain(self) -> bool:
        return not (self.guessed or self.implied)

    @cached_property
    def rank(self) -> tuple[int, ...]:
        """Sorts the nodes as the guide would have them."""
        group = self.parent
        return (*group.rank, group.slot.order[self.slot.key], self.position) if group else ()

    @cached_property
    def values(self) -> Sequence[str]:
        """What stands in the slot's blanks, with long text joined."""
        return [
            "".join(self.segment.value(place.element, place.component) for place in blank)
            for blank in self.slot.blanks
        ]

    def all(self, *keys: str) -> list["Node"]:
        nodes = [node for key in keys for node in self._members.get(key, ()) if node.certain]
        return sorted(nodes, key=lambda node: node.position) if len(keys) > 1 else nodes

    def get(self, key: str, key_below: str = "") -> "Node | None":
        for node in self._members.get(key, ()):
            if not (node.guessed or node.implied):
                return node.get(key_below) if key_below else node
        return None

    def value(self, key: str, key_below: str = "", *, blank: int = 0) -> str:
        """Return a value of a member, or of that one's member; "" if there is none."""
        node = self.get(key, key_below)
        return node.values[blank] if node else ""

    def field(self, value: Value | None = None) -> str:
        """Return the step behind the segment, or behind one of its values."""
        field = (value and value.field) or self.slot.field
        if self.slot.parts and (part := self.slot.parts.get(self.values[-1])):
            field += f".{part}"
        for node in reversed(list(self.lineage())):
            if node.slot.repeats > 1:
                field = field.replace("[]", f"[{node.index}]", 1)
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
