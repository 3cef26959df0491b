"""How a guide defines segments, groups and data elements."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from attrs import Factory, define

from .segments import Segment

# The element that holds the qualifier, which tells the segments of one tag apart.
_QUALIFIER_ELEMENTS = {"CAV": 2, "CCI": 2, "DTM": 2, "FTX": 2, "LIN": 3, "NAD": 2, "RFF": 2}


class Notation(NamedTuple):
    """A demand on a value beyond its type and length, such as a date format."""

    description: str
    read: Callable[[str], object]
    """Returns what the text means, or None if it is not written in this way."""


class DataElement(NamedTuple):
    """A simple data element, or one component of a composite."""

    number: str
    format: str
    """As the guides print it: "an..35", "n13". Empty for an element that is not used."""
    field: str = ""
    """The step that fills it. "[]" stands for the index in a list."""
    codes: Mapping[str, str] = {}
    """The codes that it may hold, with their meanings."""
    fixed: str = ""
    required: bool = True
    continues: bool = False
    """Whether it takes the text that does not fit into the component before it."""
    notation: Notation | None = None
    decimal: bool = False

    @property
    def type(self) -> str:
        return self.format.rstrip("0123456789.")

    @property
    def length(self) -> int:
        return int(self.format.lstrip("an."))


Composite = list[DataElement]


class Component(NamedTuple):
    """A data element at its position in a segment. The tag is element 1."""

    element: int
    component: int
    definition: DataElement


@define(eq=False, slots=False)
class SegmentDefinition:
    """A segment of a guide. One that opens a group has the group's other segments as members."""

    tag: str
    meaning: str
    elements: Sequence[DataElement | Composite]
    members: Sequence["SegmentDefinition"] = ()
    required: bool = False
    repeats: int = 1
    step: str = ""
    """The step behind the segment, if that is not the field of its first data element."""
    parts: Mapping[str, str] = Factory(dict)
    """The part of the step that each code in the last data element stands for."""
    name: str = ""
    """The key of a segment that has several qualifiers."""

    @cached_property
    def components(self) -> list[Component]:
        return [
            Component(element, component, definition)
            for element, composite in enumerate(self.elements, 2)
            for component, definition in enumerate(components_of(composite), 1)
        ]

    @cached_property
    def variables(self) -> list[list[Component]]:
        """What a sender fills in. A long text is one variable of several components."""
        variables: list[list[Component]] = []
        for component in self.components:
            if component.definition.continues:
                variables[-1].append(component)
            elif component.definition.format and not component.definition.fixed:
                variables.append([component])
        return variables

    @cached_property
    def notations(self) -> dict[int, Notation]:
        """The notation of each variable that has one, by the variable's index."""
        found = (first.definition.notation for first, *_ in self.variables)
        return {index: notation for index, notation in enumerate(found) if notation}

    @cached_property
    def qualifier(self) -> Component | None:
        element = _QUALIFIER_ELEMENTS.get(self.tag)
        return next((each for each in self.components if each.element == element), None)

    @cached_property
    def qualifier_codes(self) -> list[str]:
        if not self.qualifier:
            return []
        return list(self.qualifier.definition.codes or [self.qualifier.definition.fixed])

    @cached_property
    def key(self) -> str:
        """The segment's name within its group, such as "DTM+137"."""
        return self.name or self._qualified_tags[0]

    @cached_property
    def field(self) -> str:
        fields = (component.definition.field for component in self.components)
        return self.step or next(filter(None, fields), "")

    @cached_property
    def last_code(self) -> str:
        """The code that the guide fixes for the last component."""
        return self.components[-1].definition.fixed

    @cached_property
    def order(self) -> dict[str, int]:
        """The index of each member, by its key."""
        return {member.key: index for index, member in enumerate(self.members)}

    def member(self, key: str) -> "SegmentDefinition":
        return self.members[self.order[key]]

    def member_for(self, segment: Segment) -> "SegmentDefinition | None":
        element = _QUALIFIER_ELEMENTS.get(segment.tag)
        code = segment.value(element) if element else ""
        return self._by_qualified_tag.get(f"{segment.tag}+{code}" if code else segment.tag)

    def descendants(self) -> Iterator["SegmentDefinition"]:
        for member in self.members:
            yield member
            yield from member.descendants()

    @cached_property
    def _qualified_tags(self) -> list[str]:
        return [f"{self.tag}+{code}" for code in self.qualifier_codes] or [self.tag]

    @cached_property
    def _by_qualified_tag(self) -> dict[str, "SegmentDefinition"]:
        return {tag: member for member in self.members for tag in member._qualified_tags}


def components_of(element: DataElement | Composite) -> Composite:
    return [element] if isinstance(element, DataElement) else element
