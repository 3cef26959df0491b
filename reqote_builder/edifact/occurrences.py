"""A message as a tree: each segment is an occurrence of its definition in the guide."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from weakref import ref

from .definitions import DataElement, SegmentDefinition
from .segments import Segment


class Occurrence:
    """A segment in a message. One that opens a group has the group's others as members."""

    guessed = False
    """Its qualifier is wrong, and this is the definition that was most likely meant."""
    implied = False
    """The segment is missing, but members of its group are there."""

    def __init__(
        self,
        definition: SegmentDefinition,
        segment: Segment,
        position: int = 0,
        group: "Occurrence | None" = None,
        index: int = 0,
    ) -> None:
        self.definition = definition
        self.segment = segment
        self.position = position
        """The segment's number in the message. UNH is 1."""
        # The link upwards is weak, so a tree has no cycles and is freed as soon as it is dropped.
        # Whoever uses an occurrence must therefore keep the message that it belongs to.
        self._group = ref(group) if group else None
        self.index = index
        """How often its definition occurred before it in the same group."""
        self._members: dict[str, list[Occurrence]] = {}

    def add(self, definition: SegmentDefinition, segment: Segment, position: int) -> "Occurrence":
        earlier = self._members.setdefault(definition.key, [])
        member = Occurrence(definition, segment, position, self, len(earlier))
        earlier.append(member)
        return member

    @property
    def group(self) -> "Occurrence | None":
        return self._group() if self._group else None

    def count(self, definition: SegmentDefinition) -> int:
        return len(self._members.get(definition.key, ()))

    @property
    def members(self) -> list["Occurrence"]:
        members = (member for alike in self._members.values() for member in alike)
        return sorted(members, key=lambda member: member.position)

    @property
    def certain(self) -> bool:
        return not (self.guessed or self.implied)

    @cached_property
    def rank(self) -> tuple[int, ...]:
        """Sorts occurrences into the order of the guide."""
        if not (group := self.group):
            return ()
        return *group.rank, group.definition.order[self.definition.key], self.position

    @cached_property
    def values(self) -> Sequence[str]:
        """The text of each variable of the definition, with long text joined."""
        return [
            "".join(self.segment.value(element, component) for element, component, _ in variable)
            for variable in self.definition.variables
        ]

    def all(self, *keys: str) -> list["Occurrence"]:
        members = [each for key in keys for each in self._members.get(key, ()) if each.certain]
        return sorted(members, key=lambda member: member.position)

    def get(self, key: str, inner_key: str = "") -> "Occurrence | None":
        """Return a member, or a member of that member."""
        for member in self._members.get(key, ()):
            if member.certain:
                return member.get(inner_key) if inner_key else member
        return None

    def value(self, key: str, inner_key: str = "", *, variable: int = 0) -> str:
        """Return a value of the member that `get` finds, or "" if there is none."""
        member = self.get(key, inner_key)
        return member.values[variable] if member else ""

    def field(self, element: DataElement | None = None) -> str:
        """Return the step behind the segment, or behind one of its data elements."""
        field, parts = (element and element.field) or self.definition.field, self.definition.parts
        if parts and (part := parts.get(self.values[-1])):
            field += f".{part}"
        for occurrence in reversed(list(self.lineage())):
            if occurrence.definition.repeats > 1:
                field = field.replace("[]", f"[{occurrence.index}]", 1)
        return field

    def lineage(self) -> Iterator["Occurrence"]:
        """Yield the occurrence and the groups around it, innermost first."""
        occurrence: Occurrence | None = self
        while occurrence:
            yield occurrence
            occurrence = occurrence.group

    def descendants(self) -> Iterator["Occurrence"]:
        for member in self.members:
            yield member
            yield from member.descendants()
